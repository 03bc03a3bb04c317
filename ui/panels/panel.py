"""What all panels share: a dock that builds them late, and no work while they are hidden."""

from collections.abc import Callable

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QVBoxLayout, QWidget

from ..model.workspace import Workspace


class Panel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace, self.session = workspace, workspace.session
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(6, 4, 6, 6)
        workspace.refresh_due.connect(self._refresh_if_seen)
        workspace.shown.connect(self._refresh_if_seen)

    def refresh(self) -> None:
        """Show the moment that the timeline is at."""

    def use_look(self) -> None:
        """The theme or the text size is new."""
        self._refresh_if_seen()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_if_seen(self) -> None:
        if not self.visibleRegion().isEmpty():  # behind another tab, it still counts as visible
            self.refresh()


class _Slot(QWidget):
    """Holds a panel's place, so that the dock has its size before the panel is built."""

    def sizeHint(self) -> QSize:
        return QSize(15, 17) * self.fontMetrics().height()


class Dock(QDockWidget):
    def __init__(self, name: str, title: str, build: Callable[[], Panel]) -> None:
        super().__init__(title)
        self.panel: Panel | None = None
        self._build = build
        self._slot = QVBoxLayout()
        self._slot.setContentsMargins(0, 0, 0, 0)
        self.setWidget(slot := _Slot())
        slot.setLayout(self._slot)
        self.setObjectName(name)
        self.hide()
        self.toggleViewAction().triggered.connect(self.raise_)
        self.visibilityChanged.connect(
            lambda is_seen: is_seen and self.panel and self.panel.refresh()
        )

    def open(self) -> None:
        self.show()
        self.raise_()

    def build_anew(self) -> None:
        """For another robot, with other sensors."""
        if self.panel:
            self.panel.hide()
            self.panel.deleteLater()
            self.panel = None
        if self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        if self.panel is None:
            self._fill()
        super().showEvent(event)

    def _fill(self) -> None:
        self.panel = self._build()
        self._slot.addWidget(self.panel)
        self.panel.show()
