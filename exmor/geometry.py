"""Points, poses and angles. Lengths are mm; x is ahead, y to the left, angles counter-clockwise."""

from math import cos, radians, sin
from typing import NamedTuple

Point = tuple[float, float]

LARGEST_COORDINATE = 1_000_000.0
SMALLEST_SCALE, LARGEST_SCALE = 0.001, 1000.0


class Pose(NamedTuple):
    x: float
    y: float
    heading: float

    def to_world(self, ahead: float, left: float) -> Point:
        """Where a point given relative to this pose lies in the world."""
        c, s = cos(radians(self.heading)), sin(radians(self.heading))
        return self.x + ahead * c - left * s, self.y + ahead * s + left * c

    def from_world(self, point: Point) -> Point:
        """How far ahead of this pose a point of the world lies, and how far to its left."""
        return Pose(0, 0, -self.heading).to_world(point[0] - self.x, point[1] - self.y)


class Goal(NamedTuple):
    x: float
    y: float
    heading: float | None = None

    def seen_from(self, start: Pose) -> "Goal":
        """Read this goal as relative to `start`, and give it in the world's frame."""
        heading = None if self.heading is None else wrap(start.heading + self.heading)
        return Goal(*start.to_world(self.x, self.y), heading)


def wrap(degrees: float) -> float:
    """The same direction, from just above -180 up to 180."""
    return 180.0 - (180.0 - degrees) % 360.0


def along_arc(
    x: float, y: float, angle: float, distance: float, turn: float
) -> tuple[float, float, float]:
    """Position and angle after driving `distance` while turning evenly. Angles are radians."""
    half = turn * 0.5
    chord = distance * sin(half) / half if half else distance
    return x + chord * cos(angle + half), y + chord * sin(angle + half), angle + turn
