"""The way that the robot has come along one wall, and whether it has closed into a loop."""

from collections.abc import Iterable, Iterator
from math import dist
from typing import NamedTuple

import numpy as np

from exmor.geometry import Pose, wrap
from exmor.immutable import Flat
from exmor.localising.kalman import Numbers

STRIDE = 10.0  # mm between the points of a track

_BUCKET = 80.0  # mm; the side of the squares by which points are looked up
_SAME_HEADING, _SAME_WAY = 25.0, 35.0  # degrees, to close a loop and to know a wall again
_SETTLING_POINTS = 6  # the first ones only lead up to the wall
_COMPARED_POINTS = 8
# How far from an earlier point a loop may close: at first, for each mm driven, and at most. The
# last is less than the distance between two lanes of a maze.
_SLACK, _DRIFT, _MOST_SLACK = 12.0, 0.015, 75.0
_MORE_SLACK_A_LAP = 80.0
_DEEPEST_SPIRAL = 2.5  # laps; beyond that the robot is going round, and drift hides it


class TrackPoint(NamedTuple):
    """A pose on a track. `turn` is the heading, counted on past 360 degrees."""

    x: float
    y: float
    turn: float
    time: float = 0.0

    def offset_from(self, other: "TrackPoint") -> tuple[float, float]:
        """How far this lies ahead of the other, and to its left."""
        return Pose(*other[:3]).from_world((self.x, self.y))


class Track(Flat):
    """The robot's poses along a wall, a stride apart, which can be looked up by place."""

    def __init__(self, points: Iterable[TrackPoint] = ()) -> None:
        self.points: list[TrackPoint] = []
        self._buckets: dict[tuple[float, float], tuple[int, ...]] = {}
        for point in points:
            self.add(point)

    def add(self, point: TrackPoint) -> None:
        key = point.x // _BUCKET, point.y // _BUCKET
        self._buckets[key] = (*self._buckets.get(key, ()), len(self.points))
        self.points.append(point)

    def extend(self, point: TrackPoint) -> bool:
        """Add the point if it is a stride from the last, and tell whether it was."""
        is_due = not self.points or dist(point[:2], self.points[-1][:2]) >= STRIDE
        if is_due:
            self.add(point)
        return is_due

    def near(self, point: TrackPoint, reach: float) -> Iterator[tuple[float, int]]:
        """The distance and the index of each point within reach."""
        columns = range(int((point.x - reach) // _BUCKET), int((point.x + reach) // _BUCKET) + 1)
        rows = range(int((point.y - reach) // _BUCKET), int((point.y + reach) // _BUCKET) + 1)
        for index in (i for x in columns for y in rows for i in self._buckets.get((x, y), ())):
            if (distance := dist(point[:2], self.points[index][:2])) <= reach:
                yield distance, index

    def passes(self, point: TrackPoint, reach: float) -> bool:
        """Whether it comes that near to a pose, heading the same way."""
        turns = (self.points[index].turn for _, index in self.near(point, reach))
        return any(abs(wrap(point.turn - turn)) < _SAME_WAY for turn in turns)

    def loop_start(self) -> int | None:
        """The index of the point that the last one has come back to after a whole turn, or None."""
        last = self.points[-1]
        laps = abs(last.turn - self.points[0].turn) / 360
        slack = min(_MOST_SLACK, _SLACK + _DRIFT * STRIDE * len(self.points))
        slack += _MORE_SLACK_A_LAP * max(0.0, laps - _DEEPEST_SPIRAL)
        for _, index in sorted(self.near(last, slack)):
            earlier = self.points[index]
            is_abreast = last.offset_from(earlier)[0] > -STRIDE / 2
            is_a_lap = abs(abs(last.turn - earlier.turn) - 360) < _SAME_HEADING
            if is_abreast and is_a_lap and (self._runs_beside(index) or laps > _DEEPEST_SPIRAL):
                return index
        return None

    def _runs_beside(self, index: int) -> bool:
        """Whether the last stretch has the shape of the one that led to that point."""
        if index < _SETTLING_POINTS + _COMPARED_POINTS:
            return False
        pairs = [(self.points[-1 - i], self.points[index - i]) for i in range(_COMPARED_POINTS)]
        gaps = [(now.x - then.x, now.y - then.y) for now, then in pairs]
        return all(dist(gap, gaps[0]) < STRIDE for gap in gaps)


def redrawn(points: list[TrackPoint], path: Numbers) -> list[TrackPoint]:
    """The points, moved to where the corrected path has the robot at their times."""
    times = [point.time for point in points]
    xs, ys = (np.interp(times, path[:, 0], path[:, column]).tolist() for column in (1, 2))
    return [TrackPoint(x, y, *point[2:]) for x, y, point in zip(xs, ys, points, strict=True)]
