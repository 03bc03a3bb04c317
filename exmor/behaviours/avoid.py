"""Level 1 under a higher level: when it takes the wheels, and when it only sets a speed limit."""

from exmor.behaviours.behaviour import Verdict
from exmor.control import Outputs

# A slower turn than this is lost when a Khepera's wheel speeds are rounded to whole steps.
STRAIGHT_ENOUGH = 9.0
SLOWED = "slowed down by avoid"


def objects(answer: Outputs) -> bool:
    """Anything but driving straight ahead is an objection, a standstill too."""
    return answer["v"] <= 0 or abs(answer["phi"]) >= STRAIGHT_ENOUGH


def slowed(verdict: Verdict, top_speed: float) -> Verdict:
    """The same curve, at no more than the speed that avoid has no objection to."""
    v = verdict.outputs["v"]
    if v <= top_speed:
        return verdict
    outputs = {"v": top_speed, "phi": verdict.outputs["phi"] * top_speed / v}
    return Verdict(verdict.level, SLOWED, outputs, verdict.rule)
