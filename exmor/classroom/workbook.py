"""The workbook of a course: a sheet for each exercise, and a first one with the totals."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from exmor.classroom.cells import open_workbook
from exmor.classroom.gradebook import Gradebook
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import check_writable, replacing

if TYPE_CHECKING:
    from openpyxl import Workbook

FORMAT = 1

_PROPERTY = "ExmoR format"


def write_workbook(path: Path, gradebook: Gradebook) -> str:
    """Add this exercise to the course's workbook, or start one. Any other file is refused.

    Gives what the teacher should know, or nothing.
    """
    # Late, as they load openpyxl.
    from exmor.classroom.exercisesheets import add_exercise
    from exmor.classroom.worksheets import as_bytes

    workbook, values = _open(path)
    results, news = add_exercise(workbook, values, gradebook)
    data = as_bytes(workbook, results)
    with replacing(path) as file:
        file.write(data)
    return news


def check_workbook(path: Path) -> None:
    """Raise an ExmorError if `write_workbook` would refuse the file. Call it before long work."""
    _open(path)


def _open(path: Path) -> tuple["Workbook", "Workbook"]:
    """The workbook with its formulas, and with their last results in their place."""
    check_writable(path)
    try:
        data = path.read_bytes() if path.is_file() else b""
    except OSError as fault:
        message = f"The file cannot be read: {fault.strerror}."
        raise ExmorError(error(message, "Close it in other programs.", str(path))) from None
    if not data:
        return _new(), _new()
    workbook: Any = open_workbook(data, str(path))
    stated = next((str(p.value) for p in workbook.custom_doc_props if p.name == _PROPERTY), None)
    if stated is None:
        message = "This workbook was not made by ExmoR, so it was left as it is."
        raise ExmorError(error(message, "Name a new file, or the course's workbook.", str(path)))
    if stated != str(FORMAT):
        message = f"It has format {stated}, but this ExmoR reads workbooks up to format {FORMAT}."
        raise ExmorError(error(message, "Update ExmoR to open this file.", str(path)))
    return workbook, open_workbook(data, str(path), values_only=True)


def _new() -> "Workbook":
    from openpyxl import Workbook
    from openpyxl.packaging.custom import StringProperty

    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.custom_doc_props.append(StringProperty(_PROPERTY, str(FORMAT)))  # type: ignore[attr-defined]
    return workbook
