"""The options that several commands share, and the terms that they add up to."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path

import click

from exmor.cli.output import tell
from exmor.controllers.context import Context
from exmor.controllers.settings import read_settings, user_settings_path
from exmor.controllers.valuechanges import ValueChanges
from exmor.course.exercise import Exercise, read_exercise
from exmor.data import EXERCISES, ROBOTS
from exmor.geometry import LARGEST_SCALE, SMALLEST_SCALE
from exmor.levels import Level
from exmor.robot.profile import read_profile
from exmor.sim.noise import Noise
from exmor.text.assistance import Checked
from exmor.text.diagnostics import WrongCall, error, listing

_PICTURES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


class _LevelChoice(click.Choice[Level]):
    """By its name, or by its number as in the window."""

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> Level:
        return {str(each.number): each for each in Level}.get(str(value)) or super().convert(
            value, param, ctx
        )


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
level = click.option(
    "--level",
    type=_LevelChoice(Level, case_sensitive=False),
    help="The level that the rules are for. Default: approach if there is a goal or they read "
    "one, else avoid.",
)
exercise = click.option("--exercise", metavar="NAME|FILE", help="Work under an exercise.")
robot = click.option("--robot", metavar="NAME|FILE", help="The robot. Default: khepera.")
noise = click.option(
    "--noise", type=click.Choice(Noise, case_sensitive=False), help="Default: off."
)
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
lab_settings = click.option(
    "--set", "settings", multiple=True, metavar="NAME=VALUE", help="One of the lab's options."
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
    "--engine",
    type=click.Choice(["fast", "skfuzzy"], case_sensitive=False),
    default="fast",
    help="What runs a fuzzy controller. Default: fast, our own.",
)


def load_context(
    robot: str | None,
    exercise_name: str | None,
    settings: str | None,
    bindings: tuple[str, ...] = (),
    engine: str = "fast",
) -> tuple[Context, Exercise | None]:
    exercise = None if exercise_name is None else read_exercise(EXERCISES.find(exercise_name))
    robot_file = ROBOTS.find(robot) if robot is not None else exercise and exercise.robot
    context = Context(read_profile(robot_file)) if robot_file else Context()
    context = replace(context, settings=_load_settings(settings, exercise))
    context = replace(context, bindings=bindings, by_skfuzzy=engine == "skfuzzy")
    return (exercise.imposed_on(context) if exercise else context), exercise


def checked_scale(factor: float | None) -> float:
    if factor is not None and not SMALLEST_SCALE <= factor <= LARGEST_SCALE:
        hint = f"Give a number from {SMALLEST_SCALE:g} to {LARGEST_SCALE:g}."
        raise WrongCall(error(f"--scale cannot be {factor:g}.", hint))
    return factor or 1.0


def check_picture(path: Path | None) -> None:
    if path and path.suffix.lower() not in _PICTURES:
        hint = f"End its name with {listing(_PICTURES)}."
        raise WrongCall(error(f"It is not clear what kind of picture {path} should be.", hint))


def refuse_overwriting(outputs: Sequence[Path | None], inputs: Sequence[str | None]) -> None:
    for target, source in product(filter(None, outputs), filter(None, inputs)):
        with suppress(OSError):
            if target.is_file() and target.samefile(source):
                message = f"{target} is read by this command, and would be overwritten."
                raise WrongCall(error(message, "Give the output another name."))


def refuse_stray_bindings(context: Context, files: Sequence[Checked]) -> None:
    """Each must be for one of the files."""
    for equation in context.bindings:
        if not files:
            raise WrongCall(error("--bind is for a fuzzy controller.", "Name its file."))
        if all(equation in checked.unmatched for checked in files):
            raise WrongCall(error(*files[0].unmatched[equation]))


def _load_settings(choice: str | None, exercise: Exercise | None) -> ValueChanges:
    if choice is not None:
        return ValueChanges() if choice == "none" else read_settings(Path(choice))
    # An exercise must give the student the same result as the teacher.
    if exercise or not (path := user_settings_path()).is_file():
        return ValueChanges()
    values = read_settings(path)
    if values != ValueChanges():
        tell(f"Using your named values from {path}. To leave them out, add --settings none.")
    return values
