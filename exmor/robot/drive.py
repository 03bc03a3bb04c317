"""A differential drive: from speed and rate of turn to whole wheel-speed steps."""

from dataclasses import dataclass
from math import inf, pi

from exmor.control import Outputs, Signal


@dataclass(frozen=True)
class Wheels:
    """The right wheel is larger than the left by the share `mismatch`. They are `base` mm apart."""

    mismatch: float
    base: float


@dataclass(frozen=True)
class DifferentialDrive:
    """The figures of a two-wheeled drive.

    Lengths are mm, speeds mm/s, turns deg/s. `lag` is the motors' time constant in seconds.
    `measured` is what a calibration found. Only odometry uses it, never a simulated body.
    """

    wheel_base: float
    pulse: float
    speed_step: float
    top_speed: float
    top_turn: float
    lag: float
    measured: Wheels | None = None

    @property
    def believed(self) -> Wheels:
        """The wheels that the robot takes itself to have."""
        return self.measured or Wheels(0.0, self.wheel_base)

    def outputs(self, limits: Outputs) -> dict[str, Signal]:
        """What a controller sets. `limits` can lower the drive's own."""
        v = min(self.top_speed, limits.get("v", self.top_speed))
        phi = min(self.top_turn, limits.get("phi", self.top_turn))
        return {
            "v": Signal("v", "speed ahead", "mm/s", "speed", -v, v, True),
            "phi": Signal("phi", "turn, positive to the left", "deg/s", "turn", -phi, phi, True),
        }


class Throttle:
    """Keeps commands within the limits, and turns them into wheel speeds."""

    def __init__(self, drive: DifferentialDrive, limits: Outputs, speed_cap: float = inf) -> None:
        """Work out the limits. `speed_cap` is for each wheel, in mm/s."""
        outputs = drive.outputs(limits)
        self._top_v, self._top_phi = outputs["v"].high, outputs["phi"].high
        self._step = step = drive.speed_step
        is_capped = speed_cap < drive.top_speed
        self._top_wheel = max(1, speed_cap // step) * step if is_capped else drive.top_speed
        self._wheel_speed_per_turn = drive.wheel_base / 2 * pi / 180

    def limited(self, wanted: Outputs) -> Outputs:
        v, phi = wanted["v"], wanted["phi"]
        if abs(v) > self._top_v or abs(phi) > self._top_phi:
            v = max(-self._top_v, min(self._top_v, v))
            phi = max(-self._top_phi, min(self._top_phi, phi))
            wanted = {"v": v, "phi": phi}
        outer_wheel = abs(v) + abs(phi) * self._wheel_speed_per_turn
        if outer_wheel <= self._top_wheel:
            return wanted
        # Both are scaled, so that the curve stays the same.
        share = self._top_wheel / outer_wheel
        return {"v": v * share, "phi": phi * share}

    def steps(self, command: Outputs) -> tuple[int, int]:
        v, spin = command["v"], command["phi"] * self._wheel_speed_per_turn
        return round((v - spin) / self._step), round((v + spin) / self._step)
