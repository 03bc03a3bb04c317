"""The arena with what surrounds it: the world editor's tools above, the timeline below."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QToolBar, QVBoxLayout, QWidget

from ..common.i18n import _
from ..common.widgets import action, fill_layout
from ..model.workspace import Workspace
from .building import Building
from .source import SourceBanner
from .timebar import TimeBar
from .view import ArenaView

_TOOLS = {
    "select": (
        _("Select"),
        _("Drag a shape to move it. Click it, then drag a corner to reshape it."),
    ),
    "wall": (_("Wall"), _("Drag from one end of the wall to the other.")),
    "box": (_("Box"), _("Drag from one corner of the box to the opposite one.")),
    "circle": (_("Circle"), _("Drag from the middle of the circle to its rim.")),
    "lamp": (_("Lamp"), _("Click where the lamp should stand.")),
}


class ArenaPane(QWidget):
    """The arena view with its banner, the world editor's toolbar and the time bar."""

    tool_changed = Signal()

    def __init__(self, workspace: Workspace, save_world: QAction) -> None:
        super().__init__()
        self._workspace = workspace
        self.view, self.timebar = ArenaView(workspace), TimeBar(workspace)
        self._handling, self._building = self.view.tool, Building(workspace, self.view.trail)
        self.edit_world = QAction(_("&Edit world"), self, checkable=True)
        self.edit_world.setShortcut("Ctrl+E")
        self.edit_world.toggled.connect(self._set_editing)
        self.toolbar = self._make_toolbar(save_world)
        column = QVBoxLayout(self)
        column.setSpacing(0)
        self.source = SourceBanner(workspace)
        parts = self.source, self.toolbar, self.view, self.timebar
        fill_layout(column, *parts, stretch=self.view, margins=(0, 0, 0, 0))

    @property
    def advice(self) -> str:
        """How to use the world editor's tool; nothing outside the editor."""
        return _TOOLS[self._building.tool][1] if self.edit_world.isChecked() else ""

    def _make_toolbar(self, save_world: QAction) -> QToolBar:
        bar, tools, edits = (QToolBar(), QActionGroup(self), self._workspace.world.edits)
        bar.setVisible(False)
        for tool, (name, _advice) in _TOOLS.items():
            choice = tools.addAction(action(self, name, partial(self._pick, tool)))
            choice.setCheckable(True)
            choice.setChecked(tool == self._building.tool)
        bar.addActions(tools.actions())
        bar.addSeparator()
        snap = QAction(_("Snap"), self, checkable=True, checked=True, toolTip=_("To a 10 mm grid"))
        snap.toggled.connect(partial(setattr, self._building, "snaps"))
        self._delete = action(self, _("Delete"), self._building.delete_selected, "Del", "Backspace")
        self._delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._delete.setEnabled(False)
        self.view.addAction(self._delete)
        undo = edits.createUndoAction(self, _("Undo"))
        redo = edits.createRedoAction(self, _("Redo"))
        bar.addActions([snap, self._delete, undo, redo])
        bar.addSeparator()
        bar.addActions([save_world, action(self, _("Done"), self.edit_world.toggle)])
        return bar

    def _set_editing(self, is_editing: bool) -> None:
        if is_editing:
            self._workspace.player.reset()
        self.view.tool = self._building if is_editing else self._handling
        self.toolbar.setVisible(is_editing)
        self._delete.setEnabled(is_editing)
        self._pick(self._building.tool)

    def _pick(self, tool: str) -> None:
        self._building.tool = tool
        self.view.setFocus()
        self.view.update()
        self.tool_changed.emit()
