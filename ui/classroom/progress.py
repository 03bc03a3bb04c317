"""A marking's progress bar, with its Cancel. It is hidden while there is nothing to wait for."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from ..common.i18n import _
from ..model.marker import Marker


class Progress(QWidget):
    def __init__(self, marker: Marker) -> None:
        super().__init__()
        self._marker, self._bar, cancel = marker, QProgressBar(), QPushButton(_("Cancel"))
        cancel.clicked.connect(marker.cancel)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._bar, 1)
        row.addWidget(cancel)
        self.setVisible(False)
        marker.progressed.connect(self._refresh)

    def _refresh(self) -> None:
        marking = self._marker.marking
        self.setVisible(marking is not None)
        self._bar.setValue(round(100 * marking.progress) if marking else 0)
