"""Tables in a workbook that a teacher edits too. Rewriting one keeps what they have added."""

import io
import re
import textwrap
import zipfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from exmor.text.diagnostics import printable, text_width

NUMBER = "No."

Results = dict[tuple[Worksheet, str], float | str]

_MOST_TITLE_ROWS = 10
_WIDEST = 60
_LINE, _HIGHEST_ROW = 15, 409  # points
_FORMULA_CELL = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)<v(?: ?/>|></v>)')


class Formula(NamedTuple):
    """A formula of ours, and its result if that is known. A plain string is never one."""

    text: str
    result: float | str | None


class Kept(NamedTuple):
    """What a cell held, and the row that it was in."""

    value: Any
    data_type: str
    number_format: str
    row: int


@dataclass(frozen=True)
class Table:
    """A sheet with a row of headings, and below it a row for each student, told by a number."""

    sheet: Worksheet
    header: int
    columns: Mapping[str, int]

    @classmethod
    def find(cls, sheet: Worksheet, headings: Collection[str]) -> "Table | None":
        """The sheet's table, if one of its first rows has all those headings."""
        rows = sheet.iter_rows(max_row=min(sheet.max_row, _MOST_TITLE_ROWS), values_only=True)
        for header, values in enumerate(rows, 1):
            if all(heading in values for heading in headings):
                columns: dict[str, int] = {}
                for column, value in enumerate(values, 1):
                    # Spaces keep columns apart that have the same heading, or none.
                    heading = "" if value is None else str(value)
                    columns[heading + " " * column * (heading in columns or not heading)] = column
                return cls(sheet, header, columns)
        return None

    @property
    def rows(self) -> range:
        return range(self.header + 1, self.sheet.max_row + 1)

    def cell(self, row: int, heading: str) -> Any:
        return self.sheet.cell(row, self.columns[heading])

    def text(self, row: int, heading: str) -> str:
        value = self.cell(row, heading).value if heading in self.columns else None
        return "" if value is None else str(value).strip()

    def number(self, row: int) -> int | None:
        """The student's number, if that row is a student's."""
        text = self.text(row, NUMBER)
        return int(text) if text.isdecimal() else None

    def address(self, heading: str) -> str:
        """A whole column, as a formula on another sheet names it."""
        letter, title = get_column_letter(self.columns[heading]), self.sheet.title
        return "'{}'!${}:${}".format(title.replace("'", "''"), letter, letter)

    def kept(self, row: int) -> dict[str, Kept]:
        """The cells of a row that hold something, by heading."""
        cells = {heading: self.cell(row, heading) for heading in self.columns}
        return {
            heading: Kept(cell.value, cell.data_type, cell.number_format, row)
            for heading, cell in cells.items()
            if cell.value is not None
        }

    def loose_rows(self) -> Iterator[dict[str, Kept]]:
        """The rows that are no student's, such as a teacher's averages."""
        return filter(None, (self.kept(row) for row in self.rows if self.number(row) is None))


def write_table(table: Table, rows: Sequence[Mapping[str, object]], results: Results) -> None:
    """Replace all from the headings down, and add the results of our formulas to `results`."""
    sheet = table.sheet
    for merged in list(sheet.merged_cells.ranges):
        if merged.max_row >= table.header:
            sheet.unmerge_cells(merged.coord)
    sheet.delete_rows(table.header, sheet.max_row)
    lines = [1] * len(rows)
    for heading, column in table.columns.items():
        top = table.cell(table.header, heading)
        _put(top, heading.strip(), results)
        top.font, top.fill = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="E4E8ED")
        values = [row.get(heading) for row in rows]
        widths = [text_width(each) for each in (heading.strip(), *map(_text, values))]
        width = min(_WIDEST, max(6, *widths) + 3)
        sheet.column_dimensions[get_column_letter(column)].width = width
        alignment = Alignment(vertical="top", wrap_text=width == _WIDEST)
        top.alignment = Alignment(vertical="top")
        if any(isinstance(each, int | float | Formula) for each in values):
            top.alignment = alignment = Alignment(vertical="top", horizontal="center")
        for row, value in enumerate(values, table.header + 1):
            cell = table.cell(row, heading)
            _put(cell, value, results)
            cell.alignment = alignment
        if width == _WIDEST:
            needed = (len(textwrap.wrap(_text(each), _WIDEST - 3)) for each in values)
            lines = list(map(max, lines, needed))
    for row, count in enumerate(
        lines, table.header + 1
    ):  # not every program fits a row to its text
        sheet.row_dimensions[row].height = min(_HIGHEST_ROW, _LINE * count)
    sheet.freeze_panes = f"C{table.header + 1}"
    sheet.print_title_rows = f"{table.header}:{table.header}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    if sheet.sheet_properties.pageSetUpPr is not None:
        sheet.sheet_properties.pageSetUpPr.fitToPage = True


def cell_text(text: str) -> str:
    """Users' text as a cell may hold it: with no character that XML forbids."""
    return re.sub("[\ufffe\uffff]", "?", printable(text))


def _text(value: object) -> str:
    if isinstance(value, Kept) and value.data_type == "s":
        return str(value.value)
    return value if isinstance(value, str) else ""


def _put(cell: Any, value: object, results: Results) -> None:
    if isinstance(value, Formula):
        cell.value = value.text
        if value.result is not None:
            results[cell.parent, cell.coordinate] = value.result
    elif isinstance(value, Kept):
        cell.value, cell.number_format = _moved(value, cell.row), value.number_format
        cell.data_type = value.data_type
    elif value == "":
        cell.value = None
    elif isinstance(value, str):
        cell.value = cell_text(value)
        cell.data_type = "s"  # also for a text such as #N/A
    else:
        cell.value = value
    if cell.data_type == "s" and str(cell.value).lstrip().startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # an apostrophe that is not shown: it stays text when it is edited


def _moved(kept: Kept, row: int) -> Any:
    """A cell's value in another row. A formula follows, as it does when rows are sorted."""
    if kept.data_type != "f" or not isinstance(kept.value, str) or row == kept.row:
        return kept.value
    try:
        return Translator(kept.value, f"A{kept.row}").translate_formula(f"A{row}")
    except TranslatorError:
        return kept.value


def as_bytes(workbook: Workbook, results: Results) -> bytes:
    """The file, with the results beside their formulas, which openpyxl cannot write."""

    def with_results(xml: str, sheet: Worksheet) -> str:
        def filled(found: re.Match[str]) -> str:
            place, attributes, formula = found.groups()
            if (result := results.get((sheet, place))) is None:
                return found[0]
            kind = ' t="str"' if isinstance(result, str) else ""
            return f'<c r="{place}"{attributes}{kind}>{formula}<v>{result}</v>'

        return _FORMULA_CELL.sub(filled, xml)

    plain, data = io.BytesIO(), io.BytesIO()
    workbook.save(plain)
    sheets = {sheet.path[1:]: sheet for sheet in workbook.worksheets}
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(
                name, with_results(part.decode(), sheets[name]) if name in sheets else part
            )
    return data.getvalue()
