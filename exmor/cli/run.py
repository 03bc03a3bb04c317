"""`exmor run`: its options. The work is in `running.py`, which is loaded only when needed."""

from pathlib import Path
from typing import Annotated

import typer

from exmor.classroom.exercise import LONGEST_TIME_LIMIT
from exmor.cli import options, output
from exmor.diagnostics import WrongCall, error, listing, shortened
from exmor.experiment.inputtable import parse_number
from exmor.geometry import LARGEST_COORDINATE, Goal
from exmor.sim.noise import Noise

_PICTURES = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def run(
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="The rules of the chosen level.")
    ] = None,
    level: options.LevelOption = None,
    avoid: Annotated[
        str | None,
        typer.Option(metavar="FILE|none", help="The avoider above level 1. Default: built in."),
    ] = None,
    world: Annotated[
        str | None,
        typer.Option(metavar="NAME|FILE", help="Default: open for approach, else arena."),
    ] = None,
    goal: Annotated[
        str | None,
        typer.Option(
            metavar="X,Y[,HEADING]",
            help="mm ahead of and to the left of the start, and degrees. Default: the world's.",
        ),
    ] = None,
    exercise: options.ExerciseOption = None,
    noise: Annotated[Noise | None, typer.Option(case_sensitive=False, help="Default: off.")] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same noise.")] = 0,
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="S", help="Simulated seconds. Default: 120 for approach, else 60."),
    ] = None,
    robot: options.RobotOption = None,
    settings: options.SettingsOption = None,
    trace: Annotated[
        Path | None, typer.Option(metavar="F.csv", help="Save a row per tick.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(metavar="F.png", help="Save a picture.")] = None,
    as_json: options.Json = False,
) -> None:
    """Drive the simulated robot once, and report how it went."""
    from exmor.cli.running import Request, carry_out

    with output.reporting_faults(as_json):
        if time_limit is not None and not 0 < time_limit <= LONGEST_TIME_LIMIT:
            hint = f"Give a number of seconds above 0, up to {LONGEST_TIME_LIMIT:,.0f}."
            raise WrongCall(error(f"--time-limit cannot be {time_limit:g}.", hint))
        if plot and plot.suffix.lower() not in _PICTURES:
            hint = f"End its name with {listing(_PICTURES)}."
            raise WrongCall(error(f"--plot cannot tell what kind of picture {plot} is.", hint))
        relative_goal = None if goal is None else _parse_goal(goal)
        terms, task = options.load_terms(robot, exercise, settings)
        request = Request(terms, file, level, avoid, world, relative_goal, noise, seed, time_limit)
        carry_out(request.within(task) if task else request, trace, plot, as_json)


def _parse_goal(text: str) -> Goal:
    parts = [parse_number(part) for part in text.split(",")]
    numbers = [n for n in parts if n is not None and abs(n) <= LARGEST_COORDINATE]
    if len(numbers) != len(parts) or len(numbers) not in (2, 3):
        hint = (
            "Write X,Y in mm, or X,Y,HEADING, as in --goal 300,-150,90. "
            f"Each may be up to {LARGEST_COORDINATE:,.0f}."
        )
        raise WrongCall(error(f'--goal cannot be "{shortened(text)}".', hint))
    return Goal(*numbers)
