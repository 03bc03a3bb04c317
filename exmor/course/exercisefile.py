"""Reads an exercise from its TOML file."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from exmor.behaviours.navigation.routing import Detour
from exmor.controllers.valuechanges import ValueChanges
from exmor.course.exercise import (
    LARGEST_SEED,
    MOST_TRIALS,
    Exercise,
    Language,
    RandomGoals,
    Success,
    lab_exercise,
)
from exmor.course.rubric import read_rubric
from exmor.data import EXAMPLES, ROBOTS, WORLDS, BuiltInFiles, is_generated
from exmor.experiment.request import LONGEST_TIME_LIMIT, default_time_limit
from exmor.geometry import LARGEST_SCALE, SMALLEST_SCALE, Goal
from exmor.levels import FIVE_LEVELS, Level
from exmor.platforms.platform import WheeledPlatform
from exmor.plugins.lab import load_lab, options_of
from exmor.plugins.loading import PluginKind, installed, is_python
from exmor.sim.noise import Noise
from exmor.text.diagnostics import ExmorError
from exmor.text.tomlfile import Table, read_toml

FORMAT = 1
_KEYS = (
    *("name", "task", "trials", "seed", "time_limit", "language"),
    *("limits", "values", "success", "points", "starter", "solution"),
)
_KEYS_OF_A_LEVEL = (
    *("level", "world", "worlds", "scale", "robot", "start", "avoider"),
    *("goal", "goals", "random_goals", "detour", "noise", "explorer"),
)
_TRIALS_BY_CHANCE = 10
_SECTORS_TO_EXPLORE = 0.9  # where an exercise at level 5 names no target


def read_exercise(path: Path) -> Exercise:
    table = read_toml(path, "exercise", FORMAT)
    table.allow(*_KEYS, *_KEYS_OF_A_LEVEL, "lab", "options")
    usual = _read_lab(table) if "lab" in table else _read_level(table, path)
    limits, solution = table.table("limits"), None
    limits.allow(*usual.platform.robot.outputs({}))
    with suppress(ExmorError):  # students get the exercise without it
        solution = _find_rules(table, "solution", usual, path)
    time_limit = table.optional_number("time_limit", 0.05, LONGEST_TIME_LIMIT)
    return replace(
        usual,
        name=table.text("name", usual.name),
        task=table.text("task", usual.task).strip(),
        trials=table.whole("trials", usual.trials, 1, MOST_TRIALS),
        seed=table.whole("seed", 0, 0, LARGEST_SEED),
        time_limit=time_limit or usual.time_limit,
        language=Language(table.choice("language", Language, Language.FULL)),
        limits={output: limits.number(output, low=0) for output in limits},
        values=ValueChanges.read(table.table("values")),
        success=_read_success(table, usual),
        starter=_find_rules(table, "starter", usual, path) or usual.starter,
        solution=solution,
        rubric=read_rubric(table),
    )


def _read_level(table: Table, path: Path) -> Exercise:
    """The robot and the trials of an exercise at one of the five levels."""
    if "options" in table:
        raise table.fault("options", "is for a lab", 'Add a line such as lab = "maze".')
    level = Level(table.choice("level", FIVE_LEVELS, Level.APPROACH))
    noise = Noise(table.choice("noise", Noise, Noise.OFF))
    detour = Detour(table.choice("detour", Detour, Detour.NONE))
    worlds, goals = _read_worlds(table, path), _read_goals(table)
    has_random_starts = table.choice("start", ["fixed", "random"], "fixed") == "random"
    is_drawn = has_random_starts or isinstance(goals, RandomGoals) or noise is not Noise.OFF
    is_drawn |= any(str(world).lower().endswith(":any") for world in worlds)
    cases = max(1, len(worlds)) * max(
        1, len(goals.known if isinstance(goals, RandomGoals) else goals)
    )
    has_own_explorer = table.choice("explorer", ["built-in", "own"], "built-in") == "own"
    robot = _find(table, "robot", table.text("robot"), ROBOTS, path) if "robot" in table else None
    return Exercise(
        name=path.stem,
        task="",
        level=level,
        platform=WheeledPlatform.read(robot),
        trials=min(MOST_TRIALS, max(cases, _TRIALS_BY_CHANCE) if is_drawn else cases),
        success=Success(),
        time_limit=default_time_limit(level, detour),
        worlds=worlds,
        scale=table.number("scale", 1, SMALLEST_SCALE, LARGEST_SCALE),
        goals=goals,
        has_random_starts=has_random_starts,
        has_avoider=table.choice("avoider", ["built-in", "none"], "built-in") == "built-in",
        detour=detour if level is Level.APPROACH else Detour.NONE,
        noise=noise,
        own_rules=has_own_explorer and level is Level.EXPLORE,
    )


def _read_lab(table: Table) -> Exercise:
    """The robot and the trials of a lab, with the exercise's options for it."""
    for key in _KEYS_OF_A_LEVEL:
        if key in table:
            raise table.fault(key, "does not go with a lab, which has its own", "Leave it out.")
    if table.text("language", "").lower() == Language.CLASSIC:
        raise table.fault("language", "cannot be classic in a lab", "Choose full or fuzzy.")
    if is_python(table.text("lab")):
        hint = "Install the lab as a package, and give its name. The page on Python tells how."
        raise table.fault("lab", "names Python, which opening an exercise must not run", hint)
    lab = load_lab(table.choice("lab", sorted(installed(PluginKind.LAB)), ""))
    given, known = table.table("options"), {each.name: each for each in options_of(lab)}
    given.allow(*known)
    chosen: dict[str, object] = {}
    for name in given:
        if isinstance(known[name].value, bool):
            chosen[name] = given.flag(name)
        elif isinstance(known[name].value, str):
            chosen[name] = given.choice(name, known[name].choices, "")
        else:
            chosen[name] = given.number(name, None, *known[name].choices)
    return lab_exercise(replace(lab, **chosen))


def _read_worlds(table: Table, exercise: Path) -> tuple[str | Path, ...]:
    key = _one_of(table, "world", "worlds")
    if key is None:
        return ()
    names = [table.text(key)] if key == "world" else table.texts(key)
    return tuple(n if is_generated(n) else _find(table, key, n, WORLDS, exercise) for n in names)


def _read_goals(table: Table) -> tuple[Goal, ...] | RandomGoals:
    if _one_of(table, "goal", "goals", "random_goals") != "random_goals":
        goal = table.goal("goal")
        return (goal,) if goal else table.goals("goals")
    drawn = table.table("random_goals")
    drawn.allow("distance", "heading", "hidden", "known")
    nearest, farthest = drawn.numbers("distance", "nearest, farthest")
    if not 0 <= nearest <= farthest:
        raise drawn.fault("distance", "must go from near to far", "Write it like [200, 800].")
    known = drawn.goals("known")
    return RandomGoals(nearest, farthest, drawn.flag("heading"), drawn.flag("hidden"), known)


def _read_success(exercise: Table, usual: Exercise) -> Success:
    table, level = exercise.table("success"), usual.level
    table.allow(*Success.__annotations__)
    if level is Level.APPROACH and usual.noise is not Noise.OFF and "tolerance" not in table:
        hint = "Drift makes robots stop short of the goal. Add [success] with tolerance = 40."
        raise exercise.fault("noise", "needs a tolerance to go with it", hint)
    for key in ("distance", "squares", "wall"):
        if key in table and level.has_an_end:
            hint = f"The level {level} has an end of its own. Leave it out, or choose avoid."
            raise table.fault(key, "is for the levels avoid, move and map", hint)
    for key in ("mapped", "sectors"):
        if key in table and level in (Level.APPROACH, Level.TASK):
            hint = "Leave it out, or choose the level map or explore."
            raise table.fault(key, "does not go with a goal or a lab", hint)
    mapped, sectors = (table.optional_number(key, 0.01, 1) for key in ("mapped", "sectors"))
    states_no_target = level is Level.EXPLORE and not (mapped or sectors)
    if states_no_target:
        sectors = _SECTORS_TO_EXPLORE
    has_collisions = "collisions" in table
    return Success(
        tolerance=table.number("tolerance", Success.tolerance, low=0),
        collisions=table.whole("collisions", 0) if has_collisions else usual.success.collisions,
        distance=table.optional_number("distance", low=1),
        squares=table.whole("squares", None, 2) if "squares" in table else None,
        wall=table.optional_number("wall", 0.01, 1),
        share=table.number("share", 1, 0, 1),
        time=table.optional_number("time", low=0),
        rules=table.whole("rules", None, 1) if "rules" in table else None,
        mapped=mapped,
        sectors=sectors,
        waits_for_the_end=states_no_target,
    )


def _find_rules(table: Table, key: str, exercise: Exercise, path: Path) -> Path | None:
    if key not in table:
        return None
    own = exercise.platform.controllers().get(table.text(key))
    return own if isinstance(own, Path) else _find(table, key, table.text(key), EXAMPLES, path)


def _one_of(table: Table, *keys: str) -> str | None:
    given = [key for key in keys if key in table]
    if len(given) > 1:
        raise table.fault(given[1], f"stands beside {given[0]}", "Keep one of them.")
    return given[0] if given else None


def _find(table: Table, key: str, name: str, built_in: BuiltInFiles, exercise: Path) -> Path:
    """The file that a key names. A path starts from the exercise's own folder."""
    try:
        return built_in.find(name, beside=exercise.parent)
    except ExmorError as fault:
        raise table.fault(key, f'"{name}" cannot be found', fault.diagnostics[0].hint) from None
