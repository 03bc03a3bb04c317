"""An exercise: a task, the conditions under which it is run, and what counts as success."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from math import inf
from pathlib import Path

from exmor.behaviours.navigation.routing import Detour
from exmor.controllers.context import Context
from exmor.controllers.valuechanges import ValueChanges
from exmor.course.rubric import Rubric
from exmor.geometry import Goal
from exmor.levels import MAP_LEVELS, Level
from exmor.platforms.platform import LabPlatform, Platform
from exmor.plugins.lab import Lab
from exmor.sim.noise import Noise

MOST_TRIALS = 1000
LARGEST_SEED = 2**31 - 1


class Language(StrEnum):
    """The language that an exercise asks for. Each of them also takes a fuzzy controller."""

    CLASSIC = "classic"
    FULL = "full"
    FUZZY = "fuzzy"


@dataclass(frozen=True)
class RandomGoals:
    """Goals that are drawn by chance, between two distances in mm from the start.

    With `are_hidden`, something bars the straight way to each. The exercise's own seed gives the
    `known` goals instead, if there are any, from the world's own start.
    """

    nearest: float
    farthest: float
    have_headings: bool
    are_hidden: bool = False
    known: tuple[Goal, ...] = ()


@dataclass(frozen=True)
class Success:
    """The pass mark. `share`, `time` and `rules` pass the exercise; the rest solve a trial."""

    tolerance: float = 15.0
    collisions: float = 0
    distance: float | None = None
    squares: int | None = None
    wall: float | None = None
    share: float = 1.0
    time: float | None = None
    rules: int | None = None
    mapped: float | None = None
    sectors: float | None = None
    waits_for_the_end: bool = False  # of the run, though its targets are met


@dataclass(frozen=True)
class Exercise:
    """A task with its robot, its trials and its pass mark. Goals are relative to the start."""

    name: str
    task: str
    level: Level
    platform: Platform
    trials: int
    success: Success
    time_limit: float
    worlds: tuple[str | Path, ...] = ()
    scale: float = 1
    goals: tuple[Goal, ...] | RandomGoals = ()
    has_random_starts: bool = False
    has_avoider: bool = False
    detour: Detour = Detour.NONE
    noise: Noise = Noise.OFF
    seed: int = 0
    language: Language = Language.FULL
    limits: Mapping[str, float] = field(default_factory=dict)
    values: ValueChanges = field(default_factory=ValueChanges)
    starter: Path | None = None
    solution: Path | None = None
    rubric: Rubric = field(default_factory=Rubric)
    own_rules: bool = False  # at level 5, the paper's explorer does not help

    def level_of(self, text: str) -> Level:
        """The level whose controller that text is in this exercise."""
        if self.level is not Level.EXPLORE or self.own_rules:
            return self.level
        reads_the_map = self.context().likely_level(text) in MAP_LEVELS
        return self.level if reads_the_map else self.level.driver

    def context(self) -> Context:
        """Its context, with nobody's own settings: student and teacher get the same result."""
        classic = frozenset([self.level.driver] if self.language is Language.CLASSIC else [])
        return Context(self.platform, fixed=self.values, limits=self.limits, classic_levels=classic)


def lab_exercise(lab: Lab) -> Exercise:
    """A lab as an exercise. Its scenes make and judge the trials, collisions included."""
    task, platform, success = lab.task.strip(), LabPlatform(lab), Success(collisions=inf)
    exercise = Exercise(lab.title, task, Level.TASK, platform, lab.trials, success, lab.time_limit)
    return replace(exercise, starter=lab.starter)
