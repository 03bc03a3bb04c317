"""A ranking as JSON, and as CSV for a spreadsheet."""

import csv
import io
import re
from typing import Any

from exmor.classroom.feedback import remarks, shortfall
from exmor.classroom.ranking import Entry, Ranking
from exmor.text.diagnostics import as_cell

FORMAT = 1

_COLUMNS = [
    *("rank", "name", "file", "status", "reached", "trials", "mean_time_s", "rules", "collisions"),
    *("passed", "spread_s", "fastest_s", "slowest_s", "on_front", "message", "remarks"),
]


def ranking_as_json(ranking: Ranking) -> dict[str, Any]:
    exam = ranking.exam
    return {
        "format": FORMAT,
        "exercise": exam.exercise.name,
        "trials": len(exam.trials),
        "seed": exam.seed,
        "lower_bound_s": _rounded(ranking.least_time),
        "ranking": [_entry_as_json(entry, ranking) for entry in ranking.entries],
    }


def ranking_as_csv(ranking: Ranking, *, decimal_comma: bool = False) -> str:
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
    table.writerow(_COLUMNS + [f"trial_{trial.number}_s" for trial in ranking.exam.trials])
    for row in ranking_as_json(ranking)["ranking"]:
        row["remarks"] = " ".join(row["remarks"])
        times = [each["time_s"] if each["solved"] else None for each in row["results"]]
        times = times or [None] * row["trials"]
        table.writerow(map(cell, [*map(row.get, _COLUMNS), *times]))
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
        "remarks": remarks(entry, ranking),
        "diagnostics": [diagnostic.as_json() for diagnostic in mark.diagnostics],
        "results": [
            {"solved": each.is_solved, "time_s": each.time, "problem": each.problem or None}
            for each in mark.results
        ],
    }


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 3) + 0.0
