"""Where the robot is, by an extended Kalman filter over its pose, its own errors and the walls.

It goes round three steps.

1. Predict. The wheels say how the robot has moved, and the pose grows less sure (`_predict`).
2. Sight. A run of echoes gives a piece of straight wall (`sighting.py`).
3. Correct. If that wall is known, the difference between the two is shared out among all that could
   have caused it: the pose, the wheels, the sensor, the wall and the past (`walls.py`).
"""

from cmath import rect
from math import cos, degrees, dist, hypot, radians, remainder, sin, sqrt, tau
from statistics import fmean

import numpy as np

from exmor.control import InputValues
from exmor.geometry import Pose, stepped, wrap
from exmor.immutable import Flat
from exmor.localising.kalman import POSE, KalmanFilter, Numbers
from exmor.localising.path import Leg, Path
from exmor.localising.sighting import USUAL_SCATTER, Lookout, Sighting
from exmor.localising.walls import Finding, Walls
from exmor.robot.profile import Profile

# After the pose, the state holds shares: by which the right wheel is the larger, by which turns are
# greater than they seem, and by which each sensor reads too far. The walls come last.
_MISMATCH, _TURN_ERROR, _FIRST_SENSOR = 3, 4, 5
_MISMATCH_DEVIATION, _TURN_DEVIATION, _SENSOR_DEVIATION = 0.0015, 0.003, 0.12
_SCALES = 0.7, 1.4  # the least and the most that it believes of a sensor
_SLIP = 0.01  # the deviation of a wheel's way in one tick, as a share
_FLAWLESS_SCATTER = 0.3  # of the usual; only a simulated robot with no noise has less
_FLAWLESS_ROUGHNESS = 0.05
_LEG = 400.0  # mm between the poses that the filter remembers
_MOST_TICKS_A_LEG = 600
_MOST_LEGS = 80  # that can still be bent
_JOLT = 15.0, 15.0, radians(3)  # what a bump may have done to the pose
_SURPRISES_FOR_A_JOLT, _JOLTS_UNTIL_LOST = 2, 3
_LEFT_BY_A_CURVE = 0.8  # the share of the unaided way that still counts after a match on a curve
_DOUBLES_UNTIL_LOST = 3  # sightings that draw a known wall a second time
_SIGHTINGS_TO_SETTLE = 8  # until it knows how noisy the sensors are
_STRAY_AFTER_A_METRE = 11.0  # mm, by the usual slip
_STRIDE = 5.0  # mm, of a usual tick
_MOST_MAP_DEVIATION = 11.0  # mm; beyond that it says that it is not sure of its place
_WORSE_IF_BENT = 1.7  # along a curve, the filter is surer than it should be

LOST = "it lost its place on the way, so its map cannot be trusted"


class Localiser(Flat):
    """Corrects the robot's pose from its readings alone.

    `revision` adds up how far its path has been moved,
    in mm, for those who have drawn something along it.
    """

    def __init__(self, profile: Profile, pose: Pose, time: float) -> None:
        sensors = len(profile.sensors)
        self.kalman = KalmanFilter(
            [pose.x, pose.y, radians(pose.heading), *[0] * (2 + sensors)],
            [0, 0, 0, _MISMATCH_DEVIATION, _TURN_DEVIATION, *[_SENSOR_DEVIATION] * sensors],
        )
        self.kalman.remember_pose()
        self.walls = Walls(self.kalman, _FIRST_SENSOR)
        self.pose = pose
        self.revision = 0.0
        self.unaided = 0.0  # mm driven since it last knew a wall again
        self.sensor_scales = [1.0] * sensors  # that make each sensor read true
        self.roughness = 1.0  # how many times noisier than usual the robot is
        self._wheel_base = profile.drive.wheel_base
        self._is_calibrated = profile.drive.measured is not None  # and perhaps on another robot
        self._lookout, self._path = Lookout(profile), Path()
        self._sightings = self._surprises = self._jolts = 0
        self.mismatch = self._turn_error = 0.0
        # Dead reckoning has a frame of its own, in which the pose never jumps.
        self._rows = [(time, 0.0, 0.0, 0.0)]
        self._predicted = 0  # the last of these rows that the filter has taken in
        self._leg_length = 0.0
        self._estimate = pose.x, pose.y, radians(pose.heading)

    @property
    def doubt(self) -> float:
        """About how far it has strayed, in mm, since it last knew a wall again."""
        return _STRAY_AFTER_A_METRE * self.roughness * sqrt((self.unaided / 1000) ** 3)

    @property
    def is_lost(self) -> bool:
        """Whether walls have too often turned up where they cannot be."""
        return self._jolts >= _JOLTS_UNTIL_LOST or self.walls.doubled >= _DOUBLES_UNTIL_LOST

    @property
    def spread(self) -> Numbers:
        """The covariance of x and y, in square mm, with the way since the last sighting."""
        return self.kalman.covariance[:2, :2] + np.eye(2) * self.doubt**2

    def map_deviation(self) -> float:
        """How far its walls may well be from where it has them, in mm."""
        pieces = self.walls.pieces()
        lengths = [dist(piece.start, piece.end) for piece in pieces]
        variances = [
            (each.deviation * (_WORSE_IF_BENT if each.is_bent else 1)) ** 2 for each in pieces
        ]
        return sqrt(fmean(variances, lengths)) if pieces else 0.0

    def trouble(self) -> str:
        """Why its map cannot be trusted, or nothing."""
        if self.is_lost:
            return LOST
        if (deviation := self.map_deviation()) > _MOST_MAP_DEVIATION:
            return (
                "it is not sure of its place, so the walls on its map may be "
                f"{2 * deviation:.0f} mm off"
            )
        return ""

    def follow(self, before: Pose, inputs: InputValues) -> None:
        """Take in one tick, in which the odometry went from `before` to the pose in `inputs`."""
        turn = radians(wrap(inputs["theta"] - before.heading))
        middle = radians(before.heading) + turn / 2
        way = (inputs["x"] - before.x) * cos(middle) + (inputs["y"] - before.y) * sin(middle)
        turn += turn * self._turn_error + way * self.mismatch / self._wheel_base
        self._estimate = stepped(*self._estimate, way, 0, turn)
        here = stepped(*self._rows[-1][1:], way, 0, turn)
        self._rows.append((inputs["t"], *here))
        self.unaided += abs(way)
        self._leg_length += abs(way) + abs(turn) * self._wheel_base / 2
        if way or turn:
            for sighting in self._lookout.look(inputs, *here):
                self._correct(sighting)
        if self._leg_length > _LEG or len(self._rows) > _MOST_TICKS_A_LEG:
            self._end_leg()
        x, y, angle = self._estimate
        self.pose = Pose(x, y, wrap(degrees(angle)))

    def place(self, pose: Pose) -> None:
        """Go on from a pose that is known for certain, as the robot was put down there."""
        self._end_leg()
        angle = self._estimate[2] + remainder(radians(pose.heading) - self._estimate[2], tau)
        self.kalman.move(np.array([pose.x, pose.y, angle]), np.zeros((3, 3)), np.zeros((3, 3)))
        self._take_estimate()
        self._rows.append(self._rows[-1])
        self._end_leg()
        self._lookout.forget()
        self.pose = pose

    def path(self) -> Numbers:
        """Time, x, y and heading in radians for each tick, by all that is known now."""
        poses = np.vstack([self.kalman.past, self._estimate])
        return self._path.rows(poses, Leg(np.array(self._rows)))

    def _predict(self) -> None:
        """Move the filter on by the ticks since its last prediction."""
        _, x, y, angles = np.array(self._rows[self._predicted :]).T
        self._predicted = len(self._rows) - 1
        to_world = rect(1, self._estimate[2] - angles[-1])
        places = (x + 1j * y) * to_world
        steps, turns = np.diff(places), np.diff(angles)
        ways = (steps / to_world * np.exp(-1j * angles[1:])).real
        # A wrong turn anywhere swings all the rest of the way round that place.
        arms = 1j * (places[-1] - places)
        swings = np.array([arms.real, arms.imag, np.ones(len(arms))])
        slopes = np.eye(3, _FIRST_SENSOR)
        slopes[:, 2] = swings[:, 0]
        slopes[:, _MISMATCH] = swings[:, 1:] @ ways / self._wheel_base
        slopes[:, _TURN_ERROR] = swings[:, 1:] @ turns
        slip = _SLIP * self.roughness
        turn_variances = slip**2 * (2 * (ways / self._wheel_base) ** 2 + turns**2 / 2)
        strides = np.array([steps.real, steps.imag, np.zeros(len(steps))]) * slip
        noise = swings[:, 1:] * turn_variances @ swings[:, 1:].T + strides @ strides.T / 2
        self.kalman.move(np.array(self._estimate), slopes, noise)

    def _correct(self, sighting: Sighting) -> None:
        self._predict()
        self._judge_roughness()
        past, (x, y, angle) = self.kalman.past, self._estimate
        _, then_x, then_y, then = self._rows[-1]
        middle = (sighting.middle - complex(then_x, then_y)) * rect(1, angle - then) + complex(x, y)
        # The wheels slipped while the echoes were gathered, too.
        blur = _SLIP * self.roughness * (_STRIDE * sighting.length) ** 0.5 / self._wheel_base
        sighting = sighting._replace(
            middle=middle,
            normal=sighting.normal + angle - then,
            angle_deviation=hypot(sighting.angle_deviation, blur),
        )
        finding = self.walls.take(sighting)
        self._surprises += finding is Finding.SURPRISE
        if finding is Finding.KNOWN:
            self.unaided, self._surprises = 0.0, 0
        elif finding is Finding.CURVE:
            self.unaided *= _LEFT_BY_A_CURVE
        if self._surprises >= _SURPRISES_FOR_A_JOLT:
            self._jolts, self._surprises = self._jolts + 1, 0
            self.kalman.move(self.kalman.state[POSE], np.eye(3), np.diag(np.square(_JOLT)))
        self._take_estimate()
        shifts = np.abs(self.kalman.past - past)[:, :2]
        self.revision += max(shifts.max(), hypot(self._estimate[0] - x, self._estimate[1] - y))

    def _judge_roughness(self) -> None:
        """Take the wheels to be as much worse than usual as the sensors are."""
        share = self._lookout.scatter / USUAL_SCATTER
        is_flawless = share < _FLAWLESS_SCATTER and not self._is_calibrated
        roughness = _FLAWLESS_ROUGHNESS if is_flawless else max(1.0, share)
        self._sightings += 1
        if self._sightings <= _SIGHTINGS_TO_SETTLE:  # all errors so far went by the old guess
            self.kalman.scale_errors(roughness / self.roughness)
        self.roughness = roughness

    def _take_estimate(self) -> None:
        x, y, angle, self.mismatch, self._turn_error = self.kalman.state[:_FIRST_SENSOR].tolist()
        self._estimate = x, y, angle
        errors = self.kalman.state[_FIRST_SENSOR:][: len(self.sensor_scales)]
        self.sensor_scales = np.clip(1 - errors, *_SCALES).tolist()

    def _end_leg(self) -> None:
        self._predict()
        self.kalman.remember_pose()
        self._path.legs.append(Leg(np.array(self._rows)))
        self._rows, self._predicted, self._leg_length = self._rows[-1:], 0, 0.0
        if len(self._path.legs) > _MOST_LEGS:
            self._path.settle_oldest(self.kalman.past)
            self.kalman.forget_oldest_pose()
