"""The three algorithms. Each has one set of constants for all scenarios."""

from collections.abc import Iterable, Mapping
from math import copysign, sqrt

from exmor.api import Command, Controller, Inputs, Shape
from exmor.labs.corridor.formulas import Echo, histogram_force, square_force, vector_sum
from exmor.labs.corridor.suitcase import TOP_SPEED, TOP_STEER
from exmor.labs.kit import Subsumption

_STOP = {"v": 0.0, "steer": 0.0}


class _Layered(Controller):
    """An emergency stop above an algorithm's own layers. Pairs of distances are inner, outer."""

    layers: tuple[str, ...] = ("forward",)
    emergency = (370.0, 135.0)

    def __init__(self, angles: Mapping[str, float]) -> None:
        self._angles = angles
        self._names = ("emergency stop", *self.layers)
        self._subsumption = Subsumption(*self._names)

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        """What each of its layers says, the highest first."""
        raise NotImplementedError

    def decide(self, inputs: Inputs) -> Command | None:
        echoes = [Echo(angle, inputs[name]) for name, angle in self._angles.items()]
        said = [_STOP if _within(inputs, *self.emergency) else None, *self.propose(echoes, inputs)]
        self._subsumption.begin_tick()
        command = self._subsumption.suppress(*zip(self._names, said, strict=True))
        (self.doing,) = self._subsumption.active
        return command

    def draw(self) -> Iterable[Shape]:
        return self._subsumption.draw()


class SquareRepulsiveForce(_Layered):
    layers = ("close object", "front wall", "side wall", "forward")
    close = (820.0, 285.0)
    front_wall, side_wall = 2450.0, 620.0

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        force = square_force(echoes)
        # The root of a square force makes the speed proportional to the distance.
        away, speed = -force.direction, 12000 / sqrt(force.norm)
        is_close = _within(inputs, *self.close)
        faces_wall = max(inputs["inner_left"], inputs["inner_right"]) < self.front_wall
        is_beside_wall = _within(inputs, 0, self.side_wall)
        return [
            _command(min(speed, 620), copysign(TOP_STEER, away)) if is_close else None,
            _command(min(speed, 760), 4.0 * away) if faces_wall else None,
            _command(min(speed, 1100), 0.45 * away) if is_beside_wall else None,
            _command(speed, 0.25 * away),
        ]


class VectorAddition(_Layered):
    emergency = (470.0, 170.0)

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        room = vector_sum(echoes)
        return [_command(0.24 * room.norm, 1.06 * room.direction)]


class RangeHistogram(_Layered):
    """It cannot measure its speed, so its target lies a second ahead at the speed last set."""

    _speed = 0.0
    _scan: list[Echo] | None = None
    _drive: Command = _STOP

    def propose(self, echoes: list[Echo], inputs: Inputs) -> list[Command | None]:
        if echoes != self._scan:
            attraction = 1000 / max(self._speed, 500)
            force = histogram_force(echoes, attraction, unit_distance=730)
            self._scan, self._speed = echoes, max(710, TOP_SPEED * force.ahead / attraction)
            self._drive = _command(self._speed, 0.29 * force.direction)
        return [self._drive]


def _within(inputs: Inputs, inner: float, outer: float) -> bool:
    return bool(
        min(inputs["inner_left"], inputs["inner_right"]) < inner
        or min(inputs["outer_left"], inputs["outer_right"]) < outer
    )


def _command(speed: float, steer: float) -> Command:
    return {"v": min(speed, TOP_SPEED), "steer": max(-TOP_STEER, min(TOP_STEER, steer))}
