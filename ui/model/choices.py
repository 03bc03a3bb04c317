"""What a user has chosen in the window, and the setup that follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf

from exmor.behaviours.navigation.routing import Routing
from exmor.control import GOAL_INPUTS, CompiledController
from exmor.controllers.context import Context
from exmor.experiment.setup import Setup
from exmor.geometry import Goal
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.sim.noise import Noise
from exmor.sim.world import World


@dataclass(frozen=True)
class Choices:
    """`controllers` has one for every movement level, whether it is in use or not."""

    world: World
    context: Context
    level: Level
    controllers: Mapping[Level, CompiledController]
    uses_avoider: bool = True
    noise: Noise = Noise.OFF
    seed: int = 0
    routing: Routing = field(default_factory=Routing)
    speed_cap: float = inf
    time_limit: float | None = None
    trial: int = 1
    script: PythonController | None = None  # Python, which drives in place of the level's text

    def uses(self, level: Level) -> bool:
        return level in (self.level, self.level.driver) or (
            level is Level.AVOID and self.uses_avoider
        )

    def setup(self) -> Setup:
        in_use = {level: each for level, each in self.controllers.items() if self.uses(level)}
        if self.script:
            in_use[self.level.driver] = self.script
        goal = None
        is_read = (
            self.level is not Level.EXPLORE
            and not self.context.lab
            and any(c.reads & GOAL_INPUTS for c in in_use.values())
        )
        if self.level is Level.APPROACH or is_read:
            goal = self.world.goal or self._some_goal()
        conditions = (
            self.noise,
            self.seed,
            self.time_limit,
            self.routing,
            self.speed_cap,
            self.trial,
        )
        return Setup(self.world, self.context, self.level, in_use, goal, *conditions)

    def can_follow(self, earlier: "Choices") -> bool:
        """Whether a run that began under those choices can go on under these."""
        return (
            _ground(self.world) == _ground(earlier.world)
            and (self.context.profile, self.context.lab)
            == (earlier.context.profile, earlier.context.lab)
            and (self.noise, self.seed, self.trial) == (earlier.noise, earlier.seed, earlier.trial)
        )

    def _some_goal(self) -> Goal:
        """For a world that has none: a free spot not far from the start."""
        start, room = self.world.start, 2 * self.context.profile.radius
        for distance in (500, 250, 100):
            for bearing in range(45, 405, 30):
                spot = start._replace(heading=start.heading + bearing).to_world(distance, 0)
                if not self.world.obstruction(spot, room):
                    return Goal(round(spot[0]), round(spot[1]))
        return Goal(start.x, start.y)


def _ground(world: World) -> World:
    return replace(world, name="", description="", goal=None)
