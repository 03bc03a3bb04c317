"""Who is in the class: a Moodle grading worksheet, a Canvas gradebook, or a list of names."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from exmor.classroom.cells import Line, decoded, lines_of_values, number_in, open_workbook, split
from exmor.classroom.handins.content import is_a_try, is_controller
from exmor.text.diagnostics import ExmorError, error, printable, shortened
from exmor.text.textfile import MEGABYTE, read_text, text_of

MOODLE, CANVAS = "moodle", "canvas"

_WHAT_TO_GIVE = "Give Moodle's grading worksheet, Canvas's gradebook, or one name on each line."
_LARGEST = 20 * MEGABYTE  # a worksheet holds everybody's online text
_MOST_TITLE_ROWS = 20
_MOST_ROWS, _MOST_COLUMNS = 20_000, 500
# Headings in English and German, in lower case and with letters only.
_HEADINGS = {
    "name": "fullname|vollständigername|names?|namen|students?|studentname|pupils?|lastfirst"
    "|schüler(in|innen|name)?|teilnehmer(in|innen)?|studierender?|studentin"
    "|(nach)?namevorname|vorname(nach)?name|lastnamefirstname|firstnamelastname",
    "first": "first(names?)?|givennames?|forenames?|vornamen?|rufname",
    "last": "last(name)?|surname|familyname|nachname|familienname|zuname",
    "id": "identifier|id|kennung",
    "section": "section|abschnitt|sisloginid|sisuserid",
    "status": "status",
    "grade": "grade|bewertung",
    "most": "maximumgrade|bestwertung|höchstebewertung|maximalebewertung",
    "scale": "scale|skala",
    "open": "gradecanbechanged|bewertungkanngeändertwerden",
    "modified": "lastmodifiedgrade|zuletztgeändertbewertung",
}
_PARTICIPANT = re.compile(r"(?i)(participant|teilnehme)\D*\d+")
_LATE = re.compile(r"(?i)\b(late|zu spät|später|verspätet)\b")
_SUBMITTED = re.compile(r"(?i)submitted|zur bewertung abgegeben")
_NO_NAME = re.compile(r"(?i)#.*|\W*|(total|sum|average|summe|gesamt|durchschnitt):?")
_TEST_STUDENTS = ("test student", "testteilnehmer", "teststudent")  # Canvas's "student view"


@dataclass(frozen=True)
class Person:
    """One student of a roster. `line` is the place of their row, counted from 0."""

    line: int
    name: str
    id: str = ""
    is_late: bool = False
    has_submitted: bool = False
    is_locked: bool = False


@dataclass(frozen=True)
class Column:
    """A column that takes points, and the most that the platform allows in it."""

    place: int
    heading: str
    most_points: float | None = None


@dataclass(frozen=True)
class Roster:
    """The students of a class, and the file that lists them.

    Attributes:
        header: The place of the row of headings, if there is one.
        platform: "moodle", "canvas", or nothing for a plain list.
        targets: A platform's columns for points.
        obstacle: Why it cannot be filled and what to try, or None.
        start: What to write before the first row: a byte-order mark, or nothing.
        workbook: The file itself, if it is a plain list in an .xlsx file.
    """

    file: str
    lines: Sequence[Line]
    delimiter: str
    header: int | None = None
    people: Sequence[Person] = ()
    platform: str = ""
    targets: Sequence[Column] = ()
    obstacle: tuple[str, str] | None = None
    has_decimal_comma: bool = False
    start: str = ""
    workbook: bytes = field(default=b"", repr=False)

    @property
    def can_be_filled(self) -> bool:
        return self.obstacle is None

    @property
    def columns(self) -> list[str]:
        """The headings of Canvas's assignments."""
        return [each.heading for each in self.targets] if self.platform == CANVAS else []

    @property
    def suffix(self) -> str:
        """The ending that suits the filled roster."""
        return ".xlsx" if self.workbook else ".csv"


def read_roster(path: Path) -> Roster:
    data = _read(path)
    if data.startswith(b"PK\x03\x04"):
        if zipfile.is_zipfile(io.BytesIO(data)) and b"xl/workbook" not in data:
            message = "This is a zip archive or a document, and not a class list."
            raise ExmorError(error(message, _WHAT_TO_GIVE, str(path)))
        sheet = open_workbook(data, str(path), values_only=True).worksheets[0]
        rows, columns = min(sheet.max_row, _MOST_ROWS), min(sheet.max_column, _MOST_COLUMNS)
        lines = lines_of_values(sheet.iter_rows(1, rows, 1, columns, values_only=True))
        roster = _with_people(Roster(str(path), lines, ",", _header(lines)))
        return roster if roster.platform else replace(roster, workbook=data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "This is an old Office file, or one with a password."
        raise ExmorError(error(message, "Save it as CSV or as .xlsx.", str(path)))
    text_of(data, str(path), _LARGEST)  # it refuses what is not text
    text = decoded(data)
    table = _table(str(path), text.lstrip("\ufeff"))
    # Under headings, rules may be a worksheet's online text.
    if table.header is None and (is_controller(text, path.name) or is_a_try(text, path.name)):
        raise ExmorError(error("This holds rules, and not a class list.", _WHAT_TO_GIVE, str(path)))
    roster = _with_people(table)
    # Without the mark, Excel would misread a list that is now UTF-8.
    is_recoded = not roster.platform and text.encode() != data
    return replace(roster, start="\ufeff" * (text.startswith("\ufeff") or is_recoded))


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST + 1)
    except OSError:
        return read_text(path).encode()  # it names the cause
    if len(data) > _LARGEST:
        message = f"The file is larger than the limit of {_LARGEST // MEGABYTE} MB."
        raise ExmorError(error(message, "Check that it is the class's list.", str(path)))
    return data


def _table(file: str, text: str) -> Roster:
    """The rows, split at the delimiter that gives the most known headings."""
    tables = [Roster(file, split(text, each), each) for each in ",;\t|"]
    tables = [replace(each, header=_header(each.lines)) for each in tables]

    def merit(table: Roster) -> tuple[int, int]:
        if table.header is None:
            return 0, 0
        line = table.lines[table.header]
        return len(_places(line)), len(line.written)

    best = max(tables, key=merit)
    if merit(best)[1] > 1:
        return best
    # With no headings to go by, a comma before a space is part of "Last, First".
    marks = {"\t": r"\S *\t", ";": ";", ",": r",(?! )" if best.header is None else r"(?!)"}
    delimiter = next((each for each, mark in marks.items() if re.search(mark, text)), None)
    delimiter = delimiter or (";" if "," in text else ",")
    return Roster(file, split(text, delimiter), delimiter, best.header)


def _header(lines: Sequence[Line]) -> int | None:
    """The row with the most known headings, among those that head a column of names."""
    rows = {place: _places(line).keys() for place, line in enumerate(lines[:_MOST_TITLE_ROWS])}
    fitting = [n for n, kinds in rows.items() if kinds & {"name", "first", "last", "modified"}]
    return max(fitting, key=lambda place: len(rows[place]), default=None)


def _places(line: Line) -> dict[str, int]:
    """For each kind of heading in a row, its first column."""
    places: dict[str, int] = {}
    for place, text in enumerate(line.texts[:_MOST_COLUMNS]):
        letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFC", text[:80]).lower())
        for kind, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, letters):
                places.setdefault(kind, place)
    return places


def _with_people(table: Roster) -> Roster:
    places = {} if table.header is None else _places(table.lines[table.header])
    first = 0 if table.header is None else table.header + 1
    heading = table.lines[first - 1].texts if first else None
    rows = {
        place: line
        for place, line in enumerate(table.lines[first:], first)
        if any(line.texts) and line.texts != heading
    }
    has_participants = any(_PARTICIPANT.fullmatch(r.text(places.get("id"))) for r in rows.values())
    if "id" in places and ("modified" in places or has_participants):
        roster = _moodle(table, places, rows)
    elif places.keys() >= {"id", "section"} and _is_canvas(table, rows):
        roster = _canvas(table, places, rows)
    else:
        names = _headed_names(places, rows) if places else _bare_names(table, rows)
        people = [Person(place, name) for place, name in names.items() if name]
        has_comma = table.delimiter == ";"
        roster = replace(table, people=people, has_decimal_comma=has_comma)
    if not roster.people:
        raise ExmorError(error("No names were found in this roster.", _WHAT_TO_GIVE, table.file))
    return roster


def _moodle(table: Roster, places: dict[str, int], rows: dict[int, Line]) -> Roster:
    people: list[Person] = []

    def first(kind: str) -> str:
        return next(filter(None, (rows[each.line].text(places.get(kind)) for each in people)), "")

    for place, line in rows.items():
        identifier, status = line.text(places["id"]), line.text(places.get("status"))
        if number := re.search(r"\d+$", identifier):
            name = _name(places, line, turn=False) or printable(identifier)  # marked blind
            is_locked = line.text(places.get("open")).lower() in ("no", "nein")
            flags = bool(_LATE.search(status)), bool(_SUBMITTED.match(status)), is_locked
            people.append(Person(place, name, number[0], *flags))
    roster = replace(table, platform=MOODLE, people=people)
    if scale := first("scale"):
        problem = f'This Moodle assignment is graded on a scale ("{shortened(scale)}").'
        hint = "Set its grade type to Point, and download the worksheet again."
        return replace(roster, obstacle=(problem, hint))
    if not places.keys() >= {"grade", "modified"}:
        lacking = "Last modified (grade)" if "grade" in places else "Grade"
        hint = "Give the assignment a grade in points, and download the worksheet again."
        return replace(roster, obstacle=(f'Moodle needs the column "{lacking}".', hint))
    heading = table.lines[table.header or 0].text(places["grade"])
    column = Column(places["grade"], heading, _maximum(first("most"), heading, table))
    # Moodle reads a comma only in a language that writes one, whatever Excel made of the file.
    has_comma = heading.lower() == "bewertung" and not re.search(r"\.\d\d?$", first("most"))
    return replace(roster, targets=[column], has_decimal_comma=has_comma)


def _is_canvas(table: Roster, rows: dict[int, Line]) -> bool:
    """A teacher's own list may have an ID and a section too."""
    headings = " ".join(table.lines[table.header or 0].texts)
    return bool(_points_possible(rows) or re.search(r"(?i)\bSIS|\(\d+\)", headings))


def _points_possible(rows: dict[int, Line]) -> Line | None:
    words = re.compile(r"(?i)points possible|mögliche punkt|punkte möglich")
    return next((line for line in rows.values() if words.search(" ".join(line.texts))), None)


def _canvas(table: Roster, places: dict[str, int], rows: dict[int, Line]) -> Roster:
    possible, targets = _points_possible(rows) or Line((), ""), []
    for place, heading in enumerate(table.lines[table.header or 0].texts):
        is_total = re.search(r"(Current|Final|Override) (Score|Points|Grade)", heading)
        if re.search(r"\(\d+\)$", heading) and not (is_total or "(" in possible.text(place)):
            targets.append(
                Column(place, printable(heading), _maximum(possible.text(place), heading, table))
            )
    people = [
        Person(place, name, number[0])
        for place, line in rows.items()
        if line is not possible
        and (number := re.match(r"\d+", line.text(places["id"])))
        and (name := _name(places, line))
        and name.lower() not in _TEST_STUDENTS
    ]
    marks = re.findall(r"([.,])\d\d?\b", " ".join(possible.texts))
    has_comma = marks[0] == "," if marks else table.delimiter == ";"
    hint = "Publish the assignment in Canvas, and export the gradebook again."
    return replace(
        table,
        platform=CANVAS,
        people=people,
        targets=targets,
        has_decimal_comma=has_comma,
        obstacle=None if targets else ("This gradebook has no assignment.", hint),
    )


def _maximum(text: str, heading: str, table: Roster) -> float | None:
    """The most points that a cell allows. Unscaled points would be wrong, so it must be clear."""
    number = number_in(text or "0")
    if number is None or number < 0:
        message = f'The maximum of "{shortened(heading)}" is "{shortened(text)}", not a number.'
        raise ExmorError(error(message, "Download the file again.", table.file))
    return round(number, 2) or None


def _name(places: dict[str, int], line: Line, turn: bool = True) -> str:
    name, first, last = (line.text(places.get(kind)) for kind in ("name", "first", "last"))
    if first and last:
        name = f"{first} {last}"
    elif (part := first or last) and part not in name.replace(",", " ").split():
        name = f"{first} {name}" if first else f"{name} {last}"  # a German "Name" is the last
    return _tidied(name, turn)


def _tidied(name: str, turn: bool = True) -> str:
    """A name as it is spoken: "Albers, Anna" is "Anna Albers"."""
    name = re.sub(r'^="(.*)"$', r"\1", name)  # Canvas guards a name that starts with =
    last, _, first = name.partition(",")
    return printable(f"{first} {last}" if turn and "," not in first else name).strip()


def _headed_names(places: dict[str, int], rows: dict[int, Line]) -> dict[int, str]:
    names = {place: _name(places, line) for place, line in rows.items()}
    return {place: name for place, name in names.items() if not _NO_NAME.fullmatch(name)}


def _bare_names(table: Roster, rows: dict[int, Line]) -> dict[int, str]:
    """The names in a list with no headings, which may have numbers and addresses beside them."""
    if any(_PARTICIPANT.fullmatch(r.text(0)) and len(r.texts) > 4 for r in rows.values()):
        hint = "Set Moodle to English or German, and download the worksheet again."
        raise ExmorError(error("The headings of this worksheet are not known.", hint, table.file))
    found = {}
    for place, line in rows.items():
        if line.text(0).startswith(("#", "sep=")) or line.texts[-1].endswith(":"):
            continue
        texts = (re.sub(r"^(\d+[.)]?|[-*•])\s+", "", text) for text in line.texts)
        if names := [t for t in texts if re.match(r"\W*[^\W\d]", t) and "@" not in t]:
            found[place] = names
    pairs = [names for names in found.values() if names[1:] and not re.search(r"\d", names[1])]
    is_split = 2 * sum(" " not in names[0] for names in pairs) > len(pairs)
    for place, names in found.items():
        if names[0].count(",") > 2 or len(names[0]) > 100 or (len(found) == 1 and names[2:]):
            message = f'"{shortened(" ".join(names))}" is not one name.'
            hint = 'Put one name on each line, or head the column of names with "Name".'
            raise ExmorError(error(message, hint, table.file, line=place + 1))
    return {
        place: _tidied(", ".join(names[:2]) if is_split else names[0])
        for place, names in found.items()
    }
