"""`exmor export`"""

from pathlib import Path

import click

from exmor.cli import options, output
from exmor.data import EXAMPLES
from exmor.levels import Level
from exmor.text.diagnostics import WrongCall, error
from exmor.text.textfile import write_text


@click.command()
@click.argument("file")
@click.option("-o", "--output", "target", type=Path, metavar="F.fcl", help="Save it there.")
@options.level
@options.robot
@options.settings
@options.bind
def export(
    file: str,
    target: Path | None,
    level: Level | None,
    robot: str | None,
    settings: str | None,
    bind: tuple[str, ...],
) -> None:
    """Print an FCL or FIS controller as plain FCL, with numbers for its named values."""
    from exmor.fuzzy.check import CheckedFuzzy

    with output.reporting_faults():
        options.refuse_overwriting([target], [file, robot, settings])
        context, _ = options.load_context(robot, None, settings, bind)
        checked, _ = context.check_file(EXAMPLES.find(file), level)
        if not isinstance(checked, CheckedFuzzy):
            raise WrongCall(
                error(f"{file} is not a fuzzy controller.", "To tidy rules, use format.")
            )
        text = checked.exported()
        options.refuse_stray_bindings(context, [checked])
        if target:
            write_text(target, text)
        else:
            output.print_file(text)
