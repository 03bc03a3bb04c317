"""The changes that a world editor makes. Each gives a new world, so undo is keeping the old one."""

from dataclasses import dataclass, replace
from math import atan2, degrees, dist

from exmor.geometry import Point, Pose
from exmor.sim.world import Circle, Obstacle, Polygon, World

GRID = 10.0
WALL_THICKNESS = 10.0


@dataclass(frozen=True)
class Part:
    """Something that can be picked: the boundary, or the obstacle or lamp with that index."""

    kind: str
    index: int = 0


BOUNDARY = Part("boundary")


def snapped(point: Point, grid: float = GRID) -> Point:
    """The nearest point of a grid of `grid` mm."""
    return round(point[0] / grid) * grid, round(point[1] / grid) * grid


def wall(a: Point, b: Point) -> Polygon:
    """A thin box from `a` to `b`."""
    along, half = Pose(*a, degrees(atan2(b[1] - a[1], b[0] - a[0]))), WALL_THICKNESS / 2
    outline = [(0, -half), (dist(a, b), -half), (dist(a, b), half), (0, half)]
    corners = (along.to_world(*corner) for corner in outline)
    return Polygon(tuple((round(x, 1) + 0.0, round(y, 1) + 0.0) for x, y in corners))


def circle(centre: Point, rim: Point) -> Circle:
    return Circle(*centre, round(dist(centre, rim)))


def part_at(world: World, point: Point, reach: float) -> Part | None:
    """The topmost part within `reach` of the point."""
    for index, lamp in enumerate(world.lamps):
        if dist(lamp, point) <= 2 * reach:
            return Part("lamp", index)
    for index in reversed(range(len(world.obstacles))):
        if world.obstacles[index].depth(point) >= -reach:
            return Part("obstacle", index)
    return BOUNDARY if world.boundary and abs(world.boundary.depth(point)) <= reach else None


def shape_of(world: World, part: Part) -> Obstacle:
    """The shape of a part. A lamp's is a circle of radius 0."""
    if part.kind == "lamp":
        return Circle(*world.lamps[part.index], 0)
    return world.boundary if part == BOUNDARY and world.boundary else world.obstacles[part.index]


def handles(shape: Obstacle) -> tuple[Point, ...]:
    """The points by which a shape is reshaped."""
    if isinstance(shape, Polygon):
        return shape.corners
    return ((shape.x + shape.radius, shape.y),) if shape.radius else ()


def reshaped(shape: Obstacle, handle: int, to: Point) -> Obstacle:
    """The shape with one of its handles moved `to` a point.

    A box stays a box; in any other polygon, the one corner moves.
    """
    if isinstance(shape, Circle):
        return circle((shape.x, shape.y), to)
    corners = shape.corners
    if len(corners) == 4 and all(a[0] == b[0] or a[1] == b[1] for a, b in shape.edges):
        return Polygon.box(corners[(handle + 2) % 4], to)
    return Polygon((*corners[:handle], to, *corners[handle + 1 :]))


def with_shape(world: World, part: Part, shape: Obstacle | None) -> World:
    """The world with that part changed, or with None removed. The next free index adds one."""
    before, after = slice(part.index), slice(part.index + 1, None)
    if part == BOUNDARY:
        return replace(world, boundary=shape if isinstance(shape, Polygon) else None)
    if part.kind == "lamp":
        lamp = [(shape.x, shape.y)] if isinstance(shape, Circle) else []
        return replace(world, lamps=(*world.lamps[before], *lamp, *world.lamps[after]))
    obstacle = [shape] if shape else []
    return replace(world, obstacles=(*world.obstacles[before], *obstacle, *world.obstacles[after]))


def has_area(shape: Obstacle) -> bool:
    return shape.radius > 0 if isinstance(shape, Circle) else shape.is_simple
