"""Sensors that measure distances. What they cannot see reads as their reach."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from exmor.api import Inputs, Line, Pose, Scene, Sensor, Shape, Signal

_DEGREES_BETWEEN_RAYS = 3.0
_ECHO, _NO_ECHO, _SCAN = "#d55e00", "#88888860", "#d55e0080"


@dataclass
class RangeSensor(Sensor):
    """A sonar or an infrared sensor, which reads the distance to the nearest echo in its cone.

    name: the input that holds its reading, in mm.
    mount: its place on the robot in mm ahead and to the left, and its direction in degrees.
    reach: the longest reading in mm, which it also gives without an echo.
    width: the whole angle of its cone in degrees. Default: 0, a single ray.
    steepest: a ray gives no echo if it meets a wall at more than this many degrees from square.
        Default: 90, so that every wall echoes.
    error: the standard deviation of its noise, as a share of the distance. Default: 0.
    period: seconds between readings. Default: 0, a reading in every tick.
    """

    name: str
    mount: Pose
    reach: float
    width: float = 0.0
    steepest: float = 90.0
    error: float = 0.0
    period: float = 0.0

    def __post_init__(self) -> None:
        facing, half = self.mount.heading, self.width / 2
        way = f"{abs(facing):g} degrees to the {'left' if facing > 0 else 'right'}"
        meaning = f"distance to an obstacle {way if facing else 'straight ahead'}"
        self.signals = [Signal(self.name, meaning, "mm", "sensor", 0, self.reach)]
        self._rays = facing + np.linspace(-half, half, 2 * round(half / _DEGREES_BETWEEN_RAYS) + 1)

    def read(self, scene: Scene) -> Mapping[str, Any]:
        eye = scene.pose.to_world(self.mount.x, self.mount.y)
        distances, slants = scene.cast(eye, scene.pose.heading + self._rays, self.reach)
        nearest = float(distances[slants <= self.steepest].min(initial=self.reach))
        if nearest < self.reach:
            nearest *= 1 + self.error * scene.random.standard_normal()
        return {self.name: max(0.0, min(self.reach, nearest))}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        (x, y, _), distance = self.mount, inputs[self.name]
        arc = [Pose(x, y, ray).to_world(distance, 0) for ray in self._rays.tolist()]
        yield Line([(x, y), *arc, (x, y)], _ECHO if distance < self.reach else _NO_ECHO)


class Laser(Sensor):
    """A laser scanner in the robot's middle.

    It gives Python the arrays `angles` in degrees and `scan` in mm, from right to left. No
    parameter has a default.

    span: the whole angle that it covers in degrees, centred on straight ahead.
    rays: the number of readings in a scan.
    reach: the longest reading in mm, which a ray also gives without an echo.
    error: the standard deviation of its noise in mm.
    period: seconds between scans, or 0 for a scan in every tick.
    """

    def __init__(self, span: float, rays: int, reach: float, error: float, period: float) -> None:
        self._angles = np.linspace(-span / 2, span / 2, rays)
        self._reach, self._error, self.period = reach, error, period

    def read(self, scene: Scene) -> Mapping[str, Any]:
        scan, _ = scene.cast(scene.pose[:2], scene.pose.heading + self._angles, self._reach)
        scan += (scan < self._reach) * self._error * scene.random.standard_normal(len(scan))
        return {"angles": self._angles.copy(), "scan": scan.clip(0, self._reach)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        angles, scan = np.radians(self._angles), inputs["scan"]
        ahead, left = (scan * np.cos(angles)).tolist(), (scan * np.sin(angles)).tolist()
        yield Line([(0, 0), *zip(ahead, left, strict=True), (0, 0)], _SCAN)
