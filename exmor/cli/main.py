"""Wires the commands together. Each imports what it needs late, so that all start quickly."""

import io
import sys
from typing import Annotated

import typer

from exmor import __version__
from exmor.cli import check, evaluate, gui, listing, reformat, run

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command("gui")(gui.gui)
app.command("run")(run.run)
app.command("check")(check.check)
app.command("eval")(evaluate.evaluate)
app.command("format")(reformat.reformat)
app.command("list")(listing.list_built_in)


@app.callback(invoke_without_command=True)
def exmor(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Write a few rules, and watch a Khepera robot obey them. With no command, opens the window."""
    if version:
        print(f"exmor {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        gui.gui()


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every terminal has every character
    app(prog_name="exmor")
