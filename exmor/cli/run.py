"""`exmor run`: its options. The work is in `running.py`, which is loaded only when needed."""

from pathlib import Path
from typing import Any

import click

from exmor.classroom.exercise import LONGEST_TIME_LIMIT
from exmor.cli import mapoptions, options, output
from exmor.diagnostics import WrongCall, error, shortened
from exmor.experiment.inputtable import parse_number
from exmor.geometry import LARGEST_COORDINATE, Goal
from exmor.levels import Level
from exmor.sim.lighting import LEAST_REFLECTANCE, MOST_REFLECTANCE
from exmor.sim.noise import Noise


@click.command()
@click.argument("file", required=False)
@options.level
@click.option("--avoid", metavar="FILE|none", help="The avoider above level 1. Default: built in.")
@click.option(
    "--world",
    metavar="NAME|FILE",
    help="Also a maze, a ROS map, room:SEED or maze:SEED. Default: open for approach, else arena.",
)
@options.scale
@click.option(
    "--goal",
    metavar="X,Y[,HEADING]",
    help="mm ahead of and to the left of the start, and degrees. Default: the world's.",
)
@options.exercise
@click.option("--noise", type=click.Choice(Noise, case_sensitive=False), help="Default: off.")
@click.option("--seed", default=0, metavar="N", help="The same seed gives the same noise.")
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help="Simulated seconds. Default: 60; for approach 120; to explore or detour 14400.",
)
@options.robot
@options.settings
@mapoptions.declare
@click.option(
    "--reflectance",
    type=mapoptions.Bounded(LEAST_REFLECTANCE, MOST_REFLECTANCE),
    metavar="K",
    help="How light the walls are. Default: the world's, or 1.",
)
@click.option(
    "--daylight",
    type=mapoptions.Bounded(0, 1),
    metavar="K",
    help="From 0 for darkness to 1. Default: the world's, or 0.",
)
@options.bind
@options.engine
@click.option("--trace", type=Path, metavar="F.csv", help="Save a row per tick.")
@click.option("--plot", type=Path, metavar="F.png", help="Save a picture.")
@options.as_json
def run(
    file: str | None,
    level: Level | None,
    avoid: str | None,
    world: str | None,
    scale: float | None,
    goal: str | None,
    exercise: str | None,
    noise: Noise | None,
    seed: int,
    time_limit: float | None,
    robot: str | None,
    settings: str | None,
    bind: tuple[str, ...],
    engine: str,
    trace: Path | None,
    plot: Path | None,
    as_json: bool,
    **more: Any,
) -> None:
    """Drive the simulated robot once, and report how it went.

    FILE holds the chosen level's rules or fuzzy controller; an example's name will do too.
    """
    from exmor.cli.observing import Wanted
    from exmor.cli.running import Request, carry_out

    with output.reporting_faults(as_json):
        if time_limit is not None and not 0 < time_limit <= LONGEST_TIME_LIMIT:
            hint = f"Give a number of seconds above 0, up to {LONGEST_TIME_LIMIT:,.0f}."
            raise WrongCall(error(f"--time-limit cannot be {time_limit:g}.", hint))
        options.check_picture(plot)
        options.check_picture(more["compare_maps"])
        if (map_file := more["save_map"]) and map_file.suffix.lower() not in (".yaml", ".yml"):
            raise WrongCall(
                error(f"--save-map cannot save {map_file}.", "End its name with .yaml.")
            )
        options.checked_scale(scale)
        options.refuse_overwriting(
            [trace, plot, map_file], [file, avoid, world, exercise, robot, settings]
        )
        relative_goal = None if goal is None else _parse_goal(goal)
        terms, task = options.load_terms(robot, exercise, settings, bind, engine)
        request = Request(
            *(terms, file, level, avoid, world, scale, relative_goal, noise, seed, time_limit),
            *(more[key] for key in ("detour", "sector", "uncorrected", "reflectance", "daylight")),
        )
        wanted = Wanted(
            trace, plot, map_file, more["compare_maps"], mapoptions.map_options(more, terms.profile)
        )
        carry_out(request.within(task) if task else request, wanted, as_json)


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
