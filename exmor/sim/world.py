"""A world: its walls, obstacles and lamps, a start and perhaps a goal."""

from dataclasses import dataclass, replace
from math import dist

import shapely

from exmor.geometry import Goal, Point, Pose
from exmor.immutable import Immutable


@dataclass(frozen=True)
class Polygon:
    """A shape with straight walls: an obstacle, or the boundary of a world.

    corners: each an x and a y in mm, in order round it, either way. The last is joined to the
        first.
    """

    corners: tuple[Point, ...]

    @classmethod
    def box(cls, one: Point, opposite: Point) -> "Polygon":
        """The upright rectangle between `one` corner and the `opposite` one, in mm."""
        (left, right), (bottom, top) = map(sorted, zip(one, opposite, strict=True))
        return cls(((left, bottom), (right, bottom), (right, top), (left, top)))

    @property
    def edges(self) -> list[tuple[Point, Point]]:
        """Each wall as its two ends. A repeated corner makes none."""
        pairs = zip(self.corners, self.corners[1:] + self.corners[:1], strict=True)
        return [(a, b) for a, b in pairs if a != b]

    @property
    def extremes(self) -> tuple[Point, ...]:
        """Points whose bounding box is that of the shape."""
        return self.corners

    @property
    def is_simple(self) -> bool:
        """Whether it encloses an area and no edge crosses another."""
        return len(set(self.corners)) >= 3 and shapely.Polygon(self.corners).is_valid

    def depth(self, point: Point) -> float:
        """How many mm inside the shape `point` lies; negative outside."""
        area, place = shapely.Polygon(self.corners), shapely.Point(point)
        distance = area.exterior.distance(place)
        return distance if area.contains(place) else -distance

    def moved(self, dx: float, dy: float) -> "Polygon":
        """A copy, moved by `dx` mm along x and `dy` mm along y."""
        return Polygon(tuple((x + dx, y + dy) for x, y in self.corners))

    def scaled(self, factor: float) -> "Polygon":
        """A copy with every coordinate multiplied by `factor`."""
        return Polygon(tuple((x * factor, y * factor) for x, y in self.corners))


@dataclass(frozen=True)
class Circle:
    """A round obstacle.

    x, y: its centre in mm.
    radius: in mm.
    """

    x: float
    y: float
    radius: float

    @property
    def extremes(self) -> tuple[Point, ...]:
        """Points whose bounding box is that of the shape."""
        r = self.radius
        return (self.x - r, self.y - r), (self.x + r, self.y + r)

    def depth(self, point: Point) -> float:
        """How many mm inside the shape `point` lies; negative outside."""
        return self.radius - dist(point, (self.x, self.y))

    def moved(self, dx: float, dy: float) -> "Circle":
        """A copy, moved by `dx` mm along x and `dy` mm along y."""
        return Circle(self.x + dx, self.y + dy, self.radius)

    def scaled(self, factor: float) -> "Circle":
        """A copy with its centre's coordinates and its radius multiplied by `factor`."""
        return Circle(self.x * factor, self.y * factor, self.radius * factor)


Obstacle = Polygon | Circle


@dataclass(frozen=True)
class World(Immutable):
    """A place for the robot to drive in.

    Lengths are mm, and angles degrees counter-clockwise from the x axis.

    name: what the window and the reports call it.
    start: the pose in which the robot begins.
    description: a sentence for lists of worlds. Default: none.
    boundary: the outer wall, which the robot is inside. Default: None, an endless floor.
    obstacles: polygons and circles that the robot is outside. Default: none.
    lamps: the places of lamps, for the light sensors. Default: none.
    goal: where to drive to, in the world's coordinates. Default: None.
    reflectance: how light the walls are, from 0.05 to 2. Default: 1, for which the robot is
        calibrated.
    daylight: from 0 for darkness to 1. It raises the proximity readings. Default: 0.
    """

    name: str
    start: Pose
    description: str = ""
    boundary: Polygon | None = None
    obstacles: tuple[Obstacle, ...] = ()
    lamps: tuple[Point, ...] = ()
    goal: Goal | None = None
    reflectance: float = 1.0
    daylight: float = 0.0

    @property
    def shapes(self) -> tuple[Obstacle, ...]:
        """Everything that has walls."""
        return (self.boundary, *self.obstacles) if self.boundary else self.obstacles

    def scaled(self, factor: float) -> "World":
        """A copy with every length and place multiplied by `factor`. Angles stay."""
        start, goal = self.start, self.goal
        return replace(
            self,
            start=start._replace(x=start.x * factor, y=start.y * factor),
            goal=goal._replace(x=goal.x * factor, y=goal.y * factor) if goal else None,
            boundary=self.boundary.scaled(factor) if self.boundary else None,
            obstacles=tuple(obstacle.scaled(factor) for obstacle in self.obstacles),
            lamps=tuple((x * factor, y * factor) for x, y in self.lamps),
        )

    def bounds(self, *more: Point) -> tuple[float, float, float, float]:
        """The box around its shapes, its lamps, its start and any `more` points.

        It is given as left, bottom, right and top in mm.
        """
        corners = [point for shape in self.shapes for point in shape.extremes]
        xs, ys = zip(self.start[:2], *corners, *self.lamps, *more, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def obstruction(self, point: Point, radius: float) -> str | None:
        """Why a round body of `radius` mm cannot stand at `point`, or None if it can."""
        if self.boundary and (depth := self.boundary.depth(point)) < radius:
            return "is outside the boundary" if depth < 0 else "overlaps the boundary"
        for number, obstacle in enumerate(self.obstacles, start=1):
            if (depth := obstacle.depth(point)) > -radius:
                return f"{'is inside' if depth > 0 else 'overlaps'} obstacle {number}"
        return None
