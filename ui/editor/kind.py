"""Switches the level in the editor between its tree and its fuzzy controller."""

from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QToolButton, QWidget

from ..common.i18n import _
from ..model.workspace import Workspace


class KindSwitch(QWidget):
    """The two buttons, Tree and Fuzzy, above the editor."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._buttons, row = QButtonGroup(self), QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 2)
        row.setSpacing(0)
        self.setToolTip(_("Each level keeps both: a decision tree and a fuzzy controller."))
        for index, caption in enumerate((_("Tree"), _("Fuzzy"))):
            button = QToolButton(autoRaise=True)
            button.setText(caption)
            button.setCheckable(True)
            self._buttons.addButton(button, index)
            row.addWidget(button)
        self._buttons.idClicked.connect(self._choose)
        for signal in (workspace.shown, *(each.changed for each in workspace.documents.values())):
            signal.connect(self._refresh)
        self._refresh()

    def _choose(self, index: int) -> None:
        self._workspace.choose_kind(self._workspace.document.level, fuzzy=bool(index))
        self._refresh()

    def _refresh(self) -> None:
        self._buttons.button(int(self._workspace.document.is_fuzzy)).setChecked(True)
