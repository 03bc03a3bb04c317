"""`exmor run`: drives a simulated or real robot once, and reports how it went."""

from typing import TYPE_CHECKING, Any

import click

from exmor.cli import options, output
from exmor.text.diagnostics import WrongCall, error

if TYPE_CHECKING:
    from exmor.course.job import Job, Report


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
@click.option("--trial", type=int, metavar="N", help="Of the exercise. Default: 1.")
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
    type=float,
    metavar="MM/S",
    help="The top speed of each wheel. Default: 130 on a real robot, else none.",
)
@options.settings
@click.option("--detour", metavar="none|bug0|bug2|plan", help="How level 4 gets round obstacles.")
@click.option("--sector", type=float, metavar="MM", help="The side of a sector. Default: 80.")
@click.option("--uncorrected", is_flag=True, help="Map and explore with no correction of drift.")
@click.option("--strategy", metavar="F.py", help="Explore by your own strategy.")
@options.maps
@click.option("--reflectance", type=float, metavar="K", help="How light the walls are, 0.05 to 2.")
@click.option("--daylight", type=float, metavar="K", help="From 0 for darkness to 1.")
@options.bind
@options.engine
@options.trace
@options.plot
@options.record
@options.as_json
def run(file: str | None, as_json: bool, **given: Any) -> None:
    """Drive the robot once, and report how it went. With no --port, it is a simulated one.

    FILE holds the chosen level's rules or fuzzy controller; an example's name will do too.
    """
    from exmor.cli.report import print_report, progress_of
    from exmor.course.job import Job
    from exmor.experiment.loop import Experiment
    from exmor.experiment.preparation import setup_warnings

    with output.reporting_faults(as_json):
        if given["port"] is None and given["baud"]:
            hint = "Add --port; exmor ports lists them."
            raise WrongCall(error("--baud is for a real robot.", hint))
        job = Job(options.with_users_settings({"controller": file, **given}))
        output.print_diagnostics(job.setup.warnings)
        for warning in setup_warnings(job.setup):
            output.tell(warning)
        if given["port"] is None:
            experiment = Experiment(job.setup)
            report = job.observe(experiment, progress_of(experiment))
            print_report(report, as_json)
        else:
            report = _drive_real_robot(job, given["port"], given["baud"], as_json)
    if report.trial and report.trial.problem:
        output.tell(f"This trial is not solved: the robot {report.trial.problem.rstrip('.')}.")
    if not report.is_a_success:
        raise SystemExit(output.FAULT)


def _drive_real_robot(job: "Job", port: str, baud: int | None, as_json: bool) -> "Report":
    from exmor.cli.connecting import connected
    from exmor.cli.report import print_report, progress_of
    from exmor.experiment.loop import Experiment
    from exmor.robot.calibrating import UNCALIBRATED, is_boxed_in

    profile = job.setup.context.profile
    with connected(port, baud, profile) as robot:
        run = Experiment(job.setup, robot)
        if is_boxed_in(profile, run.inputs):
            output.tell(UNCALIBRATED)
        report = job.observe(run, progress_of(run), robot.stop)
        report.scores["link"] = {
            "baud": robot.baud,
            "bad_replies": robot.bad_replies,
            "ticks_per_second": round(run.ticks / run.time, 1) if run.time else None,
            "stop_confirmed": not robot.may_be_moving,
        }
        print_report(report, as_json)
    return report
