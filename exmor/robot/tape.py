"""A robot's readings, kept tick by tick. A run on a tape can be copied and looked at again."""

from collections.abc import Sequence
from typing import NamedTuple

from exmor.immutable import Immutable
from exmor.robot.interface import Readings


class Frame(NamedTuple):
    """All that the robot sensed in one tick."""

    readings: Readings
    light: Sequence[int]


class Tape(dict[int, Frame], Immutable):
    """The frames of a run, by tick. It grows, but all copies of a run are meant to share it."""


class TapedRobot:
    """`Hardware` that plays back a tape."""

    def __init__(self, tape: Tape) -> None:
        self._tape, self._tick = tape, 0

    def sense(self) -> Readings:
        return self._tape[self._tick].readings

    def sense_light(self) -> Sequence[int]:
        return self._tape[self._tick].light

    def drive(self, steps: Sequence[int]) -> None:
        """Do nothing, as the result of driving is already on the tape."""

    def wait(self, seconds: float) -> None:
        self._tick += 1
