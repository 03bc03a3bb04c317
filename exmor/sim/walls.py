"""Finds the walls near a point, at a cost that does not grow with the size of the world."""

from math import dist, hypot

import shapely

from exmor.geometry import Point
from exmor.immutable import Immutable
from exmor.sim.world import Circle, Polygon, World

# Plain tuples, as the tick unpacks them fastest.
Segment = tuple[float, float, float, float, float]  # start x, y; unit direction x, y; length
Post = tuple[float, float, float]  # centre x, y; radius
Nearby = tuple[list[Segment], list[Post]]

_CELLS_PER_HORIZON = 4


class Walls(Immutable):
    """A grid whose cells list the walls within `horizon` of them, filled in as they are visited."""

    def __init__(self, world: World, horizon: float) -> None:
        self._horizon = horizon
        self._cell_size = horizon / _CELLS_PER_HORIZON
        edges, self._discs = edges_and_posts(world)
        self._segments = [_segment(a, b) for a, b in edges]
        self._segment_index = shapely.STRtree([shapely.LineString(edge) for edge in edges])
        boxes = [shapely.box(x - r, y - r, x + r, y + r) for x, y, r in self._discs]
        self._disc_index = shapely.STRtree(boxes)
        left, bottom, right, top = world.bounds()
        self._extent = left - horizon, bottom - horizon, right + horizon, top + horizon
        self._cells: dict[Point, Nearby] = {}

    def near(self, x: float, y: float) -> Nearby:
        cell = x // self._cell_size, y // self._cell_size
        return self._cells.get(cell) or self._fill(cell, x, y)

    def distance(self, x: float, y: float) -> float:
        """The distance in mm to the nearest wall, or the horizon if none is nearer."""
        segments, discs = self.near(x, y)
        nearest = self._horizon
        for ax, ay, tx, ty, length in segments:
            along = (x - ax) * tx + (y - ay) * ty
            along = 0.0 if along < 0 else length if along > length else along
            nearest = min(nearest, hypot(ax + along * tx - x, ay + along * ty - y))
        for cx, cy, radius in discs:
            nearest = min(nearest, hypot(cx - x, cy - y) - radius)
        return nearest

    def in_sight(self, a: Point, b: Point) -> bool:
        line = shapely.LineString([a, b])
        if len(self._segment_index.query(line, "intersects")):
            return False
        discs = (self._discs[i] for i in self._disc_index.query(line))
        return all(line.distance(shapely.Point(x, y)) > radius for x, y, radius in discs)

    def _fill(self, cell: Point, x: float, y: float) -> Nearby:
        left, bottom, right, top = self._extent
        if not (left <= x <= right and bottom <= y <= top):
            return [], []  # not kept, or a robot that drives away would fill the memory
        size = self._cell_size
        centre = shapely.Point((cell[0] + 0.5) * size, (cell[1] + 0.5) * size)
        reach = self._horizon + hypot(size, size) / 2
        self._cells[cell] = (
            [self._segments[i] for i in self._segment_index.query(centre, "dwithin", reach)],
            [self._discs[i] for i in self._disc_index.query(centre, "dwithin", reach)],
        )
        return self._cells[cell]


def edges_and_posts(world: World) -> tuple[list[tuple[Point, Point]], list[Post]]:
    """All walls of a world: the straight ones by their ends, and the round ones."""
    edges = [edge for shape in world.shapes if isinstance(shape, Polygon) for edge in shape.edges]
    return edges, [(c.x, c.y, c.radius) for c in world.shapes if isinstance(c, Circle)]


def _segment(a: Point, b: Point) -> Segment:
    length = dist(a, b)
    return a[0], a[1], (b[0] - a[0]) / length, (b[1] - a[1]) / length, length
