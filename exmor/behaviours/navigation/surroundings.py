"""The bits of wall that the robot has just seen, kept while they are near.

The sensors have gaps between them, and none looks back along the sides. With this short memory, a
corner or the end of a thin wall is still there after the robot has passed it.
"""

from collections.abc import Iterator
from math import acos, atan2, cos, degrees, hypot, radians, sin

from exmor.control import InputValues
from exmor.geometry import Point, Pose, wrap
from exmor.immutable import Flat
from exmor.robot.profile import Profile

LOOK_AHEAD = 20.0  # mm: a direction is free if a step this long keeps its distance

_SPACING = 6.0  # mm between remembered points
_KEPT_WITHIN = 3.5  # robot radii
_WIDEST_SHADOW = 125.0  # degrees to either side; so that there is a way out from too near


class Surroundings(Flat):
    """A short memory of the points of wall around the robot.

    `fresh` holds the points of the latest tick. A point's shadow is the range of directions that
    it bars.
    """

    def __init__(self, profile: Profile) -> None:
        self.fresh: list[Point] = []
        self._sensors = tuple(
            (s.name, s.x, s.y, cos(radians(s.facing)), sin(radians(s.facing)), s.trusted_reach)
            for s in profile.sensors
        )
        self.scales = [1.0] * len(profile.sensors)  # that make each sensor read true
        self._horizon = _KEPT_WITHIN * profile.radius
        self._points: dict[Point, Point] = {}
        self._seeing: set[str] = set()
        self._x = self._y = 0.0

    def update(self, inputs: InputValues) -> None:
        """Add the points that the sensors see now, and drop those that are far behind."""
        x, y, angle = inputs["x"], inputs["y"], radians(inputs["theta"])
        c, s = cos(angle), sin(angle)
        self._x, self._y, self.fresh = x, y, []
        seeing = set()
        for (name, ahead, left, ux, uy, reach), scale in zip(
            self._sensors, self.scales, strict=True
        ):
            if (distance := inputs[name]) < reach:
                seeing.add(name)
                if name in self._seeing or distance < reach / 2:  # a lone faint echo may be noise
                    a, b = ahead + scale * distance * ux, left + scale * distance * uy
                    self.fresh.append((x + a * c - b * s, y + a * s + b * c))
        self._seeing = seeing
        near = {
            key: p for key, p in self._points.items() if hypot(p[0] - x, p[1] - y) < self._horizon
        }
        self._points = near | {(p[0] // _SPACING, p[1] // _SPACING): p for p in self.fresh}

    def forget(self) -> None:
        self._points, self._seeing = {}, set()

    def carry(self, old: Pose, new: Pose) -> None:
        """Keep the points where they are relative to the robot, whose pose was corrected."""
        self._points = {
            key: new.to_world(*old.from_world(point)) for key, point in self._points.items()
        }
        self._x, self._y = new.x, new.y

    def nearest(self, to: Point) -> tuple[float, Point | None]:
        """The distance from `to` to the nearest point, and that point; or infinity and None."""
        pairs = ((hypot(x - to[0], y - to[1]), (x, y)) for x, y in self._points.values())
        return min(pairs, default=(float("inf"), None))

    def in_the_way(self, bearing: float, clearance: float) -> Point | None:
        """A point that a step in that direction would come too close to."""
        shadows = self._shadows(clearance)
        return next((at for mid, half, at in shadows if abs(wrap(bearing - mid)) < half), None)

    def nearest_free(self, bearing: float, clearance: float) -> float:
        """The free direction that is closest to that one; if none is, that one."""
        shadows = list(self._shadows(clearance))
        edges = [middle + side * (half + 0.1) for middle, half, _ in shadows for side in (-1, 1)]
        for way in sorted([bearing, *edges], key=lambda each: abs(wrap(each - bearing))):
            if all(abs(wrap(way - middle)) >= half for middle, half, _ in shadows):
                return way
        return bearing

    def way_past(self, contact: Point, clearance: float) -> tuple[float, Point] | None:
        """Turning left from the contact, the first free direction, and the point that bounds it."""
        start = degrees(atan2(contact[1] - self._y, contact[0] - self._x))
        shadows = [(wrap(mid - start), half, at) for mid, half, at in self._shadows(clearance)]
        shadows += [(mid + 360, half, at) for mid, half, at in shadows]
        turn = 0.0
        for low, high, point in sorted((mid - half, mid + half, at) for mid, half, at in shadows):
            if low > turn:
                break
            if high > turn:
                turn, contact = high, point
        return (start + turn, contact) if turn < 360 else None

    def _shadows(self, clearance: float) -> Iterator[tuple[float, float, Point]]:
        """For each point that bars some directions: their middle, and half their width."""
        spare = LOOK_AHEAD**2 - clearance**2
        for point in self._points.values():
            dx, dy = point[0] - self._x, point[1] - self._y
            distance = hypot(dx, dy) or 1.0
            if distance < clearance + LOOK_AHEAD:
                cosine = (distance * distance + spare) / (2 * distance * LOOK_AHEAD)
                half = degrees(acos(max(-1.0, min(1.0, cosine))))
                yield degrees(atan2(dy, dx)), min(half, _WIDEST_SHADOW), point
