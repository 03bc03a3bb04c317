"""The roster with the points filled in, and all else as it was."""

import io
from collections.abc import Mapping

from exmor.classroom.cells import Line, is_quoted, joined, open_workbook, quoted, unquoted
from exmor.classroom.gradebook import Gradebook, choice_of_columns
from exmor.classroom.roster import CANVAS, Roster
from exmor.text.diagnostics import ExmorError, WrongCall, as_cell, error


def filled_roster(gradebook: Gradebook) -> bytes:
    """The file to upload: UTF-8 text, or a workbook where a plain list was one."""
    roster = gradebook.roster
    if roster is None:
        message = "There is no roster to fill in."
        raise WrongCall(error(message, "Give the platform's worksheet or gradebook with --roster."))
    if roster.obstacle:
        raise ExmorError(error(*roster.obstacle, roster.file))
    if roster.platform and gradebook.column is None:
        message = "It is not clear which of the gradebook's assignments gets these points."
        raise WrongCall(error(message, choice_of_columns(roster), roster.file))
    points = {
        person.line: grade.points
        for grade in gradebook.grades
        if (person := gradebook.people.get(grade.student.key))
        and grade.points is not None
        and not gradebook.is_fixed(person)
    }
    heading = as_cell(f"{gradebook.ranking.exam.exercise.name} points")
    if roster.workbook:
        return _filled_workbook(roster, points, heading)
    cells = {place: _number(each, roster) for place, each in points.items()}
    lines, delimiter = list(roster.lines), roster.delimiter
    if gradebook.column:
        column = gradebook.column.place
    else:
        column = _new_column(roster, heading)
        cells = {each.line: lines[each.line].text(column) for each in roster.people} | cells
        if roster.header is not None:
            cells[roster.header] = heading
    for place, text in cells.items():
        lines[place] = _with_cell(lines[place], column, text, delimiter)
    if roster.platform == CANVAS and delimiter not in ",;":  # Canvas reads no other
        delimiter = ";" if roster.has_decimal_comma else ","
        lines = [
            Line(tuple(quoted(unquoted(cell), delimiter) for cell in line.written), line.end)
            for line in lines
        ]
    return (roster.start + joined(lines, delimiter)).encode("utf-8", "replace")


def _number(points: float, roster: Roster) -> str:
    return f"{points:.2f}".replace(".", "," if roster.has_decimal_comma else ".")


def _new_column(roster: Roster, heading: str) -> int:
    """The place after a plain list's last column, unless it has been filled before."""
    headings = [] if roster.header is None else roster.lines[roster.header].texts
    if heading in headings:
        return headings.index(heading)
    return max(len(headings), *(len(roster.lines[each.line].written) for each in roster.people))


def _with_cell(line: Line, column: int, text: str, delimiter: str) -> Line:
    cells = [*line.written, *[""] * (column + 1 - len(line.written))]
    has_quotes = is_quoted(cells[column]) or all(map(is_quoted, line.written))
    cells[column] = quoted(text, delimiter, always=has_quotes)
    return Line(tuple(cells), line.end)


def _filled_workbook(roster: Roster, points: Mapping[int, float], heading: str) -> bytes:
    workbook, column = open_workbook(roster.workbook, roster.file), _new_column(roster, heading) + 1
    sheet, data = workbook.worksheets[0], io.BytesIO()
    if roster.header is not None:
        sheet.cell(roster.header + 1, column, heading)
    for place, each in points.items():
        sheet.cell(place + 1, column, each)
    workbook.save(data)
    return data.getvalue()
