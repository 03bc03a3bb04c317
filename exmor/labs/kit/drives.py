"""Ways of moving. Lengths are mm, angles degrees and times seconds."""

from math import degrees, hypot, inf

from exmor.api import Command, Drive, Signal, Velocity


class WheeledDrive(Drive):
    """Turns on the spot. With omni wheels it also moves sideways, at `side` mm/s to the left."""

    def __init__(
        self, top_speed: float, top_turn: float, acceleration: float = inf, *, omni: bool = False
    ) -> None:
        self._top_speed, self._acceleration = top_speed, acceleration
        self._turn_acceleration = acceleration * top_turn / top_speed
        sideways = Signal("side", "speed to the left", "mm/s", "speed", -top_speed, top_speed)
        self.signals = [
            Signal("v", "speed ahead", "mm/s", "speed", -top_speed, top_speed),
            *[sideways] * omni,
            Signal("phi", "turn, positive to the left", "deg/s", "turn", -top_turn, top_turn),
        ]

    def move(self, command: Command, velocity: Velocity, seconds: float) -> Velocity:
        ahead, left = _at_most(command["v"], command.get("side", 0.0), self._top_speed)
        gains = _at_most(ahead - velocity.ahead, left - velocity.left, self._acceleration * seconds)
        turn = _towards(velocity.turn, command["phi"], self._turn_acceleration * seconds)
        return Velocity(velocity.ahead + gains[0], velocity.left + gains[1], turn)


class SteeredDrive(Drive):
    """Like a car that cannot reverse. The robot's middle lies halfway between its axles."""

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
        rate = self._acceleration if command["v"] > velocity.ahead else self._braking
        speed = _towards(velocity.ahead, command["v"], rate * seconds)
        self._steer = _towards(self._steer, command["steer"], self._steering_rate * seconds)
        turn = speed * self._steer * self._bend_per_degree
        return Velocity(speed, turn * self._wheel_base / 2, degrees(turn))


def _towards(value: float, target: float, most: float) -> float:
    return max(value - most, min(value + most, target))


def _at_most(x: float, y: float, length: float) -> tuple[float, float]:
    share = min(1.0, length / hypot(x, y)) if x or y else 1.0
    return x * share, y * share
