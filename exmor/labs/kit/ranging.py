"""Sensors that measure distances. What they cannot see reads as their reach."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from exmor.api import Inputs, Line, Pose, Scene, Sensor, Shape, Signal

_DEGREES_BETWEEN_RAYS = 3.0
_ECHO, _NO_ECHO = "#d55e00", "#88888860"


@dataclass
class RangeSensor(Sensor):
    """A sonar or an infrared sensor: the nearest echo in its cone.

    A ray of that cone gives none if it meets a wall at more than `steepest` degrees from square.
    Noise has a deviation of `error` times the distance.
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
    """Gives Python the arrays `angles` and `scan`, from right to left. `error` is in mm."""

    def __init__(self, span: float, rays: int, reach: float, error: float, period: float) -> None:
        self._angles = np.linspace(-span / 2, span / 2, rays)
        self._reach, self._error, self.period = reach, error, period

    def read(self, scene: Scene) -> Mapping[str, Any]:
        scan, _ = scene.cast(scene.pose[:2], scene.pose.heading + self._angles, self._reach)
        scan += (scan < self._reach) * self._error * scene.random.standard_normal(len(scan))
        return {"angles": self._angles.copy(), "scan": scan.clip(0, self._reach)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        angles, scan = np.radians(self._angles), inputs["scan"]
        points = zip(
            (scan * np.cos(angles)).tolist(), (scan * np.sin(angles)).tolist(), strict=True
        )
        yield Line([(0, 0), *points, (0, 0)], "#d55e0080")
