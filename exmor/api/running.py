"""Running an experiment or a lab from a script or a notebook."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from exmor.behaviours.navigation.routing import Detour, Routing
from exmor.control import GOAL_INPUTS, CompiledController
from exmor.controllers.context import Context
from exmor.controllers.sources import controller_of
from exmor.course.exercise import lab_exercise
from exmor.course.judge import judged
from exmor.course.trials import draw_trials
from exmor.data import ROBOTS, WORLDS
from exmor.experiment.loop import Experiment
from exmor.experiment.setup import Setup, default_time_limit, default_world
from exmor.geometry import Goal, Point, Pose
from exmor.levels import Level
from exmor.mapping.mapper import Mapper
from exmor.mapping.options import MapOptions, Method
from exmor.plugins.adapters import own_method
from exmor.plugins.lab import Lab, load_lab
from exmor.plugins.loading import remember_source
from exmor.recording.trace import observed_step
from exmor.robot.profile import read_profile
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.text.diagnostics import WrongCall, error, shortened, suggest

# A class or a function; the text of rules or FCL; or the name of a file or an example.
Source = Callable[..., Any] | str | os.PathLike[str]

_Word = TypeVar("_Word", bound=str)


@dataclass(frozen=True)
class Result:
    """`path` is the true one. `ticks` has each tick's inputs and outputs, ready for a table.

    `occupied` are the centres of a map's occupied cells. `figures` are a lab's own.
    """

    outcome: str
    message: str
    time: float
    collisions: int
    pose: Pose
    path: Sequence[Point] = field(repr=False)
    ticks: Sequence[Mapping[str, float]] = field(default=(), repr=False)
    occupied: Sequence[Point] = field(default=(), repr=False)
    figures: Mapping[str, float | str] = field(default_factory=dict)


def run(
    controller: Source | None = None,
    *,
    level: str | None = None,
    world: World | str | os.PathLike[str] | None = None,
    goal: Sequence[float] | None = None,
    avoid: Source | bool = True,
    detour: str = "none",
    strategy: Callable[[], Any] | None = None,
    mapping: Callable[[float], Any] | str | None = None,
    robot: str | os.PathLike[str] = "khepera",
    noise: str = "off",
    seed: int = 0,
    time_limit: float | None = None,
) -> Result:
    """One simulated run, as `exmor run` makes it. Raises an ExmorError for what can be mended."""
    context = Context(read_profile(ROBOTS.find(os.fspath(robot))))
    implied = Level.EXPLORE if strategy else Level.APPROACH if goal else None
    chosen = _one_of(Level, level, "level") if level else implied
    if controller is None:
        chosen = chosen or Level.AVOID
        first = context.default_controller(chosen, alone=True)
    else:
        first, chosen = controller_of(controller, context, chosen)
    controllers: dict[Level, CompiledController] = {chosen.driver: first}
    if avoid is True and chosen is not Level.AVOID:
        controllers[Level.AVOID] = context.default_controller(Level.AVOID)
    elif not isinstance(avoid, bool) and chosen is not Level.AVOID:
        controllers[Level.AVOID], _ = controller_of(avoid, context, Level.AVOID)
    if not isinstance(world, World):
        world = load_world(os.fspath(world or WORLDS.paths()[default_world(chosen)])).world
    needs_goal = chosen is Level.APPROACH or (
        chosen is not Level.EXPLORE and first.reads & GOAL_INPUTS
    )
    target = Goal(*goal).seen_from(world.start) if goal else world.goal if needs_goal else None
    routing = Routing(
        _one_of(Detour, detour, "detour"), strategy=strategy and remember_source(strategy)
    )
    limit = time_limit or default_time_limit(chosen, routing.detour)
    conditions = _one_of(Noise, noise, "noise"), seed, limit, routing
    mapper = None
    if mapping or chosen is Level.MAP:
        method = (
            own_method(mapping) if callable(mapping) else _one_of(Method, mapping or "himm", "map")
        )
        mapper = Mapper(context.profile, MapOptions(method), world.start[:2])
    return _observed(
        Experiment(Setup(world, context, chosen, controllers, target, *conditions)), mapper
    )


def run_lab(
    lab: Lab | str, controller: Source | None = None, *, trials: int | None = None, seed: int = 0
) -> list[Result]:
    """A result for each trial. `controller` may name one of the lab's. Its best is the default."""
    remember_source(type(lab))
    exercise = lab_exercise(load_lab(lab) if isinstance(lab, str) else lab)
    context = exercise.context()
    driver, _ = controller_of(controller, context, Level.AVOID)
    results = []
    for trial in draw_trials(exercise, trials, seed):
        experiment = Experiment(trial.setup(exercise, context, driver))
        result = judged(experiment, exercise.success)
        if experiment.fault:
            raise experiment.fault
        facts = result.problem, result.time, result.collisions, experiment.pose, result.points()
        results.append(Result(str(experiment.outcome), *facts, figures=result.figures))
    return results


def _observed(experiment: Experiment, mapper: Mapper | None) -> Result:
    path, ticks = [], []
    while experiment.outcome is None:
        tick = observed_step(experiment)
        path.append(tick.pose[:2])
        ticks.append({**tick.inputs, **tick.verdict.outputs})
        if mapper:
            mapper.observe(tick.inputs)
    if experiment.fault:
        raise experiment.fault
    assert experiment.truth
    pose, collisions = experiment.pose, experiment.truth.collisions
    occupied = [(x, y) for x, y in mapper.raster().occupied.tolist()] if mapper else []
    facts = experiment.reason, experiment.time, collisions, pose, [*path, pose[:2]], ticks, occupied
    return Result(str(experiment.outcome), *facts)


def _one_of(words: Iterable[_Word], given: str, what: str) -> _Word:
    known = {str(word): word for word in words}
    if given not in known:
        raise WrongCall(error(f'The {what} cannot be "{shortened(given)}".', suggest(given, known)))
    return known[given]
