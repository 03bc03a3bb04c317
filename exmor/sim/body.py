"""A round body on two wheels: motors that lag, wheels that slip, and walls that stop it."""

from collections.abc import Sequence
from math import ceil, degrees, exp, radians, trunc

from exmor.geometry import Pose, along_arc, wrap
from exmor.robot.profile import Profile
from exmor.sim.noise import WHEEL_BASE, WHEEL_DIAMETERS, WHEEL_SLIP, NoiseSource
from exmor.sim.walls import Walls

_SMALLEST_STRIDE = 0.05  # mm; how exactly a contact is found
_ROUNDING = 1e-9  # mm; an overlap this small is arithmetic, not contact
_FREE_AGAIN = 1.0  # mm from the wall, after which touching it is a new collision


class Body:
    def __init__(self, profile: Profile, start: Pose, walls: Walls, noise: NoiseSource) -> None:
        self.collisions = 0
        self.path_length = 0.0
        self._drive = profile.drive
        self._radius = profile.radius
        self._walls = walls
        self._noise = noise
        self._wheel_base = profile.drive.wheel_base * noise.factor(WHEEL_BASE)
        mismatch = noise.factor(WHEEL_DIAMETERS) - 1
        self._left_size, self._right_size = 1 - mismatch / 2, 1 + mismatch / 2
        self._left_target = self._right_target = 0.0
        self._left_rolled = self._right_rolled = 0.0
        self.place(start)

    @property
    def pose(self) -> Pose:
        return Pose(self.x, self.y, wrap(degrees(self.angle)))

    def place(self, pose: Pose) -> None:
        self.x, self.y, self.angle = pose.x, pose.y, radians(pose.heading)
        self.touching = False
        self._left_speed = self._right_speed = 0.0
        self._leeway = 0.0  # how far it can surely go before the walls need another look

    def encoders(self) -> tuple[int, int]:
        pulse = self._drive.pulse
        return round(self._left_rolled / pulse), round(self._right_rolled / pulse)

    def set_speeds(self, steps: Sequence[int]) -> None:
        self._left_target = steps[0] * self._drive.speed_step
        self._right_target = steps[1] * self._drive.speed_step

    def advance(self, seconds: float) -> None:
        # Each motor closes in on its target exponentially; `left` and `right` are the integrals.
        lag = self._drive.lag
        closed = 1.0 - exp(-seconds / lag)
        left_gain = (self._left_target - self._left_speed) * closed
        right_gain = (self._right_target - self._right_speed) * closed
        self._left_speed += left_gain
        self._right_speed += right_gain
        left = self._left_target * seconds - left_gain * lag
        right = self._right_target * seconds - right_gain * lag

        left_grip, right_grip = self._left_size, self._right_size
        if self._noise.strength:
            left_grip *= self._noise.factor(WHEEL_SLIP)
            right_grip *= self._noise.factor(WHEEL_SLIP)
        distance, turn = self._motion(left * left_grip, right * right_grip)

        self._leeway -= abs(distance)
        if self._leeway < 0.0 and (share := self._free_share(distance, turn)) < 1:
            left, right = self._stall(left * share, right * share, left_grip, right_grip)
            distance, turn = self._motion(left * left_grip, right * right_grip)
        self.x, self.y, self.angle = along_arc(self.x, self.y, self.angle, distance, turn)
        self.path_length += abs(distance)
        self._left_rolled += left
        self._right_rolled += right

    def _motion(self, left: float, right: float) -> tuple[float, float]:
        return (left + right) * 0.5, (right - left) / self._wheel_base

    def _clearance(self, distance: float, turn: float) -> float:
        x, y, _ = along_arc(self.x, self.y, self.angle, distance, turn)
        return self._walls.distance(x, y) - self._radius

    def _free_share(self, distance: float, turn: float) -> float:
        """How much of the arc is free. Strides are no longer than the gap, so none skips a wall."""
        share, gap = 0.0, self._clearance(0, 0)
        if gap > _FREE_AGAIN:
            self.touching = False
        while share < 1 and distance:
            further = min(1.0, share + max(gap, _SMALLEST_STRIDE) / abs(distance))
            next_gap = self._clearance(distance * further, turn * further)
            if next_gap < min(gap, -_ROUNDING):
                self._leeway = 0.0
                return share
            share, gap = further, next_gap
        self._leeway = gap
        return 1.0

    def _stall(
        self, left: float, right: float, left_grip: float, right_grip: float
    ) -> tuple[float, float]:
        """Stop the wheels at their last whole pulse, so that a bump does not spoil the odometry."""
        self.collisions += not self.touching
        self.touching = True
        self._left_speed = self._right_speed = 0.0
        pulse = self._drive.pulse
        left_pulses, right_pulses = self.encoders()
        # Rounding may carry the body into the wall; then it stops a pulse sooner.
        pulses = max(abs(left), abs(right)) / pulse
        for kept in range(ceil(pulses), 0, -1):
            share = min(1.0, kept / pulses)
            whole_left = (left_pulses + trunc(left * share / pulse)) * pulse - self._left_rolled
            whole_right = (right_pulses + trunc(right * share / pulse)) * pulse - self._right_rolled
            motion = self._motion(whole_left * left_grip, whole_right * right_grip)
            if self._clearance(*motion) >= -_ROUNDING:
                return whole_left, whole_right
        return 0.0, 0.0
