"""`exmor export`: writes a fuzzy controller as plain FCL."""

from pathlib import Path
from typing import Any

import click

from exmor.cli import options, output
from exmor.data import EXAMPLES
from exmor.text.diagnostics import WrongCall, error
from exmor.text.outputs import check_outputs
from exmor.text.textfile import write_text


@click.command()
@click.argument("file")
@click.option("-o", "--output", "target", type=Path, metavar="F.fcl", help="Save it there.")
@options.level
@options.lab
@options.robot
@options.settings
@options.bind
def export(file: str, target: Path | None, **given: Any) -> None:
    """Print an FCL or FIS controller as plain FCL, with numbers for its named values."""
    from exmor.fuzzy.check import CheckedFuzzy

    with output.reporting_faults():
        check_outputs([target], [file, given["robot"], given["settings"]])
        context, level = options.context_and_level(given)
        checked, _ = context.check_file(EXAMPLES.find(file), level)
        if not isinstance(checked, CheckedFuzzy):
            hint = "To tidy rules, use format."
            raise WrongCall(error(f"{file} is not a fuzzy controller.", hint))
        text = checked.exported()
        context.refuse_stray_bindings([checked])
        if target:
            write_text(target, text)
        else:
            output.print_file(text)
