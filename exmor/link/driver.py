"""The robot at the other end of a line.

It has no watchdog of its own: its last speed holds for ever. So this driver stops it on connecting,
at the first bad reply, when nobody has given it a speed for half a second, and on closing.
"""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from threading import Event, RLock, Thread
from time import monotonic
from typing import Self

from exmor.link import handshake
from exmor.link.counters import Counters
from exmor.link.dialects import DIALECTS, LIGHT, PROXIMITY, SENSORS, SPEEDS, STOP
from exmor.link.line import BadReply, Monitor, SerialLine, Silence
from exmor.link.ports import open_port
from exmor.robot.clock import Clock
from exmor.robot.interface import Readings, RobotFault
from exmor.robot.profile import Profile
from exmor.text.diagnostics import error

SPEED_CAP = 130.0  # mm/s for each wheel, until the user raises it
STOP_ALARM = (
    "THE ROBOT MAY STILL BE DRIVING: it did not confirm the stop. "
    "Pick it up, and press its reset button or switch it off."
)

_TRIES = 4
_WATCHDOG_SECONDS = 0.5
_SLOWEST_SUSPECTED = 100.0  # mm/s; a hand may push the robot
_LEAP_FACTOR, _LEAP_MM = 3.0, 10.0  # beyond what its speed explains, a counter has been reset
_RESET = "The robot was reset, and its position may be a little off. Check its power."


class SerialRobot:
    """The `Hardware` of a real robot on a serial line.

    `notices` gathers what the user should know. `may_be_moving` holds until a stop is confirmed.

    Its time is measured, and stands still from a `stop` to the next `drive`.
    """

    def __init__(
        self, line: SerialLine, profile: Profile, rates: Sequence[int], clock: Clock
    ) -> None:
        self.notices: deque[str] = deque(maxlen=20)
        self.bad_replies = 0
        self.baud = handshake.find_rate(line, rates)
        self.may_be_moving = False
        self._dialect = dialect = DIALECTS[profile.protocol]
        self.version = handshake.identify(line, dialect)
        self._line, self._profile, self._clock = line, profile, clock
        self._lock, self._closed = RLock(), Event()
        self._time = self._sensing_seconds = self._driven_at = 0.0
        self._sensed_at = clock.now()
        self._is_paused = True
        self._fastest = _SLOWEST_SUSPECTED
        self._counters = Counters(dialect.counter_bits, self._read_counters())
        self._counted_at, self._banners = clock.now(), line.banners
        Thread(target=self._watch, daemon=True).start()

    @classmethod
    def connect(
        cls,
        port: str,
        profile: Profile,
        baud: int | None = None,
        monitor: Monitor | None = None,
        clock: Clock | None = None,
    ) -> Self:
        """Open the port and identify the robot. With no `baud`, try each rate that it can have."""
        dialect = DIALECTS[profile.protocol]
        if len(profile.sensors) != SENSORS or len(profile.light_inputs) not in (0, SENSORS):
            message = f'The profile "{profile.name}" does not have a real robot\'s eight sensors.'
            raise RobotFault(error(message, "Use it in the simulator, or choose another robot."))
        rates = (baud,) if baud else dialect.rates
        if port.lower().startswith("socket:"):  # it has no rate, so one try is enough
            rates = rates[:1]
        line = SerialLine(open_port(port, rates[0]), monitor)
        try:
            return cls(line, profile, rates, clock or Clock())
        except BaseException:
            line.close()
            raise

    @property
    def is_closed(self) -> bool:
        return self._closed.is_set()

    def sense(self) -> Readings:
        with self._lock:
            began, proximity = self._clock.now(), self._read_sensors(PROXIMITY)
            self._count()
            earlier, self._sensed_at = self._sensed_at, self._clock.now()
            self._sensing_seconds = self._sensed_at - began
            self._time += 0 if self._is_paused else self._sensed_at - earlier
            return Readings(round(self._time, 4), proximity, self._counters.totals)

    def sense_light(self) -> Sequence[int]:
        with self._lock:
            return self._read_sensors(LIGHT)[: len(self._profile.light_inputs)]

    def drive(self, steps: Sequence[int]) -> None:
        top = self._dialect.top_step  # what the robot does with more is not known
        left, right = (max(-top, min(top, step)) for step in steps)
        with self._lock:
            if self._is_paused:
                self._sensed_at, self._is_paused = self._clock.now(), False
            speed = max(abs(left), abs(right)) * self._profile.drive.speed_step
            self._fastest = max(self._fastest, speed)
            self._driven_at = monotonic()
            self.may_be_moving |= speed > 0
            try:
                self._line.ask(f"{SPEEDS},{left},{right}")
                self.may_be_moving = speed > 0
            except BadReply:  # by now the speed is out of date, and the next tick brings another
                self.bad_replies += 1
                self._stop_wheels()

    def wait(self, seconds: float) -> None:
        """Sleep for the rest of the tick. A slow line gives longer ticks, as its time counts."""
        self._clock.sleep(self._sensed_at + seconds - self._clock.now() - self._sensing_seconds)

    def stop(self) -> None:
        """Stop the wheels. It never raises, so look at `may_be_moving` afterwards."""
        with self._lock, suppress(RobotFault):
            self._is_paused = True
            self._stop_wheels()

    def close(self) -> None:
        with self._lock:
            if not self.is_closed:
                self.stop()
                self._closed.set()
                self._line.close()

    def _stop_wheels(self) -> None:
        if not self._line.is_in_sync:
            self._line.send(STOP)  # at once; getting back in sync can wait
        self._ask(STOP, (0,), range(0))
        self.may_be_moving = False

    def _watch(self) -> None:
        while not self._closed.wait(_WATCHDOG_SECONDS / 5):
            with self._lock:
                is_neglected = monotonic() - self._driven_at > _WATCHDOG_SECONDS
                if is_neglected and self.may_be_moving and not self._is_paused:
                    self.stop()

    def _read_sensors(self, letter: str) -> list[int]:
        dialect, full = self._dialect, self._profile.full_scale
        counts = self._ask(letter, dialect.reply_lengths, dialect.counts)
        return [max(0, min(full, counts[index])) for index in dialect.order]

    def _read_counters(self) -> list[int]:
        span = 2**self._dialect.counter_bits
        return self._ask(self._dialect.counters, (2,), range(-span // 2, span))

    def _count(self) -> None:
        raw, counters = self._read_counters(), self._counters
        earlier, self._counted_at = self._counted_at, self._clock.now()
        farthest = _LEAP_FACTOR * self._fastest * (self._counted_at - earlier) + _LEAP_MM
        pulses = farthest / self._profile.drive.pulse
        if counters.largest_change(raw) > pulses:
            raw = self._read_counters()  # a digit may have been spoilt
        if counters.largest_change(raw) > pulses or self._banners != self._line.banners:
            self._banners = self._line.banners
            counters.start_again(raw)
            self.notices.append(_RESET)
        counters.advance(raw)

    def _ask(self, request: str, lengths: tuple[int, ...], allowed: range) -> list[int]:
        for _ in range(_TRIES):
            try:
                return self._line.ask_numbers(request, lengths, allowed)
            except BadReply as fault:
                self.bad_replies += 1
                last = fault
                if self.may_be_moving:  # it would be driving blind
                    self._line.send(STOP)
        if isinstance(last, Silence):
            raise RobotFault(
                error("The robot has fallen silent.", "Check its power and its cable.")
            )
        hint = "Check the cable, and close any other program that uses this port."
        raise RobotFault(error(f"The robot's replies make no sense: {last}.", hint))
