"""Tables of inputs, as people type them and as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from exmor.text.diagnostics import ExmorError, error, listing, shortened
from exmor.text.source import parse_number, plain
from exmor.text.textfile import MEGABYTE, read_text

_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
# A spreadsheet's #DIV/0! or #N/A is a faulty cell, not a comment.
_COMMENT = re.compile(r"//|#(?![A-Z][A-Z/0]*[!?]?$)")
_MOST_LINES_ABOVE_HEADER, _LONGEST_HEADER = 20, 10_000  # lines; characters

Sides = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class InputTable:
    """The values of inputs, one row for each case.

    `columns` are those that name inputs. Rows go by their line in the file.
    """

    columns: list[str]
    rows: dict[int, dict[str, float]]


def complete_inputs(given: dict[str, float], sides: Sides) -> dict[str, float]:
    """The given inputs and the sides that follow from them, as `front` from `ir2` and `ir3`."""
    nearest = {
        side: min(given[member] for member in members)
        for side, members in sides.items()
        if all(member in given for member in members)
    }
    return nearest | given


def read_input_table(
    path: Path, known: Collection[str], needed: Collection[str], sides: Sides
) -> InputTable:
    """Read a CSV file's columns of `known` inputs.

    Raises an ExmorError if it lacks a `needed` one, or has a faulty cell.
    """
    lines = plain(read_text(path, 64 * MEGABYTE)).split("\n")
    header_line, delimiter, header = _find_header(lines, known, path)
    columns = [name for name in header if name in known]
    available = complete_inputs(dict.fromkeys(columns, 0.0), sides)
    if missing := [name for name in known if name in needed and name not in available]:
        message = f"The table has no column for {listing(missing, 'and')}, which the rules read."
        raise _fault(path, header_line, message, f"Its columns are {shortened(', '.join(header))}.")
    if twice := [name for name in columns if columns.count(name) > 1]:
        raise _fault(path, header_line, f"Two columns are called {twice[0]}.", "Remove one.")
    written = {}
    for line, cells in _rows(lines, header_line, delimiter, path):
        if any(cells[len(header) :]):
            message = f"This row has more cells than the header, which has {len(header)}."
            raise _fault(path, line, message, "Write decimals with a point, as in 12.5.")
        texts = dict(zip(header, cells, strict=False))
        written[line] = {name: texts.get(name, "") for name in columns}
    _refuse_thousands(written, delimiter, path)
    rows = {}
    for line, texts in written.items():
        given = {name: _cell(text, name, path, line) for name, text in texts.items()}
        rows[line] = complete_inputs(given, sides)
    return InputTable(columns, rows)


def _find_header(
    lines: list[str], known: Collection[str], path: Path
) -> tuple[int, str, list[str]]:
    """The header's line number, its delimiter and its cells.

    It is the first of the lines that name the most inputs.
    """
    candidates = []
    for number, line in enumerate(lines[:_MOST_LINES_ABOVE_HEADER], start=1):
        for delimiter in ";\t," if ";" in line or "\t" in line else ",;":
            rows = csv.reader([line[:_LONGEST_HEADER]], delimiter=delimiter, skipinitialspace=True)
            candidates.append((number, delimiter, [c.strip().lower() for c in next(rows, [])]))
    best = max(candidates, key=lambda found: sum(name in known for name in found[2]))
    if not any(name in known for name in best[2]):
        hint = "Start it with a line of input names, such as rho,alpha"
        raise ExmorError(error("The table has no header that names an input.", hint, str(path)))
    return best


def _rows(
    lines: list[str], header_line: int, delimiter: str, path: Path
) -> Iterator[tuple[int, list[str]]]:
    body = io.StringIO("\n".join(lines[header_line:]))
    reader = csv.reader(body, delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells) and not _COMMENT.match(cells[0]):
                yield header_line + reader.line_num, cells
    except csv.Error as fault:
        message, line = f"This row cannot be read: {fault}.", header_line + reader.line_num
        raise _fault(path, line, message, "Look for a quote that is never closed.") from None


def _refuse_thousands(written: dict[int, dict[str, str]], delimiter: str, path: Path) -> None:
    """Raise an error for a cell whose mark may be a thousands separator.

    1,400 is a decimal only in a table that has no other decimal mark.
    """
    cells = [(line, text) for line, texts in written.items() for text in texts.values()]
    marks = {mark for _, text in cells for mark in ".," if mark in text}
    if delimiter == ",":
        marks.add(".")
    for line, text in cells:
        if (found := _MAYBE_THOUSANDS.fullmatch(text)) and marks != {found[1]}:
            message = f"{text} could be a decimal, or a whole number with a thousands separator."
            raise _fault(path, line, message, "Use one decimal mark, and no thousands separators.")


def _cell(text: str, name: str, path: Path, line: int) -> float:
    value = parse_number(text)
    if value is None:
        problem = f'is "{shortened(text)}", which is not a number' if text else "is empty"
        raise _fault(path, line, f"{name} {problem}.", "Write a plain number, such as 12.5.")
    return value


def _fault(path: Path, line: int, message: str, hint: str) -> ExmorError:
    return ExmorError(error(message, hint, str(path), line=line))
