"""Base classes for a lab's trial: the scene, the sensors that read it, and the robot in it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from random import Random
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from exmor.control import ODOMETRY_SIGNALS, Outputs, Signal
from exmor.geometry import Point
from exmor.plugins.kinds import Command, Inputs
from exmor.plugins.parts import Drive, Perceiver
from exmor.plugins.sketch import Shape
from exmor.sim.motion import MovingBody, Velocity
from exmor.sim.scan import Floats
from exmor.sim.world import World


class Scene(MovingBody):
    """The truth of one trial. A lab derives its own, adds what else is there, and judges.

    Args:
        world: The walls and the start. Replace `self.world` at any time, as when a door opens.
        random: The trial's source of chance, as `Lab.scene` gets it.

    Attributes:
        pose: Where the robot truly is.
        velocity: How fast it truly moves.
        time: Seconds since the start.
        path_length: How far it has driven, in mm.
        collisions: How often it has met a wall.
        random: A numpy generator. Take all chance from it, so that the trial repeats.
        figures: Numbers or words for the lab's summary.
    """

    def __init__(self, world: World, random: Random) -> None:
        super().__init__(world)
        self.random = np.random.default_rng(random.getrandbits(64))
        self.time = 0.0
        self.figures: dict[str, float | str] = {}
        self.problem: str | None = None  # once it has ended; empty if it was solved
        self.marked_time: float | None = None

    def update(self, command: Command) -> None:
        """Change the scene and judge it, after the robot has obeyed `command` for one tick."""

    def draw(self) -> Iterable[Shape]:
        """Give shapes for what is there besides the walls, in the world's frame."""
        return ()

    def succeed(self, time: float | None = None) -> None:
        """End the trial as solved. It is ranked by `time` in seconds; by default, the clock's."""
        if self.problem is None:
            self.problem, self.marked_time = "", time

    def fail(self, problem: str) -> None:
        """End the trial as failed. `problem` follows "the robot", as in "touched a wall"."""
        if self.problem is None:
            self.problem = problem

    def cast(self, origin: Point, angles: ArrayLike, reach: float) -> tuple[Floats, Floats]:
        """Cast rays, and give two arrays: how far each goes, and how it meets its wall.

        The second has the angle between the ray and the wall's normal, in degrees.

        Args:
            origin: Where all rays begin, in the world's frame.
            angles: Their directions in that frame, in degrees.
            reach: The distance in mm that is given for a ray that meets nothing nearer.
        """
        return self._current_scanner().cast(origin, np.radians(np.atleast_1d(angles)), reach)

    def move(self, robot: "Robot", velocity: Velocity, seconds: float) -> float:
        """Move the `robot` at `velocity` for `seconds`, or until a wall stops it.

        Gives the share of the way that it went. Override it for a floor that slips.
        """
        return self._move_body(robot.radius, robot.overhang, velocity, seconds)


class Sensor:
    """The only way from the scene to a controller.

    Attributes:
        signals: The numbers that rules can use. For Python, `read` may give more, such as arrays.
        period: Seconds between two readings. Default: 0, which is every tick.
    """

    signals: Sequence[Signal] = ()
    period = 0.0

    def read(self, scene: Scene) -> Mapping[str, Any]:
        """Measure the `scene`, and give the readings by name."""
        raise NotImplementedError

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        """Give shapes that show these `inputs`, in the robot's frame."""
        return ()


@dataclass(frozen=True)
class Robot:
    """A lab's robot: a round or oblong body, and its parts.

    Args:
        name: What it is called.
        radius: Half its width, in mm.
        drive: How it moves.
        sensors: What it senses, in the order in which they are read.
        perceivers: What it works out from those readings. Default: none.
        actions: Further outputs for the scene, such as a bell. Default: none.
        length: Its length in mm, if that is more than its width. Default: it is round.
        drift: The deviation of the share by which its odometry is off. Default: 0. With None, it
            has no odometry, and so no inputs x, y and theta.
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
        """The distance from its middle to the centres of its two round ends, in mm."""
        return max(0.0, self.length / 2 - self.radius)

    def inputs(self) -> dict[str, Signal]:
        """All that rules can read, by name."""
        signals = [each for part in self.sensors for each in part.signals]
        signals += [each for part in self.perceivers for each in part.signals]
        signals += [s for s in ODOMETRY_SIGNALS if self.drift is not None or s.name == "t"]
        return {signal.name: signal for signal in signals}

    def outputs(self, limits: Outputs) -> dict[str, Signal]:
        """All that a controller can set, by name. `limits` lowers the top size of some."""
        outputs = {}
        for each in (*self.drive.signals, *self.actions):
            top = limits.get(each.name, inf)
            outputs[each.name] = replace(each, low=max(each.low, -top), high=min(each.high, top))
        return outputs
