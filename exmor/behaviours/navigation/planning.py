"""A detour by plan: the shortest way on a map that takes all unseen floor for free."""

from importlib import import_module
from math import dist, hypot

import numpy as np

from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.geometry import Point
from exmor.robot.profile import Profile

_CELL = 20.0  # mm
_END_RADIUS = 1.2 * _CELL  # around the start and the goal, where a way may be tighter
_MARGIN = 6  # cells of floor around all that was seen
_LEAST_GAP = 10.0  # mm between the body and a wall on a planned way
_LIKED_GAP = 32.0
_COST_OF_A_TIGHT_CELL = 6.0
_HORIZON = 2000.0  # mm
_LEAD = 45.0  # mm; how far along the way the robot aims
_STEPS = [(0, 1), (1, 0), (1, 1), (1, -1)]


class Planner(Navigator):
    """A detour that maps the walls it sees, and plans again whenever one bars its way."""

    def __init__(self, profile: Profile, goal: Point) -> None:
        super().__init__(profile)
        # Now, as a real robot would stand waiting for it at the first wall.
        for module in ("ndimage", "sparse.csgraph", "spatial"):
            import_module(f"scipy.{module}")
        self._goal = goal
        self._walls: dict[tuple[float, float], Point] = {}
        self._way: list[Point] = []  # from the goal back to the robot
        self.why = "follows its plan along a wall"

    def interrupt(self) -> None:
        super().interrupt()
        self._way = []

    def _navigate(self) -> None:
        cells = {(2 * x // _CELL, 2 * y // _CELL): (x, y) for x, y in self._around.fresh}
        new = {cell: point for cell, point in cells.items() if cell not in self._walls}
        self._walls.update(new)
        if not self._walls:
            return
        least = self._radius + _LEAST_GAP
        is_barred = any(
            dist(point, step) < least for point in new.values() for step in self._way[1:]
        )
        is_used_up = not self._way or (len(self._way) == 1 and self._way[0] != self._goal)
        if is_barred or is_used_up or self._distance_to(self._way[-1]) > 4 * _LEAD:
            self._way = shortest_way(
                self.pose[:2], self._goal, list(self._walls.values()), self._radius
            )
        if not self._way:
            self.ending = Ending(False, "its map has no way to the goal")
            return
        while len(self._way) > 1 and self._distance_to(self._way[-1]) < _LEAD:
            self._way.pop()
        self.waypoint = self._way[-1] if len(self._way) > 1 else None
        # Rules made for open floor cut corners, so beside a wall the plan steers by itself.
        if self._around.nearest(self.pose[:2])[1] and self._distance_to(self._goal) > _CELL / 2:
            clearance = self._clearance_for(self._goal, _LEAST_GAP + 2)
            self.command = self._steer(
                self._around.nearest_free(self._bearing_of(self._way[-1]), clearance)
            )


def shortest_way(start: Point, goal: Point, walls: list[Point], radius: float) -> list[Point]:
    """The points of the cheapest way from the goal back to the start, or none if it is barred.

    `walls` are the points of wall that were seen, and `radius` is the robot's.
    """
    from scipy import ndimage, sparse, spatial
    from scipy.sparse.csgraph import dijkstra

    seen = np.array([start, *walls])
    # A far goal is planned for only as far as some way beyond all that was seen.
    goal = tuple(np.clip(goal, seen.min(axis=0) - _HORIZON, seen.max(axis=0) + _HORIZON).tolist())
    seen = np.array([start, goal, *walls])
    low = np.floor(seen.min(axis=0) / _CELL) - _MARGIN
    shape = tuple((np.ceil(seen.max(axis=0) / _CELL) + _MARGIN - low + 1).astype(int))
    places = (np.indices(shape).reshape(2, -1).T + low) * _CELL
    gaps = np.full(len(places), np.inf)
    is_wall = np.zeros(shape, bool)
    is_wall[tuple((np.round(seen[2:] / _CELL) - low).astype(int).T)] = True
    near = ndimage.maximum_filter(is_wall, 2 * int((radius + _LIKED_GAP) / _CELL + 1) + 1).ravel()
    gaps[near] = spatial.KDTree(walls).query(places[near])[0] - radius

    def node(point: Point) -> int:
        return int(np.hypot(*(places - point).T).argmin())

    costs = 1 + _COST_OF_A_TIGHT_CELL * np.clip(1 - gaps / _LIKED_GAP, 0, 1)
    is_open = gaps >= _LEAST_GAP
    # The robot may have come too near a wall, and the goal may lie there.
    for end, least_gap in (start, -radius), (goal, 0):
        is_open |= (np.hypot(*(places - end).T) < _END_RADIUS) & (gaps > least_gap)
    index, links = np.arange(len(places)).reshape(shape), []
    for dx, dy in _STEPS:
        a = index[: shape[0] - dx, max(0, -dy) : shape[1] - max(0, dy)].ravel()
        b = a + dx * shape[1] + dy
        a, b = (each[is_open[a] & is_open[b]] for each in (a, b))
        links.append((a, b, hypot(dx, dy) * (costs[a] + costs[b])))
    tails, heads, lengths = map(np.concatenate, zip(*links, strict=True))
    graph = sparse.csr_array((lengths, (tails, heads)), (len(places),) * 2)
    totals, before = dijkstra(graph, directed=False, indices=node(start), return_predecessors=True)
    at, way = node(goal), [goal]
    if np.isinf(totals[at]):
        return []
    while at >= 0:
        way.append((float(places[at, 0]), float(places[at, 1])))
        at = before[at]
    return way
