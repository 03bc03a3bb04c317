"""The truth of one trial in a lab: the world, where the robot is in it, and how it is judged."""

from collections.abc import Iterable
from math import ceil, hypot, radians
from random import Random

import numpy as np
from numpy.typing import ArrayLike, NDArray

from exmor.geometry import Point, Pose, wrap
from exmor.immutable import Immutable
from exmor.plugins.kinds import Command
from exmor.plugins.parts import Robot, Velocity
from exmor.plugins.sketch import Shape
from exmor.sim.walls import Walls
from exmor.sim.world import Circle, Polygon, World

Floats = NDArray[np.float64]

_FREE_AGAIN = 5.0  # mm from the wall, after which touching it is a new collision
_JOINT = 1e-9


class Scene:
    """A lab's own scene adds what else is there, and judges in `update`.

    `world` may be replaced at any time, as when a door opens. Take all chance from `random`.
    `figures` go into the lab's summary.
    """

    def __init__(self, world: World, random: Random) -> None:
        self.world = world
        self.random = np.random.default_rng(random.getrandbits(64))
        self.pose, self.velocity = world.start, Velocity()
        self.time = self.path_length = 0.0
        self.collisions = 0
        self.figures: dict[str, float | str] = {}
        self.problem: str | None = None  # once it has ended; empty if it was solved
        self.marked_time: float | None = None
        self._surfaces: _Surfaces | None = None
        self._is_touching = False

    def update(self, command: Command) -> None:
        """After each tick's move."""

    def draw(self) -> Iterable[Shape]:
        """What is there besides the world's walls."""
        return ()

    def succeed(self, time: float | None = None) -> None:
        """`time` is what it is ranked by, if not by the time that it took."""
        if self.problem is None:
            self.problem, self.marked_time = "", time

    def fail(self, problem: str) -> None:
        """Worded to follow "the robot", as in "touched a wall"."""
        self.problem = problem if self.problem is None else self.problem

    def cast(self, origin: Point, angles: ArrayLike, reach: float) -> tuple[Floats, Floats]:
        """For each direction in degrees: the distance to a wall, or `reach`; and the angle between
        the ray and that wall's normal.
        """
        return self._of_world().cast(origin, np.radians(np.atleast_1d(angles)), reach)

    def move(self, robot: Robot, velocity: Velocity, seconds: float) -> float:
        """It stops at a wall. Gives the share of the way that it went."""
        way, turn = hypot(velocity.ahead, velocity.left) * seconds, velocity.turn * seconds
        swept = way + abs(radians(turn)) * robot.overhang
        strides = max(1, ceil(4 * swept / robot.radius))
        self.velocity = velocity
        for stride in range(strides):
            pose = moved(self.pose, velocity, seconds / strides)
            gap = self._gap(robot, pose)
            if gap < 0 and gap < self._gap(robot, self.pose):
                self.collisions += not self._is_touching
                self.velocity, self._is_touching = Velocity(), True
                return stride / strides
            self._is_touching &= gap < _FREE_AGAIN + swept
            self.pose, self.path_length = pose, self.path_length + way / strides
        return 1.0

    def _gap(self, robot: Robot, pose: Pose) -> float:
        walls = self._of_world().walls(robot.radius)
        steps = ceil(2 * robot.overhang / robot.radius)
        offsets = [robot.overhang * step / (steps or 1) for step in range(-steps, steps + 1)]
        return min(walls.distance(*pose.to_world(each, 0)) for each in offsets) - robot.radius

    def _of_world(self) -> "_Surfaces":
        if self._surfaces is None or self._surfaces.world is not self.world:
            self._surfaces = _Surfaces(self.world)
        return self._surfaces


def moved(pose: Pose, velocity: Velocity, seconds: float) -> Pose:
    turn = velocity.turn * seconds
    midway = Pose(pose.x, pose.y, pose.heading + turn / 2)
    place = midway.to_world(velocity.ahead * seconds, velocity.left * seconds)
    return Pose(*place, wrap(pose.heading + turn))


class _Surfaces(Immutable):
    def __init__(self, world: World) -> None:
        self.world = world
        edges = [e for shape in world.shapes if isinstance(shape, Polygon) for e in shape.edges]
        ends = np.array(edges, float).reshape(-1, 2, 2)
        self._x, self._y = ends[:, 0].T
        self._dx, self._dy = (ends[:, 1] - ends[:, 0]).T
        self._lengths = np.hypot(self._dx, self._dy)
        discs = [(c.x, c.y, c.radius) for c in world.shapes if isinstance(c, Circle)]
        self._discs = np.array(discs, float).reshape(-1, 3).T
        self._walls: Walls | None = None

    def walls(self, radius: float) -> Walls:
        self._walls = self._walls or Walls(self.world, 2 * radius)
        return self._walls

    def cast(self, origin: Point, angles: Floats, reach: float) -> tuple[Floats, Floats]:
        """Rays go down the rows of each array, and walls along them."""
        ux, uy = np.cos(angles)[:, None], np.sin(angles)[:, None]
        x, y, dx, dy = self._x - origin[0], self._y - origin[1], self._dx, self._dy
        near = np.hypot(x + dx / 2, y + dy / 2) < reach + self._lengths / 2
        x, y, dx, dy = x[near], y[near], dx[near], dy[near]
        across = ux * dy - uy * dx
        across[across == 0] = _JOINT
        along, distances = (x * uy - y * ux) / across, (x * dy - y * dx) / across
        distances[(distances < 0) | (np.abs(along - 0.5) > 0.5 + _JOINT)] = reach
        cosines = np.abs(across) / self._lengths[near]
        if self._discs.size:
            cx, cy, radius = self._discs[0] - origin[0], self._discs[1] - origin[1], self._discs[2]
            middle, inside = cx * ux + cy * uy, radius**2 - (cy * ux - cx * uy) ** 2
            half = np.sqrt(np.maximum(inside, 0))
            hits = np.where((inside > 0) & (middle > half), middle - half, reach)
            distances, cosines = np.hstack([distances, hits]), np.hstack([cosines, half / radius])
        if not distances.size:
            return np.full(len(angles), reach), np.zeros(len(angles))
        first = np.arange(len(angles)), distances.argmin(axis=1)
        return np.minimum(distances[first], reach), np.degrees(
            np.arccos(np.minimum(cosines[first], 1))
        )
