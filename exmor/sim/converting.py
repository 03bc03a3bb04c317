"""Turns mazes and occupancy maps into worlds."""

from collections.abc import Iterable, Iterator
from itertools import groupby, product

import numpy as np
import shapely
from numpy.typing import NDArray

from exmor.formats.maze import Cell, Maze
from exmor.formats.rosmap import FREE, OccupancyMap
from exmor.geometry import Goal, Point, Pose
from exmor.sim.world import Polygon, World
from exmor.text.diagnostics import ExmorError, error

# The classic contest's measures, in mm.
MAZE_PITCH = 180.0
MAZE_WALL = 12.0
MOST_CORNERS = 100_000

_TOLERANCE = 0.75  # pixels; enough to turn a staircase into a slope
_START_CLEARANCE = 60.0  # mm from the walls at which a start is good enough


def maze_world(maze: Maze, name: str, scale: float = 1.0) -> World:
    """The world of a maze. Its goal is the middle of the nearest goal cell."""
    pitch, half = MAZE_PITCH * scale, MAZE_WALL * scale / 2

    right, top = maze.width * pitch - half, maze.height * pitch - half

    def wall(first: Cell, last: Cell) -> Polygon:
        low = max(half, first[0] * pitch - half), max(half, first[1] * pitch - half)
        return Polygon.box(
            low, (min(right, last[0] * pitch + half), min(top, last[1] * pitch + half))
        )

    def middle(cell: Cell) -> Point:
        return (cell[0] + 0.5) * pitch, (cell[1] + 0.5) * pitch

    horizontal = _runs((y, x) for x, y in maze.southern if 0 < y < maze.height)
    vertical = _runs((x, y) for x, y in maze.western if 0 < x < maze.width)
    walls = [wall((first, y), (last, y)) for y, first, last in horizontal]
    walls += [wall((x, first), (x, last)) for x, first, last in vertical]
    walls += [wall(post, post) for post in _lone_posts(maze)]
    return World(
        name=name,
        description=f"A maze of {maze.width} by {maze.height} cells.",
        start=Pose(*middle(maze.start), 90.0),
        goal=Goal(*middle(maze.nearest_goal() or maze.goals[0])),
        boundary=Polygon.box((half, half), (right, top)),
        obstacles=tuple(walls),
    )


def map_world(grid: OccupancyMap, name: str, scale: float = 1.0) -> World:
    """The world of a map's largest free area. What is unknown counts as a wall."""
    from scipy import ndimage

    areas, count = ndimage.label(grid.cells == FREE)
    if not count:
        raise ExmorError(
            error(f'The map "{name}" has no free space.', "Check negate and free_thresh.")
        )
    floor = areas == np.bincount(areas.ravel())[1:].argmax() + 1
    origin = Pose(grid.origin.x * scale, grid.origin.y * scale, grid.origin.heading)
    size = grid.cell_size * scale

    def placed(ring: shapely.LinearRing) -> Polygon:
        corners = (origin.to_world(x * size, y * size) for x, y in ring.coords[:-1])
        return Polygon(tuple((round(x, 6) + 0.0, round(y, 6) + 0.0) for x, y in corners))

    outline = _outline(floor, name)
    clearance = ndimage.distance_transform_edt(np.pad(floor, 1))[1:-1, 1:-1] * size
    # As near as there is room to the map's 0, 0, where its own robot started.
    rows, columns = np.nonzero(clearance >= min(_START_CLEARANCE + size, clearance.max()))
    back = Pose(0, 0, -origin.heading).to_world(-origin.x / size, -origin.y / size)
    best = np.hypot(columns + 0.5 - back[0], rows + 0.5 - back[1]).argmin()
    x, y = origin.to_world(float(columns[best] + 0.5) * size, float(rows[best] + 0.5) * size)
    return World(
        name=name,
        description=f"A ROS map at {size:g} mm a pixel.",
        start=Pose(round(x, 1), round(y, 1), 0.0),
        boundary=placed(outline.exterior),
        obstacles=tuple(map(placed, outline.interiors)),
    )


def _runs(pieces: Iterable[Cell]) -> Iterator[tuple[int, int, int]]:
    """Joins pieces, each a line and a place on it. Gives the line, and the posts at both ends."""
    for (line, _), run in groupby(
        enumerate(sorted(pieces)), lambda each: (each[1][0], each[1][1] - each[0])
    ):
        places = [place for _, (_, place) in run]
        yield line, places[0], places[-1] + 1


def _lone_posts(maze: Maze) -> Iterator[Cell]:
    """The posts that no wall touches.

    A contest has a post at every corner, except in the middle of the goal.
    """
    goals = set(maze.goals)
    for x, y in product(range(1, maze.width), range(1, maze.height)):
        has_wall = {(x, y), (x - 1, y)} & maze.southern or {(x, y), (x, y - 1)} & maze.western
        if not has_wall and not goals >= {(x, y), (x - 1, y), (x, y - 1), (x - 1, y - 1)}:
            yield x, y


def _outline(floor: NDArray[np.bool_], name: str) -> shapely.Polygon:
    """The outline of a floor that is all of one piece, in pixels."""
    rows, edges = np.nonzero(np.diff(np.pad(floor, ((0, 0), (1, 1))), axis=1))
    if 2 * len(edges) > MOST_CORNERS:
        message = f'The map "{name}" is too ragged: its walls have over {MOST_CORNERS:,} corners.'
        raise ExmorError(error(message, "Crop it, or clean it of specks."))
    strips = shapely.box(edges[::2], rows[::2], edges[1::2], rows[::2] + 1)
    outline = shapely.union_all(strips).simplify(0).simplify(_TOLERANCE)
    assert isinstance(outline, shapely.Polygon)
    return outline
