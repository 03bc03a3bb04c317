"""A table as a spreadsheet or a platform saved it, kept so that it can be written back unchanged.

The `csv` module forgets which cells were quoted and how each line ended, so it cannot do that.
"""

import codecs
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from exmor.text.diagnostics import ExmorError, error

if TYPE_CHECKING:
    from openpyxl import Workbook

_QUOTED = r'"(?:[^"]|"")*+"'
_USUAL_LETTERS = frozenset("äöüßÄÖÜáàâãåæçéèêëíïñóôøØúšžŠŽ")


@dataclass(frozen=True)
class Line:
    """One row: each cell as it was written, with its quotes, and the line end."""

    written: tuple[str, ...]
    end: str

    @cached_property
    def texts(self) -> list[str]:
        return [" ".join(unquoted(cell).split()) for cell in self.written]

    def text(self, column: int | None) -> str:
        """The text of a cell, or nothing if there is no such cell."""
        return "" if column is None or column >= len(self.texts) else self.texts[column]


def split(text: str, delimiter: str) -> list[Line]:
    """The rows of delimited text. Joined again, they give the same text."""
    cell = re.compile(
        rf"( *{_QUOTED} *(?![^{delimiter}\r\n])|[^{delimiter}\r\n]*)({delimiter}|\r\n|\r|\n|\Z)"
    )
    lines, cells = [], []
    for found in cell.finditer(text):
        cells.append(found[1])
        if found[2] != delimiter:
            lines.append(Line(tuple(cells), found[2]))
            cells = []
        if not found[2]:
            break
    return lines


def joined(lines: Iterable[Line], delimiter: str) -> str:
    return "".join(delimiter.join(line.written) + line.end for line in lines)


def is_quoted(cell: str) -> bool:
    return bool(re.fullmatch(_QUOTED, cell.strip()))


def unquoted(cell: str) -> str:
    return cell.strip()[1:-1].replace('""', '"') if is_quoted(cell) else cell


def quoted(text: str, delimiter: str, always: bool = False) -> str:
    """A text as a cell, in quotes where it needs them."""
    needs_quotes = always or any(each in text for each in (delimiter, '"', "\r", "\n"))
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def decoded(data: bytes) -> str:
    """The text in any encoding that Excel saves, with its line ends and its byte-order mark."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "\ufeff" + data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "\ufeff" + data.decode("utf-16", "replace")
    if b"\0" in data.rstrip(b"\0"):
        is_big_endian = data[0::2].count(0) > data[1::2].count(0)
        return data.decode("utf-16-be" if is_big_endian else "utf-16-le", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Excel has a CSV for Windows, MS-DOS and Macintosh. Only the last has no CR LF.
        pages = ["cp1252", "cp850"] if b"\r\n" in data else ["cp1252", "mac_roman", "cp850"]
        texts = [data.decode(page, "replace") for page in pages]
        return max(texts, key=lambda text: sum(each in _USUAL_LETTERS for each in text))


def open_workbook(data: bytes, name: str, *, values_only: bool = False) -> "Workbook":
    """An .xlsx file. With `values_only`, a formula gives way to its last result."""
    from openpyxl import load_workbook  # slow to load

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return load_workbook(io.BytesIO(data), data_only=values_only, rich_text=not values_only)
    except Exception:  # openpyxl lets through whatever a damaged file raises
        hint = "Open it in your spreadsheet program, and save it as .xlsx, or name another file."
        raise ExmorError(error("This cannot be read as an Excel workbook.", hint, name)) from None


def lines_of_values(rows: Iterable[Sequence[object]]) -> list[Line]:
    """A worksheet's rows, as they would be in a file with commas."""
    return [
        Line(tuple(quoted("" if value is None else str(value), ",") for value in row), "\r\n")
        for row in rows
    ]


def number_in(text: str) -> float | None:
    """The number in a cell, with either decimal mark. Points have at most two decimals."""
    text = re.sub(r"[\s']", "", unicodedata.normalize("NFKC", text))
    if re.fullmatch(r"[1-9]\d{0,2}([.,])\d{3}((?!\1)[.,]\d+)?", text):
        text = re.sub(r"[.,]", "", text, count=1)
    is_number = re.fullmatch(r"[-+]?\d{1,9}([.,]\d+)?([eE][-+]?0?\d)?", text)
    return float(text.replace(",", ".")) if is_number else None
