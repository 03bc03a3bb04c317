"""The one way from a request to a setup: it fills in defaults and refuses what does not fit."""

import os
from dataclasses import replace
from math import inf

from exmor.behaviours.navigation.routing import Detour, Routing
from exmor.control import CompiledController, needs_the_map
from exmor.controllers.sources import compiled, load_controller
from exmor.data import WORLDS
from exmor.experiment.request import (
    Request,
    as_detour,
    as_goal,
    as_level,
    as_word,
    default_time_limit,
    default_world,
)
from exmor.experiment.setup import Setup
from exmor.geometry import Goal
from exmor.levels import MAP_LEVELS, Level
from exmor.link.driver import SPEED_CAP
from exmor.plugins.loading import PluginKind, load, remember_source
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.text.assistance import Checked
from exmor.text.diagnostics import ExmorError, WrongCall, error, listing


def make_setup(request: Request) -> Setup:
    """Build the setup for a request.

    Raises a WrongCall if the options do not fit together, or an ExmorError for a faulty file.
    """
    goal, detour = as_goal(request.goal), as_detour(request.detour)
    noise = as_word("noise", request.noise or Noise.OFF, Noise)
    if request.is_real:
        _refuse_what_needs_the_simulator(request, noise)
    level = as_level(request.level, request.context.platform.levels)
    if level is None and (goal or detour is not Detour.NONE):
        level = Level.APPROACH
    elif level is None and request.strategy:
        level = Level.EXPLORE
    level, loaded = _load_controllers(request, level)
    texts = [each for each in loaded.values() if not isinstance(each, CompiledController)]
    request.context.refuse_stray_bindings(texts)
    controllers = {each: compiled(controller) for each, controller in loaded.items()}
    controllers = _with_own_level(request, level, controllers)
    world, routing = _world(request, level), _routing(request, level, detour)
    usual_limit = None if request.is_endless else default_time_limit(level, detour)
    reads = frozenset().union(*(each.reads for each in controllers.values()))
    return Setup(
        world,
        request.context,
        level,
        controllers,
        goal=_goal(goal, world, level, reads & request.context.platform.goal_inputs),
        noise=noise,
        seed=request.seed or 0,
        time_limit=request.time_limit or usual_limit,
        routing=routing,
        speed_cap=request.speed_cap or (SPEED_CAP if request.is_real else inf),
        trial=request.trial or 1,
        warnings=tuple(each for text in texts for each in text.diagnostics),
        tolerance=request.tolerance if level is Level.APPROACH else None,
    )


def setup_warnings(setup: Setup) -> list[str]:
    """What is allowed in a setup, but likely not what was meant."""
    found, goal = [], setup.goal
    if goal and (problem := setup.world.obstruction(goal[:2], 0)):
        found.append(f"The goal, at {goal.x:.0f}, {goal.y:.0f} in the world, {problem}.")
    goal_inputs = setup.context.platform.goal_inputs
    reads_goal = any(each.reads & goal_inputs for each in setup.controllers.values())
    if setup.level is Level.APPROACH and not reads_goal:
        found.append("These rules never read rho or alpha, so they do not know where the goal is.")
    return found


def _refuse_what_needs_the_simulator(request: Request, noise: Noise) -> None:
    given = {"noise": noise, "reflectance": request.reflectance, "daylight": request.daylight}
    for option, value in given.items():
        if value not in (None, Noise.OFF):
            raise WrongCall(error(f"--{option} is for the simulator.", "Leave out it or --port."))


def _load_controllers(
    request: Request, level: Level | None
) -> tuple[Level, dict[Level, Checked | CompiledController]]:
    context, avoid = request.context, request.avoid
    driver, level = load_controller(request.controller, context, level)
    loaded = {level.driver: driver}
    if avoid is None or avoid is True:
        if level.has_avoider:
            loaded[Level.AVOID] = context.default_controller(Level.AVOID)
    elif avoid is not False and avoid != "none":
        if not level.has_avoider:
            hint = "Give the avoider as FILE, or add --level move."
            raise WrongCall(error("--avoid is for the levels above avoid.", hint))
        loaded[Level.AVOID], _ = load_controller(avoid, context, Level.AVOID)
    return level, loaded


def _with_own_level(
    request: Request, level: Level, controllers: dict[Level, CompiledController]
) -> dict[Level, CompiledController]:
    """Give level 3 or 5 the driver as its own, if that reads the map."""
    from_map = request.context.platform.map_signals.keys()
    is_own = request.own_rules and not request.strategy
    for each, controller in controllers.items():
        if read := sorted(controller.reads & from_map):
            if level not in MAP_LEVELS or each is not level.driver:
                raise ExmorError(error(*needs_the_map(read[0])))
            if request.strategy:
                message = f"A controller that reads {read[0]} explores by itself."
                raise WrongCall(error(message, "Leave out --strategy."))
            is_own = True
    return {level if is_own and k is level.driver else k: c for k, c in controllers.items()}


def _world(request: Request, level: Level) -> World:
    world = request.world or WORLDS.paths()["open" if request.is_real else default_world(level)]
    if not isinstance(world, World):
        world = load_world(os.fspath(world), request.scale or 1).world
    elif request.scale:
        world = world.scaled(request.scale)
    if request.reflectance is not None:
        world = replace(world, reflectance=request.reflectance)
    return world if request.daylight is None else replace(world, daylight=request.daylight)


def _routing(request: Request, level: Level, detour: Detour) -> Routing:
    strategy = request.strategy
    if detour is not Detour.NONE and level is not Level.APPROACH:
        hint = "Give a --goal, or --level approach."
        raise WrongCall(error("--detour is for the level approach.", hint))
    has_nothing_to_correct = level is not Level.MAP and detour is not Detour.PLAN
    is_for_exploring = (
        request.sector or strategy or (request.uncorrected and has_nothing_to_correct)
    )
    if is_for_exploring and level is not Level.EXPLORE:
        message = "--sector, --uncorrected and --strategy are for exploring."
        raise WrongCall(error(message, "Add --level explore."))
    if isinstance(strategy, str | os.PathLike):
        strategy = load(PluginKind.STRATEGY, os.fspath(strategy))
    sector = request.sector or Routing.sector
    return Routing(detour, sector, not request.uncorrected, remember_source(strategy))


def _goal(given: Goal | None, world: World, level: Level, read: frozenset[str]) -> Goal | None:
    """The goal in the world's frame. `read` are the goal's inputs that the controllers read."""
    if level is Level.EXPLORE:
        if given:
            raise WrongCall(error("The level explore chooses its own goals.", "Leave out --goal."))
        return None
    if given:
        return given.seen_from(world.start)
    if not read and level is not Level.APPROACH:
        return None
    if world.goal is None:
        who = f"The rules read {listing(sorted(read), 'and')}" if read else "The level is approach"
        hint = "Give one with --goal X,Y, or choose a world that has a goal."
        raise WrongCall(error(f"{who}, but there is no goal.", hint))
    return world.goal
