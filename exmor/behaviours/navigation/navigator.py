"""What detours and exploration share: sending level 4 somewhere, and following a wall instead."""

from math import atan2, degrees, dist, inf
from typing import NamedTuple

from exmor.behaviours.navigation.surroundings import Surroundings
from exmor.behaviours.navigation.track import Track, TrackPoint
from exmor.control import InputValues, Outputs
from exmor.geometry import Point, Pose, wrap
from exmor.immutable import Flat
from exmor.robot.profile import Profile

# Gaps in mm between the body and a wall. The robot follows a wall at the first that leaves a way.
_FOLLOWING_GAPS = (18.0, 12.0, 6.0)
# It meets a wall before the built-in avoider would, and leaves it only for a wider way.
_MEETING_GAP, _LEAVING_GAP = 26.0, 29.0
_TOP_SPEED = 120.0  # mm/s; any faster, and it would outrun its short sensors
_TURN_GAIN = 7.0  # per second
_STOPS_AT = 40.0  # degrees off course
_STALL_SECONDS = 5.0  # without getting nearer, while a wall is at hand
_LEAST_PROGRESS, _TARGET_MARGIN = 5, 20  # mm that count as nearer; mm of play around a target
_ABOUT_TURN = 120  # degrees


class Ending(NamedTuple):
    """How a navigator's work ended, and why."""

    is_success: bool
    reason: str


class Navigator(Flat):
    """The base of all that finds a way past walls, by steering itself or by setting waypoints.

    After `observe`, either `command` is set, or level 4 is to drive to `waypoint`.

    With no waypoint, it drives to the goal itself.
    """

    def __init__(self, profile: Profile) -> None:
        self.command: Outputs | None = None
        self.waypoint: Point | None = None
        self.why = ""
        self.ending: Ending | None = None
        self.pose = Pose(0, 0, 0)
        self.speed = self.turn_rate = 0.0
        self.speed_limit = inf  # for level 4, in mm/s
        self._pace = 1.0  # the share of its speed and turn rate that it uses
        self._radius = profile.radius
        self._around = Surroundings(profile)
        self._turn: float | None = None
        self._contact: Point | None = None  # the bit of wall that is being followed
        self._track = Track()
        self._time = 0.0
        self._nearest_yet: tuple[Point | None, float, float] = None, 0.0, 0.0

    def set_pace(self, speed: float, turn_rate: float) -> None:
        """Set the speed in mm/s and the turn rate in degrees a second at which it steers."""
        self.speed, self.turn_rate = min(abs(speed), _TOP_SPEED), abs(turn_rate)

    def observe(self, inputs: InputValues) -> None:
        """Take in the readings, and decide on `command` or `waypoint`. Call it once a tick."""
        self.pose, self._time = Pose(inputs["x"], inputs["y"], inputs["theta"]), inputs["t"]
        turn = self._turn or self.pose.heading
        self._turn = turn + wrap(self.pose.heading - turn)
        self._around.update(inputs)
        self.command = None
        if self.ending is None:
            self._navigate()
        if self._contact:
            self.command = self._follow(self._contact)

    def carry(self, old: Pose, new: Pose) -> None:
        """Keep the walls close by where they are to the robot, whose pose was corrected."""
        self._around.carry(old, new)
        if self._contact:
            self._contact = new.to_world(*old.from_world(self._contact))

    def interrupt(self) -> None:
        """Forget the wall that it followed, as the user has moved the robot."""
        self._leave_wall()
        self._around.forget()
        self.command = None

    def _navigate(self) -> None:
        raise NotImplementedError

    @property
    def _here(self) -> TrackPoint:
        return TrackPoint(self.pose.x, self.pose.y, self._turn or 0.0, self._time)

    def _distance_to(self, point: Point) -> float:
        return dist(self.pose[:2], point)

    def _bearing_of(self, point: Point) -> float:
        return degrees(atan2(point[1] - self.pose.y, point[0] - self.pose.x))

    def _clearance_for(self, target: Point, gap: float) -> float:
        """The distance to keep between the robot's middle and any wall.

        It is less than the gap asks for, if the target itself lies that near to a wall.
        """
        return min(
            self._radius + gap, max(self._radius, self._around.nearest(target)[0] - _TARGET_MARGIN)
        )

    def _obstacle_towards(self, target: Point, gap: float = _MEETING_GAP) -> Point | None:
        return self._around.in_the_way(self._bearing_of(target), self._clearance_for(target, gap))

    def _can_leave_for(self, target: Point) -> bool:
        return self._obstacle_towards(target, _LEAVING_GAP) is None

    def _meets_wall(self, target: Point) -> bool:
        """Begin to follow a wall if it bars the way, or if the avoider holds the robot back."""
        distance, (aim, nearest, since) = self._distance_to(target), self._nearest_yet
        if aim != target or distance < nearest - _LEAST_PROGRESS:
            self._nearest_yet, since = (target, distance, self._time), self._time
        contact = self._obstacle_towards(target)
        if contact is None and self._time - since > _STALL_SECONDS:
            contact = self._around.nearest(self.pose[:2])[1]
        if contact:
            self._contact, self._track = contact, Track()
        return contact is not None

    def _leave_wall(self) -> None:
        self._contact, self._nearest_yet = None, (None, 0.0, 0.0)

    def _follow(self, contact: Point) -> Outputs:
        """Follow the wall on the right, by rolling round the point that sticks out furthest."""
        for gap in _FOLLOWING_GAPS:
            if way := self._around.way_past(contact, self._radius + gap):
                self._contact = way[1]
                return self._steer(way[0], turns_left=True)
        return {"v": 0.0, "phi": self.turn_rate}

    def _steer(self, bearing: float, *, turns_left: bool = False) -> Outputs:
        """The outputs that turn towards `bearing`, and drive as the robot comes to face it.

        `turns_left` makes an about-turn go away from the wall, so that turns count truly.
        """
        error = wrap(bearing - self.pose.heading)
        if turns_left and error < -_ABOUT_TURN:
            error += 360
        phi = max(-self.turn_rate, min(self.turn_rate, _TURN_GAIN * error))
        v = self.speed * max(0.0, 1 - (error / _STOPS_AT) ** 2)
        return {"v": self._pace * v, "phi": self._pace * phi}
