"""`exmor format`"""

import sys
from pathlib import Path

import click

from exmor.cli import options, output
from exmor.data import EXAMPLES
from exmor.diagnostics import WrongCall, error, printable
from exmor.rules.formatter import format_rules
from exmor.textfile import write_text


@click.command("format")
@click.argument("file")
@click.option("--write", is_flag=True, help="Save it over the file.")
@options.robot
def reformat(file: str, write: bool, robot: str | None) -> None:
    """Print a rule file, tidied. Comments and meaning stay."""
    with output.reporting_faults():
        terms, _ = options.load_terms(robot, None, "none")
        path = EXAMPLES.find(file)
        checked, _ = terms.check_file(path, None)
        checked.require()
        text = format_rules(checked.statements)
        if not write:
            _print_file(text)
        elif path != Path(file):
            message = f"{file} is a built-in example, and stays as it is."
            raise WrongCall(error(message, "Leave out --write, and save what is printed."))
        else:
            write_text(path, text)


def _print_file(text: str) -> None:
    if sys.stdout.isatty():
        print("\n".join(printable(line.expandtabs()) for line in text.splitlines()))
    else:
        click.echo(text.encode("utf-8"), nl=False)  # so that `> file` loses no character
