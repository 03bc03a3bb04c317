"""The walls that the robot knows, and which of them a sighting is of."""

from cmath import rect
from enum import Enum, auto
from math import hypot, pi, radians, remainder, tau

import numpy as np

from exmor.immutable import Flat
from exmor.localising.kalman import KalmanFilter, Measurement
from exmor.localising.sighting import Sighting
from exmor.localising.squaring import (
    ANY_ANGLE,
    NEARLY_SQUARE,
    ODDS_AT_A_CORNER,
    ODDS_FOR_EACH_TIE,
    ODDS_OF_A_ROOM,
    square_up,
)
from exmor.localising.wall import BESIDE, LONG, ON_A_CURVE, Piece, Wall

_MOST_WALLS = 70  # beyond that the shortest is forgotten, which bounds the work
_DENSITY_OF_CHANCE = 1 / (tau * 1000)  # of a sighting that is of no known wall, per radian and mm
# The odds that a sighting is of a wall: next to a known part of it, and elsewhere in line with it.
_ODDS_BESIDE, _ODDS_IN_LINE = 1.0, 0.05
_ODDS_TO_MATCH, _ODDS_TO_BE_NEW = 3.0, 0.02
_LOOSEST_ANGLE, _LOOSEST_PLACE = radians(25), 250.0  # not worth testing beyond
_NO_ROOM_BETWEEN = 55.0  # mm
_DOUBLED_FROM, _DOUBLED_UP_TO = 20.0, 70.0  # mm between two drawings of one wall
_AT_A_CORNER = 220.0  # mm between the last sightings of two walls


class Finding(Enum):
    """What a sighting turned out to be."""

    KNOWN = auto()
    CURVE = auto()  # a known one, which tells little of the heading
    NEW = auto()
    UNCLEAR = auto()
    SURPRISE = auto()  # it lies where only a known wall can, but does not fit that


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
            if any(each < _NO_ROOM_BETWEEN for each in self._distances_to_walls(sighting, BESIDE)):
                return Finding.SURPRISE
            if odds > _ODDS_TO_BE_NEW:
                return Finding.UNCLEAR
            index = self._add(sighting)
        others = self._distances_to_walls(sighting, 0, index)
        self.doubled += any(_DOUBLED_FROM < each < _DOUBLED_UP_TO for each in others)
        wall, along = self._walls[index], self._place_on(index, sighting.middle).imag
        self._kalman.update(self._measure(index, sighting, is_new=is_new))
        if is_new or not wall.bend_with(sighting):
            wall = wall.with_part(along - sighting.length / 2, along + sighting.length / 2)
        self._walls[index] = wall._replace(last_seen=sighting.middle)
        if index not in self._latest:
            self._square_up()
            self._latest = [*self._latest[-2:], index]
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
            is_beside = gap < BESIDE + sighting.length / 2
            # A curve cannot be drawn on beyond what was seen of it.
            is_curved = wall.bend_with(sighting)
            if abs(place.real) < _LOOSEST_PLACE and (gap < ON_A_CURVE or not is_curved):
                odds = _ODDS_BESIDE if is_beside else _ODDS_IN_LINE * min(1, wall.length / LONG)
                likelihood = self._kalman.likelihood(self._measure(index, sighting))
                found.append((odds * likelihood / _DENSITY_OF_CHANCE, index))
        return found

    def _measure(self, index: int, sighting: Sighting, *, is_new: bool = False) -> Measurement:
        unknowns = [0, 1, 2, self._first_sensor + sighting.sensor, *self._kalman.landmark(index)]
        state = self._kalman.state[unknowns].tolist()
        errors, deviations, slopes = self._walls[index].compare(sighting, state, is_new=is_new)
        return Measurement(errors, deviations**2, unknowns, slopes)

    def _distances_to_walls(self, sighting: Sighting, margin: float, but: int = -1) -> list[float]:
        """How far it lies before or behind each wall that runs past it by more than `margin`."""
        places = [
            (i, self._place_on(i, sighting.middle))
            for i in self._facing_alike(sighting)
            if i != but
        ]
        return [abs(at.real) for i, at in places if self._walls[i].gap_to(at.imag) < -margin]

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
