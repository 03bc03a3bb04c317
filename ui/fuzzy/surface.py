"""The control surface: what an output would be, over the whole range of two inputs."""

from collections.abc import Mapping
from math import isnan

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter, QPolygonF
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from exmor.fuzzy.controller import Reasoner
from exmor.fuzzy.sampling import Samples
from exmor.fuzzy.surface import STEPS, Surface

from ..common.i18n import _
from ..common.theme import Colours, pen
from ..common.widgets import Canvas, label

_SECONDS_PER_SLICE = 0.004
# It grows evenly lighter, so that it reads without colour too.
_SCALE = np.array([(0x2B, 0x1A, 0x5E), (0x1F, 0x91, 0x8C), (0xFB, 0xE7, 0x3A)])
_ALIGN = Qt.AlignmentFlag


class SurfacePicture(Canvas):
    def __init__(self) -> None:
        super().__init__()
        self.surface: Surface | None = None
        self.live: Mapping[str, float] = {}

    def minimumSizeHint(self) -> QSize:
        return QSize(16, 7) * self.fontMetrics().height()

    def draw(self, painter: QPainter, colours: Colours) -> None:
        painter.fillRect(self.rect(), QColor(colours.base))
        surface, line = self.surface, self.fontMetrics().height()
        if surface is None:
            return
        frame = QRectF(self.rect()).adjusted(4.5 * line, line / 2, -6 * line, -line - 6)
        known = surface.heights[np.isfinite(surface.heights)]
        low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 0.0)
        shares = (
            (surface.heights - low) / (high - low)
            if high - low > 1e-9
            else surface.heights * 0 + 0.5
        )
        if len(surface.axes) == 2:
            self._draw_map(painter, frame, shares)
            self._draw_key(painter, frame, (low, high), colours)
            upright = surface.axes[1], surface.extents[1]
        else:
            painter.setPen(pen(colours.accent, 2))
            points = [
                _within(frame, i / (STEPS - 1), y)
                for i, y in enumerate(shares[0].tolist())
                if not isnan(y)
            ]
            painter.drawPolyline(QPolygonF(points))
            upright = surface.output, (low, high)
        painter.setPen(pen(colours.faint))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(frame)
        painter.setPen(QColor(colours.text))
        below, beside = (
            QRectF(frame.left(), frame.bottom() + 2, frame.width(), line),
            QRectF(0, frame.top(), frame.left() - 5, frame.height()),
        )
        _label(
            painter,
            below,
            surface.axes[0],
            surface.extents[0],
            (_ALIGN.AlignLeft, _ALIGN.AlignRight),
            _ALIGN.AlignHCenter,
        )
        _label(
            painter,
            beside,
            *upright,
            (_ALIGN.AlignBottom | _ALIGN.AlignRight, _ALIGN.AlignRight),
            _ALIGN.AlignVCenter | _ALIGN.AlignRight,
        )
        self._draw_live(painter, frame, surface)

    def _draw_map(self, painter: QPainter, frame: QRectF, shares: Samples) -> None:
        """Where no rule fires, the background shows."""
        flipped = shares[::-1]
        channels = [np.interp(np.nan_to_num(flipped), (0, 0.5, 1), stops) for stops in _SCALE.T]
        pixels = np.dstack([*channels, 255 * np.isfinite(flipped)]).astype(np.uint8).tobytes()
        painter.drawImage(frame, QImage(pixels, STEPS, STEPS, QImage.Format.Format_RGBA8888))

    def _draw_key(
        self, painter: QPainter, frame: QRectF, ends: tuple[float, float], colours: Colours
    ) -> None:
        assert self.surface
        bar = QRectF(frame.right() + 10, frame.top(), 10, frame.height())
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for place, colour in zip((0, 0.5, 1), _SCALE.tolist(), strict=True):
            gradient.setColorAt(place, QColor(*colour))
        painter.fillRect(bar, gradient)
        painter.setPen(QColor(colours.text))
        beside = QRectF(bar.right() + 4, bar.top(), self.width() - bar.right(), bar.height())
        _label(
            painter,
            beside,
            self.surface.output,
            ends,
            (_ALIGN.AlignBottom, _ALIGN.AlignTop),
            _ALIGN.AlignVCenter,
        )

    def _draw_live(self, painter: QPainter, frame: QRectF, surface: Surface) -> None:
        if not self.live.keys() >= set(surface.axes):
            return
        pairs = zip(surface.axes, surface.extents, strict=True)
        x, *y = (
            min(1, max(0, (self.live[name] - low) / (high - low))) for name, (low, high) in pairs
        )
        painter.setPen(pen("black", 1.5))
        painter.setBrush(QColor("white"))
        painter.drawEllipse(_within(frame, x, y[0] if y else 0), 5, 5)


class SurfacePage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.picture = SurfacePicture()
        self.output, self.across, self.upright = QComboBox(), QComboBox(), QComboBox()
        self._reasoner: Reasoner | None = None
        self._question: object = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for caption, box in (
            (_("Show"), self.output),
            (_("over"), self.across),
            (_("and"), self.upright),
        ):
            row.addWidget(label(caption, wraps=False))
            row.addWidget(box, 1)
            box.currentIndexChanged.connect(self._ask)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.picture, 1)

    def show_controller(self, reasoner: Reasoner, live: Mapping[str, float]) -> None:
        """The inputs that are on no axis stay at their live values."""
        if reasoner is not self._reasoner:
            self._reasoner = reasoner
            _offer(self.output, list(reasoner.system.outputs), -1)
            _offer(self.across, reasoner.needs, 0)
            _offer(self.upright, reasoner.needs, 1)
        self.picture.live = live
        self.picture.update()
        if not self._timer.isActive():
            self._ask()

    def _ask(self) -> None:
        reasoner = self._reasoner
        if reasoner is None or not reasoner.needs:
            return
        axes = list(dict.fromkeys([self.across.currentText(), self.upright.currentText()]))
        middles = {name: sum(reasoner.system.inputs[name].extent) / 2 for name in reasoner.needs}
        held = {
            name: self.picture.live.get(name, middle)
            for name, middle in middles.items()
            if name not in axes
        }
        question = reasoner, self.output.currentText(), axes, held
        if question != self._question:
            self._question, self._unfinished = question, Surface(*question)
            self._timer.start()

    def _work(self) -> None:
        self._unfinished.work_for(_SECONDS_PER_SLICE)
        if self._unfinished.is_done:
            self._timer.stop()
            self.picture.surface = self._unfinished
            self.picture.update()
            self._ask()


def _offer(box: QComboBox, names: list[str], first_choice: int) -> None:
    """The user's choice stays if it still can."""
    chosen = box.currentText()
    with QSignalBlocker(box):
        box.clear()
        box.addItems(names)
        box.setCurrentIndex(
            names.index(chosen) if chosen in names else first_choice % max(1, len(names))
        )


def _within(frame: QRectF, x: float, y: float) -> QPointF:
    return QPointF(frame.left() + x * frame.width(), frame.bottom() - y * frame.height())


def _label(
    painter: QPainter,
    room: QRectF,
    name: str,
    ends: tuple[float, float],
    at_ends: tuple[Qt.AlignmentFlag, Qt.AlignmentFlag],
    in_middle: Qt.AlignmentFlag,
) -> None:
    painter.drawText(room, in_middle, name)
    for end, place in zip(ends, at_ends, strict=True):
        painter.drawText(room, place, f"{end:z.3g}")
