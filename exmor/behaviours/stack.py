"""The levels of one run, and the arbitration between them."""

from collections.abc import Mapping

from exmor.behaviours import avoid
from exmor.behaviours.approach import Approach
from exmor.behaviours.behaviour import Behaviour, Verdict
from exmor.control import Controller, Inputs
from exmor.levels import Level


class Stack:
    """The chosen level, and below it the avoider if there is one."""

    def __init__(
        self,
        level: Level,
        controllers: Mapping[Level, Controller],
        final_turn_rate: float,
        avoider_is_default: bool,
    ) -> None:
        self._chosen = (
            Approach(controllers[level], final_turn_rate)
            if level is Level.APPROACH
            else Behaviour(level, controllers[level])
        )
        self.behaviours = {level: self._chosen}
        self._avoid = None
        if level is not Level.AVOID and Level.AVOID in controllers:
            self._avoid = Behaviour(Level.AVOID, controllers[Level.AVOID])
            self.behaviours[Level.AVOID] = self._avoid
        self._avoider_is_default = avoider_is_default

    @property
    def reads(self) -> frozenset[str]:
        return frozenset().union(*(b.controller.reads for b in self.behaviours.values()))

    def take_over(self, earlier: "Stack") -> None:
        """Carry on from another stack: memory lasts, and so do the hits of unchanged rules."""
        for level, behaviour in self.behaviours.items():
            if before := earlier.behaviours.get(level):
                behaviour.memory = before.memory
                if before.controller.text == behaviour.controller.text:
                    behaviour.hits = before.hits

    def decide(self, inputs: Inputs) -> Verdict:
        if self._avoid is None or self._avoider_stands_back(inputs):
            return self._chosen.drive(inputs)
        decision = self._avoid.ask(inputs)
        if decision.outputs is None:
            return self._chosen.drive(inputs)
        if avoid.objects(decision.outputs):
            why = decision.remark or "took the wheels"
            return Verdict(Level.AVOID, why, decision.outputs, decision.rule)
        return avoid.slowed(self._chosen.drive(inputs), decision.outputs["v"])

    def _avoider_stands_back(self, inputs: Inputs) -> bool:
        """A turn on the spot hits nothing, and a goal may well face a wall."""
        return (
            self._avoider_is_default
            and isinstance(self._chosen, Approach)
            and self._chosen.is_turning_at_goal(inputs)
        )
