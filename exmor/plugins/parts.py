"""What a lab's robot is built of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from exmor.control import ODOMETRY_SIGNALS, Outputs, Signal
from exmor.plugins.kinds import Command, Inputs
from exmor.plugins.sketch import Shape

if TYPE_CHECKING:
    from exmor.plugins.scene import Scene


class Velocity(NamedTuple):
    """In mm/s and deg/s, as the robot sees it."""

    ahead: float = 0.0
    left: float = 0.0
    turn: float = 0.0


class Drive:
    """`signals` are the outputs that it obeys. Commands are cut to their limits."""

    signals: Sequence[Signal] = ()

    def move(self, command: Command, velocity: Velocity, seconds: float) -> Velocity:
        """The velocity for the next tick, given that of the last."""
        raise NotImplementedError


class Sensor:
    """The only way from the scene to a controller. It is read every `period` seconds.

    `signals` are the numbers that rules can use. For Python it may give more, such as an array.
    """

    signals: Sequence[Signal] = ()
    period = 0.0

    def read(self, scene: "Scene") -> Mapping[str, Any]:
        raise NotImplementedError

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        """In the robot's frame."""
        return ()


class Perceiver:
    """Works out further inputs from those there are, each tick. It never sees the scene."""

    signals: Sequence[Signal] = ()

    def perceive(self, inputs: Inputs) -> Mapping[str, Any]:
        raise NotImplementedError

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        """In the robot's frame."""
        return ()


@dataclass(frozen=True)
class Robot:
    """Its body is a disc, drawn out to `length` if that is more than its diameter.

    `actions` are outputs for the scene, such as a bell. `drift` is the deviation of the share by
    which its odometry is off; with None it has no odometry.
    """

    name: str
    radius: float
    drive: Drive
    sensors: Sequence[Sensor]
    perceivers: Sequence[Perceiver] = ()
    actions: Sequence[Signal] = ()
    length: float = 0.0
    drift: float | None = 0.0

    @property
    def overhang(self) -> float:
        """From its middle to the centres of its two round ends."""
        return max(0.0, self.length / 2 - self.radius)

    def inputs(self) -> dict[str, Signal]:
        signals = [each for part in self.sensors for each in part.signals]
        signals += [each for part in self.perceivers for each in part.signals]
        signals += [s for s in ODOMETRY_SIGNALS if self.drift is not None or s.name == "t"]
        return {signal.name: signal for signal in signals}

    def outputs(self, limits: Outputs) -> dict[str, Signal]:
        """A lab's robot has its own limits, and takes no others."""
        return {signal.name: signal for signal in (*self.drive.signals, *self.actions)}
