"""What a user has chosen in the window, and the request that follows from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from exmor.behaviours.navigation.routing import Detour
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.experiment.preparation import make_setup
from exmor.experiment.request import Request
from exmor.experiment.setup import Setup
from exmor.geometry import Goal
from exmor.levels import MAP_LEVELS, Level
from exmor.platforms.platform import Platform
from exmor.plugins.controller import PythonController
from exmor.rules.evaluator import DecisionTree
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.text.diagnostics import ControlFault

LEVEL_OF_OPTION = {
    "detour": Level.APPROACH,
    "sector": Level.EXPLORE,
    "uncorrected": Level.EXPLORE,
    "strategy": Level.EXPLORE,
}
_FOR_EVERY_LEVEL = ("context", "level", "noise", "seed", "trial", "time_limit", "speed_cap")


@dataclass(frozen=True)
class Choices:
    """The state of the window's controls, under the names that a request has for them.

    Unlike a request, it keeps what is chosen for other levels: `controllers` has one for each
    text in the editor, and a detour waits for level 4.
    """

    world: World
    context: Context
    level: Level
    controllers: Mapping[Level, CompiledController]
    script: PythonController | None = None  # Python, which drives in place of the level's text
    avoid: bool = True
    detour: Detour = Detour.NONE
    sector: float | None = None
    uncorrected: bool = False
    strategy: Callable[[], Any] | None = None
    noise: Noise = Noise.OFF
    seed: int = 0
    trial: int = 1
    time_limit: float | None = None
    speed_cap: float | None = None
    tolerance: float | None = None
    own_rules: bool = False  # an exercise's: level 5 drives with its own text, whatever that says

    @property
    def platform(self) -> Platform:
        return self.context.platform

    @property
    def driver(self) -> Level:
        """The level whose text drives. Levels 3 and 5 borrow one while theirs only passes."""
        level = self.level
        if level not in MAP_LEVELS or (level is Level.EXPLORE and self.strategy):
            return level.driver
        if self.own_rules:
            return level
        if self.script:
            return level if self.script.reads & self.platform.map_signals.keys() else level.driver
        return level.driver if _only_passes(self.controllers[level]) else level

    def uses(self, level: Level) -> bool:
        is_guarding = level is Level.AVOID and self.avoid and self.level.has_avoider
        return is_guarding or level is self.driver

    def setup(self, *just_chosen: str) -> Setup:
        """The setup for the level. An option `just_chosen` for another level is refused."""
        names = [
            n for n, level in LEVEL_OF_OPTION.items() if level is self.level or n in just_chosen
        ]
        has_avoider = self.avoid and self.level.has_avoider
        request = Request(
            controller=self.script or self.controllers[self.driver],
            avoid=self.controllers[Level.AVOID] if has_avoider else False,
            world=self.world if self.world.goal else replace(self.world, goal=self._some_goal()),
            is_endless=True,
            tolerance=self.tolerance,
            own_rules=self.driver in MAP_LEVELS,
            **{name: getattr(self, name) for name in (*_FOR_EVERY_LEVEL, *names)},
        )
        return make_setup(request)

    def can_follow(self, earlier: "Choices") -> bool:
        """Whether a run that began under those choices can go on under these."""
        return (
            _without_labels(self.world) == _without_labels(earlier.world)
            and self.platform == earlier.platform
            and (self.noise, self.seed, self.trial) == (earlier.noise, earlier.seed, earlier.trial)
        )

    def _some_goal(self) -> Goal | None:
        """A free spot not far from the start, where the robot may need a goal."""
        in_use = [each for level, each in self.controllers.items() if self.uses(level)]
        goal_inputs = self.platform.goal_inputs
        is_read = any(each and each.reads & goal_inputs for each in (*in_use, self.script))
        if not is_read and self.level is not Level.APPROACH:
            return None
        start, room = self.world.start, 2 * self.context.robot.radius
        for distance in (500, 250, 100):
            for bearing in range(45, 405, 30):
                spot = start._replace(heading=start.heading + bearing).to_world(distance, 0)
                if not self.world.obstruction(spot, room):
                    return Goal(round(spot[0]), round(spot[1]))
        return Goal(start.x, start.y)


def _only_passes(controller: CompiledController) -> bool:
    if not isinstance(controller, DecisionTree) or controller.reads or controller.rule_count > 1:
        return False
    try:
        return controller.decide({}, {}).outputs is None
    except ControlFault:
        return False


def _without_labels(world: World) -> World:
    return replace(world, name="", description="", goal=None)
