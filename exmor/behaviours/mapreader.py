"""The inputs from the map, for a controller that finds its own way at level 3 or 5."""

from itertools import pairwise
from math import cos, dist, radians, sin

from exmor.behaviours.navigation.floorplan import FloorPlan, Node
from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.control import MAP_SIGNALS
from exmor.geometry import Point, wrap
from exmor.robot.profile import Profile

PATIENCE = 300  # seconds without a new sector

_SIDES = {"unknown_ahead": 0, "unknown_left": 70, "unknown_right": -70}
_FAN = (-25, 0, 25)  # degrees around each side's direction
_LOOK_FROM, _LOOK_STEPS = 1.2, 10  # it looks from just beyond the sensors, over so many nodes
_LEAD = 35.0  # mm; how far along the way `way_angle` points, at least
_FARTHEST_AIM = 8  # nodes
_ASTRAY = 70.0  # mm from the way


class MapReader(Navigator):
    """Keeps a floor plan, and works out `inputs` from it. It never steers."""

    def __init__(self, profile: Profile, sector: float) -> None:
        super().__init__(profile)
        self.plan = FloorPlan(profile, sector)
        taken = profile.inputs()  # a sensor keeps its name
        self.inputs = {signal.name: 0.0 for signal in MAP_SIGNALS if signal.name not in taken}
        self._way: list[Node] = []  # from the unvisited sector back to the robot
        self._searched_from: Node | None = None
        self._look_from = _LOOK_FROM * profile.sensing_radius

    @property
    def way(self) -> list[Point]:
        """The points from the nearest unvisited sector back to the robot."""
        return [self.plan.point(node) for node in self._way]

    def _navigate(self) -> None:
        plan, here = self.plan, self.pose[:2]
        news = [plan.add_wall(point) for point in self._around.fresh]
        plan.pass_through(here)
        if self._needs_a_way(has_news=any(news)):
            self._way, self._searched_from = plan.way_on(self.pose), plan.node(here)
        found = {name: self._unknown(side) for name, side in _SIDES.items()}
        found["way_angle"], found["way_distance"] = self._along_the_way()
        self.inputs = {name: found[name] for name in self.inputs}

    def _needs_a_way(self, *, has_news: bool) -> bool:
        plan, way = self.plan, self._way
        if not way:  # a search that finds nothing is the longest, so it is not made at each tick
            return not self._searched_from or (
                self._distance_to(plan.point(self._searched_from)) > _ASTRAY
            )
        is_barred = has_news and not all(map(plan.is_open, way))
        is_astray = self._distance_to(plan.point(way[-1])) > _ASTRAY
        return is_barred or is_astray or not plan.is_to_visit(way[0])

    def _along_the_way(self) -> tuple[float, float]:
        """The angle in which the way begins, and its length."""
        way, point = self._way, self.plan.point
        while len(way) > 1 and self._distance_to(point(way[-1])) < _LEAD:
            way.pop()
        if not way:
            return 0.0, 0.0
        # Over open floor it aims further, or the robot would zigzag from node to node.
        aim = len(way) - 1
        while aim > max(0, len(way) - _FARTHEST_AIM) and self._is_roomy_up_to(point(way[aim - 1])):
            aim -= 1
        rest = self.plan.spacing * sum(dist(a, b) for a, b in pairwise(way[: aim + 1]))
        angle = wrap(self._bearing_of(point(way[aim])) - self.pose.heading)
        return angle, self._distance_to(point(way[aim])) + rest

    def _is_roomy_up_to(self, end: Point) -> bool:
        plan, (x, y, _) = self.plan, self.pose
        steps = int(self._distance_to(end) / plan.spacing) + 1
        shares = (step / steps for step in range(1, steps + 1))
        line = ((x + share * (end[0] - x), y + share * (end[1] - y)) for share in shares)
        return all(plan.is_roomy(plan.node(point)) for point in line)

    def _unknown(self, side: float) -> float:
        """The percentage of unseen floor on that side. What a known wall hides does not count."""
        plan, (x, y, heading), unseen = self.plan, self.pose, 0
        first = round(self._look_from / plan.spacing)
        for ray in _FAN:
            angle = radians(heading + side + ray)
            dx, dy = plan.spacing * cos(angle), plan.spacing * sin(angle)
            for step in range(1, first + _LOOK_STEPS):
                node = plan.node((x + step * dx, y + step * dy))
                if plan.is_wall(node):
                    break
                unseen += step >= first and not plan.is_seen(node)
        return 100 * unseen / (len(_FAN) * _LOOK_STEPS)


class OwnExplorer(MapReader):
    """Level 5 under a student's own controller. It only tells when the work is done."""

    def __init__(self, profile: Profile, sector: float) -> None:
        super().__init__(profile, sector)
        self._progress = -1, 0.0  # how many sectors were visited, and since when

    def _navigate(self) -> None:
        super()._navigate()
        # So rho and alpha lead to the unvisited sector too, but straight through any wall.
        self.waypoint = self.plan.point(self._way[0]) if self._way else self.pose[:2]
        if len(self.plan.visited) != self._progress[0]:
            self._progress = len(self.plan.visited), self._time
        if not self._way and self.plan.is_all_visited():
            self.ending = Ending(True, "has visited every sector that it can reach")
        elif not self._way:
            reason = "its map has no way to the sectors that are left. Noise can draw false walls"
            self.ending = Ending(False, reason)
        elif self._time - self._progress[1] > PATIENCE:
            self.ending = Ending(False, f"it came to no new sector for {PATIENCE} s")
