"""The files that a marked class can be saved as. The command and the window offer the same."""

import json
from pathlib import Path

from exmor.classroom.export import results_as_csv, results_as_json
from exmor.classroom.results import Results
from exmor.text.textfile import replacing, write_text


def save_results(
    kind: str, path: Path, results: Results, *, hides_names: bool, decimal_comma: bool
) -> str:
    """Write one file: html, csv, json, grades, feedback or xlsx. Gives any news for the teacher.

    Only the first three can hide names, as the others give each student's mark back.
    """
    shown = results.anonymous() if hides_names else results
    if kind == "html":
        from exmor.classroom.report import results_as_html  # matplotlib is slow to load

        write_text(path, results_as_html(shown))
    elif kind == "csv":
        write_text(path, results_as_csv(shown, decimal_comma=decimal_comma))
    elif kind == "json":
        write_text(path, json.dumps(results_as_json(shown), indent=2))
    elif kind == "xlsx":
        from exmor.classroom.workbook import write_workbook

        return write_workbook(path, results.book)
    else:
        from exmor.classroom.grades import filled_roster
        from exmor.classroom.pages import feedback_zip

        data = filled_roster(results.book) if kind == "grades" else feedback_zip(results.book)
        with replacing(path) as file:
            file.write(data)
    return ""
