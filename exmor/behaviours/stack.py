"""The levels of one run, and the arbitration between them."""

from collections.abc import Mapping

from exmor.behaviours import avoid
from exmor.behaviours.approach import Approach
from exmor.behaviours.behaviour import Behaviour, Verdict
from exmor.behaviours.navigation.navigator import Navigator
from exmor.control import CompiledController, Inputs
from exmor.levels import Level


class Stack:
    """The chosen level, and below it the avoider if there is one.

    A `navigator` sends level 4 from place to place, and takes its wheels to follow a wall.
    """

    def __init__(
        self,
        level: Level,
        controllers: Mapping[Level, CompiledController],
        final_turn_rate: float,
        guard: avoid.WallGuard | None,
    ) -> None:
        """There is a `guard` if the avoider is the built-in one, which may stand back."""
        self.navigator: Navigator | None = None
        self._level, driver = level, level.driver
        self._driver = (
            Approach(controllers[driver], final_turn_rate)
            if driver is Level.APPROACH
            else Behaviour(driver, controllers[driver])
        )
        self.behaviours = {driver: self._driver}
        self._avoid = None
        if level is not Level.AVOID and Level.AVOID in controllers:
            self._avoid = Behaviour(Level.AVOID, controllers[Level.AVOID])
            self.behaviours[Level.AVOID] = self._avoid
        self._guard = guard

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
        if self._avoid is None:
            return self._drive(inputs)
        if self._guard and self.navigator and self.navigator.command:
            return self._guard.check(self._drive(inputs), inputs)
        # A turn on the spot hits nothing, and a goal may well face a wall.
        if (
            self._guard
            and isinstance(self._driver, Approach)
            and self._driver.is_turning_at_goal(inputs)
        ):
            return self._drive(inputs)
        decision = self._avoid.ask(inputs)
        if decision.outputs is None:
            return self._drive(inputs)
        if avoid.objects(decision.outputs):
            why = decision.remark or "took the wheels"
            return Verdict(Level.AVOID, why, decision.outputs, decision.rule)
        return avoid.slowed(self._drive(inputs), decision.outputs["v"])

    def _drive(self, inputs: Inputs) -> Verdict:
        if self.navigator and self.navigator.command:
            return Verdict(self._level, self.navigator.why, self.navigator.command)
        return self._driver.drive(inputs)
