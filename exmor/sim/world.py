"""A world: its walls, obstacles and lamps, a start and perhaps a goal."""

from dataclasses import dataclass, replace
from math import dist

import shapely

from exmor.geometry import Goal, Point, Pose
from exmor.immutable import Immutable


@dataclass(frozen=True)
class Polygon:
    corners: tuple[Point, ...]

    @classmethod
    def box(cls, one: Point, opposite: Point) -> "Polygon":
        (left, right), (bottom, top) = map(sorted, zip(one, opposite, strict=True))
        return cls(((left, bottom), (right, bottom), (right, top), (left, top)))

    @property
    def edges(self) -> list[tuple[Point, Point]]:
        pairs = zip(self.corners, self.corners[1:] + self.corners[:1], strict=True)
        return [(a, b) for a, b in pairs if a != b]

    @property
    def extremes(self) -> tuple[Point, ...]:
        return self.corners

    @property
    def is_simple(self) -> bool:
        """Whether it encloses an area and no edge crosses another."""
        return len(set(self.corners)) >= 3 and shapely.Polygon(self.corners).is_valid

    def depth(self, point: Point) -> float:
        """How far inside the point lies; negative outside."""
        area, place = shapely.Polygon(self.corners), shapely.Point(point)
        distance = area.exterior.distance(place)
        return distance if area.contains(place) else -distance

    def moved(self, dx: float, dy: float) -> "Polygon":
        return Polygon(tuple((x + dx, y + dy) for x, y in self.corners))

    def scaled(self, factor: float) -> "Polygon":
        return Polygon(tuple((x * factor, y * factor) for x, y in self.corners))


@dataclass(frozen=True)
class Circle:
    x: float
    y: float
    radius: float

    @property
    def extremes(self) -> tuple[Point, ...]:
        r = self.radius
        return (self.x - r, self.y - r), (self.x + r, self.y + r)

    def depth(self, point: Point) -> float:
        return self.radius - dist(point, (self.x, self.y))

    def moved(self, dx: float, dy: float) -> "Circle":
        return Circle(self.x + dx, self.y + dy, self.radius)

    def scaled(self, factor: float) -> "Circle":
        return Circle(self.x * factor, self.y * factor, self.radius * factor)


Obstacle = Polygon | Circle


@dataclass(frozen=True)
class World(Immutable):
    name: str
    start: Pose
    description: str = ""
    boundary: Polygon | None = None
    obstacles: tuple[Obstacle, ...] = ()
    lamps: tuple[Point, ...] = ()
    goal: Goal | None = None
    reflectance: float = 1.0  # of the walls; the robot is calibrated for 1
    daylight: float = 0.0  # from 0 for darkness to 1

    @property
    def shapes(self) -> tuple[Obstacle, ...]:
        """Everything that has walls."""
        return (self.boundary, *self.obstacles) if self.boundary else self.obstacles

    def scaled(self, factor: float) -> "World":
        start, goal = self.start, self.goal
        return replace(
            self,
            start=start._replace(x=start.x * factor, y=start.y * factor),
            goal=goal and goal._replace(x=goal.x * factor, y=goal.y * factor),
            boundary=self.boundary and self.boundary.scaled(factor),
            obstacles=tuple(obstacle.scaled(factor) for obstacle in self.obstacles),
            lamps=tuple((x * factor, y * factor) for x, y in self.lamps),
        )

    def bounds(self, *more: Point) -> tuple[float, float, float, float]:
        """Left, bottom, right and top of all that is in it, and of `more` points."""
        corners = [point for shape in self.shapes for point in shape.extremes]
        xs, ys = zip(self.start[:2], *corners, *self.lamps, *more, strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def obstruction(self, point: Point, radius: float) -> str | None:
        """Why a round body cannot stand there, or None if it can."""
        if self.boundary and (depth := self.boundary.depth(point)) < radius:
            return "is outside the boundary" if depth < 0 else "overlaps the boundary"
        for number, obstacle in enumerate(self.obstacles, start=1):
            if (depth := obstacle.depth(point)) > -radius:
                return f"{'is inside' if depth > 0 else 'overlaps'} obstacle {number}"
        return None
