"""An exercise's trials. Each follows from the seed and its number alone."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from random import Random
from typing import Any

import shapely
from shapely.geometry.base import BaseGeometry

from exmor.analysis.survey import GroundTruth
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.course.charting import SECTOR
from exmor.course.exercise import Exercise, RandomGoals
from exmor.data import WORLDS
from exmor.experiment.loop import Experiment
from exmor.experiment.preparation import make_setup
from exmor.experiment.request import Request, default_world
from exmor.geometry import Goal, Point, Pose
from exmor.levels import Level
from exmor.sim.floor import free_floor, reachable_floor
from exmor.sim.loading import Loaded, load_world
from exmor.sim.noise import Noise
from exmor.sim.simulator import check_start
from exmor.sim.world import World
from exmor.text.diagnostics import ExmorError, error

DRAW_THEM = 'Give the exercise [random_goals], start = "random" or noise.'

_OTHER_SEEDS = (1, 2)  # steps from the exam's own; one might draw the same by chance
_ROOM_TO_SPARE = 35.0  # mm beside the body at a drawn start or goal, so that no avoider objects
_MOST_DRAWS = 5000
_FEWEST_SECTORS = 4
_GOLDEN_ANGLE = 137.508  # from one goal to the next, so that even a few lie all around
_SEED_STRIDE = 1_000_003


@dataclass(frozen=True)
class Trial:
    """One of an exercise's runs. Its start and its goal are its world's."""

    number: int
    world: World
    seed: int  # of its noise
    title: str = ""  # where a scene gives it one

    def options(self, exercise: Exercise) -> dict[str, Any]:
        """The options of a request that this trial sets."""
        return {
            "level": exercise.level,
            "avoid": exercise.has_avoider,
            "world": self.world,
            "detour": exercise.detour,
            "noise": exercise.noise,
            "seed": self.seed,
            "trial": self.number,
            "time_limit": exercise.time_limit,
            "tolerance": exercise.success.tolerance,
        }


@dataclass(frozen=True)
class Exam:
    """An exercise with its trials drawn: all that is the same for every submission."""

    exercise: Exercise
    context: Context
    trials: Sequence[Trial]
    seed: int
    allows_python: bool = False

    @classmethod
    def of(
        cls,
        exercise: Exercise,
        trials: int | None = None,
        seed: int | None = None,
        allows_python: bool = False,
    ) -> "Exam":
        seed = exercise.seed if seed is None else seed
        drawn = draw_trials(exercise, trials, seed)
        return cls(exercise, exercise.context(), drawn, seed, allows_python)

    @cached_property
    def seed_matters(self) -> bool:
        """Whether another seed gives other trials."""
        others = (
            (trial, draw_trial(self.exercise, trial.number, self.seed + step))
            for trial in self.trials
            for step in _OTHER_SEEDS
        )
        try:
            return any(self._identity(ours) != self._identity(other) for ours, other in others)
        except ExmorError:  # that seed draws a world with no room, so it draws something
            return True

    @cached_property
    def distinct_trials(self) -> list[int]:
        """The index of the first of each set of trials that are the same run."""
        first: dict[Hashable, int] = {}
        for index, trial in enumerate(self.trials):
            first.setdefault(self._identity(trial), index)
        return list(first.values())

    @property
    def warnings(self) -> list[str]:
        """What makes this exam tell less than it seems to, each with what to try."""
        found = []
        if self.seed != self.exercise.seed and not self.seed_matters:
            found.append(
                f"The seed {self.seed} changes nothing, as this exercise has nothing random: "
                f"students know its trials. {DRAW_THEM}"
            )
        if repeats := self.repeats():
            found.append(" ".join(repeats))
        return found

    def repeats(self) -> tuple[str, str] | None:
        """A message and a hint, if some trials are the same run."""
        count, distinct = len(self.trials), len(self.distinct_trials)
        if distinct == count:
            return None
        runs = "all the same run" if distinct == 1 else f"only {distinct} different runs"
        message = f"The {count} trials are {runs}."
        hint = f"Repeats tell nothing new, so ask for {distinct}."
        if not self.seed_matters:
            hint += f" For more: {DRAW_THEM[0].lower()}{DRAW_THEM[1:]}"
        elif self.seed == self.exercise.seed:
            hint += " For more, choose another seed."
        return message, hint

    def _identity(self, trial: Trial) -> Hashable:
        """Equal for trials that are the same run. A scene may draw anything from its seed."""
        uses_seed = self.exercise.noise is not Noise.OFF or self.exercise.platform.sets_world
        return trial.seed if uses_seed else trial.world

    def start(
        self,
        trial: Trial,
        controller: CompiledController | None,
        strategy: Callable[[], Any] | None = None,
    ) -> Experiment:
        """A trial's run. With no controller, the built-in one drives."""
        options = trial.options(self.exercise)
        request = Request(self.context, controller, strategy=strategy, **options)
        return Experiment(make_setup(request))


def draw_trials(
    exercise: Exercise, count: int | None = None, seed: int | None = None
) -> list[Trial]:
    """The first `count` trials of a seed. Asking for more keeps the earlier ones as they are."""
    numbers, load = range(1, (count or exercise.trials) + 1), lru_cache(load_world)
    trials = [draw_trial(exercise, number, seed, load) for number in numbers]
    if not exercise.platform.sets_world:
        for trial in trials:
            _check_world(exercise, trial.world)
    return trials


def _check_world(exercise: Exercise, world: World) -> None:
    check_start(world, exercise.platform.robot.radius)
    if exercise.level is Level.APPROACH and world.goal is None:
        message = f'The exercise "{exercise.name}" is for the level approach, but has no goal.'
        raise ExmorError(error(message, "Give it goal, goals or [random_goals]."))
    if exercise.success.wall and not world.boundary:
        message = f'The world "{world.name}" has no outer wall to follow.'
        raise ExmorError(error(message, "Give it a boundary, or leave out success.wall."))
    if exercise.success.mapped and not world.shapes:
        message = f'The world "{world.name}" has no wall to map.'
        raise ExmorError(error(message, "Choose another world, or leave out success.mapped."))
    if exercise.success.sectors and (profile := exercise.platform.profile):
        truth = GroundTruth(world, profile, [])
        if len(truth.reachable_sectors(SECTOR)) < _FEWEST_SECTORS:
            message = f'The world "{world.name}" is too small or too narrow to count sectors in.'
            raise ExmorError(error(message, "Give it a larger scale, or ask for success.mapped."))


def draw_trial(
    exercise: Exercise, number: int, seed: int | None, load: Callable[..., Loaded] = load_world
) -> Trial:
    seed = exercise.seed if seed is None else seed
    own_seed = seed + _SEED_STRIDE * (number - 1)
    if scene := exercise.platform.scene(number, own_seed):
        return Trial(number, scene.world, own_seed, scene.world.description or scene.world.name)
    random = Random(f"trial {number} of seed {seed}")
    names = exercise.worlds or (WORLDS.paths()[default_world(exercise.level)],)
    lap, index = divmod(number - 1, len(names))
    name = names[index]
    if isinstance(name, str) and name.lower().endswith(":any"):
        name = f"{name[:-3]}{random.randrange(10**6)}"
    world = load(name, exercise.scale).world
    goals, has_random_start = exercise.goals, exercise.has_random_starts
    if isinstance(goals, RandomGoals) and goals.known and seed == exercise.seed:
        goals, has_random_start = goals.known, False
    if has_random_start or isinstance(goals, RandomGoals):
        floor = reachable_floor(world, exercise.platform.robot.radius + _ROOM_TO_SPARE)
    if has_random_start:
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

    if goals.are_hidden:
        in_the_open = free_floor(world)

        def is_hidden(spot: Point) -> bool:
            return not in_the_open.covers(shapely.LineString([world.start[:2], spot]))

        spot = _free_spot(in_the_ring, world, floor, "goal behind an obstacle", is_hidden)
    else:
        spot = _free_spot(in_the_ring, world, floor, "goal")
    return Goal(*spot, random.randrange(-175, 181, 5) if goals.have_headings else None)


def _free_spot(
    draw: Callable[[], Point],
    world: World,
    floor: BaseGeometry,
    what: str,
    suits: Callable[[Point], bool] = lambda _spot: True,
) -> Point:
    for _ in range(_MOST_DRAWS):
        x, y = map(round, draw())
        if shapely.contains_xy(floor, x, y) and suits((x, y)):
            return x, y
    message = f'The world "{world.name}" has no room for a random {what}.'
    raise ExmorError(error(message, "Give it a larger scale, or the goals another distance."))
