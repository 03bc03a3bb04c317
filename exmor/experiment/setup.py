"""Everything that decides how a run goes. The same setup always gives the same run."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf

from exmor.behaviours.navigation.routing import Detour, Routing
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.geometry import Goal
from exmor.immutable import Immutable
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.sim.world import World


@dataclass(frozen=True)
class Setup(Immutable):
    """Above level 1, the robot has an avoider only if `controllers` holds one.

    `controllers` go by movement level.

    The goal is in the world's frame. With no time limit, a run that has no end goes on for ever.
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
    trial: int = 1  # in a lab


def default_world(level: Level) -> str:
    return "open" if level is Level.APPROACH else "arena"


def default_time_limit(level: Level, detour: Detour) -> float:
    if level is Level.EXPLORE or detour is not Detour.NONE:
        return 4 * 3600.0
    return 120.0 if level is Level.APPROACH else 60.0
