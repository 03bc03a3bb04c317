"""Measures each sensor's curve. The robot starts with its front against a wall.

It backs away in stages. At each it turns once round, so that every sensor gets to face the wall at
a distance that odometry knows. What a sensor reads while it faces away is its floor.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import copysign, cos, radians
from statistics import fmean, pstdev

from exmor.control import InputValues
from exmor.geometry import Pose, wrap
from exmor.robot.calibration import Curve
from exmor.robot.drive import Throttle
from exmor.robot.interface import Hardware
from exmor.robot.odometry import WheelOdometry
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

_TICK = 0.05  # seconds
_BACKING_SPEED, _TURN_RATE = 16.0, 70.0  # mm/s, deg/s
_SLOW_WITHIN, _DONE_WITHIN = 15, 2  # degrees from the end of a turn
_SECONDS_PER_MOVE = 15.0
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
        self._robot, self._profile, self._report = robot, profile, report
        self._throttle = Throttle(profile.drive, {})
        self._readings = robot.sense()
        start = Pose(-profile.radius, 0, 0)  # the wall is the line x = 0
        self._odometry = WheelOdometry(profile.drive, start, self._readings.encoders)
        self._turned = 0.0
        self._echoes: list[list[tuple[float, int]]] = [[] for _ in profile.sensors]
        self._floors: list[list[int]] = [[] for _ in profile.sensors]

    def run(self) -> list[Fit]:
        for stage, gap in enumerate(GAPS):
            self._back_away(gap, stage)
            # There and back, so that no cable is wound up and the errors of turning cancel.
            self._turn_to(0 if stage % 2 else 360, stage)
            if stage == 0:
                self._check_for_wall()
        self._robot.drive((0, 0))
        samples = zip(self._profile.sensors, self._echoes, self._floors, strict=True)
        return [_fit(*each, self._profile.full_scale) for each in samples]

    def _back_away(self, gap: float, stage: int) -> None:
        began = self._readings.time
        while -self._odometry.x - self._profile.radius < gap:
            self._tick(-_BACKING_SPEED, 0, began, stage)

    def _turn_to(self, angle: float, stage: int) -> None:
        began, way = self._readings.time, copysign(1, angle - self._turned)
        while (left := way * (angle - self._turned)) > _DONE_WITHIN:
            rate = _TURN_RATE if left > _SLOW_WITHIN else _TURN_RATE / 3
            self._tick(0, way * rate, began, stage + max(0, 1 - left / 360))

    def _tick(self, v: float, phi: float, began: float, stages_done: float) -> None:
        self._report(stages_done / len(GAPS))
        if self._readings.time - began > _SECONDS_PER_MOVE:
            hint = "Check that it stands on its wheels, with 20 cm of free floor around it."
            raise ExmorError(error("The robot does not move as it is told to.", hint))
        self._robot.drive(self._throttle.steps({"v": v, "phi": phi}))
        self._robot.wait(_TICK)
        self._readings, before = self._robot.sense(), self._odometry.heading
        self._odometry.update(self._readings.encoders)
        self._turned += wrap(self._odometry.heading - before)
        pose = self._odometry.pose
        for index, sensor in enumerate(self._profile.sensors):
            counts, askew = self._readings.proximity[index], abs(wrap(pose.heading + sensor.facing))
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
