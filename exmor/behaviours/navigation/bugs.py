"""Two detours that need no map: go round whatever is in the way, with the wall on the right."""

from math import inf

from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.behaviours.navigation.track import STRIDE, TrackPoint
from exmor.geometry import Point
from exmor.robot.profile import Profile

_SAME_PLACE = 40.0  # mm
_MOST_MEETINGS_IN_ONE_PLACE = 4
_NEAR_ENOUGH_TO_TRY = 60.0  # mm from the goal, where it is worth leaving any wall


class Bug0(Navigator):
    """A detour that leaves the wall as soon as the way to the goal is free.

    A pocket can trap it.
    """

    def __init__(self, profile: Profile, goal: Point) -> None:
        super().__init__(profile)
        self._goal = goal
        self._meetings: dict[tuple[float, float], int] = {}
        self.why = "goes round an obstacle"

    def _navigate(self) -> None:
        if self._contact is None:
            if self._meets_wall(self._goal):
                self._on_meeting()
        elif self._track.extend(self._here) and len(self._track.points) > 1:
            if self._may_leave() and self._can_leave_for(self._goal):
                self._leave_wall()
            elif self._track.loop_start() is not None:
                self.ending = Ending(
                    False, "it went all the way round, and found no way to the goal"
                )

    def _on_meeting(self) -> None:
        place = self.pose.x // _SAME_PLACE, self.pose.y // _SAME_PLACE
        self._meetings[place] = self._meetings.get(place, 0) + 1
        if self._meetings[place] > _MOST_MEETINGS_IN_ONE_PLACE:
            self.ending = Ending(False, "it keeps coming back to the same wall")

    def _may_leave(self) -> bool:
        return True


class Bug2(Bug0):
    """A detour that leaves the wall only on the straight line to the goal.

    It must also be nearer to the goal than where it met the wall.
    """

    def __init__(self, profile: Profile, goal: Point) -> None:
        super().__init__(profile, goal)
        self._line: TrackPoint | None = None
        self._met_at = inf

    def interrupt(self) -> None:
        super().interrupt()
        self._line = None

    def _on_meeting(self) -> None:
        super()._on_meeting()
        self._met_at = self._distance_to(self._goal)
        # If level 4 has strayed from the line, this wall may never cross it.
        if self._line is None or abs(self._here.offset_from(self._line)[1]) > STRIDE:
            self._line = TrackPoint(self.pose.x, self.pose.y, self._bearing_of(self._goal))

    def _may_leave(self) -> bool:
        assert self._line
        distance = self._distance_to(self._goal)
        is_on_line = abs(self._here.offset_from(self._line)[1]) <= 1.5 * STRIDE
        is_nearer = distance < self._met_at - STRIDE / 2
        return (is_on_line and is_nearer) or distance < _NEAR_ENOUGH_TO_TRY
