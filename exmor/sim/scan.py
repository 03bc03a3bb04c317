"""Casts many long rays at once, as a laser or a sonar needs. `rays.py` is for a few short ones."""

import numpy as np
from numpy.typing import NDArray

from exmor.geometry import Point
from exmor.immutable import Immutable
from exmor.sim.walls import edges_and_posts
from exmor.sim.world import World

Floats = NDArray[np.float64]

_JOINT = 1e-9  # walls overlap by this share, so that no ray slips through a corner


class Scanner(Immutable):
    """A world's walls as arrays. In `cast`, rays go down the rows and walls along them."""

    def __init__(self, world: World) -> None:
        edges, posts = edges_and_posts(world)
        ends = np.array(edges, float).reshape(-1, 2, 2)
        self._x, self._y = ends[:, 0].T
        self._dx, self._dy = (ends[:, 1] - ends[:, 0]).T
        self._lengths = np.hypot(self._dx, self._dy)
        self._posts = np.array(posts, float).reshape(-1, 3).T

    def cast(self, origin: Point, angles: Floats, reach: float) -> tuple[Floats, Floats]:
        """For each angle in radians: the distance to a wall, and the ray's slant in degrees."""
        ux, uy = np.cos(angles)[:, None], np.sin(angles)[:, None]
        x, y, dx, dy = self._x - origin[0], self._y - origin[1], self._dx, self._dy
        near = np.hypot(x + dx / 2, y + dy / 2) < reach + self._lengths / 2
        x, y, dx, dy = x[near], y[near], dx[near], dy[near]
        across = ux * dy - uy * dx
        across[across == 0] = _JOINT
        along, distances = (x * uy - y * ux) / across, (x * dy - y * dx) / across
        distances[(distances < 0) | (np.abs(along - 0.5) > 0.5 + _JOINT)] = reach
        cosines = np.abs(across) / self._lengths[near]
        if self._posts.size:
            cx, cy, radius = self._posts[0] - origin[0], self._posts[1] - origin[1], self._posts[2]
            middle, inside = cx * ux + cy * uy, radius**2 - (cy * ux - cx * uy) ** 2
            half = np.sqrt(np.maximum(inside, 0))
            hits = np.where((inside > 0) & (middle > half), middle - half, reach)
            distances, cosines = np.hstack([distances, hits]), np.hstack([cosines, half / radius])
        if not distances.size:
            return np.full(len(angles), reach), np.zeros(len(angles))
        first = np.arange(len(angles)), distances.argmin(axis=1)
        slants = np.degrees(np.arccos(np.minimum(cosines[first], 1)))
        return np.minimum(distances[first], reach), slants
