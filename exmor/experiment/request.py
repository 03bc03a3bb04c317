"""What a user asks of one run. The command line, the API, the window and a trial all fill it in."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeVar

from exmor.behaviours.navigation.routing import LARGEST_SECTOR, SMALLEST_SECTOR, Detour
from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.controllers.sources import ControllerSource
from exmor.geometry import LARGEST_COORDINATE, LARGEST_SCALE, SMALLEST_SCALE, Goal
from exmor.levels import FIVE_LEVELS, Level
from exmor.sim.lighting import LEAST_REFLECTANCE, MOST_REFLECTANCE
from exmor.text.diagnostics import WrongCall, error, shortened, suggest
from exmor.text.source import parse_number

if TYPE_CHECKING:
    from exmor.sim.world import World

LONGEST_TIME_LIMIT = 1_000_000.0
_RANGES = {
    "scale": (SMALLEST_SCALE, LARGEST_SCALE),
    "sector": (SMALLEST_SECTOR, LARGEST_SECTOR),
    "reflectance": (LEAST_REFLECTANCE, MOST_REFLECTANCE),
    "daylight": (0, 1),
    "speed_cap": (1, 10_000),
}
_Word = TypeVar("_Word", bound=str)


@dataclass(frozen=True)
class Request:
    """The options of a run, as `exmor.api.run` describes them. None leaves one to its default.

    With `is_endless`, the default is no time limit at all. `is_real` says that a robot on a serial
    line will drive. `tolerance` is an exercise's. With `own_rules`, the controller of level 3 or 5
    is that level's own even if it does not read the map. Raises a WrongCall for a number out of
    range.
    """

    context: Context
    controller: ControllerSource | CompiledController | None = None
    level: str | int | None = None
    avoid: ControllerSource | CompiledController | bool | None = None
    world: "World | str | os.PathLike[str] | None" = None
    scale: float | None = None
    reflectance: float | None = None
    daylight: float | None = None
    goal: Sequence[float | None] | str | None = None
    detour: str | None = None
    sector: float | None = None
    uncorrected: bool | None = None
    strategy: Callable[[], Any] | str | os.PathLike[str] | None = None
    noise: str | None = None
    seed: int | None = None
    trial: int | None = None
    time_limit: float | None = None
    speed_cap: float | None = None
    is_endless: bool = False
    is_real: bool = False
    tolerance: float | None = None
    own_rules: bool = False

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            check_range(name, getattr(self, name), low, high)
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 < limit <= LONGEST_TIME_LIMIT):
            hint = f"Give a number of seconds above 0, up to {LONGEST_TIME_LIMIT:,.0f}."
            raise refusal("time_limit", limit, hint)
        if self.trial is not None and not (isinstance(self.trial, Integral) and self.trial > 0):
            raise refusal("trial", self.trial, "Trials count from 1.")


def refusal(option: str, value: object, hint: str) -> WrongCall:
    """The error for a value that an option cannot have."""
    shown = f"{value:g}" if isinstance(value, int | float) else f'"{shortened(str(value))}"'
    return WrongCall(error(f"--{option.replace('_', '-')} cannot be {shown}.", hint))


def check_range(option: str, value: Any, low: float, high: float) -> None:
    if value is not None and not (isinstance(value, Real) and low <= float(value) <= high):
        raise refusal(option, value, f"Give a number from {low:g} to {high:g}.")


def as_word(option: str, given: object, words: Iterable[_Word]) -> _Word:
    """The one of the words that is meant, in any letter case."""
    known = {str(word): word for word in words}
    if str(given).lower() not in known:
        raise refusal(option, given, suggest(str(given), known))
    return known[str(given).lower()]


def as_level(given: str | int | None, levels: Sequence[Level] = FIVE_LEVELS) -> Level | None:
    """A level by its name, or by its number as in the window."""
    numbered = {str(level.number): level for level in levels}
    return numbered.get(str(given)) or (as_word("level", given, levels) if given else None)


def as_detour(given: str | None) -> Detour:
    return as_word("detour", given or Detour.NONE, Detour)


def as_goal(given: Sequence[float | None] | str | None) -> Goal | None:
    """A goal from two or three numbers, or from their text."""
    if given is None:
        return None
    if isinstance(given, str) or not isinstance(given, Iterable):
        text = str(given)
    else:
        text = ",".join(str(number) for number in given if number is not None)
    parts = [parse_number(part) for part in text.split(",")]
    numbers = [n for n in parts if n is not None and abs(n) <= LARGEST_COORDINATE]
    if len(numbers) != len(parts) or len(numbers) not in (2, 3):
        hint = "Write X,Y in mm, or X,Y,HEADING, as in --goal 300,-150,90. "
        raise refusal("goal", text, f"{hint}Each may be up to {LARGEST_COORDINATE:,.0f}.")
    return Goal(*numbers)


def default_world(level: Level) -> str:
    return "open" if level is Level.APPROACH else "arena"


def default_time_limit(level: Level, detour: Detour) -> float:
    if level is Level.EXPLORE or detour is not Detour.NONE:
        return 4 * 3600.0
    return 120.0 if level is Level.APPROACH else 60.0
