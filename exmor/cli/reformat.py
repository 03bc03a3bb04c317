"""`exmor format`: tidies a controller's file."""

from pathlib import Path
from typing import Any

import click

from exmor.cli import options, output
from exmor.course.loading import load_context
from exmor.text.diagnostics import WrongCall, error
from exmor.text.textfile import write_text


@click.command("format")
@click.argument("file")
@click.option("--write", is_flag=True, help="Save it over the file.")
@options.lab
@options.robot
def reformat(file: str, write: bool, **given: Any) -> None:
    """Print a controller's file, tidied. Comments and meaning stay."""
    with output.reporting_faults():
        context, _ = load_context(given)
        path = context.find(file)
        checked, _ = context.check_file(path, None)
        text = checked.tidied()
        if not write:
            output.print_file(text)
        elif path != Path(file):
            message = f"{file} is a built-in example, and stays as it is."
            raise WrongCall(error(message, "Leave out --write, and save what is printed."))
        else:
            write_text(path, text)
