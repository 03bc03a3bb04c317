"""A round body on two wheels: motors that lag, wheels that slip, and walls that stop it."""

from collections.abc import Sequence
from math import ceil, degrees, exp, radians, trunc

from exmor.geometry import Pose, chord, stepped, wrap
from exmor.robot.profile import Profile
from exmor.sim.contact import OVERLAP_TOLERANCE, Collider
from exmor.sim.noise import WHEEL_BASE, WHEEL_SLIP, NoiseSource
from exmor.sim.walls import Walls


class Body(Collider):
    """The true state of a simulated robot with a profile."""

    def __init__(self, profile: Profile, start: Pose, walls: Walls, noise: NoiseSource) -> None:
        super().__init__()
        self.path_length = 0.0
        self._drive = profile.drive
        self._radius = profile.radius
        self._walls = walls
        self._noise = noise
        self._wheel_base = profile.drive.wheel_base * noise.factor(WHEEL_BASE)
        mismatch = noise.wheel_mismatch()
        self._left_size, self._right_size = 1 - mismatch / 2, 1 + mismatch / 2
        self._left_target = self._right_target = 0.0
        self._left_rolled = self._right_rolled = 0.0
        self.place(start)

    @property
    def pose(self) -> Pose:
        return Pose(self.x, self.y, wrap(degrees(self.angle)))

    def place(self, pose: Pose) -> None:
        self.x, self.y, self.angle = pose.x, pose.y, radians(pose.heading)
        self._left_speed = self._right_speed = 0.0
        self._is_touching, self._leeway = False, 0.0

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
        if self._leeway < 0.0:
            collisions = self.collisions
            if (share := self._free_share_of_arc(distance, turn)) < 1:
                if self._noise.is_worn and self.collisions > collisions:
                    self._skid()
                left, right = self._stall(left * share, right * share, left_grip, right_grip)
                distance, turn = self._motion(left * left_grip, right * right_grip)
        ahead = chord(distance, turn)
        self.x, self.y, self.angle = stepped(self.x, self.y, self.angle, ahead, 0.0, turn)
        self.path_length += abs(distance)
        self._left_rolled += left
        self._right_rolled += right

    def _motion(self, left: float, right: float) -> tuple[float, float]:
        return (left + right) * 0.5, (right - left) / self._wheel_base

    def _clearance(self, distance: float, turn: float) -> float:
        x, y, _ = stepped(self.x, self.y, self.angle, chord(distance, turn), 0.0, turn)
        return self._walls.distance(x, y) - self._radius

    def _free_share_of_arc(self, arc: float, turn: float) -> float:
        return self._free_share(lambda share: self._clearance(arc * share, turn * share), abs(arc))

    def _skid(self) -> None:
        """Let each wheel spin on for a moment. The encoders count it, but the body stays."""
        self._left_rolled += self._left_speed * self._noise.skid()
        self._right_rolled += self._right_speed * self._noise.skid()

    def _stall(
        self, left: float, right: float, left_grip: float, right_grip: float
    ) -> tuple[float, float]:
        """Stop the wheels at their last whole pulse, so that the encoders stay exact."""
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
            if self._clearance(*motion) >= -OVERLAP_TOLERANCE:
                return whole_left, whole_right
        return 0.0, 0.0
