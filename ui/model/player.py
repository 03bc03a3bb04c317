"""The window's clock. Its speed only says when a tick happens, never what happens in it.

A real robot sets the pace itself: each answer brings on the next tick.
"""

from math import inf
from time import perf_counter

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from exmor.levels import Level
from exmor.platforms.vehicle import TICK
from exmor.robot.tape import Frame
from exmor.timeline.readonly import LiveTimeline, ReplayTimeline

from .connection import Connection, Status
from .session import Session

SPEEDS = (0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0, inf)

_MILLISECONDS_PER_FRAME = 16
_LONGEST_FRAME_SECONDS = 0.1
_SECONDS_OF_WORK_PER_FRAME = 0.008


class Player(QObject):
    """Runs, pauses and steps the session. `halted_at` is the breakpoint that paused it."""

    changed = Signal()

    def __init__(self, session: Session, connection: Connection) -> None:
        super().__init__(session)
        self.speed = 1.0
        self.halted_at: tuple[Level, int] | None = None
        self._session, self._connection = session, connection
        self._drives_robot = False
        self._seconds_owed = self._last_frame = 0.0
        self._timer = QTimer(self, interval=_MILLISECONDS_PER_FRAME)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._frame)
        session.future_changed.connect(self._forget_breakpoint)
        connection.changed.connect(self._pause_if_running)

    @property
    def is_running(self) -> bool:
        return self._timer.isActive() or self._drives_robot

    def run(self) -> None:
        """Start the clock. A run that is over starts afresh."""
        session, is_live = self._session, isinstance(self._session.timeline, LiveTimeline)
        if is_live and (self._drives_robot or self._connection.status is not Status.READY):
            return
        if is_live:
            session.timeline.seek(session.timeline.history.end)
        is_by_hand = session.experiment.manual and not isinstance(session.timeline, ReplayTimeline)
        if session.timeline.branch().outcome and not is_by_hand:
            session.reset()
        self._seconds_owed, self._last_frame, self.halted_at = 0.0, perf_counter(), None
        if is_live:
            self._drives_robot = True
            self._command_robot()
        else:
            self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._connection.stop()
        self._timer.stop()
        self._drives_robot = False
        self.changed.emit()

    def toggle(self) -> None:
        if self.is_running:
            self.pause()
        else:
            self.run()

    def step(self) -> None:
        session, self.halted_at = self._session, None
        timeline = session.timeline
        self.pause()
        timeline.apply_changes()
        if isinstance(timeline, LiveTimeline) and timeline.now == timeline.history.end:
            if self._connection.status is Status.READY:
                self._command_robot()
        elif not session.experiment.outcome:
            timeline.step()
            session.breakpoints.hit(session.experiment)  # seen, so that Run does not stop at it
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
        self._seconds_owed += min(began - earlier, _LONGEST_FRAME_SECONDS) * self.speed
        if self._seconds_owed < TICK:
            return
        goes_on = True
        while goes_on and self._seconds_owed >= TICK:
            before = self._session.experiment.time
            goes_on = self._tick()
            # A real robot's recorded ticks are longer.
            self._seconds_owed -= min(1.0, max(TICK, self._session.experiment.time - before))
            if perf_counter() > began + _SECONDS_OF_WORK_PER_FRAME:
                break
        self._seconds_owed = min(self._seconds_owed, 0.99 * TICK)
        if not goes_on:
            self.pause()
        self._session.announce_move()

    def _tick(self) -> bool:
        session = self._session
        session.timeline.apply_changes()
        self.halted_at = session.breakpoints.hit(session.experiment)
        if self.halted_at or session.experiment.outcome:
            return False
        session.timeline.step()
        return session.experiment.outcome is None

    def _command_robot(self) -> None:
        session, timeline = self._session, self._session.timeline
        assert isinstance(timeline, LiveTimeline)
        steps = timeline.next_steps()
        if self._drives_robot:
            self.halted_at = session.breakpoints.hit(session.experiment)
        if self.halted_at or session.experiment.outcome:
            self.pause()
        else:
            self._connection.drive(steps, session.experiment.wheeled.reads_light, self._on_frame)

    def _on_frame(self, frame: Frame) -> None:
        session, timeline = self._session, self._session.timeline
        assert isinstance(timeline, LiveTimeline)
        timeline.advance(frame)
        if self._drives_robot:
            self._command_robot()
        else:  # a single step
            session.breakpoints.hit(session.experiment)
            self.pause()
        session.announce_move()

    def _pause_if_running(self) -> None:
        if self.is_running:
            self.pause()

    def _forget_breakpoint(self) -> None:
        self.halted_at = None
