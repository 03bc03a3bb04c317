"""The three algorithms. Each has one set of constants for all scenarios."""

from collections.abc import Iterable, Mapping
from math import copysign, sqrt

from exmor.api import Command, Controller, Inputs, Shape
from exmor.labs.corridor.formulas import Echo, histogram_force, square_force, vector_sum
from exmor.labs.corridor.suitcase import TOP_SPEED, TOP_STEER
from exmor.labs.kit import Subsumption

_STOP = {"v": 0.0, "steer": 0.0}


class _Layered(Controller):
    """An emergency stop above an algorithm's own layers.

    A pair of distances is in mm, for the inner sonars and for the outer ones.
    """

    layers: tuple[str, ...] = ("forward",)
    emergency = (370.0, 135.0)

    def __init__(self, angles: Mapping[str, float]) -> None:
        self._angles = angles
        self._names = ("emergency stop", *self.layers)
        self._subsumption = Subsumption(*self._names)

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        """The command of each layer, the highest first. A layer that is silent gives None."""
        raise NotImplementedError

    def decide(self, inputs: Inputs) -> Command | None:
        echoes = [Echo(angle, inputs[name]) for name, angle in self._angles.items()]
        proposals = [
            _STOP if _within(inputs, *self.emergency) else None,
            *self.propose(echoes, inputs),
        ]
        self._subsumption.begin_tick()
        command = self._subsumption.suppress(*zip(self._names, proposals, strict=True))
        (self.doing,) = self._subsumption.active
        return command

    def draw(self) -> Iterable[Shape]:
        return self._subsumption.draw()


class SquareRepulsiveForce(_Layered):
    """Steers away from the square force, the harder the nearer a wall is."""

    layers = ("close object", "front wall", "side wall", "forward")
    close = (820.0, 285.0)
    front_wall, side_wall = 2450.0, 620.0  # mm
    unit_speed = 12000  # mm/s at a force of 1
    close_speed, front_speed, side_speed = 620, 760, 1100  # the most in each layer, in mm/s
    front_gain, side_gain, forward_gain = 4.0, 0.45, 0.25  # steering for each degree of the force

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        force = square_force(echoes)
        # The root of a square force makes the speed proportional to the distance.
        away, speed = -force.direction, self.unit_speed / sqrt(force.norm)
        is_close = _within(inputs, *self.close)
        faces_wall = max(inputs["inner_left"], inputs["inner_right"]) < self.front_wall
        is_beside_wall = _within(inputs, 0, self.side_wall)
        return [
            _command(min(speed, self.close_speed), copysign(TOP_STEER, away)) if is_close else None,
            _command(min(speed, self.front_speed), self.front_gain * away) if faces_wall else None,
            _command(min(speed, self.side_speed), self.side_gain * away)
            if is_beside_wall
            else None,
            _command(speed, self.forward_gain * away),
        ]


class VectorAddition(_Layered):
    """Steers along the sum of the echoes, which points to where there is room."""

    emergency = (470.0, 170.0)
    speed_gain, steer_gain = 0.24, 1.06  # mm/s for each mm of the sum; steering for each degree

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        room = vector_sum(echoes)
        return [_command(self.speed_gain * room.norm, self.steer_gain * room.direction)]


class RangeHistogram(_Layered):
    """Steers by the pull of a target ahead, less the pushes of the echoes.

    It cannot measure its speed, so its target lies a second ahead at the speed last set.
    """

    unit_distance = 730  # mm from which an echo pushes with a force of 1
    unit_target, nearest_target = 1000, 500  # mm; the first attracts with a force of 1
    least_speed, steer_gain = 710, 0.29  # mm/s; steering for each degree of the force

    _speed = 0.0
    _scan: list[Echo] | None = None
    _drive: Command = _STOP

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        if echoes != self._scan:
            attraction = self.unit_target / max(self._speed, self.nearest_target)
            force = histogram_force(echoes, attraction, self.unit_distance)
            self._scan = echoes
            self._speed = max(self.least_speed, TOP_SPEED * force.ahead / attraction)
            self._drive = _command(self._speed, self.steer_gain * force.direction)
        return [self._drive]


def _within(inputs: Inputs, inner: float, outer: float) -> bool:
    """Whether an inner sonar reads less than `inner` mm, or an outer one less than `outer`."""
    return bool(
        min(inputs["inner_left"], inputs["inner_right"]) < inner
        or min(inputs["outer_left"], inputs["outer_right"]) < outer
    )


def _command(speed: float, steer: float) -> Command:
    return {"v": min(speed, TOP_SPEED), "steer": max(-TOP_STEER, min(TOP_STEER, steer))}
