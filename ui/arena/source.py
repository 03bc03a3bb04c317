"""The strip above the arena that says when this is not the simulator."""

from exmor.text.diagnostics import shortened
from exmor.timeline.readonly import LiveTimeline, ReplayTimeline

from ..common.i18n import _
from ..common.widgets import Banner
from ..model.connection import Status
from ..model.workspace import Workspace

_TICKS_FOR_THE_RATE = 20


class SourceBanner(Banner):
    """The banner that names the real robot or the recording that is shown."""

    def __init__(self, workspace: Workspace) -> None:
        self._again = _("Reconnect")
        back = _("Back to the simulator")
        super().__init__(
            {self._again: workspace.connect_robot, back: workspace.return_to_simulator}
        )
        self._workspace, self._share_calibrated = workspace, 0.0
        workspace.refresh_due.connect(self._refresh)
        workspace.connection.changed.connect(self._refresh)
        workspace.connection.progressed.connect(self._show_progress)

    def _show_progress(self, share: float) -> None:
        self._share_calibrated = share
        self._refresh()

    def _refresh(self) -> None:
        timeline, status = self._workspace.session.timeline, self._workspace.connection.status
        is_live = isinstance(timeline, LiveTimeline)
        self.buttons[self._again].setVisible(is_live and status is Status.OFFLINE)
        if isinstance(timeline, ReplayTimeline):
            name = shortened(timeline.recording.name)
            is_whole = timeline.recording.outcome is not None
            text = _("Recording {name}") if is_whole else _("Recording {name}, which breaks off")
            self.say(text.format(name=name))
        else:
            self.say(self._link() if is_live else "")

    def _link(self) -> str:
        connection, timeline = self._workspace.connection, self._workspace.session.timeline
        if connection.status is Status.OFFLINE:
            return connection.problem or _("The robot is not connected.")
        if connection.status is Status.CONNECTING:
            return _("Looking for the robot…")
        if connection.status is Status.CALIBRATING:
            share = f"{self._share_calibrated:.0%}"
            return _("Calibrating: {share}. Esc stops it.").format(share=share)
        text = _("Real robot on {port}").format(port=shortened(connection.port))
        times = timeline.history.series("t", timeline.now - _TICKS_FOR_THE_RATE, timeline.now)
        if len(times) > 1 and times[-1] > times[0]:
            rate = (len(times) - 1) / (times[-1] - times[0])
            text += _(", {rate} ticks a second").format(rate=f"{rate:.0f}")
        return text
