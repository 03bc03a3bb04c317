"""The control surface: what an output would be, over the whole range of two inputs."""

from collections.abc import Mapping, Sequence
from math import isnan

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter, QPolygonF
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from exmor.fuzzy.controller import Reasoner
from exmor.fuzzy.sampling import Samples
from exmor.fuzzy.surface import STEPS, Surface

from ..common.i18n import _
from ..common.theme import Colours, pen, set_style
from ..common.widgets import Canvas, fill_layout, label

_SECONDS_PER_SLICE = 0.004
# It grows evenly lighter, so that it reads without colour too.
_COLOUR_MAP = np.array([(0x2B, 0x1A, 0x5E), (0x1F, 0x91, 0x8C), (0xFB, 0xE7, 0x3A)])
_ALIGN = Qt.AlignmentFlag
# Where an axis's name goes, its low end and its high end.
_LABEL_PLACES = {
    "below": (_ALIGN.AlignHCenter, _ALIGN.AlignLeft, _ALIGN.AlignRight),
    "left": (
        _ALIGN.AlignVCenter | _ALIGN.AlignRight,
        _ALIGN.AlignBottom | _ALIGN.AlignRight,
        _ALIGN.AlignRight,
    ),
    "right": (_ALIGN.AlignVCenter, _ALIGN.AlignBottom, _ALIGN.AlignTop),
}


class SurfacePicture(Canvas):
    """A surface as a colour map, or over one input as a curve. A dot marks the live inputs."""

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
        painter.setPen(QColor(colours.text))
        below = QRectF(frame.left(), frame.bottom() + 2, frame.width(), line)
        beside = QRectF(0, frame.top(), frame.left() - 5, frame.height())
        _label(painter, below, "below", surface.axes[0], surface.extents[0])
        if len(surface.axes) == 2:
            _label(painter, beside, "left", surface.axes[1], surface.extents[1])
            self._draw_map(painter, frame, shares)
            self._draw_key(painter, frame, surface.output, (low, high))
        else:
            _label(painter, beside, "left", surface.output, (low, high))
            painter.setPen(pen(colours.accent, 2))
            points = [
                _within(frame, i / (STEPS - 1), y)
                for i, y in enumerate(shares[0].tolist())
                if not isnan(y)
            ]
            painter.drawPolyline(QPolygonF(points))
        set_style(painter, pen(colours.faint), None)
        painter.drawRect(frame)
        self._draw_live(painter, frame, surface)

    def _draw_map(self, painter: QPainter, frame: QRectF, shares: Samples) -> None:
        """Draw the heights as colours. Where no rule fires, the background shows."""
        flipped = shares[::-1]
        channels = [
            np.interp(np.nan_to_num(flipped), (0, 0.5, 1), stops) for stops in _COLOUR_MAP.T
        ]
        pixels = np.dstack([*channels, 255 * np.isfinite(flipped)]).astype(np.uint8).tobytes()
        painter.drawImage(frame, QImage(pixels, STEPS, STEPS, QImage.Format.Format_RGBA8888))

    def _draw_key(self, painter: QPainter, frame: QRectF, name: str, ends: Sequence[float]) -> None:
        bar = QRectF(frame.right() + 10, frame.top(), 10, frame.height())
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for place, colour in zip((0, 0.5, 1), _COLOUR_MAP.tolist(), strict=True):
            gradient.setColorAt(place, QColor(*colour))
        painter.fillRect(bar, gradient)
        beside = QRectF(bar.right() + 4, bar.top(), self.width() - bar.right(), bar.height())
        _label(painter, beside, "right", name, ends)

    def _draw_live(self, painter: QPainter, frame: QRectF, surface: Surface) -> None:
        if not self.live.keys() >= set(surface.axes):
            return
        pairs = zip(surface.axes, surface.extents, strict=True)
        x, *y = (
            min(1, max(0, (self.live[name] - low) / (high - low))) for name, (low, high) in pairs
        )
        set_style(painter, pen("black", 1.5), "white")
        painter.drawEllipse(_within(frame, x, y[0] if y else 0), 5, 5)


class SurfacePage(QWidget):
    """The picture, and the lists that choose its output and its axes.

    A surface is worked out in short slices, so that the window keeps responding.
    """

    def __init__(self) -> None:
        super().__init__()
        self.picture = SurfacePicture()
        self.output, self.x_axis, self.y_axis = QComboBox(), QComboBox(), QComboBox()
        self._reasoner: Reasoner | None = None
        self._parameters: object = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for caption, box in (
            (_("Show"), self.output),
            (_("over"), self.x_axis),
            (_("and"), self.y_axis),
        ):
            fill_layout(row, label(caption, wraps=False), box, stretch=box)
            box.currentIndexChanged.connect(self._start_surface)
        column.addLayout(row)
        fill_layout(column, self.picture, stretch=self.picture, margins=(0, 0, 0, 0))

    def show_controller(self, reasoner: Reasoner, live: Mapping[str, float]) -> None:
        """Show this controller's surface.

        The inputs that are on no axis stay at their live values.
        """
        if reasoner is not self._reasoner:
            self._reasoner = reasoner
            _set_items(self.output, list(reasoner.system.outputs), -1)
            _set_items(self.x_axis, reasoner.needs, 0)
            _set_items(self.y_axis, reasoner.needs, 1)
        self.picture.live = live
        self.picture.update()
        if not self._timer.isActive():
            self._start_surface()

    def _start_surface(self) -> None:
        reasoner = self._reasoner
        if reasoner is None or not reasoner.needs:
            return
        axes = list(dict.fromkeys([self.x_axis.currentText(), self.y_axis.currentText()]))
        middles = {name: sum(reasoner.system.inputs[name].extent) / 2 for name in reasoner.needs}
        held = {
            name: self.picture.live.get(name, middle)
            for name, middle in middles.items()
            if name not in axes
        }
        parameters = reasoner, self.output.currentText(), axes, held
        if parameters != self._parameters:
            self._parameters, self._unfinished = parameters, Surface(*parameters)
            self._timer.start()

    def _work(self) -> None:
        self._unfinished.work_for(_SECONDS_PER_SLICE)
        if self._unfinished.is_done:
            self._timer.stop()
            self.picture.surface = self._unfinished
            self.picture.update()
            self._start_surface()


def _set_items(box: QComboBox, names: list[str], first_choice: int) -> None:
    """Replace a list's items, keeping the user's choice if it is still among them."""
    chosen = box.currentText()
    with QSignalBlocker(box):
        box.clear()
        box.addItems(names)
        box.setCurrentIndex(
            names.index(chosen) if chosen in names else first_choice % max(1, len(names))
        )


def _within(frame: QRectF, x: float, y: float) -> QPointF:
    return QPointF(frame.left() + x * frame.width(), frame.bottom() - y * frame.height())


def _label(painter: QPainter, room: QRectF, side: str, name: str, ends: Sequence[float]) -> None:
    texts = name, f"{ends[0]:z.3g}", f"{ends[1]:z.3g}"
    for text, place in zip(texts, _LABEL_PLACES[side], strict=True):
        painter.drawText(room, place, text)
