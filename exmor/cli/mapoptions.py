"""The options of `exmor run` for maps, detours and exploration."""

import re
from collections.abc import Callable, Sequence
from math import isnan
from pathlib import Path
from typing import Any, TypeVar

import click

from exmor.behaviours.navigation.routing import LARGEST_SECTOR, SMALLEST_SECTOR, Detour
from exmor.mapping.options import (
    LARGEST_CELL,
    SMALLEST_CELL,
    MapOptions,
    Method,
    OwnMethod,
    Storage,
)
from exmor.plugins.loading import PluginKind, installed, is_python, load
from exmor.robot.profile import Profile
from exmor.text.diagnostics import WrongCall, error, shortened, suggest

_Command = TypeVar("_Command", bound=Callable[..., Any])


class Bounded(click.FloatRange):
    """Click's own range lets NaN through."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        return self.fail("nan is not a number.", param, ctx) if isnan(number) else number


_ROUTING = [
    click.option(
        "--detour",
        type=click.Choice(Detour, case_sensitive=False),
        help="How level 4 gets round obstacles. Default: none.",
    ),
    click.option(
        "--sector",
        type=Bounded(SMALLEST_SECTOR, LARGEST_SECTOR),
        metavar="MM",
        help="The side of level 5's sectors. Default: 80.",
    ),
    click.option(
        "--uncorrected", is_flag=True, help="Explore as in the paper, with no correction of drift."
    ),
    click.option("--strategy", metavar="F.py", help="Explore by your own strategy."),
]
_MAPS = [
    click.option("--map-method", metavar="elfes|beckerman|himm|F.py", help="Default: himm."),
    click.option(
        "--map-storage", type=click.Choice(Storage, case_sensitive=False), help="Default: growing."
    ),
    click.option(
        "--map-sensors", metavar="0,1,..", help="The sensors that build the map. Default: all."
    ),
    click.option(
        "--map-cell", type=Bounded(SMALLEST_CELL, LARGEST_CELL), metavar="MM", help="Default: 10."
    ),
    click.option(
        "--map-threshold",
        type=click.IntRange(1, 15),
        metavar="N",
        help="The count from which himm calls a cell occupied. Default: 3.",
    ),
    click.option(
        "--save-map",
        type=Path,
        metavar="F.yaml",
        help="Save the map for ROS, with its picture beside it.",
    ),
    click.option(
        "--compare-maps",
        type=Path,
        metavar="F.png",
        help="Save a picture of all three methods' maps.",
    ),
]


def declare(command: _Command) -> _Command:
    return _declared(_MAPS, command)


def declare_routing(command: _Command) -> _Command:
    return _declared(_ROUTING, command)


def _declared(options: Sequence[Callable[[_Command], _Command]], command: _Command) -> _Command:
    for option in reversed(options):
        command = option(command)
    return command


def map_options(given: dict[str, Any], profile: Profile) -> MapOptions | None:
    """None if the user has chosen nothing."""
    chosen = {
        key.removeprefix("map_"): value
        for key, value in given.items()
        if key.startswith("map_") and value is not None
    }
    if "method" in chosen:
        chosen["method"] = _method(chosen["method"])
    if "sensors" in chosen:
        chosen["sensors"] = _sensors(chosen["sensors"], profile)
    return MapOptions(**chosen) if chosen else None


def _method(name: str) -> Method | OwnMethod:
    from exmor.plugins.adapters import own_method

    if name.lower() in list(Method):
        return Method(name.lower())
    if not is_python(name) and name.lower() not in (known := installed(PluginKind.MAPPING)):
        hint = suggest(name, [*Method, *known, "a .py file"])
        raise WrongCall(error(f'--map-method cannot be "{shortened(name)}".', hint))
    return own_method(load(PluginKind.MAPPING, name))


def _sensors(text: str, profile: Profile) -> tuple[int, ...]:
    """By their numbers or their names."""
    known = {
        name: index
        for index, sensor in enumerate(profile.sensors)
        for name in (str(index), sensor.name)
    }
    words = re.split(r"[\s,]+", text.strip().lower())
    if not all(word in known for word in words):
        hint = f"List numbers from 0 to {len(profile.sensors) - 1}, as in 0,1,4,5."
        raise WrongCall(error(f'--map-sensors cannot be "{shortened(text)}".', hint))
    return tuple(sorted({known[word] for word in words}))
