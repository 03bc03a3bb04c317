"""The way that the robot has come along one wall, and whether it has closed into a loop."""

from collections.abc import Iterator
from math import cos, dist, radians, sin
from typing import NamedTuple

from exmor.immutable import Flat

STRIDE = 10.0  # mm between the marks of a track

_BUCKET = 80.0
_SAME_HEADING = 25.0
_SETTLING_MARKS = 6  # the first ones only lead up to the wall
_COMPARED_MARKS = 8
# How far from an earlier mark a loop may close: at first, for each mm driven, and at most. The last
# is less than the distance between two lanes of a maze.
_SLACK, _DRIFT, _MOST_SLACK = 12.0, 0.015, 75.0
_MORE_SLACK_A_LAP = 80.0
_DEEPEST_SPIRAL = 2.5  # laps; beyond that the robot is going round, and drift hides it


class TrackPoint(NamedTuple):
    """`turn` is the heading, counted on past 360 degrees."""

    x: float
    y: float
    turn: float

    def offset_from(self, other: "TrackPoint") -> tuple[float, float]:
        """How far this lies ahead of the other, and to its left."""
        dx, dy, angle = self.x - other.x, self.y - other.y, radians(other.turn)
        return dx * cos(angle) + dy * sin(angle), dy * cos(angle) - dx * sin(angle)


class Track(Flat):
    def __init__(self) -> None:
        self.marks: list[TrackPoint] = []
        self._buckets: dict[tuple[float, float], tuple[int, ...]] = {}

    def add(self, mark: TrackPoint) -> None:
        key = mark.x // _BUCKET, mark.y // _BUCKET
        self._buckets[key] = (*self._buckets.get(key, ()), len(self.marks))
        self.marks.append(mark)

    def extend(self, mark: TrackPoint) -> bool:
        """Add the mark if it is a stride from the last, and tell whether it was."""
        is_due = not self.marks or dist(mark[:2], self.marks[-1][:2]) >= STRIDE
        if is_due:
            self.add(mark)
        return is_due

    def near(self, mark: TrackPoint, reach: float) -> Iterator[tuple[float, int]]:
        """The distance and the index of each mark within reach."""
        columns, rows = (
            range(int((at - reach) // _BUCKET), int((at + reach) // _BUCKET) + 1) for at in mark[:2]
        )
        for index in (i for x in columns for y in rows for i in self._buckets.get((x, y), ())):
            if (distance := dist(mark[:2], self.marks[index][:2])) <= reach:
                yield distance, index

    def loop_start(self) -> int | None:
        """The earlier mark that the last one has come back to, after one whole turn."""
        last = self.marks[-1]
        laps = abs(last.turn - self.marks[0].turn) / 360
        slack = min(_MOST_SLACK, _SLACK + _DRIFT * STRIDE * len(self.marks))
        slack += _MORE_SLACK_A_LAP * max(0.0, laps - _DEEPEST_SPIRAL)
        for _, index in sorted(self.near(last, slack)):
            earlier = self.marks[index]
            is_abreast = last.offset_from(earlier)[0] > -STRIDE / 2
            is_a_lap = abs(abs(last.turn - earlier.turn) - 360) < _SAME_HEADING
            if is_abreast and is_a_lap and (self._runs_beside(index) or laps > _DEEPEST_SPIRAL):
                return index
        return None

    def _runs_beside(self, index: int) -> bool:
        """Whether the last stretch has the shape of the one that led to that mark."""
        if index < _SETTLING_MARKS + _COMPARED_MARKS:
            return False
        pairs = [
            (self.marks[-1 - back], self.marks[index - back]) for back in range(_COMPARED_MARKS)
        ]
        gaps = [(now.x - then.x, now.y - then.y) for now, then in pairs]
        return all(dist(gap, gaps[0]) < STRIDE for gap in gaps)
