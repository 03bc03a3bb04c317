"""The five levels as a stack: choose one, and see which has the wheels."""

from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QGridLayout, QRadioButton

from exmor.behaviours.avoid import SLOWED
from exmor.levels import Level

from ..common.i18n import _
from ..common.theme import Colours, pen, set_style, translucent
from ..common.widgets import Canvas, label, scrolling
from ..common.words import level_name
from ..model.workspace import Workspace
from .panel import Panel

_PURPOSES = {
    Level.AVOID: _("Keeps clear of obstacles."),
    Level.MOVE: _("Drives straight ahead."),
    Level.MAP: _("Moves, and builds a map."),
    Level.APPROACH: _("Drives to the goal."),
    Level.EXPLORE: _("Finds every wall and obstacle."),
}


class _Layer(Canvas):
    def __init__(self, name: str, purpose: str) -> None:
        super().__init__()
        self.in_charge: Level | None = None
        self.choice, self.state = QRadioButton(name), label(wraps=False)
        grid = QGridLayout(self)
        grid.setVerticalSpacing(0)
        grid.setContentsMargins(6, 2, 6, 3)
        grid.addWidget(self.choice, 0, 0)
        grid.addWidget(self.state, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(label(purpose), 1, 0, 1, 2)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.choice.click()

    def draw(self, painter: QPainter, colours: Colours) -> None:
        frame = QRectF(self.rect()).adjusted(1, 1, -1, -1)
        set_style(painter, pen(colours.line), colours.unlit)
        if self.in_charge:
            colour = colours.of_level(self.in_charge)
            set_style(painter, pen(colour, 2), translucent(colour, 0.22))
        painter.drawRoundedRect(frame, 4, 4)


class LevelsPanel(Panel):
    """The panel that chooses a level, and shows which one drives."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.layers = {level: _Layer(level_name(level), _PURPOSES[level]) for level in _PURPOSES}
        choices = QButtonGroup(self)
        for level, layer in self.layers.items():
            choices.addButton(layer.choice)
            layer.choice.clicked.connect(partial(self._choose, level))
        self.uses_avoider = QCheckBox(_("Let level 1 step in"))
        self.uses_avoider.clicked.connect(lambda is_on: self.session.choose(avoid=is_on))
        self.column.addWidget(scrolling(*reversed(self.layers.values()), self.uses_avoider))

    def refresh(self) -> None:
        choices, verdict = self.session.choices, self.session.lookahead.verdict
        self.setEnabled(choices.level in self.layers)
        for level, layer in self.layers.items():
            has_wheels = verdict is not None and verdict.level is level
            waiting = _("stands by") if choices.uses(level) else ""
            if level is Level.MAP and self.workspace.maps.raster and self.isEnabled():
                waiting = _("maps")
            if verdict and verdict.why == SLOWED and level is Level.AVOID:
                waiting = _("limits the speed")
            layer.state.setText(_("in charge") if has_wheels else waiting)
            layer.in_charge = level if has_wheels else None
            layer.choice.setChecked(level is choices.level)
            layer.update()
        self.uses_avoider.setChecked(choices.uses(Level.AVOID))
        self.uses_avoider.setEnabled(choices.level.has_avoider)

    def _choose(self, level: Level, _checked: bool = False) -> None:
        self.workspace.choose_level(level)
