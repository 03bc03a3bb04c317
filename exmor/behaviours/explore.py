"""Level 5: finds the outer wall and every obstacle, by the 14 steps of the paper's figure 4.

Follow the outer wall once (steps 1 and 2), and mark the sectors (3 to 6). Travel to the next
unmarked sector (7). Circle any new obstacle on the way (8), and mark its sectors (9 to 14).

The paper leaves open how to travel past known walls. We follow them until a sector is in sight, or
until the way to it is free and shorter than it has ever been.
"""

from heapq import nsmallest
from math import inf

from exmor.behaviours.navigation import landmarks
from exmor.behaviours.navigation.landmarks import Landmarks
from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.behaviours.navigation.sectors import Sector, Sectors, SectorState
from exmor.behaviours.navigation.track import STRIDE, Track
from exmor.geometry import Point, Pose, wrap
from exmor.robot.profile import Profile

_LONGEST_SEARCH = 20_000.0  # mm in one direction, for the outer wall
_RECOGNISED_WITHIN, _UNCORRECTED_WITHIN = 60.0, 20.0  # mm from a known track
# Track points in a row that must match: just after meeting a wall, and later. And that must miss.
_EARLY_MATCHES, _EARLY_POINTS, _LATE_MATCHES, _MISSES = 4, 10, 30, 20
_POINTS_UNTIL_DRIFT_SHOWS = 150
_POINTS_OF_A_BUILT_WALL = 200  # one this long is taken to run square to the outer wall
_CANDIDATES = 12  # the nearest sectors, which are tested for being in sight
_LOOK_FROM_LEFT = 15  # mm, as the robot stands on the very edge of the known floor
_MM_PER_DEGREE = 0.3  # how far it would rather drive than turn
_MOST_TRIES_IN_SIGHT, _MOST_TRIES = 6, 30
_AT_THE_WALL = 70.0  # mm; a sector's centre this near to the wall that bars the way lies behind it

STEPS = {
    1: "looks for the outer wall",
    2: "follows a wall until it is back",
    7: "travels to the next unmarked sector",
    8: "circles a new obstacle",
    14: "has marked every sector",
}


class Explorer(Navigator):
    """The navigator of level 5, which goes on until every sector is marked.

    Without `corrects`, it is the paper's form, in which drift makes known walls look new. `step` is
    the paper's step that it is at, and `loops` counts the walls that it has circled.
    """

    def __init__(self, profile: Profile, sector_size: float, corrects: bool) -> None:
        super().__init__(profile)
        self.sectors = Sectors(sector_size)
        self.step = 1
        self.loops = 0
        self._corrects = corrects
        self._landmarks = Landmarks()
        self._target: Sector | None = None
        self._tries: dict[Sector, int] = {}
        self._least_distance = inf  # to the waypoint, from any place where a wall was met
        self._knows_wall = False
        self._streak = 0  # matches in a row, or below 0 misses
        self._directions: tuple[float, ...] = ()
        self._outer_directions: tuple[float, ...] = ()
        self._wall: list[Point] = []  # the latest points of the wall at the robot's side

    def _navigate(self) -> None:
        if self.waypoint is None:
            self.waypoint = self.pose.to_world(_LONGEST_SEARCH, 0)
        if self._contact is None:
            self._travel()
        elif self._track.extend(self._here):
            self._go_along()
        is_new = self._contact is not None and not self._knows_wall
        if self.sectors.floor is None:
            self.step = 2 if is_new else 1
        else:  # it takes a few points to know a wall again
            self.step = 8 if is_new and len(self._track.points) > _EARLY_POINTS else 7
        if self.sectors.floor is not None and not self.sectors.unmarked and not is_new:
            self.step, self.ending = 14, Ending(True, STEPS[14])
        self.why = STEPS[self.step]

    def _travel(self) -> None:
        self.sectors.pass_through(self.pose[:2])
        self._keep_a_target()
        assert self.waypoint
        if self._meets_wall(self.waypoint):
            self._knows_wall, self._streak, self._directions, self._wall = False, 0, (), []
            self._least_distance = min(self._least_distance, self._distance_to(self.waypoint))
            if self._target:
                self._tries[self._target] = self._tries.get(self._target, 0) + 1
        elif self._target is None and self._distance_to(self.waypoint) < 2 * STRIDE:
            self.ending = Ending(
                False, f"it found no outer wall within {_LONGEST_SEARCH / 1000:g} m"
            )

    def _go_along(self) -> None:
        self._recognise()
        if self._corrects:
            self._correct_heading()
        if (start := self._track.loop_start()) is not None:
            self._close_loop(start)
        elif self._knows_wall:
            self._look_for_a_way_on()

    def _recognise(self) -> None:
        """Decide whether this wall is a known one, and if so correct the position by it."""
        points = self._track.points
        match = self._landmarks.match(
            points[-1], _RECOGNISED_WITHIN if self._corrects else _UNCORRECTED_WITHIN
        )
        self._streak = max(1, self._streak + 1) if match else min(-1, self._streak - 1)
        needed = _EARLY_MATCHES if len(points) <= _EARLY_POINTS else _LATE_MATCHES
        if match and self._streak >= needed:
            self._knows_wall, self._directions = True, match[1]
        elif self._streak <= -_MISSES:
            self._knows_wall = False
        if match and self._knows_wall and self._corrects:
            self._correct(landmarks.shifted_towards(self.pose, points, match[0]))

    def _correct_heading(self) -> None:
        """Correct the heading by the wall at the robot's side, if that is straight."""
        point = self._around.beside
        self._wall = [*self._wall[1 - landmarks.STRAIGHT_POINTS :], point] if point else []
        direction = landmarks.straight_direction(self._wall)
        is_steady = landmarks.is_steady(self._track.points)
        if direction is None or not is_steady or landmarks.is_ragged(self._directions):
            return
        self._wall, length = [], len(self._track.points)
        # A small obstacle may well be askew, and little drift gathers on the way round it.
        is_long = length > _POINTS_UNTIL_DRIFT_SHOWS
        if length > _POINTS_OF_A_BUILT_WALL and self._outer_directions:
            self._directions = self._outer_directions
        error = landmarks.heading_error(direction, self._directions)
        if error is None or not (self._knows_wall or is_long):
            self._directions += (direction,)
        else:
            self._correct(landmarks.without_heading_error(self.pose, error))

    def _close_loop(self, start: int) -> None:
        loop = self._track.points[start:]
        if not self._knows_wall:
            if self._corrects and len(loop) > _POINTS_UNTIL_DRIFT_SHOWS:
                loop = landmarks.closed(loop)
                self._correct(Pose(loop[-1].x, loop[-1].y, self.pose.heading))
            self.loops += 1
            self._landmarks.add(loop, self._directions)
            # With the wall on its right, the robot goes round a room to the left.
            is_outer = loop[-1].turn > loop[0].turn
            if is_outer and self.sectors.floor is None:
                self._outer_directions = self._directions
            add_wall = self.sectors.add_outer_wall if is_outer else self.sectors.add_obstacle
            add_wall([point[:2] for point in loop])
        elif self._target:
            self.sectors.give_up_around(self._target)
        self._track, self._knows_wall, self._streak, self._least_distance = Track(), True, 0, inf
        self._keep_a_target()

    def _look_for_a_way_on(self) -> None:
        if self._target and self.waypoint:
            if self._around.nearest(self.waypoint)[0] < _AT_THE_WALL - self._radius:
                self.sectors.mark(self._target, SectorState.OBSTACLE)
            elif self._tries.get(self._target, 0) > _MOST_TRIES:
                self.sectors.mark(self._target, SectorState.UNREACHABLE)
        self._keep_a_target()
        assert self.waypoint
        if len(self._track.points) % 2 == 0:
            for sector in self._in_sight(self.pose.to_world(0, _LOOK_FROM_LEFT)):
                if self._can_leave_for(self.sectors.centre(sector)):
                    self._aim_at(sector)
                    self._leave_wall()
                    return
        is_nearer = self._distance_to(self.waypoint) < self._least_distance - STRIDE
        if is_nearer and self._can_leave_for(self.waypoint):
            self._leave_wall()

    def _keep_a_target(self) -> None:
        if self.sectors.unmarked and self._target not in self.sectors.unmarked:
            in_sight = self._in_sight(self.pose[:2])
            self._aim_at(in_sight[0] if in_sight else min(self.sectors.unmarked, key=self._cost))

    def _aim_at(self, sector: Sector) -> None:
        if sector != self._target:
            self._target, self.waypoint = sector, self.sectors.centre(sector)
            self._least_distance = inf

    def _in_sight(self, start: Point) -> list[Sector]:
        left = (s for s in self.sectors.unmarked if self._tries.get(s, 0) < _MOST_TRIES_IN_SIGHT)
        return self.sectors.in_sight(start, nsmallest(_CANDIDATES, left, key=self._cost))

    def _cost(self, sector: Sector) -> tuple[float, Sector]:
        """The key by which the next sector is chosen: its distance, and the turn towards it.

        The sector itself breaks ties, so that the order of a set never matters.
        """
        centre = self.sectors.centre(sector)
        turn = abs(wrap(self._bearing_of(centre) - self.pose.heading))
        return self._distance_to(centre) + _MM_PER_DEGREE * turn, sector
