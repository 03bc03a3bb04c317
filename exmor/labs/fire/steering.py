"""Small reflexes that the modes and the modules share."""

from math import atan2, copysign, cos, degrees, radians, sin, sqrt

from exmor.api import Inputs, Point, Pose
from exmor.labs.fire.zephyr import (
    INFRARED_ANGLES,
    INFRARED_CONE,
    INFRARED_REACH,
    INFRAREDS,
    RADIUS,
    TOP_TURN,
)

_TURN_GAIN, _TURN_BRAKING = 7.0, 400.0  # per second; degrees a second squared
_MARGIN = 12.0  # mm
# For the sensors at 90, 60 and 30 degrees: from how near they push, and at most how hard.
_PUSHES = ((50.0, 80.0), (110.0, 200.0), (160.0, 220.0))
_FRONT_PUSH = (160.0, 120.0)


def turn_by(angle: float) -> float:
    """The rate of turn that covers `angle` degrees quickly and does not overshoot."""
    size = abs(angle)
    return copysign(min(TOP_TURN, _TURN_GAIN * size, sqrt(2 * _TURN_BRAKING * size)), angle)


def bearing(pose: Pose, point: Point) -> float:
    """The angle from the pose's heading to the point, positive to the left."""
    ahead, left = pose.from_world(point)
    return degrees(atan2(left, ahead))


def gap_ahead(inputs: Inputs) -> float:
    """How far it can safely go ahead, if each echo comes from the worst edge of its cone."""
    way, body = INFRARED_REACH, RADIUS + _MARGIN
    for name, angle in zip(INFRAREDS, INFRARED_ANGLES, strict=True):
        edge, distance = radians(max(0.0, abs(angle) - INFRARED_CONE / 2)), RADIUS + inputs[name]
        if (aside := distance * sin(edge)) < body:
            way = min(way, distance * cos(edge) - sqrt(body**2 - aside**2))
    return max(0.0, way)


def swerve(inputs: Inputs) -> float:
    """The turn away from what the infrared sensors see."""
    turn = sum(
        _push(inputs[right], *push) - _push(inputs[left], *push)
        for left, right, push in zip(INFRAREDS, reversed(INFRAREDS), _PUSHES, strict=False)
    )
    return turn + copysign(_push(inputs[INFRAREDS[3]], *_FRONT_PUSH), turn)


def _push(gap: float, within: float, most: float) -> float:
    return most * max(0.0, 1 - gap / within)
