"""A real robot for the length of a command. Every way out stops it."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

import click

from exmor.cli import output
from exmor.link.driver import STOP_ALARM, SerialRobot
from exmor.link.signals import EXIT_SIGNALS, catch_exit_signals
from exmor.robot.profile import Profile


@contextmanager
def connected(port: str, baud: int | None, profile: Profile) -> Iterator[SerialRobot]:
    """Connect to a real robot for the length of a `with` block, and stop it however that ends."""
    robot = SerialRobot.connect(port, profile, baud)
    earlier = catch_exit_signals(_interrupt)
    try:
        version = f"The robot's version: {robot.version}."
        output.tell(f"Connected to {port} at {robot.baud} baud. {version}")
        yield robot
    finally:
        try:
            robot.close()
        finally:
            robot.close()  # the one signal that counts may have come during the first
            for notice in dict.fromkeys(robot.notices):
                output.tell(notice)
            if robot.may_be_moving:
                click.secho(f"\n{STOP_ALARM}\n", fg="red", bold=True, err=True)
            for number, handler in earlier.items():
                signal.signal(number, handler)
    if robot.may_be_moving:
        raise SystemExit(output.FAULT)


def _interrupt(_number: int, _frame: object) -> NoReturn:
    """Turn a signal into KeyboardInterrupt.

    It does so only once, so that an impatient second Ctrl-C cannot cut the stop short.
    """
    for number in EXIT_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt
