"""The straight walls that the robot knows. Each is three unknowns in the filter."""

from cmath import rect
from enum import Enum, auto
from math import hypot, pi, radians, remainder, tau
from typing import NamedTuple

import numpy as np

from exmor.geometry import Point
from exmor.immutable import Flat
from exmor.localising.kalman import KalmanFilter, Measurement
from exmor.localising.sighting import Sighting
from exmor.localising.squaring import (ANY_ANGLE, NEARLY_SQUARE, ODDS_AT_A_CORNER, ODDS_FOR_EACH_TIE, ODDS_OF_A_ROOM, square_up)

_MOST_WALLS = 70  # beyond that the shortest is forgotten, which bounds the work
_DENSITY_OF_CHANCE = 1 / (tau * 1000)  # of a sighting that is of no known wall, per radian and mm
# The odds that a sighting is of a wall: next to a known part of it, and elsewhere in line with it.
_ODDS_BESIDE, _ODDS_IN_LINE = 1.0, 0.05
_ODDS_TO_MATCH, _ODDS_TO_BE_NEW = 3.0, 0.02
_BESIDE = 70.0  # mm beyond what was seen
_ON_A_CURVE = 15.0  # the same, if it bends
# One part of a curve looks much like the next, so a match there says less.
_TURN_ON_A_CURVE, _PLACE_ON_A_CURVE = radians(3), 1.5
_BLUR_OF_A_BEND = 0.4  # the share by which a curvature may be wrong
_SURELY_STRAIGHT, _LONG = 170.0, 300.0  # mm
_LOOSEST_ANGLE, _LOOSEST_PLACE = radians(25), 250.0  # not worth testing beyond
_NO_ROOM_BETWEEN = 55.0  # mm
_DOUBLED_FROM, _DOUBLED_UP_TO = 20.0, 70.0
_LEAST_PLACE_DEVIATION = 0.4  # mm
_AT_A_CORNER = 220.0  # mm between the last sightings of two walls


class Finding(Enum):
    """What a sighting turned out to be. A surprise lies where only a known wall can, but misfits."""

    KNOWN = auto()
    CURVE = auto()  # a known one, which tells little of the heading
    NEW = auto()
    UNCLEAR = auto()
    SURPRISE = auto()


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
        return max(high - low for low, high in self.parts) > _LONG

    def bend_with(self, sighting: Sighting) -> float:
        """Its curvature, if the sighting is of it. One may be wrong, but not a long straight wall."""
        return self.bend or (0.0 if self.length > _SURELY_STRAIGHT else sighting.bend)

    def gap_to(self, along: float) -> float:
        """How far a place lies beyond the nearest part; below 0 within one."""
        return min(max(low - along, along - high) for low, high in self.parts)

    def with_part(self, low: float, high: float) -> "Wall":
        apart = [p for p in self.parts if p[0] > high + _BESIDE / 2 or p[1] < low - _BESIDE / 2]
        ends = [low, high, *(end for part in self.parts if part not in apart for end in part)]
        return self._replace(parts=(*apart, (min(ends), max(ends))))


class Piece(NamedTuple):
    """A part of a wall. On the way from `start` to `end`, it is on the robot's right.

    `deviation` is how far it may well be from there, in mm.
    """

    start: Point
    end: Point
    deviation: float
    is_bent: bool


class Walls(Flat):
    """Recognises walls, and corrects the filter by them. Their unknowns come last in its state."""

    def __init__(self, kalman: KalmanFilter, first_sensor: int) -> None:
        self._kalman, self._first_sensor = kalman, first_sensor
        self._walls: list[Wall] = []
        self._latest: list[int] = []  # the last few that were seen
        self._families = 0
        self.doubled = 0  # the sightings that have drawn a wall a second time

    def pieces(self) -> list[Piece]:
        found = []
        for index, wall in enumerate(self._walls):
            unknowns = self._kalman.landmark(index)
            x, y, normal = self._kalman.state[unknowns].tolist()
            inwards, covariance = rect(1, normal), self._kalman.covariance[unknowns][:, unknowns]
            for part in wall.parts:
                start, end = (complex(x, y) + 1j * at * inwards for at in part)
                ends = np.array([[inwards.real, inwards.imag, -at] for at in part])
                deviation = float(np.sqrt(np.trace(ends @ covariance @ ends.T) / 2))
                places = (start.real, start.imag), (end.real, end.imag)
                found.append(Piece(*places, deviation, bool(wall.bend)))
        return found

    def take(self, sighting: Sighting) -> Finding:
        """Match a sighting, which is in the world's frame, or add it as a new wall."""
        odds, index = max(self._candidates(sighting), default=(0.0, -1))
        is_new = odds < _ODDS_TO_MATCH
        if is_new:
            if self._contradicts(sighting):
                return Finding.SURPRISE
            if odds > _ODDS_TO_BE_NEW:
                return Finding.UNCLEAR
            index = self._add(sighting)
        wall, along = self._walls[index], self._place_on(index, sighting.middle).imag
        self._kalman.update(self._measure(index, sighting, is_new=is_new))
        if is_new or not wall.bend_with(sighting):
            wall = wall.with_part(along - sighting.length / 2, along + sighting.length / 2)
        self._walls[index] = wall._replace(last_seen=sighting.middle)
        if index not in self._latest:
            self._square_up()
            self._latest = [*self._latest[-2:], index]
        self.doubled += self._lies_by_another(sighting)
        return Finding.NEW if is_new else Finding.CURVE if wall.bend else Finding.KNOWN

    def _place_on(self, index: int, point: complex) -> complex:
        """How far a point lies behind a wall (real), and along it (imaginary)."""
        x, y, normal = self._kalman.landmarks[index].tolist()
        return (point - complex(x, y)) * rect(1, -normal)

    def _facing_alike(self, sighting: Sighting) -> list[int]:
        normals = self._kalman.landmarks[:, 2]
        return np.flatnonzero(np.cos(normals - sighting.normal) > np.cos(_LOOSEST_ANGLE)).tolist()

    def _candidates(self, sighting: Sighting) -> list[tuple[float, int]]:
        """The walls that it could be of, each with the odds against its being a new one."""
        found = []
        for index in self._facing_alike(sighting):
            wall, place = self._walls[index], self._place_on(index, sighting.middle)
            gap = wall.gap_to(place.imag)
            is_beside = gap < _BESIDE + sighting.length / 2
            # A curve cannot be drawn on beyond what was seen of it.
            is_curved = wall.bend_with(sighting)
            if abs(place.real) < _LOOSEST_PLACE and (gap < _ON_A_CURVE or not is_curved):
                odds = _ODDS_BESIDE if is_beside else _ODDS_IN_LINE * min(1, wall.length / _LONG)
                likelihood = self._kalman.likelihood(self._measure(index, sighting))
                found.append((odds * likelihood / _DENSITY_OF_CHANCE, index))
        return found

    def _contradicts(self, sighting: Sighting) -> bool:
        for index in self._facing_alike(sighting):
            place = self._place_on(index, sighting.middle)
            if abs(place.real) < _NO_ROOM_BETWEEN and self._walls[index].gap_to(place.imag) < -_BESIDE:
                return True
        return False

    def _lies_by_another(self, sighting: Sighting) -> bool:
        """Whether a known wall runs just before or behind it, where there is no room for two."""
        places = ((each, self._place_on(each, sighting.middle)) for each in self._facing_alike(sighting))
        return any(
            _DOUBLED_FROM < abs(place.real) < _DOUBLED_UP_TO and self._walls[each].gap_to(place.imag) < 0
            for each, place in places
        )

    def _measure(self, index: int, sighting: Sighting, *, is_new: bool = False) -> Measurement:
        """By how much a sighting is turned against a wall, and lies behind it.

        Where along the wall it lies is known only of the sighting that began it.
        """
        state, wall, unknowns = self._kalman.state, self._walls[index], self._kalman.landmark(index)
        normal, sensor = state[unknowns[2]], self._first_sensor + sighting.sensor
        place, inwards = self._place_on(index, sighting.middle), rect(1, normal)
        arm = (sighting.middle - complex(state[0], state[1])) / inwards
        c, s = inwards.real, inwards.imag
        # The slopes are by x, y, heading, the sensor's error, and the wall's three unknowns.
        turned = np.array([0, 0, 1, sighting.slope, 0, 0, -1])
        behind = np.array([c, s, -arm.imag, -sighting.depth, -c, -s, place.imag])
        along = np.array([-s, c, arm.real, 0, s, -c, -place.real])
        bend = wall.bend_with(sighting)
        turn = bend * place.imag  # of a bent wall, against its line
        errors = [
            remainder(sighting.normal - normal, tau) + state[sensor] * sighting.slope - turn,
            place.real - state[sensor] * sighting.depth + turn * place.imag / 2,
            place.imag,
        ]
        slopes = np.array([turned - bend * along, behind + turn * along, along])
        reach = abs(place.imag) + _ON_A_CURVE
        blur = _BLUR_OF_A_BEND * abs(bend) * reach
        deviations = [
            hypot(sighting.angle_deviation, blur, _TURN_ON_A_CURVE if bend and not is_new else 0),
            hypot(sighting.place_deviation, _LEAST_PLACE_DEVIATION, blur * sighting.length / 2, _PLACE_ON_A_CURVE if bend and not is_new else 0),
            _LEAST_PLACE_DEVIATION,
        ]
        rows, unknowns = 3 if is_new else 2, [0, 1, 2, sensor, *unknowns]
        return Measurement(
            np.array(errors[:rows]), np.square(deviations[:rows]), unknowns, slopes[:rows]
        )

    def _add(self, sighting: Sighting) -> int:
        if len(self._walls) == _MOST_WALLS:
            shortest = min(range(_MOST_WALLS), key=lambda index: self._walls[index].length)
            self._kalman.drop_landmark(shortest)
            del self._walls[shortest]
            self._latest = [each - (each > shortest) for each in self._latest if each != shortest]
        self._kalman.add_landmark(sighting.middle.real, sighting.middle.imag, sighting.normal)
        self._families += 1
        middle = sighting.middle
        self._walls.append(Wall(((0, 0),), sighting.bend, self._families, middle))
        return len(self._walls) - 1

    def _square_up(self) -> None:
        """Tie together walls that seem square to each other. No wall has to be.

        A short wall that was just left is tried against its neighbours. A long one may be askew by
        a little that matters, so the long ones are tied only if they all agree.
        """
        walls = self._walls
        if self._latest and not walls[index := self._latest[-1]].is_long:
            for other in reversed(self._latest[:-1]):
                if self._meet_at_a_corner(index, other):
                    self._tie_if_square([index, other], ODDS_AT_A_CORNER, ANY_ANGLE)
        long = [index for index, wall in enumerate(walls) if wall.is_long and not wall.bend]
        one_of_each = {self._walls[index].family: index for index in long}
        odds = ODDS_OF_A_ROOM * ODDS_FOR_EACH_TIE ** min(3, len(long) - len(one_of_each))
        self._tie_if_square(list(one_of_each.values()), odds, NEARLY_SQUARE)

    def _meet_at_a_corner(self, index: int, other: int) -> bool:
        one, two = self._walls[index], self._walls[other]
        place = self._place_on(index, two.last_seen)
        is_near = hypot(place.real, max(0, one.gap_to(place.imag))) < _AT_A_CORNER
        # The next piece of a gentle curve is nearly parallel, but no corner.
        angle = remainder(float(np.subtract(*self._kalman.landmarks[[index, other], 2])), tau)
        return is_near and abs(angle) > pi / 4 and not (one.bend or two.bend)

    def _tie_if_square(self, indexes: list[int], odds: float, spread: float) -> None:
        families = {self._walls[index].family for index in indexes}
        if len(families) > 1 and square_up(self._kalman, indexes, odds, spread):
            self._walls = [
                wall._replace(family=min(families)) if wall.family in families else wall
                for wall in self._walls
            ]
