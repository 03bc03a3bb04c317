"""The levels of one run, and the arbitration between them."""

from collections.abc import Mapping
from math import inf

from exmor.behaviours import avoid
from exmor.behaviours.approach import Approach
from exmor.behaviours.behaviour import Behaviour, Verdict
from exmor.behaviours.mapreader import MapReader
from exmor.behaviours.navigation.navigator import Navigator
from exmor.control import CompiledController, InputValues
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
        arrival_distance: float,
    ) -> None:
        self.navigator: Navigator | None = None
        self._level, driver = level, level.driver_among(controllers)
        self._driver = (
            Approach(controllers[driver], final_turn_rate, arrival_distance)
            if driver is Level.APPROACH
            else Behaviour(driver, controllers[driver])
        )
        self.behaviours = {driver: self._driver}
        self._avoid = None
        if level.has_avoider and Level.AVOID in controllers:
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

    def decide(self, inputs: InputValues) -> Verdict:
        """Ask the avoider, and then the chosen level unless the avoider takes the wheels."""
        avoider = self._avoid
        if avoider is None:
            return self._drive(inputs)
        earlier_memory = dict(avoider.memory) if self._is_near_a_wall_on_purpose(inputs) else None
        decision = avoider.ask(inputs)
        answer = decision.outputs
        if earlier_memory is not None and (answer is None or avoid.only_turns(answer)):
            # Turning away would lose the wall. The turn is not made, so it is not remembered.
            avoider.memory = earlier_memory
            verdict = self._drive(inputs)
            return self._guard.check(verdict, inputs) if answer and self._guard else verdict
        if answer is None:
            return self._drive(inputs)
        if avoid.intervenes(answer):
            return Verdict(Level.AVOID, decision.remark or "took the wheels", answer, decision.rule)
        return avoid.slowed(self._drive(inputs), answer["v"])

    def _is_near_a_wall_on_purpose(self, inputs: InputValues) -> bool:
        """Whether it follows a wall, creeps up to one, or turns at a goal that may face one."""
        if self.navigator and (self.navigator.command or self.navigator.speed_limit < inf):
            return True
        if isinstance(self.navigator, MapReader):  # its way leads along the walls
            return "way_angle" in self._driver.controller.reads
        return isinstance(self._driver, Approach) and self._driver.is_turning_at_goal(inputs)

    def _drive(self, inputs: InputValues) -> Verdict:
        if self.navigator and self.navigator.command:
            why, command = self.navigator.why, self.navigator.command
            return Verdict(self._level, why, command, built_in="wall follower")
        verdict = self._driver.drive(inputs)
        if self.navigator and verdict.outputs["v"] > self.navigator.speed_limit:
            verdict = avoid.slowed(verdict, self.navigator.speed_limit)
            verdict.why = "slowed down, so that the wheels slip less"
        return verdict
