"""An exercise: a task, the conditions under which it is run, and what counts as success."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path

from exmor.behaviours.navigation.routing import Detour
from exmor.controllers.context import DEFAULT_ROBOT, Context
from exmor.controllers.valuechanges import ValueChanges
from exmor.data import EXAMPLES, ROBOTS, WORLDS, BuiltInFiles, is_generated
from exmor.geometry import LARGEST_SCALE, SMALLEST_SCALE, Goal
from exmor.levels import Level
from exmor.plugins.lab import Lab
from exmor.robot.profile import read_profile
from exmor.sim.noise import Noise
from exmor.text.diagnostics import ExmorError
from exmor.text.tomlfile import Table, read_toml

FORMAT = 1
LONGEST_TIME_LIMIT = 1_000_000.0
MOST_TRIALS = 1000
LARGEST_SEED = 2**31 - 1


class Language(StrEnum):
    """`classic` holds trees to the paper's language. Fuzzy controllers are welcome in each."""

    CLASSIC = "classic"
    FULL = "full"
    FUZZY = "fuzzy"


@dataclass(frozen=True)
class RandomGoals:
    """Their distance from the start, in mm."""

    nearest: float
    farthest: float
    have_headings: bool


@dataclass(frozen=True)
class Success:
    """The first five make a trial solved. The other three make the exercise passed."""

    tolerance: float = 15.0
    collisions: int = 0
    distance: float | None = None
    squares: int | None = None
    wall: float | None = None
    share: float = 1.0
    time: float | None = None
    rules: int | None = None


@dataclass(frozen=True)
class Exercise:
    """Goals are relative to the start. What is None is left to the usual default."""

    name: str
    task: str
    level: Level
    worlds: tuple[str | Path, ...]
    scale: float
    robot: Path
    goals: tuple[Goal, ...] | RandomGoals
    has_random_starts: bool
    has_avoider: bool
    detour: Detour
    noise: Noise
    trials: int
    seed: int
    time_limit: float | None
    language: Language
    limits: Mapping[str, float]
    values: ValueChanges
    success: Success
    starter: Path | None
    solution: Path | None
    lab: Lab | None = None

    def context(self) -> Context:
        """With nobody's own settings, so that student and teacher get the same result."""
        if self.lab:
            return Context(settings=ValueChanges(self.lab.values), lab=self.lab)
        return self.imposed_on(Context(read_profile(self.robot)))

    def imposed_on(self, context: Context) -> Context:
        classic = frozenset([self.level.driver] if self.language is Language.CLASSIC else [])
        return replace(context, fixed=self.values, limits=self.limits, classic_levels=classic)


def lab_exercise(lab: Lab) -> Exercise:
    """A lab makes and judges its trials by itself."""
    return Exercise(
        name=lab.title,
        task=lab.task.strip(),
        level=Level.AVOID,
        worlds=(),
        scale=1,
        robot=ROBOTS.paths()[DEFAULT_ROBOT],
        goals=(),
        has_random_starts=False,
        has_avoider=False,
        detour=Detour.NONE,
        noise=Noise.OFF,
        trials=lab.trials,
        seed=0,
        time_limit=lab.time_limit,
        language=Language.FULL,
        limits={},
        values=ValueChanges(),
        success=Success(),
        starter=lab.starter,
        solution=None,
        lab=lab,
    )


def read_exercise(path: Path) -> Exercise:
    table = read_toml(path, "exercise", FORMAT)
    table.allow(
        *("name", "task", "level", "world", "worlds", "scale", "robot", "start", "avoider"),
        *("goal", "goals", "random_goals", "detour", "noise", "trials", "seed", "time_limit"),
        *("language", "limits", "values", "success", "starter", "solution"),
    )
    limits = table.table("limits")
    limits.allow("v", "phi")
    level = Level(table.choice("level", Level, Level.APPROACH))
    noise = Noise(table.choice("noise", Noise, Noise.OFF))
    worlds, goals = _read_worlds(table, path), _read_goals(table)
    has_random_starts = table.choice("start", ["fixed", "random"], "fixed") == "random"
    is_drawn = has_random_starts or isinstance(goals, RandomGoals) or noise is not Noise.OFF
    is_drawn |= any(str(world).lower().endswith(":any") for world in worlds)
    cases = max(1, len(worlds)) * (1 if isinstance(goals, RandomGoals) else max(1, len(goals)))
    return Exercise(
        name=table.text("name", path.stem),
        task=table.text("task", "").strip(),
        level=level,
        worlds=worlds,
        scale=table.number("scale", 1, SMALLEST_SCALE, LARGEST_SCALE),
        robot=_find(table, "robot", ROBOTS, path) or ROBOTS.paths()[DEFAULT_ROBOT],
        goals=goals,
        has_random_starts=has_random_starts,
        has_avoider=table.choice("avoider", ["built-in", "none"], "built-in") == "built-in",
        detour=Detour(table.choice("detour", Detour, Detour.NONE)),
        noise=noise,
        trials=table.whole("trials", min(MOST_TRIALS, max(cases, 10 * is_drawn)), 1, MOST_TRIALS),
        seed=table.whole("seed", 0, 0, LARGEST_SEED),
        time_limit=table.optional_number("time_limit", 0.05, LONGEST_TIME_LIMIT),
        language=Language(table.choice("language", Language, Language.FULL)),
        limits={output: limits.number(output, low=0) for output in limits},
        values=ValueChanges.read(table.table("values")),
        success=_read_success(table, level, noise),
        starter=_find(table, "starter", EXAMPLES, path),
        solution=_find_solution(table, path),
    )


def _read_worlds(table: Table, exercise: Path) -> tuple[str | Path, ...]:
    key = _one_of(table, "world", "worlds")
    names = [] if key is None else [table.text(key)] if key == "world" else table.texts(key)
    return tuple(
        name if is_generated(name) else _find_named(table, key or "", name, WORLDS, exercise)
        for name in names
    )


def _read_goals(table: Table) -> tuple[Goal, ...] | RandomGoals:
    if _one_of(table, "goal", "goals", "random_goals") != "random_goals":
        goal = table.goal("goal")
        return (goal,) if goal else table.goals("goals")
    drawn = table.table("random_goals")
    drawn.allow("distance", "heading")
    nearest, farthest = drawn.numbers("distance", "nearest, farthest")
    if not 0 <= nearest <= farthest:
        raise drawn.fault("distance", "must go from near to far", "Write it like [200, 800].")
    return RandomGoals(nearest, farthest, drawn.flag("heading"))


def _read_success(exercise: Table, level: Level, noise: Noise) -> Success:
    table = exercise.table("success")
    table.allow(*Success.__annotations__)
    if level is Level.APPROACH and noise is not Noise.OFF and "tolerance" not in table:
        hint = "Drift makes robots stop short of the goal. Add [success] with tolerance = 40."
        raise exercise.fault("noise", "needs a tolerance to go with it", hint)
    for key in ("distance", "squares", "wall"):
        if key in table and level in (Level.APPROACH, Level.EXPLORE):
            hint = f"The level {level} has an end of its own. Leave it out, or choose avoid."
            raise table.fault(key, "is for the levels avoid, move and map", hint)
    return Success(
        tolerance=table.number("tolerance", Success.tolerance, low=0),
        collisions=table.whole("collisions", 0),
        distance=table.optional_number("distance", low=1),
        squares=table.whole("squares", None, 2) if "squares" in table else None,
        wall=table.optional_number("wall", 0.01, 1),
        share=table.number("share", 1, 0, 1),
        time=table.optional_number("time", low=0),
        rules=table.whole("rules", None, 1) if "rules" in table else None,
    )


def _one_of(table: Table, *keys: str) -> str | None:
    given = [key for key in keys if key in table]
    if given[1:]:
        raise table.fault(given[1], f"stands beside {given[0]}", "Keep one of them.")
    return given[0] if given else None


def _find_solution(table: Table, exercise: Path) -> Path | None:
    """Students get the exercise without it."""
    name = table.text("solution", "")
    with suppress(ExmorError):
        return EXAMPLES.find(name, beside=exercise.parent)
    return None


def _find(table: Table, key: str, built_in: BuiltInFiles, exercise: Path) -> Path | None:
    return _find_named(table, key, table.text(key), built_in, exercise) if key in table else None


def _find_named(table: Table, key: str, name: str, built_in: BuiltInFiles, exercise: Path) -> Path:
    """A path in an exercise starts from the exercise's own folder."""
    try:
        return built_in.find(name, beside=exercise.parent)
    except ExmorError as fault:
        raise table.fault(key, f'"{name}" cannot be found', fault.diagnostics[0].hint) from None
