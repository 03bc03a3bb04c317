"""Takes the robot's bearings from the walls, which run roughly square to each other."""

import cmath
from collections.abc import Iterable, Mapping
from itertools import pairwise
from math import degrees, dist, radians

from exmor.api import Inputs, Perceiver, Signal, wrap
from exmor.labs.maze.nodes import Chain, direction

_SHORTEST_WALL = 300.0  # mm
_GAIN = 0.2  # the share by which one scan corrects the odometry


class Compass(Perceiver):
    """Gives the robot's heading, corrected by the directions of the walls.

    `heading` is 0 along the walls nearest to the first heading, and counts on past a turn.
    """

    signals = (
        Signal(
            "skew", "how far the walls run to the left of straight ahead", "deg", "angle", -45, 45
        ),
        Signal("heading", "all its turns so far, corrected by the walls", "deg", "angle"),
    )

    def __init__(self) -> None:
        self._heading = 0.0
        self._theta: float | None = None
        self._scan: object = None

    def perceive(self, inputs: Inputs) -> Mapping[str, float]:
        gain = 1.0 if self._theta is None else _GAIN
        self._heading += 0.0 if self._theta is None else wrap(inputs["theta"] - self._theta)
        self._theta = inputs["theta"]
        if inputs["scan"] is not self._scan:
            self._scan = inputs["scan"]
            if (skew := _skew_of(inputs["chains"])) is not None:
                self._heading -= gain * _off_square(self._heading + skew)
        return {"skew": -_off_square(self._heading), "heading": self._heading}


def _skew_of(chains: Iterable[Chain]) -> float | None:
    """The mean angle of the walls to the robot's axes, or None if no wall is long enough.

    Taken four times, the directions of square walls all agree, and can be averaged.
    """
    walls = [(dist(*ends), direction(*ends)) for chain in chains for ends in pairwise(chain)]
    total = sum(cmath.rect(size, 4 * radians(way)) for size, way in walls if size > _SHORTEST_WALL)
    return degrees(cmath.phase(total)) / 4 if total else None


def _off_square(angle: float) -> float:
    """How far the angle is from the nearest multiple of 90 degrees."""
    return wrap(4 * angle) / 4
