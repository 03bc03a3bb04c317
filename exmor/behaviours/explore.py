"""Level 5: finds the outer wall and every obstacle, by the 14 steps of the paper's figure 4.

Follow the outer wall once (steps 1 and 2), and mark the sectors (3 to 6). Travel to the next
unmarked sector (7). Circle any new obstacle on the way (8), and mark its sectors (9 to 14).

The paper leaves open how to travel past known walls. We follow them until a sector is in sight, or
until the way to it is free and shorter than it has ever been.
"""

from heapq import nsmallest
from math import inf

from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.behaviours.navigation.sectors import Sector, Sectors, SectorState
from exmor.behaviours.navigation.track import STRIDE, Track, TrackPoint, redrawn
from exmor.geometry import Point, wrap
from exmor.localising.localiser import Localiser
from exmor.robot.profile import Profile

_LONGEST_SEARCH = 20_000.0  # mm in one direction, for the outer wall
_RECOGNISED_WITHIN, _UNCORRECTED_WITHIN = 60.0, 20.0  # mm from a known track
# Track points in a row that must match: just after meeting a wall, and later. And that must miss.
_EARLY_MATCHES, _EARLY_POINTS, _LATE_MATCHES, _MISSES = 4, 10, 30, 20
_REDRAWN_AFTER = 12.0  # mm by which the path has been corrected
# In mm of doubt: when it stays at a wall that it has met, and when it goes to one.
_DOUBT_TO_STAY, _DOUBT_TO_GO = 8.0, 25.0
_LONGEST_STAY = 30  # track points
_GOOD_WALL = 150.0  # mm
_CAREFUL_SPEED, _CAREFUL_WAY = 32.0, 1000.0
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

    Without a `localiser`, it is the paper's form, in which drift makes known walls look new. `step` is
    the paper's step that it is at, and `loops` counts the walls that it has circled.
    """

    def __init__(self, profile: Profile, sector_size: float, localiser: Localiser | None) -> None:
        super().__init__(profile)
        self.sectors = Sectors(sector_size)
        self.step = 1
        self._localiser = localiser
        self._known = Track()  # along all the walls that it has circled
        self._target: Sector | None = None
        self._tries: dict[Sector, int] = {}
        self._least_distance = inf  # to the waypoint, from any place where a wall was met
        self._knows_wall = False
        self._streak = 0  # matches in a row, or below 0 misses
        self._loops: list[list[TrackPoint]] = []
        self._drawn_at = 0.0
        self._has_checked = False
        self._doubt_allowed = _DOUBT_TO_GO
        self._wall_to_visit: Point | None = None

    @property
    def loops(self) -> int:
        return len(self._loops)

    def _navigate(self) -> None:
        localiser = self._localiser
        if localiser and localiser.revision > self._drawn_at + _REDRAWN_AFTER:
            self._redraw(localiser)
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
        is_done = self.sectors.floor is not None and not self.sectors.unmarked and not is_new
        if is_done and localiser and not self._has_checked:
            self._has_checked = True
            if self._contact is None and localiser.doubt > _DOUBT_TO_STAY:
                self._wall_to_visit = self._way_to_a_wall(localiser)
        if is_done and not self._wall_to_visit and not (self._contact and self._needs_a_fix()):
            self.step, self.ending = 14, Ending(True, STEPS[14])
        self.why = STEPS[self.step]

    def _travel(self) -> None:
        self.sectors.pass_through(self.pose[:2])
        self._keep_a_target()
        assert self.waypoint
        localiser = self._localiser
        if localiser and self._target and localiser.doubt > self._doubt_allowed:
            self._doubt_allowed = localiser.doubt + _DOUBT_TO_GO
            self._wall_to_visit = self._way_to_a_wall(localiser)
        if self._wall_to_visit:
            self.waypoint = self._wall_to_visit
            if self._meets_wall(self.waypoint) or self._distance_to(self.waypoint) < 150:
                self._knows_wall, self._streak, self._wall_to_visit = False, 0, None
                self._target = None
                self._keep_a_target()
        elif self._meets_wall(self.waypoint):
            self._knows_wall, self._streak = False, 0
            self._least_distance = min(self._least_distance, self._distance_to(self.waypoint))
            if self._target:
                self._tries[self._target] = self._tries.get(self._target, 0) + 1
        elif self._target is None and self._distance_to(self.waypoint) < 2 * STRIDE:
            self.ending = Ending(
                False, f"it found no outer wall within {_LONGEST_SEARCH / 1000:g} m"
            )
        elif localiser and self.sectors.floor is None and localiser.unaided < _CAREFUL_WAY:
            self.command = {"v": min(self.speed, _CAREFUL_SPEED), "phi": 0.0}

    def _go_along(self) -> None:
        self._recognise()
        self._doubt_allowed = _DOUBT_TO_GO + (self._localiser.doubt if self._localiser else 0)
        if (start := self._track.loop_start()) is not None:
            self._close_loop(start)
        elif self._knows_wall and not self._needs_a_fix():
            self._look_for_a_way_on()

    def _needs_a_fix(self) -> bool:
        is_unsure = self._localiser is not None and self._localiser.doubt > _DOUBT_TO_STAY
        return is_unsure and len(self._track.points) < _LONGEST_STAY

    def _recognise(self) -> None:
        """Decide whether this wall is a known one."""
        points = self._track.points
        reach = _RECOGNISED_WITHIN if self._localiser else _UNCORRECTED_WITHIN
        is_known = self._known.passes(points[-1], reach)
        self._streak = max(1, self._streak + 1) if is_known else min(-1, self._streak - 1)
        if self._streak >= (_EARLY_MATCHES if len(points) <= _EARLY_POINTS else _LATE_MATCHES):
            self._knows_wall = True
        elif self._streak <= -_MISSES:
            self._knows_wall = False

    def _close_loop(self, start: int) -> None:
        if not self._knows_wall:
            self._loops.append(self._track.points[start:])
            self._add(self._loops[-1])
        elif self._target:
            self.sectors.give_up_around(self._target)
        self._track, self._knows_wall, self._streak, self._least_distance = Track(), True, 0, inf
        self._keep_a_target()

    def _add(self, loop: list[TrackPoint]) -> None:
        for point in loop:
            self._known.add(point)
        # With the wall on its right, the robot goes round a room to the left.
        is_outer = loop[-1].turn > loop[0].turn
        add_wall = self.sectors.add_outer_wall if is_outer else self.sectors.add_obstacle
        add_wall([point[:2] for point in loop])

    def _redraw(self, localiser: Localiser) -> None:
        """Lay tracks and sectors anew along the corrected path."""
        path, self._drawn_at = localiser.path(), localiser.revision
        self._track = Track(redrawn(self._track.points, path))
        self._loops = [redrawn(loop, path) for loop in self._loops]
        self._known, self.sectors = Track(), self.sectors.confirmed_by(path[:, 1:3])
        for loop in self._loops:
            self._add(loop)

    def _way_to_a_wall(self, localiser: Localiser) -> Point | None:
        """A point behind the nearest good wall, such that the robot meets it at a slant."""
        here, ways = complex(*self.pose[:2]), []
        for piece in localiser.walls.pieces():
            start, end = complex(*piece.start), complex(*piece.end)
            if (length := abs(end - start)) > 60:
                along = (end - start) / length
                seen = (here - start) / along
                if seen.imag > 0:
                    ahead = min(max(seen.real + seen.imag / 2, 20), max(20, length - 110))
                    way = start + along * ahead - here
                    ways.append((abs(way) + (0 if length > _GOOD_WALL else 250), way.real, way.imag))
        if not ways:
            return None
        way = complex(*min(ways)[1:])
        beyond = here + way * (1 + 300 / abs(way))
        return beyond.real, beyond.imag

    def _look_for_a_way_on(self) -> None:
        if self._target and self.waypoint:
            if self._around.nearest(self.waypoint)[0] < _AT_THE_WALL - self._radius:
                self.sectors.give_up(self._target, SectorState.OBSTACLE)
            elif self._tries.get(self._target, 0) > _MOST_TRIES:
                self.sectors.give_up(self._target, SectorState.UNREACHABLE)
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
