"""`exmor run`: its options. The work is in `running.py`, which is loaded only when needed."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from exmor.analysis.inputtable import parse_number
from exmor.cli import mapoptions, options, output
from exmor.course.exercise import LONGEST_TIME_LIMIT
from exmor.geometry import LARGEST_COORDINATE, Goal
from exmor.sim.lighting import LEAST_REFLECTANCE, MOST_REFLECTANCE
from exmor.sim.noise import Noise
from exmor.text.diagnostics import WrongCall, error, shortened


@click.command()
@click.argument("file", required=False)
@options.level
@click.option("--avoid", metavar="FILE|none", help="The avoider above level 1. Default: built in.")
@click.option(
    "--world",
    metavar="NAME|FILE",
    help="Also a maze, a ROS map, room:SEED or maze:SEED. Default: open for approach and with "
    "--port, else arena.",
)
@options.scale
@click.option(
    "--goal",
    metavar="X,Y[,HEADING]",
    help="mm ahead of and to the left of the start, and degrees. Default: the world's.",
)
@options.exercise
@click.option("--trial", type=click.IntRange(1), metavar="N", help="Of the exercise. Default: 1.")
@options.noise
@options.seed
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help="Seconds. Default: 60; for approach 120; to explore or detour 14400.",
)
@options.robot
@options.port
@options.baud
@click.option(
    "--speed-cap",
    type=mapoptions.Bounded(1, 10_000),
    metavar="MM/S",
    help="The top speed of each wheel. Default: 130 on a real robot, else none.",
)
@options.settings
@mapoptions.declare_routing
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
@options.trace
@options.plot
@click.option("--record", type=Path, metavar="F.exmor", help="Save the run, for exmor replay.")
@options.as_json
def run(as_json: bool, **given: Any) -> None:
    """Drive the robot once, and report how it went. With no --port, it is a simulated one.

    FILE holds the chosen level's rules or fuzzy controller; an example's name will do too.
    """
    from exmor.cli.observing import Wanted
    from exmor.cli.running import Request, carry_out

    with output.reporting_faults(as_json):
        time_limit = given["time_limit"]
        if time_limit is not None and not 0 < time_limit <= LONGEST_TIME_LIMIT:
            hint = f"Give a number of seconds above 0, up to {LONGEST_TIME_LIMIT:,.0f}."
            raise WrongCall(error(f"--time-limit cannot be {time_limit:g}.", hint))
        options.checked_scale(given["scale"])
        _refuse_what_does_not_fit_the_robot(given)
        if given["trial"] and given["exercise"] is None:
            raise WrongCall(error("--trial is for an exercise.", "Add --exercise."))
        given["goal"] = None if given["goal"] is None else _parse_goal(given["goal"])
        given["context"], task = options.load_context(
            *(given[key] for key in ("robot", "exercise", "settings", "bind", "engine"))
        )
        sources = [
            given[key] for key in ("file", "avoid", "world", "exercise", "robot", "settings")
        ]
        wanted = Wanted.of(given, given["context"].profile, sources)
        request = Request(**{f.name: given[f.name] for f in fields(Request) if f.name in given})
        carry_out(request.within(task, given["trial"] or 1) if task else request, wanted, as_json)


def _refuse_what_does_not_fit_the_robot(given: dict[str, Any]) -> None:
    if given["port"] is None and given["baud"]:
        raise WrongCall(error("--baud is for a real robot.", "Add --port; exmor ports lists them."))
    for key in ("noise", "reflectance", "daylight"):
        if given["port"] is not None and given[key] not in (None, Noise.OFF):
            raise WrongCall(error(f"--{key} is for the simulator.", "Leave out it or --port."))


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
