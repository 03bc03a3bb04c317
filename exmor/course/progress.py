"""How much of a task a robot has done, from 0 for standing at the start to 1 for all of it."""

from collections.abc import Sequence
from math import dist
from statistics import fmean

import shapely

from exmor.analysis.survey import sector_at
from exmor.behaviours.approach import ARRIVAL_ANGLE
from exmor.course.exercise import Success
from exmor.experiment.rest import heading_error
from exmor.experiment.setup import Setup
from exmor.geometry import Goal, Point, Pose
from exmor.text.diagnostics import counted

SQUARE = 100.0  # mm; the side of those that an exercise counts

_WALL_SPACING = 20.0
_MM_PER_DEGREE = 0.5  # about what a wheel rolls to turn the robot on the spot


class Targets:
    """The distance, squares and wall that an exercise asks for, and how far a robot has got."""

    def __init__(self, setup: Setup, success: Success) -> None:
        self._success, world = success, setup.world
        self._start, self._farthest, self._reach = world.start[:2], 0.0, 0.0
        self._squares: set[tuple[int, int]] = set()
        self._unseen_wall: list[Point] = []
        if success.wall and world.boundary:
            self._reach = setup.context.profile.sensing_radius
            ring = shapely.LinearRing(world.boundary.corners).segmentize(_WALL_SPACING)
            self._unseen_wall = [(x, y) for x, y in ring.coords[1:]]
        self._wall_points = len(self._unseen_wall)
        self._seen_at_first = sum(dist(p, self._start) <= self._reach for p in self._unseen_wall)

    def visit(self, here: Point) -> None:
        self._farthest = max(self._farthest, dist(here, self._start))
        self._squares.add(sector_at(here, SQUARE))
        self._unseen_wall = [p for p in self._unseen_wall if dist(p, here) > self._reach]

    def missing(self) -> str:
        """The first that is not met, in words; nothing if all are."""
        success, seen = self._success, self._wall_points - len(self._unseen_wall)
        if success.distance and self._farthest < success.distance:
            return f"got {int(self._farthest)} mm from the start, not {success.distance:g}"
        if success.squares and len(self._squares) < success.squares:
            return f"entered {counted(len(self._squares), 'square')}, not {success.squares}"
        if success.wall and seen < success.wall * self._wall_points:
            return f"passed {100 * seen // self._wall_points}% of the wall, not {success.wall:.0%}"
        return ""

    def progress(self) -> float:
        success, seen = self._success, self._wall_points - len(self._unseen_wall)
        counts = [
            (0, self._farthest, success.distance or 0),
            (1, len(self._squares), success.squares or 0),
            (self._seen_at_first, seen, (success.wall or 0) * self._wall_points),
        ]
        shares = [_share(now - first, aim - first) for first, now, aim in counts if aim > first]
        return fmean(shares or [1.0])


def towards_goal(poses: Sequence[Pose], goal: Goal, tolerance: float) -> float:
    """The share of the way that was made: half by the nearest pose, and half by the last."""
    gaps = [
        max(0.0, dist(pose[:2], goal[:2]) - tolerance)
        + max(0.0, heading_error(pose, goal) - ARRIVAL_ANGLE) * _MM_PER_DEGREE
        for pose in poses
    ]
    return fmean(_share(gaps[0] - gap, gaps[0]) for gap in (min(gaps), gaps[-1]))


def _share(part: float, whole: float) -> float:
    return min(1.0, max(0.0, part / whole)) if whole else 0.0
