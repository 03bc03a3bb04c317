"""Measures the wheels. The robot follows a straight wall, there and back, a number of times.

The wall never turns. So if it seems to turn from one pass to the next, the odometry is wrong:

    seeming turn = way driven * an error per mm + angle turned * an error per degree

The first error comes from unequal wheels, and the second from the wheel base. The robot turns round
to the left as often as to the right, which tells the two apart.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from math import atan, cos, degrees, radians, sin
from statistics import fmean, linear_regression, pstdev
from typing import NamedTuple

from exmor.geometry import Pose
from exmor.robot.drive import Wheels
from exmor.robot.interface import Hardware
from exmor.robot.pilot import Pilot
from exmor.robot.profile import Profile, ProximitySensor
from exmor.text.diagnostics import ExmorError, error

WHEEL_INSTRUCTIONS = (
    "Put the robot down with its front squarely against the middle of a straight, light wall. The "
    "wall must be 60 cm long, with nothing else within 20 cm. The robot will drive up and down "
    "along it. That takes about two minutes."
)

# At the ends of the passes, in degrees. They wind up a cable by one turn at most.
_TURNS = (180, 180, -180, -180, 180, 180, -180, -180)
_PASS, _SETTLING = 400.0, 60.0  # mm; the first part of a pass only finds the distance to the wall
_SPEED = 40.0  # mm/s
_KEPT_DISTANCE, _IN_THE_WAY, _OUT_OF_SIGHT = 14.0, 11.0, 40.0  # mm from a sensor
_DEGREES_PER_MM, _STEEPEST, _STEERING = 3.0, 30.0, 6.0  # the last is deg/s for each degree
_AHEAD, _SIDEWAYS = 30.0, 20.0  # degrees by which a sensor may look past that direction
_MOST_ROUGHNESS = 1.2  # mm, as the deviation of a pass's echoes from their line
_AVERAGED = 10  # echoes, so that a noisy sensor does not seem a rough wall
_MOST_UNEXPLAINED = 1.8  # degrees, from one pass to the next
_MOST_MISMATCH, _MOST_BASE_ERROR = 0.02, 0.05  # shares

_PLACING = "Put its front squarely against the middle of a straight, light wall of 60 cm."


class _Pass(NamedTuple):
    """What the odometry said in the middle of one pass. Angles count whole turns."""

    way: float
    turned: float
    wall: float  # the heading that would have been parallel to it


class WheelCalibration:
    """Drives the robot along the wall, and works out its wheels.

    `report` is told the share done at each tick, and may raise to give up.
    """

    def __init__(self, robot: Hardware, profile: Profile, report: Callable[[float], None]) -> None:
        # An earlier result is set aside, so that it cannot bend this one.
        self._profile = replace(profile, drive=replace(profile.drive, measured=None))
        self._left, self._right = _looking(profile, 90), _looking(profile, -90)
        self._front = [sensor for sensor in profile.sensors if abs(sensor.facing) <= _AHEAD]
        whole = (len(_TURNS) + 0.5) * _PASS
        self._pilot = Pilot(robot, self._profile, lambda: report(min(1.0, self._way / whole)))

    def run(self) -> Wheels:
        if not self._is_blocked():
            raise ExmorError(error("The robot saw no wall.", _PLACING))
        pilot = self._pilot
        pilot.back_away(_KEPT_DISTANCE - (self._profile.radius - abs(self._left.y)))
        passes = [self._follow(self._left, -90, _PASS / 2)]
        for number, turn in enumerate(_TURNS):
            sensor = self._left if number % 2 else self._right
            passes.append(self._follow(sensor, passes[-1].wall + turn, _PASS))
        pilot.stop()
        return _fit(passes, self._profile.drive.wheel_base)

    @property
    def _way(self) -> float:
        return self._pilot.odometry.path_length

    def _distance(self, sensor: ProximitySensor) -> float:
        counts = self._pilot.readings.proximity[self._profile.sensors.index(sensor)]
        return min(sensor.reach, sensor.curve.distance(counts))

    def _is_blocked(self) -> bool:
        return any(self._distance(sensor) < _IN_THE_WAY for sensor in self._front)

    def _follow(self, sensor: ProximitySensor, heading: float, length: float) -> _Pass:
        """Follow the wall, which should run along `heading`, and measure how it does run.

        The reading is held steady, so it matters little whether the sensor's curve is right.
        """
        pilot, side = self._pilot, 1 if sensor is self._left else -1
        pilot.turn_to(heading)
        began, start = pilot.readings.time, self._way
        frame = Pose(pilot.odometry.x, pilot.odometry.y, heading)
        echoes, ways, turns = [], [], []
        while self._way - start < length:
            distance = self._distance(sensor)
            self._check_the_way(sensor)
            if self._way - start > _SETTLING:
                facing = radians(sensor.facing)
                echo = sensor.x + distance * cos(facing), sensor.y + distance * sin(facing)
                echoes.append(frame.from_world(pilot.odometry.pose.to_world(*echo)))
                ways.append(self._way)
                turns.append(pilot.turned)
            slant = max(-_STEEPEST, min(_STEEPEST, _DEGREES_PER_MM * (distance - _KEPT_DISTANCE)))
            pilot.tick(_SPEED, _STEERING * (heading + side * slant - pilot.turned), began)
        return _Pass(fmean(ways), fmean(turns), heading + _direction(echoes))

    def _check_the_way(self, side: ProximitySensor) -> None:
        if self._is_blocked():
            hint = "Clear the floor along the wall, for 30 cm to each side of the robot."
            raise ExmorError(error("Something is in the robot's way.", hint))
        if self._distance(side) >= min(_OUT_OF_SIGHT, side.trusted_reach):
            hint = f"{_PLACING} If it was so, calibrate the sensors first."
            raise ExmorError(error("The robot lost the wall.", hint))


def with_wheels(profile: Profile, wheels: Wheels, name: str) -> Profile:
    """A copy of the profile with the measured wheels and a new name."""
    drive = replace(profile.drive, measured=wheels)
    return replace(profile, name=name, description="Its wheels are measured.", drive=drive)


def wheels_in_words(wheels: Wheels) -> str:
    larger, smaller = ("right", "left") if wheels.mismatch > 0 else ("left", "right")
    return (
        f"The {larger} wheel is {100 * abs(wheels.mismatch):.2f} % larger than the {smaller}. "
        f"The wheels are {wheels.base:.2f} mm apart."
    )


def _looking(profile: Profile, facing: float) -> ProximitySensor:
    """The sensor that looks most nearly that way."""
    fitting = [each for each in profile.sensors if abs(each.facing - facing) <= _SIDEWAYS]
    if not fitting or all(abs(each.facing) > _AHEAD for each in profile.sensors):
        message = f'The robot "{profile.name}" cannot follow a wall to measure its wheels.'
        raise ExmorError(error(message, "It needs a sensor ahead, and one to each side."))
    return min(fitting, key=lambda each: abs(each.facing - facing))


def _direction(echoes: list[tuple[float, float]]) -> float:
    """The angle of the line through the echoes, in degrees."""
    slope, _ = linear_regression(*zip(*echoes, strict=True))
    offsets = [aside - slope * ahead for ahead, aside in echoes]
    starts = range(max(1, len(offsets) - _AVERAGED))
    if pstdev(fmean(offsets[start : start + _AVERAGED]) for start in starts) > _MOST_ROUGHNESS:
        hint = "Use a flat wall of one colour, and let nothing touch the robot or pull its cable."
        raise ExmorError(error("The wall is not straight, or the robot was bumped.", hint))
    return degrees(atan(slope))


def _fit(passes: list[_Pass], wheel_base: float) -> Wheels:
    import numpy as np

    moves = np.array([(b.way - a.way, b.turned - a.turned) for a, b in pairwise(passes)])
    seeming = np.diff([each.wall for each in passes]) - _TURNS
    errors = np.linalg.lstsq(moves, seeming, rcond=None)[0]
    if np.abs(seeming - moves @ errors).max() > _MOST_UNEXPLAINED:
        hint = "Wipe the wheels, let nothing touch the robot or pull its cable, and try again."
        raise ExmorError(error("The robot was bumped, or its wheels slipped.", hint))
    per_mm, per_degree = errors.tolist()
    # An odometry that turns too far has too narrow a base. One that misses a curve to the left
    # sees the wall turn to the right.
    base = wheel_base / (1 - per_degree)
    wheels = Wheels(round(-radians(per_mm) * base, 5), round(base, 2))
    if abs(wheels.mismatch) > _MOST_MISMATCH or abs(base / wheel_base - 1) > _MOST_BASE_ERROR:
        message = f"This result is too far from the profile to be true. {wheels_in_words(wheels)}"
        raise ExmorError(error(message, "Check the tyres, and that you chose the right robot."))
    return wheels
