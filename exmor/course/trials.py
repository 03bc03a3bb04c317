"""An exercise's trials. Each follows from the seed and its number alone."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf
from pathlib import Path
from random import Random

import shapely
from shapely.geometry.base import BaseGeometry

from exmor.behaviours.navigation.routing import Routing
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.course.exercise import Exercise, RandomGoals
from exmor.data import WORLDS
from exmor.experiment.labrobot import scene_of
from exmor.experiment.setup import Setup, default_time_limit, default_world
from exmor.geometry import Goal, Point, Pose
from exmor.levels import Level
from exmor.robot.profile import read_profile
from exmor.sim.floor import reachable_floor
from exmor.sim.loading import Loaded, load_world
from exmor.sim.simulator import check_start
from exmor.sim.world import World
from exmor.text.diagnostics import ExmorError, error

_ROOM_TO_SPARE = 35.0  # mm beside the body at a drawn start or goal, so that no avoider objects
_MOST_DRAWS = 5000
_GOLDEN_ANGLE = 137.508  # from one goal to the next, so that even a few lie all around
_SEED_STRIDE = 1_000_003


@dataclass(frozen=True)
class Trial:
    """Its start and its goal are the world's."""

    number: int
    world: World
    seed: int  # of its noise
    is_a_labs: bool = False

    def setup(self, exercise: Exercise, context: Context, controller: CompiledController) -> Setup:
        level, routing = exercise.level, Routing(exercise.detour)
        controllers = {level.driver: controller}
        if exercise.has_avoider and level is not Level.AVOID:
            controllers[Level.AVOID] = context.default_controller(Level.AVOID)
        conditions = exercise.noise, self.seed, time_limit_of(exercise), routing, inf, self.number
        return Setup(
            self.world,
            context,
            level,
            controllers,
            None if exercise.lab else self.world.goal,
            *conditions,
        )


def time_limit_of(exercise: Exercise) -> float:
    return exercise.time_limit or default_time_limit(exercise.level, exercise.detour)


def draw_trials(
    exercise: Exercise, count: int | None = None, seed: int | None = None
) -> list[Trial]:
    """More trials keep the earlier ones as they are."""
    numbers, load = range(1, (count or exercise.trials) + 1), lru_cache(load_world)
    trials = [_draw(exercise, number, seed, load) for number in numbers]
    for trial in () if exercise.lab else trials:
        check_start(trial.world, read_profile(exercise.robot).radius)
        if exercise.level is Level.APPROACH and trial.world.goal is None:
            message = f'The exercise "{exercise.name}" is for the level approach, but has no goal.'
            raise ExmorError(error(message, "Give it goal, goals or [random_goals]."))
        if exercise.success.wall and not trial.world.boundary:
            message = f'The world "{trial.world.name}" has no outer wall to follow.'
            raise ExmorError(error(message, "Give it a boundary, or leave out success.wall."))
    return trials


def draw_trial(exercise: Exercise, number: int, seed: int | None) -> Trial:
    return _draw(exercise, number, seed, load_world)


def _draw(
    exercise: Exercise, number: int, seed: int | None, load: Callable[[str | Path, float], Loaded]
) -> Trial:
    seed = exercise.seed if seed is None else seed
    own_seed = seed + _SEED_STRIDE * (number - 1)
    if exercise.lab:
        return Trial(
            number, scene_of(exercise.lab, number, own_seed).world, own_seed, is_a_labs=True
        )
    random = Random(f"trial {number} of seed {seed}")
    names = exercise.worlds or (WORLDS.paths()[default_world(exercise.level)],)
    lap, index = divmod(number - 1, len(names))
    name = names[index]
    if isinstance(name, str) and name.lower().endswith(":any"):
        name = f"{name[:-3]}{random.randrange(10**6)}"
    world = load(name, exercise.scale).world
    goals = exercise.goals
    if exercise.has_random_starts or isinstance(goals, RandomGoals):
        floor = reachable_floor(world, read_profile(exercise.robot).radius + _ROOM_TO_SPARE)
    if exercise.has_random_starts:
        world = replace(world, start=_random_start(world, floor, random))
    if isinstance(goals, RandomGoals):
        bearing = Random(f"bearing of seed {seed}").uniform(0, 360) + _GOLDEN_ANGLE * number
        world = replace(world, goal=_random_goal(world, floor, goals, random, bearing))
    elif goals:
        world = replace(world, goal=goals[lap % len(goals)].seen_from(world.start))
    elif exercise.level is not Level.APPROACH:
        world = replace(world, goal=None)
    return Trial(number, world, own_seed)


def _random_start(world: World, floor: BaseGeometry, random: Random) -> Pose:
    left, bottom, right, top = world.bounds()

    def anywhere() -> Point:
        return random.uniform(left, right), random.uniform(bottom, top)

    return Pose(*_free_spot(anywhere, world, floor, "start"), random.randrange(-179, 181))


def _random_goal(
    world: World, floor: BaseGeometry, goals: RandomGoals, random: Random, bearing: float
) -> Goal:
    bearings = iter([bearing])  # any other only if there is no room that way

    def in_the_ring() -> Point:
        facing = world.start._replace(heading=next(bearings, random.uniform(0, 360)))
        return facing.to_world(random.uniform(goals.nearest, goals.farthest), 0)

    spot = _free_spot(in_the_ring, world, floor, "goal")
    return Goal(*spot, random.randrange(-175, 181, 5) if goals.have_headings else None)


def _free_spot(draw: Callable[[], Point], world: World, floor: BaseGeometry, what: str) -> Point:
    for _ in range(_MOST_DRAWS):
        x, y = map(round, draw())
        if shapely.contains_xy(floor, x, y):
            return x, y
    message = f'The world "{world.name}" has no room for a random {what}.'
    raise ExmorError(error(message, "Give it a larger scale, or the goals another distance."))
