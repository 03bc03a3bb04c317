"""The motor controller of an emulated robot: wheel speeds, counters, and driving to a position."""

from collections.abc import Sequence
from math import copysign, sqrt
from operator import sub

from exmor.robot.interface import Hardware

PERIOD = 0.01  # seconds; a Khepera's speeds are pulses in this time

_ON_TARGET = 2  # pulses
_PERIODS_TO_HALT = 3  # the motors' lag
_ACCELERATION_UNIT = 1 / 256  # pulses a period, each period


class Motors:
    """The speed and position control of two wheels.

    With `targets` set, it drives the counters there. `measured` is the latest speed.
    """

    def __init__(self, robot: Hardware, counter_bits: int, counters_at_start: int) -> None:
        self._robot, self._span = robot, 2**counter_bits
        self._pulses = robot.sense().encoders
        self.reset()
        self.set_counters([counters_at_start] * 2)

    @property
    def counters(self) -> list[int]:
        half = self._span // 2
        return [
            (sum(pair) + half) % self._span - half
            for pair in zip(self._pulses, self._offsets, strict=True)
        ]

    @property
    def errors(self) -> list[int]:
        """How far each wheel is from its target or, with no targets, from its set speed."""
        if self.targets:
            return list(map(sub, self.targets, self.counters))
        return list(map(sub, self.speeds, self.measured))

    @property
    def on_target(self) -> list[bool]:
        return [self.targets is not None and abs(each) <= _ON_TARGET for each in self.errors]

    def reset(self) -> None:
        self.measured = [0, 0]
        self.profiles = [(20, 64), (20, 64)]  # top speed and acceleration
        self.set_speeds([0, 0])
        self.set_counters([0, 0])

    def set_speeds(self, speeds: Sequence[int]) -> None:
        self.speeds = list(speeds)
        self.targets: Sequence[int] | None = None
        self._ramps = [float(speed) for speed in speeds]

    def set_counters(self, counters: Sequence[int]) -> None:
        self._offsets = list(map(sub, counters, self._pulses))

    def run_for_a_period(self) -> None:
        if self.targets:
            self.speeds = [self._approach(wheel, error) for wheel, error in enumerate(self.errors)]
        self._robot.drive(self.speeds)
        self._robot.wait(PERIOD)
        before, self._pulses = self._pulses, self._robot.sense().encoders
        self.measured = list(map(sub, self._pulses, before))

    def _approach(self, wheel: int, error: int) -> int:
        """A wheel's next speed towards its target: speed up, hold the top speed, brake in time."""
        top, acceleration = self.profiles[wheel]
        change = max(1, acceleration) * _ACCELERATION_UNIT
        left = error - _PERIODS_TO_HALT * self.measured[wheel]
        wanted = copysign(min(abs(top), sqrt(change * abs(left))), left)
        ramp = self._ramps[wheel]
        self._ramps[wheel] = ramp = max(ramp - change, min(ramp + change, wanted))
        if abs(error) <= _ON_TARGET and abs(ramp) < 2:
            self._ramps[wheel] = 0.0
            return 0
        creep = int(copysign(1, left)) if left else 0  # so that it never stalls short of the target
        return round(ramp) or creep
