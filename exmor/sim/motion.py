"""A body that moves at a given velocity, whatever its drive, and odometry that drifts from it."""

from math import ceil, degrees, hypot, radians
from typing import NamedTuple

import numpy as np

from exmor.geometry import Pose, stepped, wrap
from exmor.robot.odometry import Odometry
from exmor.sim.contact import Collider
from exmor.sim.scan import Scanner
from exmor.sim.walls import Walls
from exmor.sim.world import World


class Velocity(NamedTuple):
    """How fast a robot moves, as it sees it.

    Attributes:
        ahead: Forwards, in mm/s.
        left: Sideways to the left, in mm/s.
        turn: To the left, in degrees/s.
    """

    ahead: float = 0.0
    left: float = 0.0
    turn: float = 0.0


class MovingBody(Collider):
    """The true state of a body in a world. `world` may be replaced at any time."""

    def __init__(self, world: World) -> None:
        super().__init__()
        self.world, self.pose, self.velocity = world, world.start, Velocity()
        self.path_length = 0.0
        # Two underscores, as a user's scene may well have `_walls` of its own.
        self.__walls: tuple[World, Walls] | None = None
        self.__scanner: tuple[World, Scanner] | None = None

    def _move_body(
        self, radius: float, overhang: float, velocity: Velocity, seconds: float
    ) -> float:
        """Move a disc that is drawn out by `overhang` to each end. Gives the share that it went."""
        if self.__walls is None or self.__walls[0] is not self.world:
            self.__walls = self.world, Walls(self.world, 2 * radius)
        walls, steps = self.__walls[1], ceil(2 * overhang / radius)
        offsets = [overhang * step / (steps or 1) for step in range(-steps, steps + 1)]

        def gap_at(share: float) -> float:
            pose = self._pose_after(velocity, share * seconds)
            return min(walls.distance(*pose.to_world(each, 0)) for each in offsets) - radius

        way = hypot(velocity.ahead, velocity.left) * seconds
        share = self._free_share(gap_at, way + abs(radians(velocity.turn)) * seconds * overhang)
        self.pose = self._pose_after(velocity, share * seconds)
        self.path_length += share * way
        self.velocity = velocity if share == 1 else Velocity()
        return share

    def _pose_after(self, velocity: Velocity, seconds: float) -> Pose:
        x, y, heading = self.pose
        x, y, angle = stepped(x, y, radians(heading), *_step(velocity, seconds))
        return Pose(x, y, wrap(degrees(angle)))

    def _current_scanner(self) -> Scanner:
        if self.__scanner is None or self.__scanner[0] is not self.world:
            self.__scanner = self.world, Scanner(self.world)
        return self.__scanner[1]


class DriftingOdometry(Odometry):
    """Odometry whose ways and turns are off by a share.

    `drift` is the deviation of the share that holds for the whole run. `slip` is that of a further
    share which is new in each tick, as a multiple of the drift.
    """

    def __init__(self, start: Pose, drift: float, slip: float, random: np.random.Generator) -> None:
        super().__init__(start)
        self._drift, self._slip, self._random = drift, slip, random
        self._factors = random.normal(1, drift, 2)

    def follow(self, velocity: Velocity, seconds: float) -> None:
        slips = self._random.normal(0, self._slip * self._drift, 2) if self._slip else 0
        way, spin = (self._factors + slips).tolist()
        ahead, left, turn = _step(velocity, seconds)
        self.advance(ahead * way, left * way, turn * spin, hypot(ahead, left) * way)


def _step(velocity: Velocity, seconds: float) -> tuple[float, float, float]:
    return velocity.ahead * seconds, velocity.left * seconds, radians(velocity.turn) * seconds
