"""Wheel odometry that starts at zero, and so tells nothing of where the robot was put."""

from collections.abc import Mapping
from math import atan2, degrees, hypot
from typing import Any

from exmor.api import Inputs, Point, Pose, Scene, Sensor, Signal, wrap

_SLIP_A_TICK = 3.0  # as a multiple of the drift, which holds for the whole run


class Odometry(Sensor):
    """`drift` is the deviation of the share by which ways and turns are off."""

    signals = (
        Signal("x", "ahead of the start, by odometry", "mm", "goal"),
        Signal("y", "to the left of the start, by odometry", "mm", "goal"),
        Signal("theta", "turn since the start, by odometry", "deg", "angle", -180, 180),
    )

    def __init__(self, drift: float) -> None:
        self._drift, self._pose, self._time = drift, Pose(0, 0, 0), 0.0
        self._errors: list[float] = []

    def read(self, scene: Scene) -> Mapping[str, Any]:
        self._errors = self._errors or scene.random.normal(1, self._drift, 2).tolist()
        slips = scene.random.normal(0, _SLIP_A_TICK * self._drift, 2).tolist()
        seconds, self._time = scene.time - self._time, scene.time
        way = scene.velocity.ahead * seconds * (self._errors[0] + slips[0])
        turn = scene.velocity.turn * seconds * (self._errors[1] + slips[1])
        x, y, theta = self._pose
        self._pose = Pose(*Pose(x, y, theta + turn / 2).to_world(way, 0), wrap(theta + turn))
        return dict(zip(("x", "y", "theta"), self._pose, strict=True))


def reckoned(inputs: Inputs) -> Pose:
    return Pose(inputs["x"], inputs["y"], inputs["theta"])


def polar(point: Point) -> tuple[float, float]:
    """The distance and the bearing of a point that is given as ahead and left."""
    return hypot(*point), degrees(atan2(point[1], point[0]))
