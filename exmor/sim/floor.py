"""A world as areas: where a robot can get to."""

import shapely
from shapely.geometry.base import BaseGeometry

from exmor.geometry import LARGEST_COORDINATE
from exmor.sim.world import Circle, Obstacle, World


def area_of(shape: Obstacle) -> shapely.Polygon:
    """A shape as a shapely polygon."""
    if isinstance(shape, Circle):
        return shapely.Point(shape.x, shape.y).buffer(shape.radius, quad_segs=32)
    return shapely.Polygon(shape.corners)


def free_floor(world: World, margin: float = LARGEST_COORDINATE) -> BaseGeometry:
    """The floor that no obstacle covers.

    With no boundary, it goes on for `margin` beyond all that is in the world.
    """
    left, bottom, right, top = world.bounds()
    room = shapely.box(left - margin, bottom - margin, right + margin, top + margin)
    room = area_of(world.boundary) if world.boundary else room
    return room.difference(shapely.union_all(list(map(area_of, world.obstacles))))


def reachable_floor(
    world: World, radius: float, margin: float = LARGEST_COORDINATE
) -> BaseGeometry:
    """Where the centre of a disc can get to from the start."""
    parts = shapely.get_parts(free_floor(world, margin).buffer(-radius))
    start = shapely.Point(world.start[:2])
    return min(parts, key=start.distance, default=start)
