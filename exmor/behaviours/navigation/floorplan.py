"""The small map behind the map inputs: where the robot has been, and how near the walls are.

The grid map is too large to be copied with a run. This one has a node about every 20 mm, and keeps
only those near a wall or near the robot's track.
"""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from itertools import product
from math import atan2, ceil, degrees, dist, floor, hypot, inf

from exmor.geometry import Point, Pose
from exmor.immutable import Flat
from exmor.robot.profile import Profile

Node = tuple[int, int]

_SPACING = 20.0  # mm between nodes
_WALL_SPACING = 8.0  # mm; points of wall that are nearer to each other count once
_LEAST_GAP, _LIKED_GAP = 11.0, 30.0  # mm between the body and a wall
_COST_OF_A_TIGHT_STEP = 6.0
_MM_PER_DEGREE = 0.4  # how far it would rather drive than turn
_VISIT = 0.25  # how near its centre a sector is visited, as a share of its side
_LONG_STAY = 80  # ticks; they count as a visit too, or a wide curve would circle it for ever
_STEPS = [(dx, dy, hypot(dx, dy)) for dx, dy in product((-1, 0, 1), repeat=2) if dx or dy]


class FloorPlan(Flat):
    """What the robot knows of the floor. Floor that it has not seen is taken to be free.

    The centre of each sector is a node. `visited` holds the centres of the sectors it has been in.
    """

    def __init__(self, profile: Profile, sector: float) -> None:
        self.sector = sector
        self.visited: set[Node] = set()
        self._nodes_per_sector = ceil(sector / _SPACING)
        self.spacing = sector / self._nodes_per_sector
        self._radius = profile.radius
        self._sight = profile.radius + max((s.trusted_reach for s in profile.sensors), default=0)
        self._walls: set[Point] = set()
        self._gaps: dict[Node, float] = {}  # from the body to the nearest wall, if it stood there
        self._track: set[Node] = set()
        self._stays: dict[Node, int] = {}  # the ticks spent in each sector
        self._seen: set[Node] = set()  # squares of two by two nodes

    def node(self, point: Point) -> Node:
        middle = self.sector / 2
        return round((point[0] - middle) / self.spacing), round((point[1] - middle) / self.spacing)

    def point(self, node: Node) -> Point:
        return node[0] * self.spacing + self.sector / 2, node[1] * self.spacing + self.sector / 2

    def pass_through(self, point: Point) -> None:
        """Note that the robot is there, and has seen the floor around. Call it once a tick."""
        if (node := self.node(point)) not in self._track:
            self._track.add(node)
            self._seen.update((x // 2, y // 2) for (x, y), _ in self._around(point, self._sight))
        column, row = floor(point[0] / self.sector), floor(point[1] / self.sector)
        centre = column * self._nodes_per_sector, row * self._nodes_per_sector
        x, y = self.point(centre)
        self._stays[centre] = self._stays.get(centre, 0) + 1
        is_central = max(abs(point[0] - x), abs(point[1] - y)) <= _VISIT * self.sector
        if is_central or self._stays[centre] >= _LONG_STAY:
            self.visited.add(centre)

    def add_wall(self, point: Point) -> bool:
        """Note a point of wall, and tell whether it is a new one."""
        key = point[0] // _WALL_SPACING, point[1] // _WALL_SPACING
        if key in self._walls:
            return False
        self._walls.add(key)
        for node, distance in self._around(point, self._radius + _LIKED_GAP):
            self._gaps[node] = min(self._gaps.get(node, inf), distance - self._radius)
            if distance < self._radius - self.spacing / 2:
                self._track.discard(node)  # drift has put the old track where the robot cannot be
        return True

    def is_seen(self, node: Node) -> bool:
        return (node[0] // 2, node[1] // 2) in self._seen

    def is_wall(self, node: Node) -> bool:
        return self._gaps.get(node, inf) + self._radius < self.spacing

    def is_roomy(self, node: Node) -> bool:
        return node not in self._gaps

    def is_open(self, node: Node) -> bool:
        """Whether the robot fits there. Where it has been, it does."""
        return self._gaps.get(node, inf) >= _LEAST_GAP or node in self._track

    def is_to_visit(self, node: Node) -> bool:
        """Whether it is the centre of an unvisited sector, with room for the robot."""
        is_centre = not (node[0] % self._nodes_per_sector or node[1] % self._nodes_per_sector)
        return is_centre and node not in self.visited and self._gaps.get(node, inf) >= _LEAST_GAP

    def way_on(self, pose: Pose) -> list[Node]:
        """The way from the nearest unvisited sector back to the robot; empty if there is none."""
        near = self._around(pose[:2], 1.5 * self.spacing)
        came_from: dict[Node, Node] = {}
        least, way = inf, []
        for cost, node in self._flood([(d, n) for n, d in near if self.is_open(n)], came_from):
            if cost >= least:
                break
            if self.is_to_visit(node):
                ahead, left = pose.from_world(self.point(node))
                with_turn = cost + _MM_PER_DEGREE * abs(degrees(atan2(left, ahead)))
                if with_turn < least:
                    least, way = with_turn, [node]
        while way and came_from[way[-1]] != way[-1]:
            way.append(came_from[way[-1]])
        return way

    def is_all_visited(self) -> bool:
        """Whether no way leads to an unvisited sector, from any place where the robot has been."""
        flood = self._flood([(0.0, node) for node in self._track], {})
        return not any(self.is_to_visit(node) for _, node in flood)

    def _flood(
        self, starts: list[tuple[float, Node]], came_from: dict[Node, Node]
    ) -> Iterator[tuple[float, Node]]:
        """Dijkstra's search: the nodes that can be reached, cheapest first, each with its cost."""
        queue = [(cost, node, node) for cost, node in starts]
        heapify(queue)
        while queue:
            cost, node, before = heappop(queue)
            if node in came_from:
                continue
            came_from[node] = before
            yield cost, node
            for dx, dy, length in _STEPS:
                near = node[0] + dx, node[1] + dy
                if near not in came_from and self.is_open(near):
                    tightness = 1 - self._gaps.get(near, _LIKED_GAP) / _LIKED_GAP
                    step = length * self.spacing * (1 + _COST_OF_A_TIGHT_STEP * tightness)
                    heappush(queue, (cost + step, near, node))

    def _around(self, point: Point, radius: float) -> Iterator[tuple[Node, float]]:
        """The nodes within the radius, each with its distance."""
        (column, row), reach = self.node(point), ceil(radius / self.spacing)
        for dx, dy in product(range(-reach, reach + 1), repeat=2):
            node = column + dx, row + dy
            if (distance := dist(point, self.point(node))) <= radius:
                yield node, distance
