"""Level 1 under a higher level: when it takes the wheels, and when it only sets a speed limit."""

from collections.abc import Mapping
from dataclasses import dataclass

from exmor.behaviours.behaviour import Verdict
from exmor.control import InputValues, Outputs
from exmor.immutable import Immutable
from exmor.levels import Level
from exmor.robot.profile import Profile

# A slower turn than this is lost when a Khepera's wheel speeds are rounded to whole steps.
STRAIGHT_ENOUGH = 9.0
SLOWED = "slowed down by avoid"
HINDERED = (
    "because the avoider kept holding it back, so it could not follow the wall. "
    "Let the avoider pass until a wall is nearer, or let it turn on the spot: "
    "v=0, and a phi of 10 or more either way"
)
_AHEAD = 50.0  # degrees to either side


@dataclass(frozen=True)
class WallGuard(Immutable):
    """Turns away from what is close ahead, while a wall is followed on purpose."""

    sensors: tuple[tuple[str, float], ...]
    close: float
    turn_rate: float

    @classmethod
    def of(cls, profile: Profile, values: Mapping[str, float]) -> "WallGuard":
        ahead = tuple((s.name, s.facing) for s in profile.sensors if abs(s.facing) <= _AHEAD)
        return cls(ahead, values["sensor.close"], values["turn.r_fast"])

    def check(self, verdict: Verdict, inputs: InputValues) -> Verdict:
        if verdict.outputs["v"] > 0:
            for name, facing in self.sensors:
                if inputs[name] < self.close:
                    away = {"v": 0.0, "phi": -self.turn_rate if facing > 0 else self.turn_rate}
                    return Verdict(Level.AVOID, "something is close ahead", away)
        return verdict


def intervenes(answer: Outputs) -> bool:
    """Whether the avoider wants anything but to drive straight ahead, be it a standstill."""
    return answer["v"] <= 0 or abs(answer["phi"]) >= STRAIGHT_ENOUGH


def only_turns(answer: Outputs) -> bool:
    """Whether the avoider turns on the spot, which is not to stop, back off or swerve."""
    return answer["v"] == 0 and abs(answer["phi"]) >= STRAIGHT_ENOUGH


def slowed(verdict: Verdict, top_speed: float) -> Verdict:
    """The same curve, at no more than the speed that avoid has no objection to."""
    v = verdict.outputs["v"]
    if v <= top_speed:
        return verdict
    outputs = {"v": top_speed, "phi": verdict.outputs["phi"] * top_speed / v}
    return Verdict(verdict.level, SLOWED, outputs, verdict.rule, verdict.built_in)
