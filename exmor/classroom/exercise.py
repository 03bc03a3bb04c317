"""An exercise: a task, and the conditions under which it is run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from exmor.behaviours.routing import Detour
from exmor.data import ROBOTS, WORLDS, Shelf, is_generated
from exmor.diagnostics import ExmorError
from exmor.experiment.terms import DEFAULT_ROBOT, Terms
from exmor.geometry import LARGEST_SCALE, SMALLEST_SCALE, Goal
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.tomlfile import Table, read_toml
from exmor.values import ValueChanges

FORMAT = 1
LONGEST_TIME_LIMIT = 1_000_000.0


@dataclass(frozen=True)
class Exercise:
    """The goal is relative to the start. What is None is left to the usual default."""

    name: str
    task: str
    level: Level
    world: str | Path | None
    scale: float
    robot: Path
    goal: Goal | None
    detour: Detour
    noise: Noise
    time_limit: float | None
    is_classic: bool
    limits: Mapping[str, float]
    values: ValueChanges

    def imposed_on(self, terms: Terms) -> Terms:
        classic = frozenset([self.level.driver] if self.is_classic else [])
        return replace(terms, fixed=self.values, limits=self.limits, classic_levels=classic)


def read_exercise(path: Path) -> Exercise:
    table = read_toml(path, "exercise", FORMAT)
    table.allow(
        *("name", "task", "level", "world", "robot", "goal", "noise", "time_limit"),
        *("detour", "scale", "language", "limits", "values"),
    )
    limits = table.table("limits")
    limits.allow("v", "phi")
    has_limit = "time_limit" in table
    return Exercise(
        name=table.text("name", path.stem),
        task=table.text("task", "").strip(),
        level=Level(table.choice("level", Level, Level.APPROACH)),
        world=_find_world(table, path) if "world" in table else None,
        scale=table.number("scale", 1, SMALLEST_SCALE, LARGEST_SCALE),
        robot=_find(table, "robot", ROBOTS, path)
        if "robot" in table
        else ROBOTS.paths()[DEFAULT_ROBOT],
        goal=table.goal("goal"),
        detour=Detour(table.choice("detour", Detour, Detour.NONE)),
        noise=Noise(table.choice("noise", Noise, Noise.OFF)),
        time_limit=table.number("time_limit", low=0.05, high=LONGEST_TIME_LIMIT)
        if has_limit
        else None,
        is_classic=table.choice("language", ["classic", "full"], "full") == "classic",
        limits={output: limits.number(output, low=0) for output in limits},
        values=ValueChanges.read(table.table("values")),
    )


def _find_world(table: Table, exercise: Path) -> str | Path:
    wanted = table.text("world")
    return wanted if is_generated(wanted) else _find(table, "world", WORLDS, exercise)


def _find(table: Table, key: str, shelf: Shelf, exercise: Path) -> Path:
    """A path in an exercise starts from the exercise's own folder."""
    wanted = table.text(key)
    try:
        return shelf.find(wanted, beside=exercise.parent)
    except ExmorError as fault:
        raise table.fault(key, f'"{wanted}" cannot be found', fault.diagnostics[0].hint) from None
