"""The one robot interface, in the hardware's own terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from exmor.text.diagnostics import ExmorError


@dataclass(slots=True)
class Readings:
    """What the robot senses in one tick.

    Seconds since the start, raw counts in the profile's sensor order, and encoder pulses.
    """

    time: float
    proximity: Sequence[int]
    encoders: Sequence[int]


class RobotFault(ExmorError):
    """The robot cannot be reached, or makes no sense."""


class Hardware(Protocol):
    """A robot that can be read and driven, whether it is real, simulated or recorded."""

    def sense(self) -> Readings:
        """Read the proximity sensors and the wheel encoders."""

    def sense_light(self) -> Sequence[int]:
        """Ambient light counts. They are asked for apart, as few controllers need them."""

    def drive(self, steps: Sequence[int]) -> None:
        """Set each wheel's speed, in whole steps. It holds until the next call."""

    def wait(self, seconds: float) -> None:
        """Let the robot go on for one tick."""
