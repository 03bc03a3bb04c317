"""The options that several commands share, and the context that they add up to."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click

from exmor.cli.output import tell
from exmor.controllers.context import Context
from exmor.controllers.settings import read_settings, user_settings_path
from exmor.controllers.valuechanges import ValueChanges
from exmor.course.exercise import LARGEST_SEED, MOST_TRIALS
from exmor.course.loading import load_context
from exmor.experiment.request import as_level, check_range
from exmor.geometry import LARGEST_SCALE, SMALLEST_SCALE
from exmor.levels import FIVE_LEVELS, Level
from exmor.sim.noise import Noise

_Command = TypeVar("_Command", bound=Callable[..., Any])

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
level = click.option(
    "--level",
    metavar="|".join(FIVE_LEVELS),
    help="The level that the rules are for. Default: approach if there is a goal or they read "
    "one, else avoid.",
)
exercise = click.option("--exercise", metavar="NAME|FILE", help="Work under an exercise.")
robot = click.option("--robot", metavar="NAME|FILE", help="The robot. Default: khepera.")
noise = click.option("--noise", metavar="|".join(Noise), help="Default: off.")
seed = click.option(
    "--seed", type=int, metavar="N", help="The same seed gives the same noise. Default: 0."
)
port = click.option("--port", metavar="PORT", help="A real robot's serial port, or a pyserial URL.")
baud = click.option(
    "--baud", type=click.IntRange(50, 4_000_000), metavar="N", help="Default: it is searched for."
)
jobs = click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="Default: one for each core."
)
trace = click.option("--trace", type=Path, metavar="F.csv", help="Save a row per tick.")
plot = click.option("--plot", type=Path, metavar="F.png", help="Save a picture.")
settings = click.option(
    "--settings",
    metavar="FILE|none",
    help="Named values. Default: those from the window's options, except in an exercise.",
)
scale = click.option(
    "--scale", type=float, metavar="K", help="Make the world K times as large. Default: 1."
)
bind = click.option(
    "--bind",
    multiple=True,
    metavar="EQUATION",
    help="Joins a fuzzy variable to the robot, as in Distance=front/10. May be repeated.",
)


engine = click.option(
    "--engine", metavar="fast|skfuzzy", help="What runs a fuzzy controller. Default: fast, our own."
)
record = click.option(
    "--record", type=Path, metavar="F.exmor", help="Save the run, for exmor replay."
)
trials = click.option(
    "--trials", type=click.IntRange(1, MOST_TRIALS), metavar="N", help="Default: the task's own."
)
trial_seed = click.option(
    "--seed",
    type=click.IntRange(-LARGEST_SEED, LARGEST_SEED),
    metavar="N",
    help="Draws the trials. Default: the task's own, which students know.",
)
lab_options = click.option(
    "--set", "lab_options", multiple=True, metavar="NAME=VALUE", help="One of the lab's options."
)


def lab(command: _Command) -> _Command:
    """The options that name a lab and set it up."""
    name = click.option("--lab", metavar="NAME|FILE", help="A lab, in place of an exercise.")
    return name(lab_options(command))


def maps(command: _Command) -> _Command:
    """The options that build and save a map."""
    for flag, kind, metavar, words in reversed(_MAP_OPTIONS):
        command = click.option(flag, type=kind, metavar=metavar, help=words)(command)
    return command


_MAP_OPTIONS = [
    ("--map-method", str, "elfes|beckerman|himm|F.py", "Default: himm."),
    ("--map-storage", str, "fixed|growing", "Default: growing."),
    ("--map-sensors", str, "0,1,..", "The sensors that build the map. Default: all."),
    ("--map-cell", float, "MM", "Default: 10."),
    ("--map-threshold", int, "N", "The count from which himm calls a cell occupied. Default: 3."),
    ("--save-map", Path, "F.yaml", "Save the map for ROS, with its picture beside it."),
    ("--compare-maps", Path, "F.png", "Save a picture of all three methods' maps."),
]


def with_users_settings(given: Mapping[str, Any]) -> Mapping[str, Any]:
    """The options, with the window's named values as the default for `--settings`."""
    # An exercise must give the student the same result as the teacher.
    is_settled = any(given.get(key) is not None for key in ("settings", "exercise", "lab"))
    path = user_settings_path()
    if is_settled or not path.is_file() or read_settings(path) == ValueChanges():
        return given
    tell(f"Using your named values from {path}. To leave them out, add --settings none.")
    return {**given, "settings": path}


def context_and_level(given: Mapping[str, Any]) -> tuple[Context, Level | None]:
    """What a command reads a controller against. With no level, the text itself tells."""
    context, exercise = load_context(with_users_settings(given))
    level = as_level(given.get("level"), context.platform.levels)
    return context, level or (exercise.level if exercise else None)


def checked_scale(factor: float | None) -> float:
    check_range("scale", factor, SMALLEST_SCALE, LARGEST_SCALE)
    return factor or 1.0
