"""The toolbar: the buttons of the clock, and the choice of level and world."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QMenu,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QWidget,
)

from exmor.data import WORLDS
from exmor.levels import FIVE_LEVELS, Level
from exmor.sim.worldfile import read_world
from exmor.text.diagnostics import shortened

from ..arena.joystick import Joystick
from ..common.i18n import _
from ..common.icons import icon
from ..common.widgets import action, label
from ..common.words import level_name
from ..model.workspace import Workspace
from .opening import Opener


class Controls(QToolBar):
    """The toolbar with Run, Step, Stop and Reset, and the choice of level and world."""

    def __init__(self, workspace: Workspace, opener: Opener, joystick: Joystick) -> None:
        super().__init__(movable=False)
        self.setObjectName("controls")
        self._workspace, self._opener, self._joystick = workspace, opener, joystick
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggleViewAction().setVisible(False)  # Stop must always be there
        player = workspace.player
        self.run = action(self, _("Run"), player.toggle, "F5", "Ctrl+Return")
        self.run.setToolTip(_("Run or pause (F5)"))
        self.step = action(self, _("Step"), player.step, "F10")
        self.stop = action(self, _("Stop"), self.halt)
        self.stop.setToolTip(_("Stop (Esc)"))
        self.reset = action(self, _("Reset"), player.reset, "Ctrl+R")
        for name in ("run", "step", "stop", "reset"):
            getattr(self, name).setIcon(icon(name))
            self.addAction(getattr(self, name))
        self.addSeparator()
        self.level = self._add_choice(_("Level"), [level_name(level) for level in FIVE_LEVELS])
        self.level.setPlaceholderText(level_name(Level.TASK))
        self.level.activated.connect(lambda index: workspace.choose_level(FIVE_LEVELS[index]))
        self._worlds = list(WORLDS.paths().values())
        self.world = self._add_choice(_("World"), [read_world(path).name for path in self._worlds])
        self.world.activated.connect(self._choose_world)
        player.changed.connect(self._show_clock)
        workspace.session.chosen.connect(self._show_choices)
        workspace.world.loaded.connect(self._show_choices)
        workspace.world.renamed.connect(self._show_choices)
        workspace.world.edits.cleanChanged.connect(self._show_choices)
        self._show_choices()

    def offer_panels(self, toggles: list[QAction]) -> None:
        gap, button, menu = QWidget(), QToolButton(), QMenu(self)
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        menu.addActions(toggles)
        button.setText(_("Panels") + " ")
        button.setMenu(menu)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.addWidget(gap)
        self.addWidget(button)

    def halt(self) -> None:
        self._joystick.let_go()
        self._workspace.player.pause()

    def use_look(self) -> None:
        """Give Run and Pause the same width, so that the other buttons stay put."""
        widest = max(self.fontMetrics().horizontalAdvance(text) for text in (_("Run"), _("Pause")))
        self.widgetForAction(self.run).setMinimumWidth(self.iconSize().width() + widest + 24)

    def _add_choice(self, title: str, options: list[str]) -> QComboBox:
        choice, caption = QComboBox(), label(title, wraps=False)
        choice.setAccessibleName(title)
        choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        choice.addItems(options)
        caption.setContentsMargins(12, 0, 4, 0)
        self.addWidget(caption)
        self.addWidget(choice)
        return choice

    def _choose_world(self, index: int) -> None:
        if index < len(self._worlds):
            self._opener.open(self._worlds[index])
        self._show_choices()

    def _show_clock(self) -> None:
        is_running = self._workspace.player.is_running
        self.run.setText(_("Pause") if is_running else _("Run"))
        self.run.setIcon(icon("pause" if is_running else "run"))

    def _show_choices(self) -> None:
        choices = self._workspace.session.choices
        self.level.setCurrentIndex(self.level.findText(level_name(choices.level)))
        name = shortened(self._workspace.world.name, 30)
        name += " •" if self._workspace.world.is_modified else ""
        self.world.removeItem(len(self._worlds))
        if self.world.findText(name) < 0:
            self.world.addItem(name)
        self.world.setCurrentText(name)
        self.level.setEnabled(len(choices.platform.levels) > 1)
        self.world.setEnabled(not choices.platform.sets_world)


class EmergencyStop(QObject):
    """Stops the robot on Esc.

    Sees Esc before any menu, list or dialogue can keep it, and then lets it pass.
    """

    def __init__(self, controls: Controls) -> None:
        super().__init__(controls)
        self._controls = controls
        if application := QApplication.instance():
            application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self._controls.halt()
        return False
