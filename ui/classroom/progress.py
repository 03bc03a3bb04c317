"""A marking's progress bar, with its Cancel. It is hidden while there is nothing to wait for."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from ..common.i18n import _
from ..common.widgets import button, fill_layout
from ..model.marker import Marker


class Progress(QWidget):
    """Shows how far the marker is, and lets the user cancel it."""

    def __init__(self, marker: Marker) -> None:
        super().__init__()
        self._marker, self._bar = marker, QProgressBar()
        cancel = button(_("Cancel"), marker.cancel)
        fill_layout(QHBoxLayout(self), self._bar, cancel, stretch=self._bar, margins=(0, 0, 0, 0))
        self.setVisible(False)
        marker.progressed.connect(self._refresh)

    def _refresh(self) -> None:
        marking = self._marker.marking
        self.setVisible(marking is not None)
        self._bar.setValue(round(100 * marking.progress) if marking else 0)
