"""Points, poses and angles. Lengths are mm; x is ahead, y to the left, angles counter-clockwise."""

from math import cos, radians, sin
from typing import NamedTuple

Point = tuple[float, float]

LARGEST_COORDINATE = 1_000_000.0
SMALLEST_SCALE, LARGEST_SCALE = 0.001, 1000.0


class Pose(NamedTuple):
    """A place `x`, `y` in mm, and a `heading` in degrees counter-clockwise from the x axis."""

    x: float
    y: float
    heading: float

    def to_world(self, ahead: float, left: float) -> Point:
        """Where the point lies that is `ahead` mm in front of this pose and `left` mm beside it."""
        c, s = cos(radians(self.heading)), sin(radians(self.heading))
        return self.x + ahead * c - left * s, self.y + ahead * s + left * c

    def from_world(self, point: Point) -> Point:
        """How far a `point` of the world lies ahead of this pose, and to its left, in mm."""
        return Pose(0, 0, -self.heading).to_world(point[0] - self.x, point[1] - self.y)


class Goal(NamedTuple):
    """A place to drive to, in mm, and perhaps a heading to end with, in degrees."""

    x: float
    y: float
    heading: float | None = None

    def seen_from(self, start: Pose) -> "Goal":
        """Read this goal as relative to `start`, and give it in the world's frame."""
        heading = None if self.heading is None else wrap(start.heading + self.heading)
        return Goal(*start.to_world(self.x, self.y), heading)


def wrap(degrees: float) -> float:
    """The same direction as `degrees`, from just above -180 up to 180."""
    return 180.0 - (180.0 - degrees) % 360.0


def stepped(
    x: float, y: float, angle: float, ahead: float, left: float, turn: float
) -> tuple[float, float, float]:
    """Position and angle after a straight step, taken halfway through a turn (in radians)."""
    c, s = cos(angle + turn * 0.5), sin(angle + turn * 0.5)
    return x + ahead * c - left * s, y + ahead * s + left * c, angle + turn


def chord(arc: float, turn: float) -> float:
    """The straight step that ends where an arc of that length and turn (in radians) ends."""
    half = turn * 0.5
    return arc * sin(half) / half if half else arc
