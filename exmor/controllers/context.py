"""The terms on which controllers are written, and the one place where rules and FCL are checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from exmor.control import GOAL_INPUTS, CompiledController, Vocabulary
from exmor.controllers.valuechanges import ValueChanges
from exmor.data import DEFAULT_CONTROLLERS, EXAMPLES, ROBOTS
from exmor.fuzzy import is_fuzzy
from exmor.levels import Level
from exmor.plugins.usercode import UserCode
from exmor.robot.profile import Profile, read_profile
from exmor.rules.check import check_rules
from exmor.rules.statements import Splitter
from exmor.text.assistance import Checked
from exmor.text.diagnostics import ExmorError, error
from exmor.text.source import Source, plain
from exmor.text.textfile import read_text
from exmor.values import Values

if TYPE_CHECKING:
    from exmor.plugins.lab import Lab
    from exmor.plugins.parts import Robot

DEFAULT_ROBOT = "khepera"


@dataclass(frozen=True)
class Context:
    """The robot, the user's values, and what an exercise lays down over them.

    `bindings` and `by_skfuzzy` are for fuzzy controllers.
    """

    profile: Profile = field(default_factory=lambda: read_profile(ROBOTS.paths()[DEFAULT_ROBOT]))
    settings: ValueChanges = field(default_factory=ValueChanges)
    fixed: ValueChanges = field(default_factory=ValueChanges)
    limits: Mapping[str, float] = field(default_factory=dict)
    classic_levels: frozenset[Level] = frozenset()
    bindings: tuple[str, ...] = ()
    by_skfuzzy: bool = False
    lab: "Lab | None" = None

    @cached_property
    def robot(self) -> "Profile | Robot":
        """The lab's, or else the one with the profile."""
        if self.lab is None:
            return self.profile
        with UserCode():
            return self.lab.robot()

    def values(self, level: Level) -> Values:
        return Values(self.settings.at(level.driver), self.fixed.at(level.driver))

    def vocabulary(self, level: Level) -> Vocabulary:
        inputs, outputs = self.robot.inputs(), self.robot.outputs(self.limits)
        return Vocabulary(inputs, outputs, self.values(level), level.driver in self.classic_levels)

    def check(self, text: str, level: Level, name: str = "") -> Checked:
        vocabulary = self.vocabulary(level)
        if is_fuzzy(plain(text)):
            from exmor.fuzzy.check import check_fuzzy  # late, as it needs numpy

            return check_fuzzy(text, vocabulary, name, self.bindings, self.by_skfuzzy)
        advice = "--bind is for fuzzy controllers, and these are rules.", "Leave it out."
        return replace(
            check_rules(text, vocabulary, name), unmatched=dict.fromkeys(self.bindings, advice)
        )

    def likely_level(self, text: str) -> Level:
        """Approach if the text reads the goal, else avoid."""
        if is_fuzzy(plain(text)) and (controller := self.check(text, Level.APPROACH).controller):
            names = controller.reads
        else:  # it may have errors, so go by the words outside its comments
            splitter = Splitter(Source(text), self.robot.outputs({}))
            splitter.split()
            names = frozenset(re.findall(r"\w+", splitter.code))
        return Level.AVOID if GOAL_INPUTS.isdisjoint(names) else Level.APPROACH

    def check_file(self, path: Path, level: Level | None) -> tuple[Checked, Level]:
        text = read_text(path)
        if path.suffix.lower() == ".py":
            hint = "Checking it would run it. To do so, use exmor run."
            raise ExmorError(error("This is Python, not rules or FCL.", hint, str(path)))
        if re.search(r'(?m)^\s*(?:start\s*=\s*\[|(?:name|task|level|world)\s*=\s*")', text):
            message = "This is a world, an exercise or a robot, not a controller."
            raise ExmorError(
                error(message, "Pass it to --world, --exercise or --robot.", str(path))
            )
        level = level or self.likely_level(text)
        return self.check(text, level, str(path)), level

    def default_controller(self, level: Level, *, alone: bool = False) -> CompiledController:
        if (level, alone) not in self._defaults:
            text = default_text(level.driver, alone=alone)
            vocabulary = replace(self.vocabulary(level), classic_only=False)
            checked = check_rules(text, vocabulary, f"the built-in {level} rules")
            self._defaults[level, alone] = checked.require()
        return self._defaults[level, alone]

    def standstill(self, level: Level) -> CompiledController:
        """For when there are no good rules."""
        vocabulary = replace(self.vocabulary(level), classic_only=False)
        return check_rules(f"0: {next(iter(vocabulary.outputs))}=0", vocabulary).require()

    @cached_property
    def _defaults(self) -> dict[tuple[Level, bool], CompiledController]:
        return {}


@cache
def default_text(level: Level, *, alone: bool = False) -> str:
    """The built-in rules. The avoider only passes, so `alone` it gives way to one that drives."""
    if alone and level is Level.AVOID:
        return read_text(EXAMPLES.paths()["wander"])
    return read_text(DEFAULT_CONTROLLERS.paths()[level])


def default_fuzzy_text(level: Level) -> str:
    return read_text(EXAMPLES.paths()[f"fuzzy-{level}"])


def blank_text(*, fuzzy: bool) -> str:
    """To start from, where no built-in text fits the robot."""
    return "FUNCTION_BLOCK mine\n\nEND_FUNCTION_BLOCK\n" if fuzzy else "0: pass\n"
