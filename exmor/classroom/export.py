"""A marked class as JSON, and as CSV for a spreadsheet."""

import csv
import io
import re
from typing import Any

from exmor.classroom.feedback import remarks, shortfall
from exmor.classroom.gradebook import Grade
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.results import Results, notes_on
from exmor.classroom.students import Collection, Student
from exmor.text.diagnostics import as_cell

FORMAT = 1

_COLUMNS = [
    *("rank", "name", "file", "status", "reached", "trials", "mean_time_s", "rules", "collisions"),
    *("passed", "spread_s", "fastest_s", "slowest_s", "on_front", "message", "remarks"),
]
_SHARES = ("sectors", "mapped", "on_a_wall")
_LAST_COLUMNS = ["size", "student", "counts", "points"]  # scripts may go by the others' places


def results_as_json(results: Results) -> dict[str, Any]:
    """`ranking` has an entry for each file that was marked, and `students` one for each person."""
    book, ranking, exam = results.book, results.book.ranking, results.ranking.exam
    grades = {each: grade for grade in book.grades for each in grade.student.submissions}
    return {
        "format": FORMAT,
        "exercise": exam.exercise.name,
        "trials": len(exam.trials),
        "seed": exam.seed,
        "lower_bound_s": _rounded(ranking.least_time),
        "most_points": book.most_points,
        "ranking": [
            _entry_as_json(entry, ranking) | _owner_as_json(entry, grades.get(entry.submission))
            for entry in ranking.entries
        ],
        "students": list(map(_grade_as_json, book.grades)),
        "other_files": [each._asdict() for each in book.collection.other_files],
        "warnings": results.warnings,
    }


def collection_as_json(collection: Collection) -> dict[str, Any]:
    """What was found, before any marking."""
    return {
        "format": FORMAT,
        "students": list(map(_student_as_json, collection.students)),
        "other_files": [each._asdict() for each in collection.other_files],
        "assignments": collection.assignments,
        "warnings": collection.warnings,
    }


def results_as_csv(results: Results, *, decimal_comma: bool = False) -> str:
    """The ranking as CSV text, with a row for each entry.

    It starts with the byte-order mark by which Excel knows UTF-8. Decimal commas go with
    semicolons.
    """

    def cell(value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float) and decimal_comma:
            return str(value).replace(".", ",")
        if isinstance(value, str):
            # A spreadsheet that expects the other separator would start a new cell there.
            return as_cell(re.sub(r"""(?<=[,;])(?=["\s]*[-=+@])""", "'", value))
        return "" if value is None else str(value)

    text = io.StringIO()
    table = csv.writer(text, delimiter=";" if decimal_comma else ",")
    trials = [f"trial_{trial.number}_s" for trial in results.ranking.exam.trials]
    table.writerow([*_COLUMNS, *trials, *_LAST_COLUMNS])
    for row in results_as_json(results)["ranking"]:
        row["remarks"] = " ".join(row["remarks"])
        times = [each["time_s"] if each["solved"] else None for each in row["results"]]
        times = times or [None] * row["trials"]
        table.writerow(map(cell, [*map(row.get, _COLUMNS), *times, *map(row.get, _LAST_COLUMNS)]))
    return "\ufeff" + text.getvalue()


def _entry_as_json(entry: Entry, ranking: Ranking) -> dict[str, Any]:
    mark, gap, problem = entry.mark, entry.gap, shortfall(entry, ranking.exam.exercise)
    return {
        "rank": entry.rank,
        "name": entry.name,
        "file": entry.submission.file,
        "status": "ok" if mark.results else "error",
        "reached": len(entry.times),
        "trials": len(ranking.exam.trials),
        "mean_time_s": _rounded(entry.mean_time),
        "rules": mark.rules,
        "size": mark.size,
        "kind": mark.kind.noun if mark.results else None,
        "map_quality": entry.map_quality,
        "collisions": entry.collisions,
        "passed": not problem,
        **({"message": problem} if problem else {}),
        "spread_s": _rounded(entry.spread),
        "fastest_s": min(entry.times, default=None),
        "slowest_s": max(entry.times, default=None),
        "gap": {f"{key}_s": _rounded(n) for key, n in gap._asdict().items()} if gap else None,
        "told_apart": gap.is_clear if gap else None,
        "on_front": any(each is entry for each in ranking.front),
        "same_rules_as": [ranking.entries[place].name for place in entry.same_rules],
        "same_paths_as": [ranking.entries[place].name for place in entry.same_paths],
        "similar_to": [ranking.entries[place].name for place in entry.similar],
        "remarks": remarks(entry, ranking),
        "diagnostics": [diagnostic.as_json() for diagnostic in mark.diagnostics],
        "results": [
            {"solved": each.is_solved, "time_s": each.time, "problem": each.problem or None}
            | {key: each.figures[key] for key in _SHARES if key in each.figures}
            for each in mark.results
        ],
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 3) + 0.0


def _owner_as_json(entry: Entry, grade: Grade | None) -> dict[str, Any]:
    counts = grade is not None and grade.student.submissions[0] == entry.submission
    return {
        "student": grade.student.name if grade else None,
        "counts": counts,
        "points": grade.points if grade and counts else None,
    }


def _grade_as_json(grade: Grade) -> dict[str, Any]:
    return _student_as_json(grade.student) | {
        "status": grade.status,
        "reached": grade.reached,
        "points": grade.points,
        "reasons": grade.reasons,
    }


def _student_as_json(student: Student) -> dict[str, Any]:
    return {
        "name": student.name,
        "id": student.id or None,
        "file": student.submissions[0].file if student.submissions else None,
        "late": student.is_late,
        "group": student.group or None,
        "notes": notes_on(student),
        "files": [each._asdict() for each in student.files],
    }
