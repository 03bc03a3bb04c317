"""The suitcase: its body, its drive and its four sonars."""

from exmor.api import Pose, Robot
from exmor.labs.corridor.smoothing import Smoother
from exmor.labs.kit import RangeSensor, SteeredDrive

TOP_SPEED, TOP_STEER, REACH = 3000.0, 40.0, 4000.0
SONARS = ("outer_left", "inner_left", "inner_right", "outer_right")

_BRAKING_DISTANCE = 1500.0
_PLACES = ((300, 130), (340, 50), (340, -50), (300, -130))
_SCAN_SECONDS = 0.2
# The thesis measures its limit on the sonar's axis, and the cone's edge meets a wall more squarely.
_CONE, _LAST_ECHO = 40.0, 47.0


def sonar_angles(inner: float, outer: float) -> dict[str, float]:
    """The direction of each sonar by its name, in degrees to the left."""
    return dict(zip(SONARS, (outer, inner, -inner, -outer), strict=True))


def suitcase(angles: dict[str, float], smoothing: str, scans: int) -> Robot:
    """The robot, with its sonars at `angles`, and smoothed over `scans` scans if asked."""
    drive = SteeredDrive(
        TOP_SPEED,
        acceleration=1500,
        braking=TOP_SPEED**2 / (2 * _BRAKING_DISTANCE),
        wheel_base=500,
        turning_radius=1000,
        top_steer=TOP_STEER,
        steering_rate=200,
    )
    sonars = [
        RangeSensor(
            name,
            Pose(*place, angles[name]),
            REACH,
            width=_CONE,
            steepest=_LAST_ECHO - _CONE / 2,
            error=0.01,
            period=_SCAN_SECONDS,
        )
        for name, place in zip(SONARS, _PLACES, strict=True)
    ]
    smoothers = [Smoother(SONARS, smoothing, scans, _SCAN_SECONDS)] if smoothing != "none" else []
    return Robot("Suitcase", 200, drive, sonars, smoothers, length=700, drift=None)
