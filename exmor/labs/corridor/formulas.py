"""The thesis's three ways from echoes to one vector."""

from collections.abc import Iterable, Sequence
from math import atan2, cos, degrees, hypot, radians, sin
from typing import NamedTuple

from exmor.labs.corridor.suitcase import REACH

_NEAREST = 10.0  # mm, as a force has no value at 0


class Echo(NamedTuple):
    """One sonar's direction in degrees, and its reading in mm."""

    angle: float
    distance: float


class Vector(NamedTuple):
    """A vector in the robot's frame."""

    ahead: float
    left: float

    @property
    def norm(self) -> float:
        return hypot(self.ahead, self.left)

    @property
    def direction(self) -> float:
        return degrees(atan2(self.left, self.ahead))


def vector_sum(echoes: Sequence[Echo]) -> Vector:
    """The sum of the echoes as vectors (section 6.2.1). It points to where there is room."""
    return _total(_polar(angle, distance) for angle, distance in echoes)


def histogram_force(echoes: Sequence[Echo], attraction: float, unit_distance: float) -> Vector:
    """A pull ahead, less a push from each echo (section 6.2.2).

    A push is 1 at `unit_distance`, and falls with d⁴.
    """
    push = _total(_polar(angle, (unit_distance / max(d, _NEAREST)) ** 4) for angle, d in echoes)
    return Vector(attraction - push.ahead, -push.left)


def square_force(echoes: Sequence[Echo]) -> Vector:
    """The sum of a force for each echo, which points at the danger (section 7.3).

    Each is x_max / x² and y_max / y², in units of the reach. Taken part by part, an inner sonar
    counts for more sideways than an outer one.
    """
    forces = []
    for angle, distance in echoes:
        most, seen = _polar(angle, 1), _polar(angle, max(distance, _NEAREST) / REACH)
        forces.append(Vector(most.ahead / seen.ahead**2, most.left / seen.left**2))
    return _total(forces)


def _polar(angle: float, length: float) -> Vector:
    return Vector(length * cos(radians(angle)), length * sin(radians(angle)))


def _total(vectors: Iterable[Vector]) -> Vector:
    aheads, lefts = zip(*vectors, strict=True)
    return Vector(sum(aheads), sum(lefts))
