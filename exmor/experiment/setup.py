"""Everything that decides how a run goes. The same setup always gives the same run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf

from exmor.behaviours.approach import ARRIVAL_DISTANCE
from exmor.behaviours.navigation.routing import Routing
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.geometry import Goal
from exmor.immutable import Immutable
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.text.diagnostics import Diagnostic


@dataclass(frozen=True)
class Setup(Immutable):
    """A run's world, robot, controllers and conditions, with nothing left open.

    `make_setup` builds it from a request. `controllers` go by the level that they drive; there is
    an avoider only if they hold one. The goal is in the world's frame. With no time limit, a run
    that has no end goes on for ever. `warnings` are those of the controllers' texts. With a
    `tolerance`, coming to rest within so many mm of the goal reaches it too.
    """

    world: World
    context: Context
    level: Level
    controllers: Mapping[Level, CompiledController]
    goal: Goal | None = None
    noise: Noise = Noise.OFF
    seed: int = 0
    time_limit: float | None = None
    routing: Routing = field(default_factory=Routing)
    speed_cap: float = inf  # mm/s for each wheel
    trial: int = 1
    warnings: tuple[Diagnostic, ...] = ()
    tolerance: float | None = None

    @property
    def driver(self) -> CompiledController:
        """The controller of the chosen level."""
        return self.controllers[self.driving_level]

    @property
    def driving_level(self) -> Level:
        """The level that the driver belongs to. Levels 3 and 5 may borrow that of 2 and 4."""
        return self.level.driver_among(self.controllers)

    @property
    def arrival_distance(self) -> float:
        """How near the goal the robot must believe itself, in mm, to have arrived."""
        return ARRIVAL_DISTANCE if self.tolerance is None else min(ARRIVAL_DISTANCE, self.tolerance)
