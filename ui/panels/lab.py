"""A lab's controllers and options, and what its robot sees and does."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QHeaderView,
    QTreeWidgetItem,
    QWidget,
)

from exmor.plugins.lab import Option
from exmor.plugins.sketch import Lamp, Picture

from ..common.i18n import _
from ..common.theme import Colours, pen, set_style
from ..common.widgets import Canvas, as_tooltip, fill_layout, label, scrolling, table
from ..course.opening import ExerciseOpener
from ..model.session import Session
from ..model.workspace import Workspace
from ..shell.files import Files
from .panel import Panel


class Instruments(Canvas):
    """Draws a lab's lamps on the left, and its pictures beside them."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def minimumSizeHint(self) -> QSize:
        return QSize(12, 6) * self.fontMetrics().height()

    def draw(self, painter: QPainter, colours: Colours) -> None:
        metrics, shapes = self.fontMetrics(), self._session.sketch
        lamps = [shape for shape in shapes if isinstance(shape, Lamp)]
        pictures = [shape for shape in shapes if isinstance(shape, Picture)]
        line = min(metrics.height(), self.height() / max(1, len(lamps)))
        for row, lamp in enumerate(lamps):
            set_style(painter, pen(colours.faint), colours.accent if lamp.is_lit else colours.base)
            painter.drawEllipse(QRectF(1, (row + 0.15) * line, 0.7 * line, 0.7 * line))
            painter.setPen(QColor(colours.text if lamp.is_lit else colours.faint))
            painter.drawText(int(1.2 * line), int((row + 0.8) * line), lamp.caption)
        widths = [metrics.horizontalAdvance(each.caption) + 2 * line for each in lamps]
        left = max(widths, default=0)
        for index, picture in enumerate(pictures):
            height = self.height() / len(pictures)
            room = QRectF(left, index * height, self.width() - left, height)
            painter.setPen(QColor(colours.text))
            painter.drawText(room, 0, picture.caption)
            self._draw_picture(painter, picture, room.adjusted(0, metrics.height(), 0, -2))

    def _draw_picture(self, painter: QPainter, picture: Picture, room: QRectF) -> None:
        """Draw a picture as large as fits. A single line is stretched, so that it can be seen."""
        rows, columns, _channels = picture.pixels.shape
        data = picture.pixels.clip(0, 255).astype("uint8").tobytes()
        image = QImage(data, columns, rows, 3 * columns, QImage.Format.Format_RGB888)
        shown = max(rows, columns / 8)
        scale = min(room.width() / columns, room.height() / shown)
        painter.drawImage(QRectF(room.left(), room.top(), columns * scale, shown * scale), image)


class LabPanel(Panel):
    """The panel with a lab's controllers, options, inputs and instruments."""

    def __init__(self, files: Files, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._files, self._course = files, workspace.course
        self.controller, self.instruments = QComboBox(), Instruments(self.session)
        self.controller.activated.connect(self._choose_controller)
        self.fields: dict[str, QWidget] = {}
        settings, platform = QWidget(), self.session.choices.platform
        form = QFormLayout(settings)
        form.setContentsMargins(0, 0, 0, 0)
        self._names = list(platform.controllers())
        self.controller.addItems([*self._names, _("Your own")])
        form.addRow(label(_("Controller"), wraps=False), self.controller)
        for option in platform.options:
            field = self.fields[option.name] = _field(option, partial(self._set, option.name))
            field.setToolTip(as_tooltip(option.meaning))
            form.addRow(label(option.name.replace("_", " ").capitalize(), wraps=False), field)
        self.readings, row = table(_("Input"), _("Value")), QHBoxLayout()
        for signal in platform.robot.inputs().values():
            QTreeWidgetItem(self.readings, [signal.name]).setToolTip(0, as_tooltip(signal.meaning))
        parts = scrolling(settings), self.readings, self.instruments
        fill_layout(row, *parts, stretch=self.instruments)
        self.column.addLayout(row)
        self.readings.setFixedWidth(13 * self.fontMetrics().height())
        self.readings.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.instruments.setVisible(False)
        settings.setEnabled(bool(self._names or platform.options))
        self.session.chosen.connect(self.refresh)

    def refresh(self) -> None:
        run, script = self.session.experiment, self.session.choices.script
        name = script.name if script else self.workspace.document.name
        is_theirs = name in self._names and (script or not self.workspace.document.is_modified)
        if not self.controller.view().isVisible():
            index = self._names.index(name) if is_theirs else len(self._names)
            self.controller.setCurrentIndex(index)
        rows = map(self.readings.topLevelItem, range(self.readings.topLevelItemCount()))
        for row in filter(None, rows):
            row.setText(1, f"{round(run.inputs.get(row.text(0), 0), 1):zg}")
        is_wanted = any(isinstance(shape, Lamp | Picture) for shape in self.session.sketch)
        self.instruments.setVisible(is_wanted or self.instruments.isVisible())
        self.instruments.update()

    def _choose_controller(self, index: int) -> None:
        if index < len(self._names):
            ExerciseOpener(self.workspace, self._files).use_built_in(self._names[index])
        else:
            self.session.choose(script=None)

    def _set(self, name: str, value: object) -> None:
        with self._files.reporting(_("The option could not be set.")):
            self._course.set_option(name, value)


def _field(option: Option, change: Callable[[object], None]) -> QWidget:
    if isinstance(option.value, bool):
        box = QCheckBox()
        box.setChecked(option.value)
        box.toggled.connect(change)
        return box
    if isinstance(option.value, str):
        choice = QComboBox()
        choice.addItems(option.choices)
        choice.setCurrentText(option.value)
        choice.textActivated.connect(change)
        return choice
    low, high = option.choices
    number = QDoubleSpinBox(decimals=0 if high - low > 5 else 2, minimum=low, maximum=high)
    number.setSingleStep(1 if high - low > 5 else 0.05)
    number.setValue(option.value)
    number.setKeyboardTracking(False)
    number.valueChanged.connect(change)
    return number
