"""The window's clock. Its speed only says when a tick happens, never what happens in it."""

from math import inf
from time import perf_counter

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from exmor.experiment.loop import TICKS_PER_SECOND
from exmor.levels import Level

from .session import Session

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0, inf)

_MILLISECONDS_PER_FRAME = 16
_SECONDS_OF_WORK_PER_FRAME = 0.008


class Player(QObject):
    """`halted_at` is the breakpoint that paused the run."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.speed = 1.0
        self.halted_at: tuple[Level, int] | None = None
        self._session = session
        self._ticks_owed = self._last_frame = 0.0
        self._timer = QTimer(self, interval=_MILLISECONDS_PER_FRAME)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._frame)
        session.diverted.connect(self._forget_breakpoint)

    @property
    def is_running(self) -> bool:
        return self._timer.isActive()

    def run(self) -> None:
        """A run that is over starts afresh."""
        if self._session.timeline.branch().outcome and not self._session.experiment.manual:
            self._session.reset()
        self._ticks_owed, self._last_frame, self.halted_at = 0.0, perf_counter(), None
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def toggle(self) -> None:
        if self.is_running:
            self.pause()
        else:
            self.run()

    def step(self) -> None:
        session, self.halted_at = self._session, None
        session.timeline.take_up()
        if not session.experiment.outcome:
            session.timeline.step()
            session.breakpoints.hit(session.experiment)  # seen, so that Run does not stop at it
        self.pause()
        session.announce_move()

    def seek(self, tick: int) -> None:
        self.pause()
        self._session.seek(tick)

    def reset(self) -> None:
        self.pause()
        self._session.reset()

    def _frame(self) -> None:
        began, earlier = perf_counter(), self._last_frame
        self._last_frame = began
        # Time lost to a busy machine is not made up, or the robot would leap.
        self._ticks_owed += min(began - earlier, 0.1) * self.speed * TICKS_PER_SECOND
        if self._ticks_owed < 1:
            return
        goes_on = True
        while goes_on and self._ticks_owed >= 1:
            self._ticks_owed -= 1
            goes_on = self._tick()
            if perf_counter() > began + _SECONDS_OF_WORK_PER_FRAME:
                break
        self._ticks_owed = min(self._ticks_owed, 0.99)
        if not goes_on:
            self.pause()
        self._session.announce_move()

    def _tick(self) -> bool:
        session = self._session
        session.timeline.take_up()
        self.halted_at = session.breakpoints.hit(session.experiment)
        if self.halted_at or session.experiment.outcome:
            return False
        session.timeline.step()
        return session.experiment.outcome is None

    def _forget_breakpoint(self) -> None:
        self.halted_at = None
