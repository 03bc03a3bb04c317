"""The list of panels."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow

from ..i18n import _
from ..model.workspace import Workspace
from .decision import DecisionPanel
from .diagram import DiagramPanel
from .help import HelpPanel
from .levels import LevelsPanel
from .panel import Dock, Panel
from .robot import RobotPanel


def _plots_panel(workspace: Workspace) -> Panel:
    from .plots import PlotsPanel  # pyqtgraph would double the time that the window takes to open

    return PlotsPanel(workspace)


_SIDE, _BELOW = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea
_PANELS: dict[str, tuple[str, Callable[[Workspace], Panel], Qt.DockWidgetArea]] = {
    "levels": (_("Levels"), LevelsPanel, _SIDE),
    "decision": (_("Decision"), DecisionPanel, _SIDE),
    "diagram": (_("Diagram"), DiagramPanel, _BELOW),
    "robot": (_("Sensors"), RobotPanel, _BELOW),
    "plots": (_("Plots"), _plots_panel, _BELOW),
    "help": (_("Help"), HelpPanel, _SIDE),
}


def add_docks(window: QMainWindow, workspace: Workspace) -> dict[str, Dock]:
    docks = {}
    window.setCorner(Qt.Corner.BottomRightCorner, _SIDE)
    for name, (title, build, area) in _PANELS.items():
        docks[name] = Dock(name, title, partial(build, workspace))
        window.addDockWidget(area, docks[name])
    window.tabifyDockWidget(docks["decision"], docks["help"])
    return docks
