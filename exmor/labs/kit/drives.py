"""Ways of moving. Lengths are mm, angles degrees and times seconds."""

from math import degrees, hypot, inf

from exmor.api import Command, Drive, Signal, Velocity


class WheeledDrive(Drive):
    """A drive that can turn on the spot.

    Its outputs are `v` in mm/s ahead, and `phi` in degrees a second to the left.

    top_speed: mm/s, in any direction.
    top_turn: degrees a second.
    acceleration: mm/s², for braking too. The turn takes as long to reach its top as the speed does.
        Default: no limit.
    omni: whether it also moves sideways, by the output `side` in mm/s to the left. Default: False.
    """

    def __init__(
        self, top_speed: float, top_turn: float, acceleration: float = inf, *, omni: bool = False
    ) -> None:
        self._top_speed, self._acceleration = top_speed, acceleration
        self._turn_acceleration = acceleration * top_turn / top_speed
        sideways = Signal("side", "speed to the left", "mm/s", "speed", -top_speed, top_speed)
        self.signals = [
            Signal("v", "speed ahead", "mm/s", "speed", -top_speed, top_speed),
            *([sideways] if omni else []),
            Signal("phi", "turn, positive to the left", "deg/s", "turn", -top_turn, top_turn),
        ]

    def move(self, command: Command, velocity: Velocity, seconds: float) -> Velocity:
        """The velocity after `seconds` of following `command`, starting from `velocity`."""
        ahead, left = _at_most(command["v"], command.get("side", 0.0), self._top_speed)
        gains = _at_most(ahead - velocity.ahead, left - velocity.left, self._acceleration * seconds)
        turn = _towards(velocity.turn, command["phi"], self._turn_acceleration * seconds)
        return Velocity(velocity.ahead + gains[0], velocity.left + gains[1], turn)


class SteeredDrive(Drive):
    """A drive like that of a car that cannot reverse.

    Its outputs are `v` in mm/s ahead, and `steer` in degrees to the left. The robot's middle lies
    halfway between its axles. No parameter has a default.

    top_speed: mm/s.
    acceleration: mm/s², while it speeds up.
    braking: mm/s², while it slows down.
    wheel_base: mm between the axles.
    turning_radius: mm, of the rear axle's circle at full steering.
    top_steer: degrees to either side.
    steering_rate: degrees a second by which the wheel angle can change.
    """

    def __init__(
        self,
        top_speed: float,
        acceleration: float,
        braking: float,
        wheel_base: float,
        turning_radius: float,
        top_steer: float,
        steering_rate: float,
    ) -> None:
        self._acceleration, self._braking, self._wheel_base = acceleration, braking, wheel_base
        self._bend_per_degree = 1 / turning_radius / top_steer
        self._steering_rate, self._steer = steering_rate, 0.0
        self.signals = [
            Signal("v", "speed ahead", "mm/s", "speed", 0, top_speed),
            Signal(
                "steer", "wheel angle, positive to the left", "deg", "angle", -top_steer, top_steer
            ),
        ]

    def move(self, command: Command, velocity: Velocity, seconds: float) -> Velocity:
        """The velocity after `seconds` of following `command`, starting from `velocity`."""
        rate = self._acceleration if command["v"] > velocity.ahead else self._braking
        speed = _towards(velocity.ahead, command["v"], rate * seconds)
        self._steer = _towards(self._steer, command["steer"], self._steering_rate * seconds)
        turn = speed * self._steer * self._bend_per_degree
        return Velocity(speed, turn * self._wheel_base / 2, degrees(turn))


def _towards(value: float, target: float, most: float) -> float:
    return max(value - most, min(value + most, target))


def _at_most(x: float, y: float, length: float) -> tuple[float, float]:
    """The vector, shortened to `length` if it is longer."""
    share = min(1.0, length / hypot(x, y)) if x or y else 1.0
    return x * share, y * share
