"""Results go to standard output; messages go to standard error."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

import click

from exmor.geometry import Pose
from exmor.text.diagnostics import Diagnostic, ExmorError, WrongCall, printable, text_width

FAULT = 1
WRONG_CALL = 2

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


def print_json(document: Mapping[str, object]) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def print_file(text: str) -> None:
    """Print a file's text: made safe on a terminal, and as exact UTF-8 anywhere else."""
    if sys.stdout.isatty():
        print("\n".join(printable(line.expandtabs()) for line in text.splitlines()))
    else:
        click.echo(text.encode("utf-8"), nl=False)  # so that `> file` loses no character


def pose_text(pose: Pose) -> str:
    return f"x {pose.x:z.1f} mm, y {pose.y:z.1f} mm, heading {pose.heading:z.1f} deg"


def tell(message: str) -> None:
    """Print a message for the user on standard error."""
    print(printable(message), file=sys.stderr)


def print_diagnostics(diagnostics: Iterable[Diagnostic], *, as_result: bool = False) -> None:
    """Print diagnostics on standard error, or with `as_result` on standard output."""
    for diagnostic in diagnostics:
        label = f"{diagnostic.severity}:"
        coloured = click.style(label, fg=_COLOURS[diagnostic.severity], bold=True)
        click.echo(diagnostic.render().replace(label, coloured, 1) + "\n", err=not as_result)


def print_columns(rows: Iterable[Iterable[object]]) -> None:
    """Print rows as a table with aligned columns."""
    table = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(text_width, column)) for column in zip(*table, strict=True)]
    for row in table:
        print("  " + "  ".join(map(_padded, row, widths)).rstrip())


def _padded(text: str, width: int) -> str:
    return text + " " * (width - text_width(text))


@contextmanager
def reporting_faults(as_json: bool = False) -> Iterator[None]:
    """Turn an ExmorError in the block into a message and the right exit status."""
    try:
        yield
    except ExmorError as fault:
        print_diagnostics(fault.diagnostics)
        if as_json:
            diagnostics = [diagnostic.as_json() for diagnostic in fault.diagnostics]
            print_json({"outcome": "error", "message": fault.summary, "diagnostics": diagnostics})
        raise SystemExit(WRONG_CALL if isinstance(fault, WrongCall) else FAULT) from None
