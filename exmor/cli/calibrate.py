"""`exmor calibrate`: measures a robot's sensors or wheels, and saves its profile."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path

import click

from exmor.cli import options, output
from exmor.data import ROBOTS
from exmor.experiment.request import as_word
from exmor.robot.calibrating import INSTRUCTIONS, Calibration, Fit, calibrated
from exmor.robot.drive import Wheels
from exmor.robot.interface import Hardware
from exmor.robot.profile import Profile, read_profile, write_profile
from exmor.robot.wheelcalibrating import (
    WHEEL_INSTRUCTIONS,
    WheelCalibration,
    wheels_in_words,
    with_wheels,
)
from exmor.sim.noise import Noise
from exmor.text.diagnostics import ExmorError, WrongCall, error
from exmor.text.textfile import check_writable

_BAR_STEPS = 100


@click.command()
@options.port
@options.baud
@options.robot
@click.option("--wheels", is_flag=True, help="Measure the wheels, and not the sensors.")
@options.noise
@options.seed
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
    port: str | None,
    baud: int | None,
    robot: str | None,
    wheels: bool,
    noise: str | None,
    seed: int | None,
    path: Path,
    yes: bool,
    as_json: bool,
) -> None:
    """Measure a robot's sensors or wheels at a wall, and save a profile for --robot.

    With --wheels and --noise, and no --port, it measures a simulated robot.
    """
    with output.reporting_faults(as_json):
        noise_level = as_word("noise", noise or Noise.OFF, Noise)
        _check_call(port, wheels, noise_level)
        profile = read_profile(ROBOTS.find(robot or "khepera"))
        check_writable(path)
        if wheels:
            _protect_sensors(path, profile)
        if port is None:
            from exmor.sim.workshop import measure_wheels

            _save_wheels(path, profile, measure_wheels(profile, noise_level, seed or 0), as_json)
            output.tell(
                f"Saved {path}. Use it with --robot, --noise {noise_level} and --seed {seed or 0}."
            )
        elif wheels:
            with _started(port, baud, profile, WHEEL_INSTRUCTIONS, yes) as (real, report):
                found = WheelCalibration(real, profile, report).run()
            _save_wheels(path, profile, found, as_json)
            output.tell(f"Saved {path}. Use it with --robot, on this robot.")
        else:
            with _started(port, baud, profile, INSTRUCTIONS, yes) as (real, report):
                fits = Calibration(real, profile, report).run()
            _save_sensors(path, profile, fits, as_json)
            output.tell(f"Saved {path}. Use it with --robot, on this robot or in the simulator.")


def _check_call(port: str | None, wheels: bool, noise: Noise) -> None:
    if port is None and not (wheels and noise is not Noise.OFF):
        hint = "Add --port; exmor ports lists them. For a simulated one, use --wheels --noise worn."
        raise WrongCall(error("Calibrating needs a robot.", hint))
    if port is not None and noise is not Noise.OFF:
        raise WrongCall(error("--noise is for the simulator.", "Leave out --noise or --port."))


def _protect_sensors(path: Path, profile: Profile) -> None:
    """Refuse to replace a profile whose sensors may have been measured, and would be lost."""
    sensors = profile.sensors
    with suppress(ExmorError):
        sensors = read_profile(path).sensors
    if sensors != profile.sensors:
        hint = f"To add the wheels to it, use --robot {path}. Or choose another --output."
        raise WrongCall(error(f"{path} has other sensors, which would be lost.", hint))


@contextmanager
def _started(
    port: str, baud: int | None, profile: Profile, instructions: str, yes: bool
) -> Iterator[tuple[Hardware, Callable[[float], None]]]:
    """The robot once the user has placed it, and a function that shows the share done."""
    from exmor.cli.connecting import connected

    with connected(port, baud, profile) as real:
        output.tell(instructions)
        if not yes and sys.stdin.isatty():
            click.confirm("Start?", default=True, abort=True, err=True)
        with click.progressbar(length=_BAR_STEPS, file=sys.stderr) as bar:
            yield real, lambda share: bar.update(round(_BAR_STEPS * share) - bar.pos)


def _save_wheels(path: Path, profile: Profile, wheels: Wheels, as_json: bool) -> None:
    write_profile(path, with_wheels(profile, wheels, path.stem))
    if as_json:
        output.print_json({"file": str(path), "wheels": asdict(wheels)})
    else:
        click.echo(wheels_in_words(wheels))


def _save_sensors(path: Path, profile: Profile, fits: list[Fit], as_json: bool) -> None:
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
