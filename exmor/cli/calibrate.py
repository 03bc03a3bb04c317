"""`exmor calibrate`: measures a real robot's sensors, and saves its profile."""

import sys
from dataclasses import asdict
from pathlib import Path

import click

from exmor.cli import options, output
from exmor.data import ROBOTS
from exmor.robot.calibrating import INSTRUCTIONS, Calibration, calibrated
from exmor.robot.profile import read_profile, write_profile
from exmor.text.diagnostics import WrongCall, error
from exmor.text.textfile import check_writable

_BAR_STEPS = 100


@click.command()
@options.port
@options.baud
@options.robot
@click.option(
    "--output",
    "-o",
    "path",
    type=Path,
    default="my-robot.toml",
    metavar="F.toml",
    help="Where to save the profile. Default: my-robot.toml.",
)
@click.option("--yes", "-y", is_flag=True, help="Start at once; the robot stands ready.")
@options.as_json
def calibrate(
    port: str | None, baud: int | None, robot: str | None, path: Path, yes: bool, as_json: bool
) -> None:
    """Measure each sensor of a real robot at a wall, and save a profile for --robot."""
    from exmor.cli.connecting import connected

    with output.reporting_faults(as_json):
        if port is None:
            hint = "Add --port; exmor ports lists them."
            raise WrongCall(error("Calibrating needs a robot.", hint))
        profile = read_profile(ROBOTS.find(robot or "khepera"))
        check_writable(path)
        with connected(port, baud, profile) as real:
            output.tell(INSTRUCTIONS)
            if not yes and sys.stdin.isatty():
                click.confirm("Start?", default=True, abort=True, err=True)
            with click.progressbar(length=_BAR_STEPS, file=sys.stderr) as bar:
                fits = Calibration(
                    real, profile, lambda share: bar.update(round(_BAR_STEPS * share) - bar.pos)
                ).run()
        write_profile(path, calibrated(profile, fits, path.stem))
    rows = [
        {"name": fit.sensor.name, **asdict(fit.sensor.curve), "scatter": round(fit.scatter, 1)}
        | {"trusted_reach": fit.sensor.trusted_reach}
        for fit in fits
    ]
    if as_json:
        output.print_json({"file": str(path), "sensors": rows})
    else:
        output.print_columns([rows[0].keys(), *(row.values() for row in rows)])
    output.tell(f"Saved {path}. Use it with --robot, on this robot or in the simulator.")
