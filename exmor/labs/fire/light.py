"""The candle's light. 1 is a wall that faces the flame from 300 mm."""

import numpy as np
from numpy.typing import NDArray

from exmor.api import Point, Scene
from exmor.labs.fire.plan import Box

Floats = NDArray[np.float64]

FAR = 4000.0
_UNIT_DISTANCE, _NEAREST = 300.0, 100.0
_RAYS = 1440
_SCATTERED = 0.05  # what the white walls of the candle's room throw on each other
_WALL_TOLERANCE = 12.0  # mm by which a point on a wall may seem to lie behind it


class Candlelight:
    """How brightly the candle lights each place.

    Nothing but the robot moves, so the shadows are worked out once.
    """

    def __init__(self, scene: Scene, flame: Point, room: Box) -> None:
        self._flame, self._room = flame, room
        self._reaches, slants = scene.cast(flame, np.arange(_RAYS) * 360 / _RAYS, FAR)
        self._on_walls = np.cos(np.radians(slants)) * _falloff(self._reaches)

    def direct(self, point: Point) -> float:
        """The light that reaches a point straight from the flame: 0 in a shadow."""
        ray, distance = self._rays_to(np.array(point[0]), np.array(point[1]))
        return float(_falloff(distance)) if distance < self._reaches[ray] else 0.0

    def on_walls(self, x: Floats, y: Floats) -> Floats:
        """The brightness of the walls at these points, scattered light included."""
        rays, distances = self._rays_to(x, y)
        lit = self._on_walls[rays] * (np.abs(distances - self._reaches[rays]) < _WALL_TOLERANCE)
        west, south, east, north = self._room
        is_inside = (x > west - 1) & (x < east + 1) & (y > south - 1) & (y < north + 1)
        return np.asarray(lit + _SCATTERED * is_inside)

    def _rays_to(self, x: Floats, y: Floats) -> tuple[NDArray[np.int_], Floats]:
        dx, dy = x - self._flame[0], y - self._flame[1]
        rays = np.rint(np.arctan2(dy, dx) * (_RAYS / 2 / np.pi)).astype(int)
        return rays, np.hypot(dx, dy)


def _falloff(distances: Floats) -> Floats:
    return (_UNIT_DISTANCE / np.maximum(distances, _NEAREST)) ** 2
