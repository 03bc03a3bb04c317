"""A page of feedback for each student, with nothing of anybody else's, all in one zip archive."""

import io
import re
import unicodedata
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from importlib.resources import files
from typing import NamedTuple

from exmor.classroom.feedback import map_words, shortfall
from exmor.classroom.gradebook import Grade, Gradebook
from exmor.classroom.ranking import Entry
from exmor.classroom.roster import MOODLE
from exmor.classroom.students import Student
from exmor.classroom.views import SIDE, View, view_of
from exmor.course import wording
from exmor.course.rubric import describe_rubric
from exmor.course.trials import Exam
from exmor.fuzzy.controller import FuzzyController
from exmor.plugins.sketch import Shape
from exmor.rules.evaluator import DecisionTree
from exmor.text.diagnostics import Diagnostic, Severity, printable

_MOST_PICTURES = 3
_MOST_NOTES = 8
_LONGEST_NAME = 120  # bytes; a file system allows 255


class _Quote(NamedTuple):
    line: int
    text: str


class _Failure(NamedTuple):
    place: int
    view: View
    quote: _Quote | None


def feedback_zip(gradebook: Gradebook) -> bytes:
    """One page for each student who handed in, named so that Moodle gives it to them."""
    from jinja2 import Environment, StrictUndefined

    exam = gradebook.ranking.exam
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, finalize=_shown
    )
    template = environment.from_string(
        files("exmor.data").joinpath("feedback.html").read_text(encoding="utf-8"),
        globals={
            "exercise": exam.exercise,
            "conditions": wording.conditions(exam.exercise),
            "trials": [wording.describe_trial(trial) for trial in exam.trials],
            "rubric": describe_rubric(gradebook.rubric),
            "most_points": gradebook.most_points,
            "side": SIDE,
        },
    )
    drawing = cache(partial(_drawing, exam))
    data, taken = io.BytesIO(), set[str]()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for grade in gradebook.grades:
            if (entry := grade.entry) is None:
                continue
            results = entry.mark.results
            failed = [place for place, each in enumerate(results) if not each.is_solved]
            pictured = _telling(entry, failed)
            quotes = _quotes(entry, pictured, exam)
            failures = [
                _Failure(n, view_of(exam.trials[n].world, drawing(n), results[n]), quotes.get(n))
                for n in pictured
            ]
            page = template.render(
                grade=grade,
                file=_bare_name(entry.submission.file),
                text=entry.submission.text,
                results=results,
                problem=shortfall(entry, exam.exercise),
                map_words=map_words(entry) if entry.only_maps else "",
                failures=failures,
                more_failures=len(failed) - len(failures),
                notes=_notes(entry),
                private=partial(_without_folders, file=entry.submission.file),
            )
            archive.writestr(_page_name(grade, gradebook, taken), page)
    return data.getvalue()


def _shown(value: object) -> object:
    """Text without control characters, apart from its line ends and tabs."""
    if type(value) is not str:  # markup from a macro has been through here
        return value
    return "\n".join(printable(line.expandtabs(4)) for line in value.split("\n"))


def _drawing(exam: Exam, place: int) -> Sequence[Shape]:
    trial = exam.trials[place]
    scene = exam.context.platform.scene(trial.number, trial.seed)
    return list(scene.draw()) if scene else []


def _telling(entry: Entry, failed: Sequence[int]) -> list[int]:
    """The few failed trials to draw: the first of each kind, and then the first of the others."""
    kinds: dict[object, int] = {}
    for place in failed:
        result = entry.mark.results[place]
        kind = re.sub(r"[\d.]+", "", result.problem), result.blame and result.blame.rule
        kinds.setdefault(kind, place)
    return sorted(list(dict.fromkeys([*kinds.values(), *failed]))[:_MOST_PICTURES])


def _quotes(entry: Entry, places: Sequence[int], exam: Exam) -> dict[int, _Quote]:
    """For each of those trials, the rule at fault as the student wrote it."""
    blames = {place: entry.mark.results[place].blame for place in places}
    rules = {place: each.rule for place, each in blames.items() if each and each.rule is not None}
    if not rules:
        return {}
    controller = exam.context.check(entry.submission.text, exam.exercise.level).controller
    if isinstance(controller, DecisionTree):
        source, spans = controller.source, {n: rule.span for n, rule in controller.rules.items()}
    elif isinstance(controller, FuzzyController):
        source = controller.reasoner.source
        spans = {rule.number: rule.span for rule in controller.reasoner.system.rules}
    else:
        return {}
    quotes = {}
    for place, rule in rules.items():
        if span := spans.get(rule):
            first, more = source.place(span).line, source.original(span).strip().count("\n")
            quotes[place] = _Quote(
                first, "\n".join(map(source.line, range(first, first + more + 1)))
            )
    return quotes


def _notes(entry: Entry) -> list[Diagnostic]:
    """What is wrong with the text, errors first, each only once."""
    faults = (fault for result in entry.mark.results for fault in result.fault)
    notes = dict.fromkeys(replace(each, file="") for each in (*entry.mark.diagnostics, *faults))
    return sorted(notes, key=lambda note: note.severity is not Severity.ERROR)[:_MOST_NOTES]


def _bare_name(file: str) -> str:
    return re.split(r"[/\\]", file)[-1]


def _without_folders(text: str, file: str) -> str:
    """A message without the way to the file, which it may have quoted."""
    return text.replace(file, _bare_name(file))


def _page_name(grade: Grade, gradebook: Gradebook, taken: set[str]) -> str:
    """A name in the archive that is not yet `taken`, even on a disk that ignores case."""
    student = grade.student
    if number := _participant(student, gradebook):
        # Moodle goes by the number after the first _. Before version 4.1 it needs the last _ too.
        name = _safe((student.platform_name or student.name).replace("_", " "))
        stem = f"{name}_{number}_assignsubmission_file_/feedback"
    else:
        known = student.id and student.id not in student.name
        stem = f"{_safe(f'{student.name} ({student.id})' if known else student.name)} - feedback"
    name, count = f"{stem}.html", 1
    while name.casefold() in taken:
        count += 1
        name = f"{stem} {count}.html"
    taken.add(name.casefold())
    return name


def _participant(student: Student, gradebook: Gradebook) -> str:
    """Moodle's number for the student in this assignment, if it is known."""
    person, roster = gradebook.people.get(student.key), gradebook.roster
    if person and roster and roster.platform == MOODLE:
        return person.id
    return student.id if student.platform == MOODLE and student.id.isdecimal() else ""


def _safe(name: str) -> str:
    """A name as one part of a path, on any system."""
    name = unicodedata.normalize("NFC", printable(name))
    name = "".join(" " if c in '/\\:*?"<>|' or not c.isprintable() else c for c in name)
    name = " ".join(re.sub(r"\.{2,}", " ", name).split()).lstrip(".~- ")
    return name.encode()[:_LONGEST_NAME].decode(errors="ignore").rstrip(". ") or "Student"
