"""Keeps the preview up to date, in slices so short that typing never waits for it."""

from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from exmor.timeline.preview import SECONDS_AHEAD, Preview

from .session import Session

_SECONDS_PER_SLICE = 0.008
# Typing 120 passes through 1 and 12. Such a state is no edit to compare with.
_SECONDS_UNTIL_AN_EDIT_COUNTS = 1.0


class Previewer(QObject):
    """Holds two previews: `latest` for the rules as they stand, `previous` for the edit before."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.latest: Preview | None = None
        self.previous: Preview | None = None
        self._session = session
        self._choices = session.choices
        self._edited_at = -_SECONDS_UNTIL_AN_EDIT_COUNTS
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work)
        session.future_changed.connect(self._begin)
        session.moved.connect(self._renew)
        self._begin()

    def _renew(self) -> None:
        """Extend a path that has no end, before the robot has used it up."""
        run = self.latest.experiment if self.latest else None
        now = self._session.experiment.time
        is_short = run and not run.outcome and run.time - now < SECONDS_AHEAD / 2
        if is_short and not self._timer.isActive():
            self.previous = None
            self._begin()

    def _begin(self) -> None:
        earlier, self._choices = self._choices, self._session.choices
        if not self._session.is_simulated:
            self._timer.stop()
            self.latest = self.previous = None
            return
        if self._choices.level != earlier.level or not self._choices.can_follow(earlier):
            self.latest = self.previous = None
        elif self._choices is not earlier:
            if monotonic() - self._edited_at >= _SECONDS_UNTIL_AN_EDIT_COUNTS:
                self.previous = self.latest
            self._edited_at = monotonic()
        self._unfinished = Preview(self._session.timeline.branch())
        self._timer.start()

    def _work(self) -> None:
        self._unfinished.work_for(_SECONDS_PER_SLICE)
        if self._unfinished.is_done:
            self._timer.stop()
            self.latest = self._unfinished
            self.changed.emit()
