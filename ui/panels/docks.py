"""The list of panels, and where each opens at first."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from ..common.i18n import _
from ..course.opening import ExerciseOpener
from ..course.panel import ExercisePanel
from ..model.workspace import Workspace
from ..shell.files import Files
from .decision import DecisionPanel
from .diagram import DiagramPanel
from .fuzzy import FuzzyPanel
from .help import HelpPanel
from .lab import LabPanel
from .levels import LevelsPanel
from .link import LinkPanel
from .maps import MapsPanel
from .panel import Dock, Panel
from .robot import RobotPanel


def _plots_panel(workspace: Workspace) -> Panel:
    from .plots import PlotsPanel  # pyqtgraph would double the time that the window takes to open

    return PlotsPanel(workspace)


_PANELS: dict[str, tuple[str, Callable[[Workspace], Panel]]] = {
    "levels": (_("Levels"), LevelsPanel),
    "robot": (_("Sensors"), RobotPanel),
    "decision": (_("Decision"), DecisionPanel),
    "diagram": (_("Diagram"), DiagramPanel),
    "plots": (_("Plots"), _plots_panel),
    "fuzzy": (_("Fuzzy"), FuzzyPanel),
    "maps": (_("Maps"), MapsPanel),
    "link": (_("Link"), LinkPanel),
    "help": (_("Help"), HelpPanel),
}
_BESIDE_THE_ARENA = ("levels", "robot")


def add_docks(
    window: QMainWindow, workspace: Workspace, arena: QWidget, files: Files
) -> dict[str, Dock]:
    """Add all docks to the window, and give the panels' by name.

    The arena is a dock too, so that panels can open below the editor without shrinking it.
    """
    right, below = Qt.DockWidgetArea.RightDockWidgetArea, Qt.DockWidgetArea.BottomDockWidgetArea
    window.setCorner(Qt.Corner.BottomRightCorner, right)
    window.setDockNestingEnabled(True)
    fixed = QDockWidget(features=QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
    fixed.setObjectName("arena")
    fixed.setTitleBarWidget(QWidget())
    fixed.setWidget(arena)
    fixed.toggleViewAction().setVisible(False)
    window.addDockWidget(right, fixed)
    window.resizeDocks([fixed], [window.width() // 2], Qt.Orientation.Horizontal)

    docks = {
        name: Dock(name, title, partial(build, workspace))
        for name, (title, build) in _PANELS.items()
    }
    exercise_panel = partial(ExercisePanel, ExerciseOpener(workspace, files).open_trial, workspace)
    docks["exercise"] = Dock("exercise", _("Exercise"), exercise_panel)
    docks["lab"] = Dock("lab", _("Lab"), partial(LabPanel, files, workspace))
    upper, lower = (docks[name] for name in _BESIDE_THE_ARENA)
    window.splitDockWidget(fixed, upper, Qt.Orientation.Horizontal)
    window.splitDockWidget(upper, lower, Qt.Orientation.Vertical)
    first, *others = (dock for name, dock in docks.items() if name not in _BESIDE_THE_ARENA)
    window.addDockWidget(below, first)
    for dock in others:
        window.tabifyDockWidget(first, dock)
    return docks
