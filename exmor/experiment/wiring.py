"""From a setup to the behaviours that carry it out."""

from exmor.behaviours.avoid import WallGuard
from exmor.behaviours.explore import Explorer
from exmor.behaviours.mapreader import MapReader, OwnExplorer
from exmor.behaviours.navigation.bugs import Bug0, Bug2
from exmor.behaviours.navigation.navigator import Navigator
from exmor.behaviours.navigation.planning import Planner
from exmor.behaviours.navigation.routing import Detour
from exmor.behaviours.stack import Stack
from exmor.experiment.setup import Setup
from exmor.geometry import Pose
from exmor.levels import Level
from exmor.localising.localiser import Localiser
from exmor.plugins.adapters import StrategyAdapter

_DETOURS = {Detour.BUG0: Bug0, Detour.BUG2: Bug2, Detour.PLAN: Planner}
# Wall following bends more sharply than rules for open floor do.
_FOLLOWING_TURN_FACTOR = 2


def stack_for(setup: Setup) -> Stack:
    """Build the behaviour levels for a run. The caller adds the navigator."""
    context, guard = setup.context, None
    if setup.level.has_avoider:
        guard = WallGuard.of(context.profile, context.values(Level.AVOID).merged())
    final_turn_rate = context.values(Level.APPROACH).merged()["turn.r_fast"]
    return Stack(setup.level, setup.controllers, final_turn_rate, guard, setup.arrival_distance)


def task_of(setup: Setup) -> object:
    """What a navigator is for. While it stays the same, one can go on with what it knows."""
    routing = setup.routing
    if reader := _map_reader_of(setup):
        return reader, routing.sector
    if setup.level is Level.EXPLORE:
        return routing.sector, routing.corrects_drift, routing.strategy
    return setup.level, routing.detour, setup.goal and setup.goal[:2]


def localiser_for(
    setup: Setup, earlier: Localiser | None, pose: Pose, time: float
) -> Localiser | None:
    """The localiser of a run that maps or plans. An earlier one goes on with what it knows."""
    plans = setup.level is Level.APPROACH and setup.routing.detour is Detour.PLAN
    if not (setup.routing.corrects_drift and (plans or setup.level in (Level.MAP, Level.EXPLORE))):
        return None
    return earlier or Localiser(setup.context.profile, pose, time)


def navigator_for(setup: Setup, localiser: Localiser | None) -> Navigator | None:
    """Build the detour or the explorer, if the run has one."""
    context, routing = setup.context, setup.routing
    if reader := _map_reader_of(setup):
        return reader(context.profile, routing.sector)
    if setup.level is Level.EXPLORE and routing.strategy:
        return StrategyAdapter(context.profile, routing.strategy)
    if setup.level is Level.EXPLORE:
        return Explorer(context.profile, routing.sector, localiser)
    if setup.level is Level.APPROACH and setup.goal and routing.detour in _DETOURS:
        return _DETOURS[routing.detour](context.profile, setup.goal[:2])
    return None


def _map_reader_of(setup: Setup) -> type[MapReader] | None:
    if setup.driving_level is Level.EXPLORE:
        return OwnExplorer
    return MapReader if setup.driver.reads & setup.context.platform.map_signals.keys() else None


def set_pace(navigator: Navigator, setup: Setup) -> None:
    values = setup.context.values(Level.APPROACH).merged()
    navigator.set_pace(values["speed.fast"], _FOLLOWING_TURN_FACTOR * values["turn.r_fast"])
