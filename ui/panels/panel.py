"""What all panels share: a dock that builds them late, and no work while they are hidden."""

from collections.abc import Callable

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QVBoxLayout, QWidget

from ..model.workspace import Workspace


class Panel(QWidget):
    """The base of all panels. A subclass adds its widgets to `column`, and overrides `refresh`."""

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
        """Take on a new theme or text size."""
        self._refresh_if_seen()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_if_seen(self) -> None:
        if not self.visibleRegion().isEmpty():  # behind another tab, it still counts as visible
            self.refresh()


class _Placeholder(QWidget):
    """Holds a panel's place, so that the dock has its size before the panel is built."""

    def sizeHint(self) -> QSize:
        return QSize(15, 17) * self.fontMetrics().height()


class Dock(QDockWidget):
    """A dock that builds its panel when it is first shown."""

    def __init__(self, name: str, title: str, build: Callable[[], Panel]) -> None:
        super().__init__(title)
        self.panel: Panel | None = None
        self._build = build
        self.setWidget(_Placeholder())
        self._layout = QVBoxLayout(self.widget())
        self._layout.setContentsMargins(0, 0, 0, 0)
        self.setObjectName(name)
        self.hide()
        self.toggleViewAction().triggered.connect(self.raise_)
        self.visibilityChanged.connect(self._refresh_if_shown)

    def open(self) -> None:
        self.show()
        self.raise_()

    def rebuild(self) -> None:
        """Replace the panel by a new one, as another robot has other sensors."""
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

    def _refresh_if_shown(self, is_visible: bool) -> None:
        if is_visible and self.panel:
            self.panel.refresh()

    def _fill(self) -> None:
        self.panel = self._build()
        self._layout.addWidget(self.panel)
        self.panel.show()
