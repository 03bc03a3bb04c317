"""The parts of a lab's robot that never see the scene: its drive and its perceivers."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from exmor.control import Signal
from exmor.plugins.kinds import Command, Inputs
from exmor.plugins.sketch import Shape
from exmor.sim.motion import Velocity


class Drive:
    """Turns commands into motion. `signals` are the outputs that it obeys, with their limits."""

    signals: Sequence[Signal] = ()

    def move(self, command: Command, velocity: Velocity, seconds: float) -> Velocity:
        """Give the velocity for the next tick.

        Args:
            command: A number for each of the robot's outputs, already cut to its limits.
            velocity: The velocity of the last tick.
            seconds: The length of a tick.
        """
        raise NotImplementedError


class Perceiver:
    """Works out further inputs from the robot's own. `signals` are those that rules can use."""

    signals: Sequence[Signal] = ()

    def perceive(self, inputs: Inputs) -> Mapping[str, Any]:
        """Give the new inputs by name. `inputs` has all that was sensed before, in this tick."""
        raise NotImplementedError

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        """Give shapes that show these `inputs`, in the robot's frame."""
        return ()
