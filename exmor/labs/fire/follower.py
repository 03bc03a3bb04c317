"""The three movements of section 4.2, and the place on the plan that they keep track of."""

from math import cos, degrees, radians
from typing import NamedTuple

from exmor.api import Command, Inputs, Point, Pose, wrap
from exmor.labs.fire.plan import HALL, Plan
from exmor.labs.fire.steering import gap_ahead, swerve, turn_by
from exmor.labs.fire.zephyr import RADIUS, SONAR_CONE, TOP_SPEED
from exmor.labs.kit import WallFollower

# Section 5.5: the wanted angle is K times the error in distance; the turn, k times that in angle.
_K_DEGREES_A_MM, _K_A_SECOND = 0.18, 7.0
_WALL_FOLLOWER = WallFollower(HALL / 2, _K_DEGREES_A_MM * _K_A_SECOND, _K_A_SECOND)
_LARGEST_ERROR = 110.0  # so that the wanted angle stays one at which a sonar hears the wall
_SIDE_SONARS = {1: "sonar_left", -1: "sonar_right"}
_NO_WALL, _FRONT_GATE = 370.0, 120.0  # mm
_SETTLING_WAY = 80.0  # mm over which a wall corrects the heading
_ARRIVED, _ALIGNED, _APPROACH_GAIN, _LEAST_SPEED = 12.0, 3.0, 4.0, 50.0  # mm; degrees; 1/s; mm/s
_BLOCKED, _BLOCKED_GAIN = 25.0, 3  # mm; per second


class Turn(NamedTuple):
    """A turn on the spot to `heading`."""

    heading: float


class Follow(NamedTuple):
    """A drive to `end` along the walls on `sides`, and by odometry where there are none.

    `front` is how far beyond `end` the plan has a wall, if the front sonar can be trusted.
    """

    end: Pose
    sides: tuple[int, ...]
    front: float | None


class RouteFollower:
    """Drives the movements of a route, and keeps track of the robot's `pose` on the plan."""

    def __init__(self) -> None:
        self.pose, self.doing = Plan().home, ""
        self._odometry: Pose | None = None
        self._before = self.pose
        self._walls: dict[int, float] = {}

    def update_pose(self, inputs: Inputs) -> None:
        """Move the pose on by what the odometry has measured since the last tick."""
        now = Pose(inputs["x"], inputs["y"], inputs["theta"])
        last, self._odometry, self._before = self._odometry or now, now, self.pose
        heading = wrap(self.pose.heading + now.heading - last.heading)
        self.pose = Pose(*self.pose.to_world(*last.from_world(now[:2])), heading)

    def drive(self, movement: Turn | Follow, inputs: Inputs) -> Command | None:
        """This tick's command for the movement, or None once it is over."""
        if isinstance(movement, Follow):
            return self._follow(movement, inputs)
        self.doing, self._walls = "turn", {}
        error = wrap(movement.heading - self.pose.heading)
        return {"phi": turn_by(error)} if abs(error) > _ALIGNED else None

    def _follow(self, leg: Follow, inputs: Inputs) -> Command | None:
        along, aside = self._correct(leg, inputs)
        if along > -_ARRIVED:
            return None
        self.doing = "follow wall" if self._walls else "forward"
        if (gap := gap_ahead(inputs)) < _BLOCKED:
            return {"v": _BLOCKED_GAIN * gap, "phi": swerve(inputs)}
        to_left_wall = HALL / 2 - max(-_LARGEST_ERROR, min(_LARGEST_ERROR, aside))
        turn = _WALL_FOLLOWER.steer(to_left_wall, wrap(leg.end.heading - self.pose.heading), 1)
        speed = min(TOP_SPEED, _LEAST_SPEED - _APPROACH_GAIN * along, _APPROACH_GAIN * gap)
        return {"v": speed, "phi": turn}

    def _correct(self, leg: Follow, inputs: Inputs) -> Point:
        """Correct the pose by the sonars. Gives it as ahead and to the left of the leg's end."""
        along, aside = leg.end.from_world(self.pose[:2])
        along_before, aside_before = leg.end.from_world(self._before[:2])
        step, sidestep = along - along_before, aside - aside_before
        skew = wrap(self.pose.heading - leg.end.heading)
        walls_before, self._walls = self._walls, {}
        for side in leg.sides:
            if (distance := _wall_distance(inputs[_SIDE_SONARS[side]], skew)) < _NO_WALL:
                self._walls[side] = distance
        for side, distance in self._walls.items():
            # A wall may stand off the plan, so only its change tells the heading.
            mismatch = side * (walls_before.get(side, 0) - distance) - sidestep
            if abs(mismatch) < step / 2:
                skew += degrees(mismatch / _SETTLING_WAY) / len(self._walls)
                aside += (side * (HALL / 2 - distance) - aside) / 2
        if leg.front is not None:
            measured = leg.front - _wall_distance(inputs["sonar_front"], skew)
            if abs(measured - along) < _FRONT_GATE:
                along += (measured - along) / 3
        self.pose = Pose(*leg.end.to_world(along, aside), wrap(leg.end.heading + skew))
        return along, aside


def _wall_distance(echo: float, skew: float) -> float:
    """The shortest distance from the robot's middle to the wall that gave the echo.

    The echo comes by the nearest ray of the cone.
    """
    return echo * cos(radians(max(0.0, abs(skew) - SONAR_CONE / 2))) + RADIUS * cos(radians(skew))
