"""Level 5: finds the outer wall and every obstacle, by the 14 steps of the paper's figure 4.

Follow the outer wall once (steps 1 and 2), and mark the sectors (3 to 6). Travel to the next
unmarked sector (7). Circle any new obstacle on the way (8), and mark its sectors (9 to 14).

The paper leaves open how to travel past known walls. We follow them until a sector is in sight, or
until the way to it is free and shorter than it has ever been.
"""

from heapq import nsmallest
from math import inf

from exmor.behaviours.navigation.bearings import BEHIND_THE_WALL, way_to_a_wall
from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.behaviours.navigation.sectors import Sector, Sectors, SectorState
from exmor.behaviours.navigation.track import STRIDE, Track, TrackPoint, redrawn
from exmor.geometry import Point, wrap
from exmor.localising.localiser import LOST, Localiser
from exmor.robot.profile import Profile

_LONGEST_SEARCH = 20_000.0  # mm in one direction, for the outer wall
_RECOGNISED_WITHIN, _UNCORRECTED_WITHIN = 60.0, 20.0  # mm from a known track
# Track points in a row that must match: just after meeting a wall, and later. And that must miss.
_EARLY_MATCHES, _EARLY_POINTS, _LATE_MATCHES, _MISSES = 4, 10, 30, 20
_REDRAWN_AFTER = 12.0  # mm by which the path has been corrected
# In mm of doubt: when it stays at a wall that it has met, and when it goes to one.
_DOUBT_TO_STAY, _DOUBT_TO_GO = 8.0, 25.0
_LONGEST_STAY = 30  # track points
_TRIES_FOR_A_VISIT = 2  # that a sector is charged, so that visits to walls cannot go on for ever
# Slow wheels slip less. Nothing can mend an error that is made before the first walls are known.
_CAREFUL_PACE, _CAREFUL_WAY, _CAREFUL_POINTS = 1 / 3, 1000.0, 25  # a share; mm; of the track
_ROUGH, _PACE_IF_ROUGH = 2.0, 0.6
_MOST_OUTER_WALLS = 2  # a robot that finds more is lost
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
TAKES_A_BEARING = "goes back to a wall, to be sure of its place"


class Explorer(Navigator):
    """The navigator of level 5, which goes on until every sector is marked.

    Without a `localiser`, it is the paper's form, in which drift makes known walls look new.
    `step` is the paper's step that it is at, and `loops` counts the walls that it has circled.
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
        self._doubt_allowed = _DOUBT_TO_GO
        self._has_taken_last_bearing = False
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
        has_marked_all = self.sectors.floor is not None and not self.sectors.unmarked
        if has_marked_all and not is_new and not self._takes_last_bearing():
            self.step, self.ending = 14, Ending(True, STEPS[14])
        self.why = TAKES_A_BEARING if self._wall_to_visit else STEPS[self.step]
        if localiser:
            self._around.scales = localiser.sensor_scales
            self._choose_pace(localiser)

    def _travel(self) -> None:
        self.sectors.pass_through(self.pose[:2])
        self._keep_a_target()
        assert self.waypoint
        if self._target and self._doubt > self._doubt_allowed:
            self._tries[self._target] = self._tries.get(self._target, 0) + _TRIES_FOR_A_VISIT
            self._set_out_for_a_wall()
        if self._wall_to_visit:
            self._go_to_the_wall(self._wall_to_visit)
        elif self._meets_wall(self.waypoint):
            self._knows_wall, self._streak = False, 0
            self._least_distance = min(self._least_distance, self._distance_to(self.waypoint))
            if self._target:
                self._tries[self._target] = self._tries.get(self._target, 0) + 1
        elif self._target is None and self._distance_to(self.waypoint) < 2 * STRIDE:
            self.ending = Ending(
                False, f"it found no outer wall within {_LONGEST_SEARCH / 1000:g} m"
            )

    def _go_along(self) -> None:
        self._recognise()
        self._doubt_allowed = self._doubt + _DOUBT_TO_GO
        if (start := self._track.loop_start()) is not None:
            self._close_loop(start)
        elif self._knows_wall and not self._needs_a_bearing():
            self._look_for_a_way_on()

    @property
    def _doubt(self) -> float:
        return self._localiser.doubt if self._localiser else 0.0

    def _choose_pace(self, localiser: Localiser) -> None:
        self._pace = _PACE_IF_ROUGH if localiser.roughness > _ROUGH else 1.0
        self.speed_limit = inf
        if self.sectors.floor is not None or self.ending:
            return
        if self._contact and len(self._track.points) < _CAREFUL_POINTS:
            self._pace = _CAREFUL_PACE
        elif not self._contact and localiser.unaided < _CAREFUL_WAY:
            self.speed_limit = _CAREFUL_PACE * self.speed

    def _set_out_for_a_wall(self) -> None:
        assert self._localiser
        self._doubt_allowed = self._doubt + _DOUBT_TO_GO
        self._wall_to_visit = way_to_a_wall(self.pose[:2], self._localiser.walls.pieces())

    def _go_to_the_wall(self, behind_it: Point) -> None:
        self.waypoint = behind_it
        if self._meets_wall(behind_it) or self._distance_to(behind_it) < BEHIND_THE_WALL / 2:
            self._knows_wall, self._streak = False, 0
            self._wall_to_visit = self._target = None
            self._keep_a_target()

    def _takes_last_bearing(self) -> bool:
        """Check the last marks at a wall before it stops. Tells whether it is still at that."""
        if self._contact:
            return self._needs_a_bearing()
        if not self._has_taken_last_bearing and self._doubt > _DOUBT_TO_STAY:
            self._has_taken_last_bearing = True
            self._set_out_for_a_wall()
        return self._wall_to_visit is not None

    def _needs_a_bearing(self) -> bool:
        return self._doubt > _DOUBT_TO_STAY and len(self._track.points) < _LONGEST_STAY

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
            if self._localiser and sum(map(_is_outer, self._loops)) > _MOST_OUTER_WALLS:
                self.ending = Ending(False, LOST)
        elif self._target:
            self.sectors.give_up_around(self._target)
        self._track, self._knows_wall, self._streak, self._least_distance = Track(), True, 0, inf
        self._keep_a_target()

    def _add(self, loop: list[TrackPoint]) -> None:
        for point in loop:
            self._known.add(point)
        add_wall = self.sectors.add_outer_wall if _is_outer(loop) else self.sectors.add_obstacle
        add_wall([point[:2] for point in loop])

    def _redraw(self, localiser: Localiser) -> None:
        """Lay tracks and sectors anew along the corrected path."""
        path, self._drawn_at = localiser.path(), localiser.revision
        self._track = Track(redrawn(self._track.points, path))
        self._loops = [redrawn(loop, path) for loop in self._loops]
        self._known, self.sectors = Track(), self.sectors.confirmed_by(path[:, 1:3])
        for loop in self._loops:
            self._add(loop)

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


def _is_outer(loop: list[TrackPoint]) -> bool:
    """With the wall on its right, the robot goes round a room to the left."""
    return loop[-1].turn > loop[0].turn
