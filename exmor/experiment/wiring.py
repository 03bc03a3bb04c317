"""From a setup to the behaviours that carry it out."""

from exmor.behaviours.avoid import WallGuard
from exmor.behaviours.explore import Explorer
from exmor.behaviours.navigation.bugs import Bug0, Bug2
from exmor.behaviours.navigation.navigator import Navigator
from exmor.behaviours.navigation.planning import Planner
from exmor.behaviours.navigation.routing import Detour
from exmor.behaviours.stack import Stack
from exmor.control import GOAL_INPUTS
from exmor.controllers.context import default_text
from exmor.experiment.setup import Setup
from exmor.levels import Level
from exmor.plugins.adapters import StrategyAdapter
from exmor.text.diagnostics import WrongCall, error, listing

_DETOURS = {Detour.BUG0: Bug0, Detour.BUG2: Bug2, Detour.PLAN: Planner}
# Wall following bends more sharply than rules for open floor do.
_FOLLOWING_TURN_FACTOR = 2


def stack_for(setup: Setup) -> Stack:
    """It has no navigator yet."""
    avoider, context, guard = setup.controllers.get(Level.AVOID), setup.context, None
    if avoider and avoider.text == default_text(Level.AVOID):
        guard = WallGuard.of(context.profile, context.values(Level.AVOID).merged())
    final_turn_rate = context.values(Level.APPROACH).merged()["turn.r_fast"]
    stack = Stack(setup.level, setup.controllers, final_turn_rate, guard)
    needed = (
        [] if setup.level is Level.EXPLORE or context.lab else sorted(stack.reads & GOAL_INPUTS)
    )
    if setup.goal is None and (needed or setup.level is Level.APPROACH):
        who = f"The rules read {listing(needed, 'and')}" if needed else "The level is approach"
        hint = "Give one with --goal X,Y, or choose a world that has a goal."
        raise WrongCall(error(f"{who}, but there is no goal.", hint))
    return stack


def task_of(setup: Setup) -> object:
    """While this stays the same, a navigator can go on with what it knows."""
    routing = setup.routing
    if setup.level is Level.EXPLORE:
        return routing.sector, routing.corrects_drift, routing.strategy
    return setup.level, routing.detour, setup.goal and setup.goal[:2]


def navigator_for(setup: Setup) -> Navigator | None:
    profile, routing = setup.context.profile, setup.routing
    if setup.level is Level.EXPLORE and routing.strategy:
        return StrategyAdapter(profile, routing.strategy)
    if setup.level is Level.EXPLORE:
        return Explorer(profile, routing.sector, routing.corrects_drift)
    if setup.level is Level.APPROACH and setup.goal and routing.detour in _DETOURS:
        return _DETOURS[routing.detour](profile, setup.goal[:2])
    return None


def set_pace(navigator: Navigator, setup: Setup) -> None:
    values = setup.context.values(Level.APPROACH).merged()
    navigator.set_pace(values["speed.fast"], _FOLLOWING_TURN_FACTOR * values["turn.r_fast"])
