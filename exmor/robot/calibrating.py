"""Measures each sensor's curve. The robot starts with its front against a wall.

It backs away in stages. At each it turns once round, so that every sensor gets to face the wall at
a distance that odometry knows. What a sensor reads while it faces away is its floor.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import cos, radians
from statistics import fmean, pstdev

from exmor.control import InputValues
from exmor.geometry import wrap
from exmor.robot.calibration import Curve
from exmor.robot.interface import Hardware
from exmor.robot.pilot import Pilot
from exmor.robot.profile import TRUSTED_SHARE, Profile, ProximitySensor
from exmor.text.diagnostics import ExmorError, error, listing

GAPS = (2, 5, 9, 14, 20, 27, 36)  # mm between the body and the wall
INSTRUCTIONS = (
    "Put the robot down with its front squarely against a light wall, and nothing else within "
    "20 cm. It will back away in steps, and turn round at each. That takes about a minute."
)
UNCALIBRATED = (
    "Nearly every sensor sees an obstacle. If the robot stands free, its profile does not fit: "
    "calibrate it, and if it is a Khepera II, choose the robot khepera2."
)

_FACING, _AWAY = 15.0, 110.0  # degrees from the wall's direction
_LEAST_ECHO = 0.15  # of the full scale, for a wall that is nearly touched
_SATURATED = 0.99  # of the full scale
_DEVIATIONS_OF_AN_ECHO = 3.5


@dataclass(frozen=True)
class Fit:
    """A sensor with its measured curve. `scatter` is its deviation in free space, in counts."""

    sensor: ProximitySensor
    scatter: float


class Calibration:
    """Drives the robot through the measurements, and fits a curve to each sensor.

    `report` is told the share done at each tick, and may raise to give up.
    """

    def __init__(self, robot: Hardware, profile: Profile, report: Callable[[float], None]) -> None:
        self._profile, self._report = profile, report
        self._pilot, self._stage = Pilot(robot, profile, self._take_readings), 0
        self._echoes: list[list[tuple[float, int]]] = [[] for _ in profile.sensors]
        self._floors: list[list[int]] = [[] for _ in profile.sensors]

    def run(self) -> list[Fit]:
        for stage, gap in enumerate(GAPS):
            self._stage = stage
            self._pilot.back_away(gap)
            # There and back, so that no cable is wound up and the errors of turning cancel.
            self._pilot.turn_to(0 if stage % 2 else 360)
            if stage == 0:
                self._check_for_wall()
        self._pilot.stop()
        samples = zip(self._profile.sensors, self._echoes, self._floors, strict=True)
        return [_fit(*each, self._profile.full_scale) for each in samples]

    def _take_readings(self) -> None:
        wound = max(0.0, min(1.0, self._pilot.turned / 360))
        self._report((self._stage + (1 - wound if self._stage % 2 else wound)) / len(GAPS))
        pose, proximity = self._pilot.odometry.pose, self._pilot.readings.proximity
        for index, sensor in enumerate(self._profile.sensors):
            counts, askew = proximity[index], abs(wrap(pose.heading + sensor.facing))
            if askew > _AWAY:
                self._floors[index].append(counts)
            elif askew < _FACING:
                slant = max(cos(radians(pose.heading + ray)) for ray in sensor.rays)
                distance = max(0.0, -pose.to_world(sensor.x, sensor.y)[0] / slant)
                self._echoes[index].append((distance, counts))

    def _check_for_wall(self) -> None:
        least, sensors = _LEAST_ECHO * self._profile.full_scale, self._profile.sensors
        blind = [
            sensor.name
            for sensor, echoes, floors in zip(sensors, self._echoes, self._floors, strict=True)
            if max((counts for _, counts in echoes), default=0) - min(floors, default=0) < least
        ]
        if len(blind) == len(sensors):
            hint = "Put its front squarely against a light wall, with nothing else within 20 cm."
            raise ExmorError(error("The robot saw no wall.", hint))
        if blind:
            message = f"The wall was not seen by {listing(blind, 'and')}."
            raise ExmorError(error(message, "Clean the sensors, and check the robot's profile."))


def is_boxed_in(profile: Profile, inputs: InputValues) -> bool:
    """Whether nearly every sensor sees an obstacle.

    It seems so to a robot whose sensors read higher in free space than its profile says.
    """
    seeing = sum(inputs[sensor.name] < sensor.trusted_reach for sensor in profile.sensors)
    return seeing >= max(1, len(profile.sensors) - 1)


def calibrated(profile: Profile, fits: list[Fit], name: str) -> Profile:
    """A copy of the profile with the measured sensors and a new name."""
    description = f"{profile.name}, with a measured curve for each sensor."
    return replace(
        profile, name=name, description=description, sensors=tuple(f.sensor for f in fits)
    )


def _fit(
    sensor: ProximitySensor, echoes: list[tuple[float, int]], floors: list[int], full_scale: int
) -> Fit:
    import numpy as np
    from scipy.optimize import least_squares

    floor, scatter = fmean(floors), pstdev(floors)
    unsaturated = [echo for echo in echoes if echo[1] < _SATURATED * full_scale]
    if len(unsaturated) < len(GAPS):
        message = f"Sensor {sensor.name} reads its highest value at every distance."
        raise ExmorError(error(message, "Keep sunlight and lamps away from the robot."))
    distances, counts = np.array(unsaturated).T

    def misses(shape: list[float]) -> object:
        expected = floor + shape[0] / (1 + (distances / shape[1]) ** shape[2])
        return np.log(expected + 20) - np.log(counts + 20)  # errors grow with the reading

    limits = [10, 0.5, 0.5], [20 * full_scale, 100, 6]
    shape = least_squares(misses, [full_scale, 5, 2], bounds=limits, x_scale="jac").x.tolist()
    curve = Curve(round(floor, 1), round(shape[0]), round(shape[1], 2), round(shape[2], 3))
    trusted = min(
        TRUSTED_SHARE * sensor.reach, curve.distance(floor + _DEVIATIONS_OF_AN_ECHO * scatter)
    )
    return Fit(replace(sensor, curve=curve, trusted_reach=round(trusted, 1)), scatter)
