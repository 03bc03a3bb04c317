"""The exercises' sheets of a workbook, and the number that follows a student through them all."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl import Workbook

from exmor.classroom.cells import number_in
from exmor.classroom.coursesheet import HEADINGS as COURSE_HEADINGS
from exmor.classroom.coursesheet import Marked, write_course
from exmor.classroom.feedback import few
from exmor.classroom.gradebook import Grade, Gradebook
from exmor.classroom.matching import may_be_one, pair_by_keys, pair_by_names
from exmor.classroom.roster import MOODLE
from exmor.classroom.worksheets import NUMBER, Results, Table, cell_text, write_table
from exmor.text.diagnostics import ExmorError, error

_COURSE = "Course"
_HEADINGS = (
    *(NUMBER, "Name", "Points", "Out of", "Status", "Solved", "Late", "How the points add up"),
    *("File", "ID", "Platform", "Exercise", "Seed", "Trials"),
)
_NEEDED = (NUMBER, "Name", "Points", "Exercise")
_LONGEST_TITLE = 27  # Excel allows 31, and a number may be added


def add_exercise(workbook: Workbook, values: Workbook, gradebook: Gradebook) -> tuple[Results, str]:
    """Add or replace an exercise's sheet, and build the course's.

    Gives the formulas' results, and a sentence on any points that stay from an earlier marking.
    `values` is the same workbook, with the last results in place of its formulas.
    """
    name = cell_text(gradebook.ranking.exam.exercise.name).strip()
    tables, course = _exercises(workbook), _course(workbook)
    roll = _Roll(list(tables.values()), course)
    if name not in tables:
        tables[name] = Table(workbook.create_sheet(_title(name, workbook, course)), 1, {})
    old, results = tables[name], Results()
    rows = [_row(grade, gradebook, name) for grade in gradebook.grades]
    roll.number(rows)
    _refuse_another_class(old, rows, roll)
    rows, stayed = _with_earlier_points(old, rows)
    added = {
        number: {head: kept for head, kept in old.kept(row).items() if head not in _HEADINGS}
        for row in old.rows
        if (number := old.number(row)) is not None
    }
    rows = [added.pop(row[NUMBER], {}) | row for row in rows]
    # A note on somebody who is no longer in the class stays too.
    rows += [{NUMBER: n, "Name": roll.names[n], **notes} for n, notes in added.items() if notes]
    headings = dict.fromkeys([*old.columns, *_HEADINGS])
    tables[name] = Table(old.sheet, old.header, {head: n for n, head in enumerate(headings, 1)})
    write_table(tables[name], [*rows, *old.loose_rows()], results)
    if old.sheet.title in values:  # its rows have moved, so those results are other rows'
        values[old.sheet.title].delete_rows(1, values[old.sheet.title].max_row)
    present = _Roll(list(tables.values()), course)
    marked = [_marked(table, values, results) for table in tables.values()]
    write_course(course, marked, present.names, tables[name], results)
    workbook.move_sheet(course.sheet.title, -workbook.index(course.sheet))
    workbook.active = 0
    for sheet in workbook.worksheets:
        sheet.sheet_view.tabSelected = sheet is course.sheet
    if not stayed:
        return results, ""
    names = few([roll.names[number] for number in stayed])
    return results, f"The earlier points of {names} stay, as they got none now."


def _rows_with_points(table: Table) -> dict[int, int]:
    """By student's number, their row."""
    numbers = {row: table.number(row) for row in table.rows if table.text(row, "Points")}
    return {number: row for row, number in numbers.items() if number is not None}


def _refuse_another_class(old: Table, rows: Sequence[dict[str, Any]], roll: "_Roll") -> None:
    """Where most are strangers, the few names that fit may be namesakes."""
    earlier, known = _rows_with_points(old), {old.number(row) for row in old.rows}
    shared = sum(row[NUMBER] in known for row in rows)
    if len(rows) > 1 and 2 * shared < min(len(rows), len(earlier)):
        names = few([roll.names[n] for n in earlier if all(n != row[NUMBER] for row in rows)])
        message = f'The sheet "{old.sheet.title}" has the points of another class: {names}.'
        hint = "Name another workbook for this class. If those points are wrong, delete the sheet."
        raise ExmorError(error(message, hint))


def _with_earlier_points(
    old: Table, rows: Sequence[dict[str, Any]]
) -> tuple[list[dict[str, Any]], list[int]]:
    """The rows, with the old one of each who had points and gets none now, and those numbers."""
    marked = {row[NUMBER] for row in rows if row["Points"] is not None}
    kept: dict[int, dict[str, Any]] = {
        number: {**old.kept(row), NUMBER: number, "Status": "earlier marking"}
        for number, row in _rows_with_points(old).items()
        if number not in marked
    }
    return [*(row for row in rows if row[NUMBER] not in kept), *kept.values()], list(kept)


class _Roll:
    """The students that the sheets know, each by a number of their own."""

    def __init__(self, tables: Sequence[Table], course: Table) -> None:
        self.names: dict[int, str] = {}
        self._ids = defaultdict[int, set[str]](set)
        self._last = max((course.number(row) or 0 for row in course.rows), default=0)
        for table in tables:
            for row in table.rows:
                if (number := table.number(row)) is not None:
                    self._note(number, {head: table.text(row, head) for head in _HEADINGS})
        for table in tables:
            self._number_added_rows(table)

    def number(self, rows: Sequence[dict[str, Any]]) -> None:
        """Give each row its student's number, or a new one if it is not sure who that is."""
        ids = {place: _lasting_id(row) for place, row in enumerate(rows)}
        found = pair_by_keys({place: [each] for place, each in ids.items()}, self._ids)
        found = {
            place: number
            for place, number in found.items()
            if may_be_one(
                rows[place]["Name"],
                self.names[number],
                allows_new_name=rows[place]["Platform"] != MOODLE,
            )
        }
        taken = set(found.values())
        by_name = pair_by_names(
            {place: row["Name"] for place, row in enumerate(rows) if place not in found},
            {number: name for number, name in self.names.items() if number not in taken},
        )
        for place, number in by_name.items():
            kind = ids[place].rpartition("\n")[0]
            if not (kind and any(each.startswith(f"{kind}\n") for each in self._ids[number])):
                found[place] = number  # with another id of the same kind, it is a namesake
        for place, row in enumerate(rows):
            row[NUMBER] = found.get(place, self._last + 1)
            self._note(row[NUMBER], row)

    def _note(self, number: int, row: Mapping[str, Any]) -> None:
        self._last = max(self._last, number)
        self._ids[number].add(_lasting_id(row))
        # "Anna Albers" is better than Canvas's "albersanna".
        names = self.names.get(number, ""), row["Name"]
        self.names[number] = max(names, key=lambda name: (" " in name, bool(name)))

    def _number_added_rows(self, table: Table) -> None:
        """A row with a name and typed points is a student whom the teacher has added."""
        rows: list[dict[str, Any]] = [
            {"Name": table.text(row, "Name"), "row": row}
            for row in table.rows
            if table.number(row) is None
            and table.text(row, "Name")
            and number_in(table.text(row, "Points")) is not None
        ]
        if rows:
            self.number(rows)
        for each in rows:
            table.cell(each["row"], NUMBER).value = each[NUMBER]


def _lasting_id(row: Mapping[str, Any]) -> str:
    """An id, with where it holds. Moodle numbers the participants of each assignment anew."""
    platform = row.get("Platform")
    scope = row.get("Exercise") if platform == MOODLE else ""
    id_ = cell_text(row.get("ID") or "").strip()  # as it comes back from a sheet
    return f"{platform}\n{scope}\n{id_}" if platform and id_ else ""


def _exercises(workbook: Workbook) -> dict[str, Table]:
    """By exercise, its sheet, whatever that is called by now. A later copy does not count."""
    tables: dict[str, Table] = {}
    for sheet in workbook.worksheets:
        if table := Table.find(sheet, _NEEDED):
            names = filter(None, (table.text(row, "Exercise") for row in table.rows))
            tables.setdefault(next(names, sheet.title), table)
    return tables


def _course(workbook: Workbook) -> Table:
    """The course's sheet. Another with the same headings may be the teacher's own copy."""
    sheets = sorted(workbook.worksheets, key=lambda sheet: sheet.title != _COURSE)
    tables = filter(None, (Table.find(sheet, COURSE_HEADINGS) for sheet in sheets))
    return next(tables, None) or Table(workbook.create_sheet(_COURSE, 0), 1, {})


def _title(name: str, workbook: Workbook, course: Table) -> str:
    """A title that Excel allows, that no sheet has, and that can head a column of the course."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\]", " ", name).split()).lstrip("'=+-@ ")
    stem = stem.encode("utf-16-le")[: 2 * _LONGEST_TITLE].decode("utf-16-le", "ignore").strip("' ")
    headings = [*course.columns, *COURSE_HEADINGS]
    taken = {each.lower() for each in (*workbook.sheetnames, *headings, "History")}
    title, count = stem or "Exercise", 1
    while title.lower() in taken:
        count += 1
        title = f"{stem or 'Exercise'} {count}"
    return title


def _row(grade: Grade, gradebook: Gradebook, exercise: str) -> dict[str, Any]:
    student, roster = grade.student, gradebook.roster
    platform, id_ = student.platform, student.id
    if roster and roster.platform and (person := gradebook.people.get(student.key)):
        platform, id_ = roster.platform, person.id
    return {
        "Name": student.name,
        "Points": grade.points,
        "Out of": gradebook.most_points,
        "Status": grade.status,
        "Solved": grade.reached if grade.entry else None,
        "Late": "late" if student.is_late else "",
        "How the points add up": " ".join(grade.reasons),
        "File": re.split(r"[/\\]", grade.entry.submission.file)[-1] if grade.entry else "",
        "ID": id_,
        "Platform": platform,
        "Exercise": exercise,
        "Seed": gradebook.ranking.exam.seed,
        "Trials": len(gradebook.ranking.exam.trials),
    }


def _marked(table: Table, values: Workbook, results: Results) -> Marked:
    """The points that a sheet holds now, whoever has put them there."""
    points: dict[int, float | None] = {}
    for row in table.rows:
        if (number := table.number(row)) is None:
            continue
        cell = table.cell(row, "Points")
        value = cell.value
        if cell.data_type == "f":
            value = values[table.sheet.title][cell.coordinate].value
            if value is None:
                points[number] = None
            elif isinstance(value, int | float):
                results[table.sheet, cell.coordinate] = value
        elif isinstance(value, str) and (typed := number_in(value)) is not None:
            value = cell.value = typed  # "7,5" is text to an English Excel, and would not add up
        if isinstance(value, int | float) and (before := points.get(number, 0)) is not None:
            points[number] = before + value
    maxima = (number_in(table.text(row, "Out of")) or 0 for row in table.rows)
    return Marked(table, points, max(maxima, default=0))
