"""Where the robot believes it is, from its wheel encoders alone."""

from collections.abc import Sequence
from math import degrees, radians

from exmor.geometry import Pose, along_arc, wrap
from exmor.robot.drive import DifferentialDrive


class Odometry:
    def __init__(self, drive: DifferentialDrive, start: Pose, encoders: Sequence[int]) -> None:
        self._advance_per_pulse = drive.pulse / 2
        self._turn_per_pulse = drive.pulse / drive.wheel_base
        self._left, self._right = encoders
        self.path_length = 0.0
        self.place(start)

    @property
    def pose(self) -> Pose:
        return Pose(self.x, self.y, self.heading)

    def place(self, pose: Pose) -> None:
        self.x, self.y, self.heading = pose.x, pose.y, wrap(pose.heading)
        self._angle = radians(pose.heading)

    def update(self, encoders: Sequence[int]) -> None:
        left, right = encoders[0] - self._left, encoders[1] - self._right
        self._left, self._right = encoders
        advance = (left + right) * self._advance_per_pulse
        turn = (right - left) * self._turn_per_pulse
        self.x, self.y, self._angle = along_arc(self.x, self.y, self._angle, advance, turn)
        self.path_length += abs(advance)
        if turn:
            self.heading = wrap(degrees(self._angle))
