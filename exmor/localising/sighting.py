"""From single echoes to pieces of straight wall.

One echo says little. But as the robot drives or turns, a sensor sweeps along a wall, and the line
through its echoes gives that wall's direction and place.
"""

from cmath import rect
from math import copysign, cos, dist, hypot, radians, sin
from statistics import median
from typing import NamedTuple

import numpy as np

from exmor.control import InputValues
from exmor.immutable import Flat
from exmor.robot.profile import Profile

_SHORTEST, _LONGEST = 25.0, 100.0  # mm of wall
_SHORTEST_AT_A_CORNER = 60.0
_MOST_OF = 0.7  # a corner
_FEWEST_ECHOES, _MOST_ECHOES = 7, 60
# A robot that drives and turns by this much is rounding a corner.
_CORNER_WAY, _CORNER_TURN = 15.0, radians(20)
_NEXT_WITHIN, _NEXT_TURN = 250.0, radians(26)  # for two sightings to be of one curve
_STEEPEST, _STEEPEST_ON_AVERAGE = radians(62), radians(52)  # between the sensor and the normal
_USUAL_RANGE = 20.0  # mm
USUAL_SCATTER = 0.65  # mm, of an echo at that range
_LEAST_SCATTER = 0.15  # for what the fit leaves out, such as the beam's true shape
_SCATTERS_KEPT = 21
_MOST_MISFIT = 1.6  # times the scatter
_HEADING_DRIFT = 0.0008  # radians for each square root of a mm
_LEAST_BEND = 1 / 800  # that one sighting can show, per mm
_CLEAR_BEND = 3.0  # standard deviations


class Echo(NamedTuple):
    """A sensor's place and direction, by dead reckoning, and the range that it read."""

    x: float
    y: float
    angle: float
    range: float

    @property
    def point(self) -> complex:
        return complex(self.x + self.range * cos(self.angle), self.y + self.range * sin(self.angle))


class Sighting(NamedTuple):
    """A piece of wall as one sensor saw it. Points are complex numbers, and angles are radians.

    `normal` points into the wall. `bend` is its curvature, or 0 if none shows. The sensor was
    `depth` mm from it, and that grew by `slope` for each mm along it.
    """

    middle: complex
    normal: float
    length: float
    bend: float
    angle_deviation: float
    place_deviation: float
    sensor: int
    depth: float
    slope: float


class Lookout(Flat):
    """Gathers each sensor's echoes, and fits a line whenever a run of them ends."""

    def __init__(self, profile: Profile) -> None:
        self._sensors = profile.sensors
        self._limits = [(s.name, s.trusted_reach) for s in profile.sensors]
        self._runs: dict[int, tuple[Echo, ...]] = {}
        self._earlier: dict[int, tuple[Sighting, ...]] = {}
        self._scatters: list[float] = []

    @property
    def scatter(self) -> float:
        """How noisy the sensors have lately been, in mm at the usual range."""
        return median(self._scatters) if self._scatters else USUAL_SCATTER

    def forget(self) -> None:
        self._runs, self._earlier = {}, {}

    def look(self, inputs: InputValues, x: float, y: float, angle: float) -> list[Sighting]:
        """Take in the readings at this pose, and give the pieces of wall that they complete."""
        ended, c, s = [], cos(angle), sin(angle)
        for index, (name, limit) in enumerate(self._limits):
            if inputs[name] < limit:
                sensor, run = self._sensors[index], self._runs.get(index, ())
                place = x + sensor.x * c - sensor.y * s, y + sensor.x * s + sensor.y * c
                echo = Echo(*place, angle + radians(sensor.facing), inputs[name])
                if run and self._is_complete(index, run, echo):
                    ended.append((index, run))
                    run = ()
                self._runs[index] = (*run, echo)
            elif index in self._runs:
                ended.append((index, self._runs.pop(index)[:-1]))  # the last may be of an edge
        return [self._with_bend(sighting) for each in ended if (sighting := self._fit(*each))]

    def _is_complete(self, sensor: int, run: tuple[Echo, ...], echo: Echo) -> bool:
        is_long = len(run) >= _MOST_ECHOES or dist(run[0][:2], echo[:2]) > _LONGEST
        return is_long or self._rounds_a_corner(sensor, run[0], echo, 1)

    def _rounds_a_corner(self, sensor: int, first: Echo, last: Echo, share: float) -> bool:
        """Whether the robot has turned by that share of a corner, and not just on the spot."""
        turn, place = abs(last.angle - first.angle), self._sensors[sensor]
        way = dist(first[:2], last[:2]) - turn * hypot(place.x, place.y)
        return turn > share * _CORNER_TURN and way > share * _CORNER_WAY

    def _with_bend(self, sighting: Sighting) -> Sighting:
        """The sighting with the bend that shows against those before it. That is the finer test."""
        earlier = self._earlier.get(sighting.sensor, ())
        if earlier and not _is_next_to(earlier[-1], sighting):
            earlier = ()
        for before in earlier:
            chord, turn = sighting.middle - before.middle, sighting.normal - before.normal
            way = copysign(abs(chord), (chord * rect(1, -sighting.normal)).imag)
            drift = _HEADING_DRIFT * self.scatter / USUAL_SCATTER * abs(way) ** 0.5
            noise = hypot(sighting.angle_deviation, before.angle_deviation, drift)
            if abs(way) > _SHORTEST and abs(turn) > _CLEAR_BEND * noise:
                sighting = sighting._replace(bend=turn / way)
        self._earlier[sighting.sensor] = (*earlier[-2:], sighting)
        return sighting

    def _fit(self, sensor: int, run: tuple[Echo, ...]) -> Sighting | None:
        """The line that explains these echoes best, by least squares; None if no line does."""
        if len(run) < _FEWEST_ECHOES or abs(chord := run[-1].point - run[0].point) < _SHORTEST:
            return None
        if abs(chord) < _SHORTEST_AT_A_CORNER and self._rounds_a_corner(
            sensor, run[0], run[-1], _MOST_OF
        ):
            return None  # it may be all corner, or a small round thing
        x, y, angles, ranges = np.array(run).T
        across = (np.angle(chord) - angles.mean()) % np.pi - np.pi / 2
        if abs(across) > _STEEPEST_ON_AVERAGE:
            return None
        normal, half_beam = angles.mean() + across, radians(self._sensors[sensor].beam_width) / 2
        # An echo is the noisier, the further it comes from.
        weights = (np.maximum(ranges, _USUAL_RANGE / 2) / _USUAL_RANGE) ** -3
        weights *= np.abs(angles - normal) < _STEEPEST
        if (count := np.count_nonzero(weights)) < _FEWEST_ECHOES:
            return None
        for _ in range(3):
            # It comes from the nearest part of the wall that lies within the beam.
            rays = np.clip(normal, angles - half_beam, angles + half_beam)
            points = x + 1j * y + ranges * np.exp(1j * rays)
            middle = weights @ points / weights.sum()
            seen = (points - middle) * np.exp(-1j * normal)
            along, leverage = seen.imag, weights @ seen.imag**2
            tilt = weights @ (along * seen.real) / leverage
            normal -= tilt
        misfits = (seen.real - tilt * along) * np.sqrt(weights)
        # Neighbours share any bend in the wall, so their differences are the noise alone.
        steps = np.diff(misfits[weights > 0])
        self._scatters = [*self._scatters[1 - _SCATTERS_KEPT :], np.sqrt(np.mean(steps**2) / 2)]
        scatter, length = hypot(self.scatter, _LEAST_SCATTER), np.ptp(along[weights > 0])
        bow = (along**2 - leverage / weights.sum()) * np.sqrt(weights) / 2
        bend, bend_deviation = bow @ misfits / (bow @ bow), scatter / np.sqrt(bow @ bow)
        left_over = misfits - bend * bow
        if length < _SHORTEST or left_over @ left_over > count * (_MOST_MISFIT * scatter) ** 2:
            return None
        depths = ranges * np.cos(rays - normal)
        return Sighting(
            complex(middle),
            float(normal),
            float(length),
            -float(bend) if abs(bend) > max(_LEAST_BEND, _CLEAR_BEND * bend_deviation) else 0.0,
            scatter / float(np.sqrt(leverage)),
            scatter / float(np.sqrt(weights.sum())),
            sensor,
            float(weights @ depths / weights.sum()),
            float(weights @ (along * depths) / leverage),
        )


def _is_next_to(before: Sighting, sighting: Sighting) -> bool:
    is_near = abs(sighting.middle - before.middle) < _NEXT_WITHIN
    return is_near and abs(sighting.normal - before.normal) < _NEXT_TURN
