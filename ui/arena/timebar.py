"""The timeline: drag it to wind the run back. Beside it, the time and the playback speed."""

from math import isinf

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QWidget

from exmor.platforms.vehicle import TICKS_PER_SECOND
from exmor.timeline.readonly import LiveTimeline

from ..common.i18n import _
from ..common.widgets import fill_layout, label
from ..model.player import SPEEDS
from ..model.workspace import Workspace


class TimeBar(QWidget):
    """The row below the arena with the slider, the clock and the playback speed."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._session, player = workspace.session, workspace.player
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(TICKS_PER_SECOND)
        self.slider.setMinimumWidth(140)
        self.slider.setToolTip(_("Drag to wind the run back"))
        self.slider.setAccessibleName(_("Timeline"))
        self.slider.sliderPressed.connect(player.pause)
        self.slider.valueChanged.connect(player.seek)
        self.clock = label(wraps=False)
        self.speed = QComboBox()
        self.speed.setToolTip(_("Playback speed"))
        self.speed.addItems([_("Full speed") if isinf(each) else f"{each:g}×" for each in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(player.speed))
        self.speed.currentIndexChanged.connect(lambda at: setattr(player, "speed", SPEEDS[at]))
        fill_layout(
            QHBoxLayout(self),
            self.slider,
            self.clock,
            self.speed,
            stretch=self.slider,
            margins=(12, 4, 10, 4),
        )
        workspace.refresh_due.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        timeline, run = self._session.timeline, self._session.experiment
        with QSignalBlocker(self.slider):
            self.slider.setRange(timeline.history.first, timeline.history.end)
            self.slider.setValue(timeline.now)
        self.slider.setEnabled(timeline.history.end > 0)
        self.speed.setEnabled(not isinstance(timeline, LiveTimeline))
        text = _("{time} s, bumps: {count}") if run.truth else _("{time} s")
        # A label that changed its width would move the slider under the pointer.
        longest = text.format(
            time=f"{max(100, self.slider.maximum() / TICKS_PER_SECOND):.2f}", count=100
        )
        self.clock.setFixedWidth(self.fontMetrics().horizontalAdvance(longest))
        self.clock.setText(
            text.format(time=f"{run.time:.2f}", count=run.truth.collisions if run.truth else None)
        )
