"""The main window. It only puts the parts together."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication, QUndoStack
from PySide6.QtWidgets import QApplication, QMainWindow, QPlainTextEdit

from exmor.controllers.valuechanges import ValueChanges

from .arena.pane import ArenaPane
from .common.i18n import _
from .common.icons import icon
from .common.theme import apply_text_size, apply_theme
from .common.widgets import action, dropped_paths
from .editor.pane import EditorPane
from .model.drafts import Drafts
from .model.workspace import Workspace
from .options.dialogue import OptionsDialogue
from .panels.docks import add_docks
from .shell.coach import Coach
from .shell.files import Files
from .shell.opening import Opener
from .shell.preferences import TEXT_SIZES, Preferences
from .shell.robots import Robots
from .shell.toolbar import Controls, EmergencyStop

if TYPE_CHECKING:
    from .classroom.window import ClassWindow

_ARCHIVES = (".zip", ".7z", ".tar", ".tgz", ".gz", ".bz2", ".xz")
_FIRST_SIZE = 1340, 700  # with its frame, it fits a screen of 1366 by 768


class Window(QMainWindow):
    """The main window, with the editor, the arena and the panels."""

    def __init__(self, settings: ValueChanges) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("exmor"))
        self.preferences = Preferences()
        self.workspace = workspace = Workspace(settings)
        self.drafts = Drafts(workspace)
        self.files = Files(self, workspace, self.preferences)
        self.opener = Opener(self, workspace, self.files, self.preferences)
        self.robots = Robots(self, workspace, self.files, self.opener, self.preferences)
        self.options: OptionsDialogue | None = None
        self.classroom: ClassWindow | None = None
        self.save_world = action(self, _("&Save world"), lambda: self.files.save(workspace.world))
        self.editor, self.arena = EditorPane(workspace), ArenaPane(workspace, self.save_world)
        self.controls = Controls(workspace, self.opener, self.arena.view.joystick)
        self.coach = Coach(workspace, self.arena)
        self.resize(QSize(*_FIRST_SIZE).boundedTo(self.screen().availableSize()))
        self.docks = add_docks(self, workspace, self.arena, self.files)
        self._stop = EmergencyStop(self.controls)
        self._arrange()
        self._use_look()
        self.restoreGeometry(self.preferences.layout("window"))
        self.restoreState(self.preferences.layout("docks"))

        workspace.course.shown.connect(self._show_exercise)
        workspace.inspected.connect(self.docks["decision"].open)
        workspace.player.changed.connect(self._show_breakpoint)
        for name in ("plots", "maps", "lab"):
            workspace.robot_changed.connect(self.docks[name].rebuild)
        workspace.robot_changed.connect(self._adapt_to_robot)
        for news in (workspace.shown, *(each.changed for each in workspace.documents.values())):
            news.connect(self._update_title)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._use_look)
        self._update_title()
        self.editor.page.setFocus()
        workspace.setParent(self)  # last, as Qt frees children in order and the editors need it

    def undoable(self) -> QUndoStack | QPlainTextEdit:
        return self.workspace.world.edits if self._is_building() else self.editor.page.text

    def save(self) -> None:
        self.files.save(self.workspace.world if self._is_building() else self.workspace.document)

    def show_options(self) -> None:
        self.options = self.options or OptionsDialogue(self.workspace, self)
        self.options.show()
        self.options.activateWindow()

    def open(self, *paths: Path) -> None:
        """Open files. A folder or an archive is taken as a class's work."""
        if any(path.is_dir() or path.suffix.lower() in _ARCHIVES for path in paths):
            self.show_classroom().load(paths)
        else:
            self.opener.open(*paths)

    def show_classroom(self) -> "ClassWindow":
        from .classroom.window import ClassWindow  # matplotlib is slow to load

        self.classroom = self.classroom or ClassWindow(self, self.workspace, self.files)
        if exercise := self.workspace.course.exercise:
            self.classroom.offer(exercise)
        self.classroom.show()
        self.classroom.activateWindow()
        return self.classroom

    def change_theme(self, name: str) -> None:
        self.preferences.keep("theme", name)
        self._use_look()

    def change_text_size(self, steps: int) -> None:
        index = TEXT_SIZES.index(self.preferences.text_size) + steps
        self.preferences.keep("text_size", TEXT_SIZES[max(0, min(index, len(TEXT_SIZES) - 1))])
        self._use_look()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_paths(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped_paths(event)
        # Later, so that a question does not hold up the program that the files came from.
        QTimer.singleShot(0, self, lambda: self.open(*paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.controls.halt()
        event.setAccepted(self.files.may_close())
        if event.isAccepted():
            if not self.workspace.connection.hang_up_and_wait():
                self.robots.raise_alarm()
            self.workspace.course.marker.cancel()
            if self.classroom:
                self.classroom.close()
            self.drafts.close()
            self.preferences.keep("layout/window", self.saveGeometry())
            self.preferences.keep("layout/docks", self.saveState())

    def _arrange(self) -> None:
        self.setCentralWidget(self.editor)
        self.addToolBar(Qt.ToolBarArea.TopToolBarArea, self.controls)
        self.controls.offer_panels([dock.toggleViewAction() for dock in self.docks.values()])
        self.statusBar().addWidget(self.coach, 1)

    def _use_look(self) -> None:
        apply_theme(self.preferences.theme)
        apply_text_size(self.preferences.text_size)
        QApplication.sendPostedEvents()  # so that every widget has its new palette and font
        self.editor.use_look()
        self.controls.use_look()
        for dock in self.docks.values():
            dock.setFont(QApplication.font())  # its title would keep the old size
            if dock.panel:
                dock.panel.use_look()
        self.workspace.session.announce_move()

    def _is_building(self) -> bool:
        return self.arena.edit_world.isChecked() and not self.editor.page.text.hasFocus()

    def _show_exercise(self) -> None:
        if self.workspace.course.exam:
            self.docks["exercise"].open()
            self.activateWindow()
        else:
            self.docks["exercise"].hide()

    def _adapt_to_robot(self) -> None:
        platform = self.workspace.session.choices.platform
        self.docks["lab"].setVisible(platform.profile is None)  # the Sensors panel needs a profile
        if platform.sets_world:
            self.arena.edit_world.setChecked(False)
        self.arena.edit_world.setEnabled(not platform.sets_world)

    def _show_breakpoint(self) -> None:
        if halted_at := self.workspace.player.halted_at:
            self.workspace.show(halted_at[0])

    def _update_title(self) -> None:
        document = self.workspace.document
        self.setWindowTitle(f"{document.name}{' •' if document.is_modified else ''} – ExmoR")
