"""One wall that the robot knows, and how a sighting compares with it."""

from collections.abc import Sequence
from math import cos, hypot, radians, remainder, sin, tau
from typing import NamedTuple

import numpy as np

from exmor.geometry import Point
from exmor.localising.kalman import Numbers
from exmor.localising.sighting import Sighting

BESIDE, ON_A_CURVE = 70.0, 15.0  # mm beyond what was seen of a wall, and of a bent one
LONG = 300.0  # mm

_SURELY_STRAIGHT = 170.0  # mm
_UNEVEN = 0.4  # mm by which any wall is
_BLUR_OF_A_BEND = 0.4  # the share by which a curvature may be wrong
# One part of a curve looks much like the next, so a match there has a larger angle and offset.
_MORE_ON_A_CURVE = radians(3), 1.5


class Wall(NamedTuple):
    """What is known of a wall beside its landmark, which is a point on it and its normal.

    `parts` are the stretches that were seen, in mm along it. Walls of one `family` are square or
    parallel to each other.
    """

    parts: tuple[tuple[float, float], ...]
    bend: float
    family: int
    last_seen: complex

    @property
    def length(self) -> float:
        return sum(high - low for low, high in self.parts)

    @property
    def is_long(self) -> bool:
        return max(high - low for low, high in self.parts) > LONG

    def bend_with(self, sighting: Sighting) -> float:
        """Its curvature, if the sighting is of it. A long straight wall outweighs one sighting."""
        return self.bend or (0.0 if self.length > _SURELY_STRAIGHT else sighting.bend)

    def gap_to(self, along: float) -> float:
        """How far a place lies beyond the nearest part; below 0 within one."""
        return min(max(low - along, along - high) for low, high in self.parts)

    def with_part(self, low: float, high: float) -> "Wall":
        apart = [p for p in self.parts if p[0] > high + BESIDE / 2 or p[1] < low - BESIDE / 2]
        ends = [low, high, *(end for part in self.parts if part not in apart for end in part)]
        return self._replace(parts=(*apart, (min(ends), max(ends))))

    def compare(
        self, sighting: Sighting, state: Sequence[float], *, is_new: bool
    ) -> tuple[Numbers, Numbers, Numbers]:
        """By how much a sighting is turned against this wall, and lies behind it.

        Gives these errors, their deviations, and their slopes by each number in `state`: the pose,
        the sensor's error and the landmark. Where along the wall a sighting lies is known only of
        the one that began it, which therefore has a third error.
        """
        x, y, _, sensor_error, wall_x, wall_y, normal = state
        c, s = cos(normal), sin(normal)
        place = (sighting.middle - complex(wall_x, wall_y)) / complex(c, s)
        arm = (sighting.middle - complex(x, y)) / complex(c, s)
        bend = self.bend_with(sighting)
        turn = bend * place.imag  # of a bent wall, against its line
        errors = [
            remainder(sighting.normal - normal, tau) + sensor_error * sighting.slope - turn,
            place.real - sensor_error * sighting.depth + turn * place.imag / 2,
            place.imag,
        ]
        turned = np.array([0, 0, 1, sighting.slope, 0, 0, -1])
        behind = np.array([c, s, -arm.imag, -sighting.depth, -c, -s, place.imag])
        along = np.array([-s, c, arm.real, 0, s, -c, -place.real])
        slopes = np.array([turned - bend * along, behind + turn * along, along])
        blur = _BLUR_OF_A_BEND * abs(bend) * (abs(place.imag) + ON_A_CURVE)
        more_turn, more_place = _MORE_ON_A_CURVE if bend and not is_new else (0, 0)
        deviations = [
            hypot(sighting.angle_deviation, blur, more_turn),
            hypot(sighting.place_deviation, _UNEVEN, blur * sighting.length / 2, more_place),
            _UNEVEN,
        ]
        rows = 3 if is_new else 2
        return np.array(errors[:rows]), np.array(deviations[:rows]), slopes[:rows]


class Piece(NamedTuple):
    """A part of a wall. On the way from `start` to `end`, it is on the robot's right.

    `deviation` is how far it may well be from there, in mm.
    """

    start: Point
    end: Point
    deviation: float
    is_bent: bool
