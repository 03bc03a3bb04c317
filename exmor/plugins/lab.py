"""A lab: a robot, its trials with their judge, and reference controllers."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeVar, cast

from exmor.immutable import Immutable
from exmor.plugins.loading import PluginKind, is_python, load
from exmor.plugins.usercode import UserCode
from exmor.text.diagnostics import ExmorError, WrongCall, error, listing, shortened, suggest

if TYPE_CHECKING:
    from exmor.plugins.scene import Robot, Scene

_Value = TypeVar("_Value", bool, float, str)
Row = Mapping[str, float | str]


class Option(NamedTuple):
    """A lab's option with its current value."""

    name: str
    meaning: str
    value: bool | float | str
    choices: Sequence[Any]  # for a number, its lowest and its highest


def option(default: _Value, meaning: str, *choices: _Value) -> _Value:
    """Declare a field of a lab that users can set, with `--set` or in the Lab panel.

    Args:
        default: Its value unless it is set: a bool, a number or a word.
        meaning: A few words that explain it, with its unit.
        choices: For a number, the lowest and the highest. For a word, all that are allowed. For a
            bool, none.
    """
    return field(default=default, metadata={"meaning": meaning, "choices": choices})


@dataclass(frozen=True)
class Lab(Immutable):
    """Base class for a lab: a robot, a scene for each trial, and reference controllers.

    Derive a frozen dataclass from it, and declare its options with `option`.

    Attributes:
        title: What it is called. Default: "A lab".
        task: What the student must do, in a few sentences. Default: empty.
        time_limit: The seconds that a trial may take. Default: 60.
        trials: How many trials are run, unless the user gives a number. Default: 10.
        values: The named values that suit its robot, such as "speed.fast". Default: none.
        starter: A file of rules for the student to begin with. Default: none.
        compared: How many of its controllers `exmor lab` runs if none is named. Default: 1.
    """

    title: ClassVar[str] = "A lab"
    task: ClassVar[str] = ""
    time_limit: ClassVar[float] = 60.0
    trials: ClassVar[int] = 10
    values: ClassVar[Mapping[str, float]] = {}
    starter: ClassVar[Path | None] = None
    compared: ClassVar[int] = 1  # how many of its controllers `exmor lab` runs unasked

    def robot(self) -> "Robot":
        """Build the robot. Each run needs a new one."""
        raise NotImplementedError

    def scene(self, number: int, random: Random) -> "Scene":
        """Build the scene of one trial.

        Args:
            number: Which trial, counted from 1.
            random: The trial's seeded generator. Take all chance from it, so that the trial
                repeats.
        """
        raise NotImplementedError

    def controllers(self) -> Mapping[str, Callable[[], Any] | Path]:
        """Give the reference controllers by name, the best first. Default: none.

        Each is a Controller class, a function, or the path of a file of rules.
        """
        return {}

    def summary(self, trials: Sequence[Row]) -> Row:
        """Give a controller's row in the lab's table, by column title. Default: empty.

        Args:
            trials: The `figures` of each trial's scene.
        """
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the lab as its source and its options.

        A worker process cannot import a file that was only run, so it runs it too.
        """
        given = {each.name: each.value for each in options_of(self)}
        return _build_lab, (_FILES.get(type(self), type(self)), given)


_FILES: dict[type, str] = {}


def load_lab(name: str, settings: Sequence[str] = ()) -> Lab:
    """Load a lab by name or file, and set its options. `settings` are written NAME=VALUE."""
    lab = _build_lab(name, {})
    for setting in settings:
        key, _, text = (part.strip().lower() for part in setting.partition("="))
        known = {each.name: each for each in options_of(lab)}
        if (key := key.replace("-", "_")) not in known:
            hint = suggest(key, known) if known else "Leave out --set."
            raise WrongCall(error(f'This lab has no option "{shortened(key)}".', hint))
        lab = replace(lab, **{key: _parsed(known[key], text)})
    return lab


def options_of(lab: Lab) -> list[Option]:
    metadata = {each.name: each.metadata for each in fields(lab) if "meaning" in each.metadata}
    return [
        Option(name, about["meaning"], getattr(lab, name), about["choices"])
        for name, about in metadata.items()
    ]


def _build_lab(source: str | type[Lab], given: Mapping[str, Any]) -> Lab:
    kind = load(PluginKind.LAB, source) if isinstance(source, str) else source
    if not issubclass(kind, Lab):
        raise ExmorError(error(f"{kind.__name__} is no lab.", "Derive it from exmor.api.Lab."))
    if isinstance(source, str) and is_python(source):
        _FILES[kind] = str(Path(source).absolute())
    with UserCode():
        return cast(Lab, kind(**given))


def _parsed(wanted: Option, text: str) -> bool | float | str:
    if isinstance(wanted.value, bool):
        if text in ("yes", "no", "true", "false", "on", "off"):
            return text in ("yes", "true", "on")
        hint = "Choose yes or no."
    elif isinstance(wanted.value, str):
        if text in wanted.choices:
            return text
        hint = f"Choose {listing(wanted.choices)}."
    else:
        low, high = wanted.choices
        with suppress(ValueError):
            if low <= (number := float(text.replace(",", "."))) <= high:
                return number
        hint = f"Give a number from {low:g} to {high:g}."
    raise WrongCall(error(f'{wanted.name} cannot be "{shortened(text)}".', hint))
