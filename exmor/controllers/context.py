"""The context in which controllers are written: the one place where rules and FCL are checked."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from exmor.control import WAY_SIGNALS, CompiledController, Vocabulary
from exmor.controllers.valuechanges import ValueChanges
from exmor.data import DEFAULT_CONTROLLERS, EXAMPLES
from exmor.fuzzy import is_fuzzy
from exmor.levels import MAP_LEVELS, Level
from exmor.platforms.platform import Platform, WheeledPlatform
from exmor.robot.profile import Profile
from exmor.rules.check import check_rules
from exmor.rules.statements import Splitter
from exmor.text.assistance import Checked
from exmor.text.diagnostics import ExmorError, WrongCall, error
from exmor.text.source import Source, plain
from exmor.text.textfile import read_text
from exmor.values import Values

if TYPE_CHECKING:
    from exmor.plugins.scene import Robot

_TOML_KEY = re.compile(r'(?m)^\s*(?:start\s*=\s*\[|(?:name|task|level|world|lab)\s*=\s*")')


@dataclass(frozen=True)
class Context:
    """All that a controller's text is read against: the robot, named values and limits.

    `settings` are the user's values, and `fixed` are an exercise's. At `classic_levels` only the
    classic language is allowed. `bindings` and `by_skfuzzy` are for fuzzy controllers.
    """

    platform: Platform = field(default_factory=WheeledPlatform.read)
    settings: ValueChanges = field(default_factory=ValueChanges)
    fixed: ValueChanges = field(default_factory=ValueChanges)
    limits: Mapping[str, float] = field(default_factory=dict)
    classic_levels: frozenset[Level] = frozenset()
    bindings: tuple[str, ...] = ()
    by_skfuzzy: bool = False

    @property
    def robot(self) -> "Profile | Robot":
        return self.platform.robot

    @property
    def profile(self) -> Profile:
        """The robot's profile, for what cannot be done without one."""
        if self.platform.profile is None:
            message = f"{self.robot.name} cannot build a map, and exists only in the simulator."
            raise WrongCall(error(message, "Leave out the options for maps and real robots."))
        return self.platform.profile

    def values(self, level: Level) -> Values:
        preset = {**self.platform.values, **self.settings.at(level.driver)}
        return Values(preset, self.fixed.at(level.driver))

    def vocabulary(self, level: Level) -> Vocabulary:
        inputs, outputs = self.robot.inputs(), self.robot.outputs(self.limits)
        from_map, is_classic = self.platform.map_signals, level.driver in self.classic_levels
        if level in MAP_LEVELS:
            inputs = {**inputs, **from_map}
        return Vocabulary(inputs, outputs, self.values(level), is_classic, frozenset(from_map))

    def check(self, text: str, level: Level, name: str = "") -> Checked:
        vocabulary = self.vocabulary(level)
        if is_fuzzy(plain(text)):
            from exmor.fuzzy.check import check_fuzzy  # late, as it needs numpy

            return check_fuzzy(text, vocabulary, name, self.bindings, self.by_skfuzzy)
        if level in MAP_LEVELS and text == default_text(level):  # its `pass` is not classic
            vocabulary = replace(vocabulary, classic_only=False)
        advice = "--bind is for fuzzy controllers, and these are rules.", "Leave it out."
        checked = check_rules(text, vocabulary, name)
        return replace(checked, unmatched=dict.fromkeys(self.bindings, advice))

    def level_reading(self, inputs: frozenset[str]) -> Level:
        """The level that a controller is likely for, going by the inputs that it reads."""
        if from_map := inputs & self.platform.map_signals.keys():
            return Level.EXPLORE if any(s.name in from_map for s in WAY_SIGNALS) else Level.MAP
        return Level.APPROACH if inputs & self.platform.goal_inputs else self.platform.levels[0]

    def likely_level(self, text: str) -> Level:
        """The level that a text is likely for, going by the inputs that it names."""
        if is_fuzzy(plain(text)) and (controller := self.check(text, Level.EXPLORE).controller):
            names = controller.reads
        else:  # it may have errors, so go by the words outside its comments
            splitter = Splitter(Source(text), self.robot.outputs({}))
            splitter.split()
            names = frozenset(re.findall(r"\w+", splitter.code))
            if from_map := names & self.platform.map_signals.keys():  # they may be its own names
                controller = self.check(text, Level.EXPLORE).controller
                names -= from_map - controller.reads if controller else set()
        return self.level_reading(names)

    def find(self, name: str) -> Path:
        """The file of that name, or else the robot's own or the example of that name."""
        own = self.platform.controllers().get(name)
        return own if isinstance(own, Path) else EXAMPLES.find(name)

    def check_file(self, path: Path, level: Level | None) -> tuple[Checked, Level]:
        text = read_text(path)
        if path.suffix.lower() == ".py":
            hint = "Checking it would run it. To do so, use exmor run."
            raise ExmorError(error("This is Python, not rules or FCL.", hint, str(path)))
        if _TOML_KEY.search(text) and not is_fuzzy(plain(text)):
            message = "This is a world, an exercise or a robot, not a controller."
            hint = "Pass it to --world, --exercise or --robot."
            raise ExmorError(error(message, hint, str(path)))
        level = level or self.likely_level(text)
        return self.check(text, level, str(path)), level

    def refuse_stray_bindings(self, texts: Sequence[Checked]) -> None:
        """Raise a WrongCall unless each binding is for one of the texts."""
        for equation in self.bindings:
            if not texts:
                raise WrongCall(error("--bind is for a fuzzy controller.", "Name its file."))
            if all(equation in checked.unmatched for checked in texts):
                raise WrongCall(error(*texts[0].unmatched[equation]))

    def default_controller(self, level: Level, *, alone: bool = False) -> CompiledController:
        if (level, alone) not in self._defaults:
            text = default_text(level.driver, alone=alone)
            vocabulary = replace(self.vocabulary(level), classic_only=False)
            checked = check_rules(text, vocabulary, f"the built-in {level} rules")
            self._defaults[level, alone] = checked.require()
        return self._defaults[level, alone]

    def standstill(self, level: Level) -> CompiledController:
        """A controller that never moves, for when there are no good rules."""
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
    path = DEFAULT_CONTROLLERS.paths().get(level)
    return read_text(path) if path else blank_text(fuzzy=False)


def default_fuzzy_text(level: Level) -> str:
    path = EXAMPLES.paths().get(f"fuzzy-{level}")
    return read_text(path) if path else blank_text(fuzzy=True)


def blank_text(*, fuzzy: bool) -> str:
    """A text to start from, where no built-in text fits the robot."""
    return "FUNCTION_BLOCK mine\n\nEND_FUNCTION_BLOCK\n" if fuzzy else "0: pass\n"
