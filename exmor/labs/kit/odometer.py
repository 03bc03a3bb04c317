"""Odometry as a sensor, for a robot that is not told where it starts."""

from collections.abc import Mapping
from typing import Any

from exmor.api import Pose, Scene, Sensor, Signal
from exmor.sim.motion import DriftingOdometry

_SLIP_A_TICK = 3.0  # as a multiple of the drift


class Odometer(Sensor):
    """Gives x, y and theta, counted from 0 at the start. Use it on a robot whose `drift` is None.

    Args:
        drift: The deviation of the share by which its ways and turns are off.
    """

    signals = (
        Signal("x", "ahead of the start, by odometry", "mm", "goal"),
        Signal("y", "to the left of the start, by odometry", "mm", "goal"),
        Signal("theta", "turn since the start, by odometry", "deg", "angle", -180, 180),
    )

    def __init__(self, drift: float) -> None:
        self._drift, self._time = drift, 0.0
        self._odometry: DriftingOdometry | None = None

    def read(self, scene: Scene) -> Mapping[str, Any]:
        """Add the move that the robot has made in the `scene` since the last reading."""
        start = Pose(0, 0, 0)
        odometry = self._odometry or DriftingOdometry(
            start, self._drift, _SLIP_A_TICK, scene.random
        )
        odometry.follow(scene.velocity, scene.time - self._time)
        self._odometry, self._time = odometry, scene.time
        return {"x": odometry.x, "y": odometry.y, "theta": odometry.heading}
