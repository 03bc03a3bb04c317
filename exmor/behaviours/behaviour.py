"""What every movement level has. Level 2, move, is no more than this."""

from dataclasses import dataclass

from exmor.control import CompiledController, Decision, InputValues, Memory, Outputs
from exmor.levels import Level

STANDSTILL: Outputs = {"v": 0.0, "phi": 0.0}


@dataclass(slots=True)
class Verdict:
    """Which level has the wheels for one tick, why, and what it wants. None: the user has them.

    `built_in` names the part of the level that drives, if that is not its controller.
    """

    level: Level | None
    why: str
    outputs: Outputs
    rule: int | None = None
    built_in: str = ""


class Behaviour:
    """A level's controller and what it remembers. `hits` counts how each rule came out."""

    def __init__(self, level: Level, controller: CompiledController) -> None:
        self.level = level
        self.controller = controller
        self.memory: Memory = {}
        self.hits: dict[tuple[int, float], int] = {}
        self.latest: Decision | None = None

    def ask(self, inputs: InputValues) -> Decision:
        self.latest = decision = self.controller.decide(inputs, self.memory)
        hits = self.hits
        for rule, held in decision.visited:
            visit = rule, held > 0
            hits[visit] = hits.get(visit, 0) + 1
        return decision

    def drive(self, inputs: InputValues) -> Verdict:
        """What this level does when it is the chosen one."""
        decision = self.ask(inputs)
        if decision.outputs is None:
            return Verdict(self.level, "passed, so the robot stops", STANDSTILL, decision.rule)
        why = decision.remark or "its controller drives"
        return Verdict(self.level, why, decision.outputs, decision.rule)
