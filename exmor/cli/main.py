"""Wires the commands together. Each imports what it needs late, so that all start quickly."""

import io
import os
import sys

import click

from exmor import __version__
from exmor.cli import (
    calibrate,
    check,
    compare,
    emulate,
    evaluate,
    export,
    gui,
    lab,
    listing,
    output,
    ports,
    reformat,
    replay,
    run,
    world,
)
from exmor.controllers.settings import log_bug


@click.group(
    commands=[
        gui.gui,
        run.run,
        compare.compare,
        lab.lab,
        check.check,
        evaluate.evaluate,
        reformat.reformat,
        export.export,
        world.world,
        listing.list_built_in,
        replay.replay,
        ports.ports,
        calibrate.calibrate,
        emulate.emulate,
    ],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="exmor %(version)s")
@click.pass_context
def exmor(context: click.Context) -> None:
    """Write a few rules, and watch a Khepera robot obey them. With no command, opens the window."""
    if context.invoked_subcommand is None:
        context.invoke(gui.gui, file=None)


def main() -> None:
    """Run the command line, and turn any unexpected error into a message and a status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every terminal has every character
    try:
        try:
            exmor(prog_name="exmor")
        finally:
            sys.stdout.flush()
    except OSError as fault:  # files name their own faults, so this is the output's
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(fault, BrokenPipeError):
            output.tell(f"error: {fault}. Check that the disk has room.")
        raise SystemExit(output.FAULT) from None
    except Exception as fault:
        output.tell(f"ExmoR ran into a fault of its own: {fault!r}. Please report {log_bug(fault)}")
        raise SystemExit(output.FAULT) from None
