"""The line to a real robot. All waiting happens on one other thread, a job at a time."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from enum import Enum, auto
from threading import Event
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from exmor.link.driver import SerialRobot
from exmor.platforms.vehicle import TICK
from exmor.robot.interface import Hardware, RobotFault
from exmor.robot.profile import Profile
from exmor.robot.tape import Frame
from exmor.text.diagnostics import ExmorError

_MILLISECONDS_BETWEEN_POLLS = 200
_LINES_OF_TRAFFIC = 300

_Found = TypeVar("_Found")


class Status(Enum):
    """What the connection is doing."""

    OFFLINE = auto()
    CONNECTING = auto()
    READY = auto()
    CALIBRATING = auto()


class _Cancelled(Exception):
    """Ends a job on the other thread, as its result is no longer wanted."""


class Connection(QObject):
    """Talks to a real robot without blocking the window, and reports by signals.

    `problem` says why it is offline. `robot` is the latest one, even if it has been closed.
    """

    changed = Signal()
    opened = Signal(object)  # the first frame
    polled = Signal(object)  # a frame, while the robot stands
    alarmed = Signal()  # a stop was not confirmed
    noticed = Signal(str)
    progressed = Signal(float)
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.status, self.problem, self.port = Status.OFFLINE, "", ""
        self.baud: int | None = None
        self.robot: SerialRobot | None = None
        self.traffic: deque[str] = deque(maxlen=_LINES_OF_TRAFFIC)
        self._worker = ThreadPoolExecutor(1)
        self._jobs = 0
        self._is_driving = False
        self._light: Sequence[int] = ()
        self._halted, self._hung_up = Event(), Event()  # new ones for each drive and connection
        self._alarm_reported = Event()
        self._finished.connect(self._take_result, Qt.ConnectionType.QueuedConnection)
        timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_POLLS)
        timer.timeout.connect(self._poll)
        timer.start()

    def open(self, port: str, baud: int | None, profile: Profile) -> None:
        """Start to connect. With no `baud`, the rate is searched for."""
        self.close()
        self.port, self.baud = port, baud
        self._hung_up = hung_up = Event()
        is_searching = True

        def monitor(is_ours: bool, line: str) -> None:
            self.traffic.append(f"{'>' if is_ours else '    <'} {line}")
            if is_searching and hung_up.is_set():
                raise _Cancelled

        def connect() -> Frame:
            nonlocal is_searching
            self.robot = SerialRobot.connect(port, profile, baud, monitor)
            is_searching = False
            return self._sense(wants_light=True)

        def begin(frame: Frame) -> None:
            self.status = Status.READY
            self.opened.emit(frame)
            self.changed.emit()

        self._set_status(Status.CONNECTING)
        self._submit(connect, begin)

    def close(self, problem: str = "") -> None:
        """Start to stop the robot and close the port. `problem` says why, if it was not wanted."""
        if self.status is not Status.OFFLINE:
            self._halted.set()
            self._hung_up.set()
            self._is_driving = False
            self._alarm_reported = Event()
            self._submit(self._hang_up, self._check_hang_up, self._alarm_reported)
        self._set_status(Status.OFFLINE, problem)

    def hang_up_and_wait(self) -> bool:
        """Close the connection, and tell whether the robot is known to stand.

        It is the one call that waits.
        """
        if self.status is Status.OFFLINE and not self._jobs:
            return True
        self.close()
        self._alarm_reported.set()
        self._worker.submit(lambda: None).result()
        return not (self.robot and self.robot.may_be_moving)

    def drive(self, steps: Sequence[int], wants_light: bool, then: Callable[[Frame], None]) -> None:
        """Drive for one tick, and pass the readings to `then`, unless a stop comes in between."""
        if not self._is_driving:
            self._is_driving, self._halted = True, Event()
        halted = self._halted

        def tick() -> Frame:
            if halted.is_set():
                raise _Cancelled
            self._robot.drive(steps)
            self._robot.wait(TICK)
            return self._sense(wants_light)

        self._submit(tick, lambda frame: None if halted.is_set() else then(frame))

    def stop(self) -> None:
        self._halted.set()
        if self._is_driving:
            self._is_driving = False
            self._submit(lambda: self._robot.stop(), self._check_stop)
        if self.status is Status.CALIBRATING:
            self._set_status(Status.READY)

    def calibrate(
        self,
        measure: Callable[[Hardware, Callable[[float], None]], _Found],
        then: Callable[[_Found], None],
    ) -> None:
        """Let `measure` drive the robot and report its share done. `then` gets what it found."""
        self._is_driving, self._halted = True, Event()
        halted = self._halted

        def report(share: float) -> None:
            if halted.is_set():
                raise _Cancelled
            self.progressed.emit(share)

        def finish(found: _Found) -> None:
            self.stop()
            then(found)

        self._set_status(Status.CALIBRATING)
        self._submit(lambda: measure(self._robot, report), finish)

    @property
    def _robot(self) -> SerialRobot:
        assert self.robot
        return self.robot

    def _sense(self, wants_light: bool) -> Frame:
        self._light = self._robot.sense_light() if wants_light else self._light
        return Frame(self._robot.sense(), self._light)

    def _hang_up(self) -> bool:
        robot = self.robot
        if robot is None or robot.is_closed:
            return True
        robot.close()
        return not robot.may_be_moving

    def _check_hang_up(self, is_safe: bool) -> None:
        if not is_safe:
            self.alarmed.emit()

    def _poll(self) -> None:
        """Read the sensors while the robot stands. This also notices a pulled plug."""
        if self.status is Status.READY and not (self._is_driving or self._jobs):
            self._submit(
                lambda: self._sense(wants_light=True),
                lambda frame: None if self._is_driving else self.polled.emit(frame),
            )

    def _check_stop(self, _nothing: None) -> None:
        if self._robot.may_be_moving and not self._is_driving:
            self.close()

    def _submit(
        self, job: Callable[[], Any], then: Callable[[Any], object], stale: Event | None = None
    ) -> None:
        """Run `job` on the other thread, and pass its result to `then` on this one.

        The result is dropped once `stale` is set, by default when this connection has ended.
        """
        self._jobs += 1
        stale = stale or self._hung_up
        self._worker.submit(job).add_done_callback(
            lambda done: self._finished.emit(done, then, stale)
        )

    def _take_result(self, done: Future[Any], then: Callable[[Any], object], stale: Event) -> None:
        self._jobs -= 1
        fault = done.exception()
        if stale.is_set() or isinstance(fault, _Cancelled):
            return
        if isinstance(fault, RobotFault):
            self.close(fault.summary)
        elif fault:
            self.stop()
            if not isinstance(fault, ExmorError):
                raise fault
            self.noticed.emit(fault.summary)
        else:
            then(done.result())
        while self.robot and self.robot.notices:
            self.noticed.emit(self.robot.notices.popleft())

    def _set_status(self, status: Status, problem: str = "") -> None:
        self.status, self.problem = status, problem
        self.changed.emit()
