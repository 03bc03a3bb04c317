"""Wires the commands together. Each imports what it needs late, so that all start quickly."""

import io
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
    ports,
    reformat,
    replay,
    run,
    world,
)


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
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every terminal has every character
    exmor(prog_name="exmor")
