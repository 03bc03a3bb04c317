"""Where the robot believes it is, from adding up its own moves."""

from collections.abc import Sequence
from math import degrees, radians

from exmor.geometry import Pose, chord, stepped, wrap
from exmor.robot.drive import DifferentialDrive


class Odometry:
    """A pose that follows the steps which the robot believes it has made."""

    def __init__(self, start: Pose) -> None:
        self.path_length = 0.0
        self.place(start)

    @property
    def pose(self) -> Pose:
        return Pose(self.x, self.y, self.heading)

    def place(self, pose: Pose) -> None:
        self.x, self.y, self.heading = pose.x, pose.y, wrap(pose.heading)
        self._angle = radians(pose.heading)

    def advance(self, ahead: float, left: float, turn: float, way: float) -> None:
        """Add one step. `turn` is in radians, and `way` is the length of its path."""
        self.x, self.y, self._angle = stepped(self.x, self.y, self._angle, ahead, left, turn)
        self.path_length += way
        if turn:
            self.heading = wrap(degrees(self._angle))


class WheelOdometry(Odometry):
    """Odometry that takes its steps from the encoders of two wheels."""

    def __init__(self, drive: DifferentialDrive, start: Pose, encoders: Sequence[int]) -> None:
        super().__init__(start)
        self._advance_per_pulse = drive.pulse / 2
        self._turn_per_pulse = drive.pulse / drive.believed.base
        half = drive.believed.mismatch / 2
        self._left_size, self._right_size = 1 - half, 1 + half
        self._left, self._right = encoders

    def update(self, encoders: Sequence[int]) -> None:
        left = (encoders[0] - self._left) * self._left_size
        right = (encoders[1] - self._right) * self._right_size
        self._left, self._right = encoders
        arc = (left + right) * self._advance_per_pulse
        turn = (right - left) * self._turn_per_pulse
        self.advance(chord(arc, turn), 0.0, turn, abs(arc))
