"""From raw readings to the named inputs that controllers see."""

from collections.abc import Sequence
from operator import getitem, itemgetter

from exmor.geometry import Pose
from exmor.immutable import Immutable
from exmor.robot.calibration import distance_table
from exmor.robot.interface import Readings
from exmor.robot.odometry import WheelOdometry
from exmor.robot.profile import Profile


class Perception:
    """Keeps `inputs` up to date. It is the same code for a simulated and a real robot."""

    def __init__(self, profile: Profile, start: Pose, first: Readings) -> None:
        self.inputs: dict[str, float] = {}
        self.odometry = WheelOdometry(profile.drive, start, first.encoders)
        self._calibration = _Calibration(profile)
        self._light_inputs = profile.light_inputs
        self._proximity: Sequence[int] = ()
        self.update(first)

    def update(self, readings: Readings) -> None:
        self.readings, inputs, odometry = readings, self.inputs, self.odometry
        if readings.proximity != self._proximity:
            self._proximity = readings.proximity
            self._calibration.to_distances(readings.proximity, inputs)
        odometry.update(readings.encoders)
        inputs["x"] = odometry.x
        inputs["y"] = odometry.y
        inputs["theta"] = odometry.heading
        inputs["t"] = readings.time

    def correct(self, pose: Pose) -> None:
        self.odometry.place(pose)
        self.inputs.update(x=pose.x, y=pose.y, theta=self.odometry.heading)

    def update_light(self, counts: Sequence[int]) -> None:
        self.inputs.update(zip(self._light_inputs, counts, strict=True))


class _Calibration(Immutable):
    def __init__(self, profile: Profile) -> None:
        self._names = [sensor.name for sensor in profile.sensors]
        self._tables = [
            distance_table(s.curve, s.reach, profile.full_scale) for s in profile.sensors
        ]
        # The first member is named twice, so that a side of one sensor gives a tuple too.
        self._sides = [
            (side, itemgetter(members[0], *members)) for side, members in profile.sides.items()
        ]

    def to_distances(self, counts: Sequence[int], inputs: dict[str, float]) -> None:
        inputs.update(zip(self._names, map(getitem, self._tables, counts), strict=True))
        for side, members in self._sides:
            inputs[side] = min(members(inputs))
