"""The test for a robot that has come to rest within an exercise's tolerance of its goal."""

from math import dist

from exmor.behaviours.approach import ARRIVAL_ANGLE
from exmor.geometry import Goal, Pose, wrap

# A robot that stays within these is at rest. The slowest wheel step leaves them in three ticks.
_STILL_DISTANCE, _STILL_ANGLE = 0.5, 1.0
_SHORTEST_REST = 0.24  # seconds; five ticks
_IDLE_SECONDS = 0.99


def heading_error(pose: Pose, goal: Goal) -> float:
    """The degrees between a pose and the goal's heading, or 0 if it has none."""
    return 0.0 if goal.heading is None else abs(wrap(goal.heading - pose.heading))


class Rest:
    """Notes since when a robot has stood still at its goal. Moving on starts it afresh."""

    def __init__(self, goal: Goal, tolerance: float) -> None:
        self._goal, self._tolerance = goal, tolerance
        self.far_until = 0.0  # the path length before which it cannot be near; saves looking
        self._pose: Pose | None = None
        self._since = self._idle_since = 0.0
        self._state: object = None

    def is_near(self, pose: Pose) -> bool:
        return dist(pose[:2], self._goal[:2]) <= self._tolerance

    def began(self, pose: Pose, time: float, driven: float) -> float | None:
        """Note the pose, and give the time when it came to rest; None if it is not at rest."""
        gap = dist(pose[:2], self._goal[:2]) - self._tolerance
        self.far_until = driven + gap - _STILL_DISTANCE
        if gap > 0 or heading_error(pose, self._goal) > ARRIVAL_ANGLE:
            self._pose = None
            return None
        if (
            self._pose is None
            or dist(pose[:2], self._pose[:2]) > _STILL_DISTANCE
            or abs(wrap(pose.heading - self._pose.heading)) > _STILL_ANGLE
        ):
            self._pose, self._since, self._state = pose, time, None
        return self._since if time - self._since >= _SHORTEST_REST else None

    def is_for_good(self, state: object, time: float) -> bool:
        """Whether it will stay, as the `state` that its decisions follow from no longer changes."""
        if state != self._state:
            self._state, self._idle_since = state, time
        return time - self._idle_since >= _IDLE_SECONDS
