"""The sheet of a workbook that adds up each student's points over all exercises."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from exmor.classroom.matching import sorting_key
from exmor.classroom.worksheets import NUMBER, Formula, Kept, Results, Table, write_table

HEADINGS = (NUMBER, "Name", "Total", "Out of")

_LOOK_UP = "=IF(COUNTIFS("


class Marked(NamedTuple):
    """An exercise's sheet, with the points by student's number. None is a result not yet known."""

    table: Table
    points: Mapping[int, float | None]
    most_points: float


def write_course(
    old: Table,
    exercises: Sequence[Marked],
    names: Mapping[int, str],
    replaced: Table,
    results: Results,
) -> None:
    """Build the sheet again. Columns stay in place, and what the teacher has typed in them too."""
    sheet, names = old.sheet, dict(names)
    titles = {each.table.sheet.title: each for each in exercises}
    typed, had_formulas = defaultdict[int, dict[str, Kept]](dict), set()
    for row in old.rows:
        if (number := old.number(row)) is None:
            continue
        for heading, kept in old.kept(row).items():
            if str(kept.value).startswith(_LOOK_UP):
                had_formulas.add(heading)
            elif heading not in (*HEADINGS, replaced.sheet.title):
                typed[number][heading] = kept
        if typed[number]:
            names.setdefault(number, old.text(row, "Name"))
    gone = had_formulas - titles.keys() - {heading for row in typed.values() for heading in row}
    headings = dict.fromkeys(h for h in (*old.columns, *HEADINGS, *titles) if h not in gone)
    table = Table(sheet, old.header, {heading: n for n, heading in enumerate(headings, 1)})
    order = sorted(names, key=lambda number: (sorting_key(names[number]), number))
    most_points = round(sum(each.most_points for each in exercises), 2)
    rows: list[Mapping[str, object]] = [
        {NUMBER: number, "Name": names[number], "Out of": most_points}
        | _points(table, row, number, titles, typed[number])
        for row, number in enumerate(order, table.header + 1)
    ]
    write_table(table, [*rows, *old.loose_rows()], results)


def _points(
    table: Table, row: int, number: int, titles: Mapping[str, Marked], typed: Mapping[str, Kept]
) -> dict[str, object]:
    """A student's cells. They go by number, so that any sheet may be sorted."""

    def place(heading: str) -> str:
        return f"{get_column_letter(table.columns[heading])}{row}"

    cells: dict[str, object] = {}
    parts: list[object] = []
    for title, each in titles.items():
        theirs = f"{each.table.address(NUMBER)},{place(NUMBER)},{each.table.address('Points')}"
        points = each.points.get(number, "")
        cells[title] = Formula(f'{_LOOK_UP}{theirs},">=0"),SUMIF({theirs}),"")', points)
        if kept := typed.get(title):
            parts.append(None if kept.data_type == "f" else kept.value)
        else:
            parts.append(points)
    total = round(sum(each for each in parts if isinstance(each, int | float)), 2)
    formula = Formula(f"=SUM({','.join(map(place, titles))})", None if None in parts else total)
    return {**cells, **typed, "Total": formula}
