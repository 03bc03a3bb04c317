"""Which of the files handed in are submissions, and whose."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import PurePath

from exmor.classroom.handins import HandIn, hand_ins
from exmor.classroom.students import Submission
from exmor.text.diagnostics import ExmorError, error, listing, printable

MOST_SUBMISSIONS = 2000

_CONTROLLERS = (".rules", ".fcl", ".fis", ".py")
# A student may well mean these as a solution, and should hear why they are none.
_DOCUMENTS = (".doc", ".docx", ".odt", ".pages", ".pdf", ".rtf", ".zip", ".rar", ".7z")
_LOOKS_LIKE_A_CONTROLLER = re.compile(r"(?im)^\s*(\d+\s*:.*=|function_block\b|\[system\])")
_UNLIKELY = 3
_PLATFORMS = [
    re.compile(r"(?P<who>.+?)_(?P<id>\d+)_assignsubmission_.*"),  # Moodle
    re.compile(r"[^_]+_(?P<who>.+)_attempt_(?P<id>\d{4}(-\d\d){5}).*"),  # Blackboard
    re.compile(r"(?P<who>[^_]+)_(?:LATE_)?(?P<id>\d{3,})_\d{3,}_.+"),  # Canvas
]


@dataclass(frozen=True)
class Collection:
    """The submissions that were found, and the names of the other files, in `skipped`.

    Their order does not depend on how they were found.
    """

    submissions: list[Submission]
    skipped: list[str]


def collect(paths: Iterable[str]) -> Collection:
    """Find and read the submissions in these files, folders and zip archives."""
    chosen: dict[str, tuple[str, HandIn]] = {}
    skipped: set[str] = set()
    for path in sorted(set(paths)):
        found = hand_ins(path)
        skipped.update(each.file for each in found)
        for name, each in _choose(found):
            chosen.setdefault(os.path.abspath(each.file), (name, each))  # noqa: PTH100
    if not 0 < len(chosen) <= MOST_SUBMISSIONS:
        message = f"There are {len(chosen):,} submissions, and the limit is {MOST_SUBMISSIONS:,}."
        hint = f"Name the files that end in {listing([*_CONTROLLERS, '.txt'])}, or their folder."
        raise ExmorError(error(message if chosen else "There is no submission.", hint))
    submissions = _with_unique_names([_read(*chosen[key]) for key in sorted(chosen)])
    return Collection(submissions, sorted(skipped - {each.file for _, each in chosen.values()}))


def _choose(found: list[HandIn]) -> list[tuple[str, HandIn]]:
    """Of each student's files, those that are most likely meant as solutions."""
    chosen = []
    for (who, _), files in _by_student(found).items():
        best = min(map(_priority, files))
        files = [each for each in files if _priority(each) == best]
        if best == _UNLIKELY and who:  # so that nobody goes missing from the list
            files = [min(files, key=lambda each: each.file)]
        elif best == _UNLIKELY and files[0].parts:
            files = []
        for each in files:
            name = f"{who} ({_title(each.file)})" if len(files) > 1 else who
            chosen.append((name if who else _title(each.file), each))
    return chosen


def _by_student(found: list[HandIn]) -> dict[tuple[str, str], list[HandIn]]:
    """The files grouped by their student's name and id.

    A file that is in nobody's folder stands alone, under no name.
    """
    depth = 0  # of the folders that only wrap the whole class
    while (
        len(found) > 1
        and all(len(each.parts) > depth + 1 for each in found)
        and len({each.parts[depth] for each in found}) == 1
        and not _from_platform(found[0].parts[depth])
    ):
        depth += 1
    students: dict[tuple[str, str], list[HandIn]] = {}
    for each in found:
        parts = each.parts[depth:] or (PurePath(each.file).name,)
        student = next(filter(None, map(_from_platform, parts)), None)
        in_folder = (re.sub(r"(?i)\.zip$", "", parts[0]), parts[0]) if len(parts) > 1 else None
        students.setdefault(student or in_folder or ("", each.file), []).append(each)
    return students


def _from_platform(name: str) -> tuple[str, str] | None:
    """The student's name and id, if a learning platform made this file name."""
    matches = (pattern.fullmatch(name) for pattern in _PLATFORMS)
    return next(((found["who"], found["id"]) for found in matches if found), None)


def _priority(hand_in: HandIn) -> int:
    """How likely a file is to be meant as a solution, from 0 for the likeliest to _UNLIKELY."""
    name = PurePath(hand_in.file).name.lower()
    if name.removesuffix(".txt").endswith(_CONTROLLERS):
        return 0
    suffix = PurePath(name).suffix
    if suffix not in (".txt", ""):
        return 2 if suffix in _DOCUMENTS else _UNLIKELY
    if re.search(r"^(readme|licen[cs]e)\b|_attempt_[-\d]+\.txt$", name):
        return _UNLIKELY
    return 0 if _LOOKS_LIKE_A_CONTROLLER.search(_read("", hand_in).text) else 1


def _title(file: str) -> str:
    name = re.sub(r".*_(assignsubmission_[a-z]+|attempt_[-\d]+)_", "", PurePath(file).name)
    return re.sub(r"(?i)(?<=.)(\.(rules|fcl|fis|py))?(\.txt)?$", "", name, count=1)


def _read(name: str, hand_in: HandIn) -> Submission:
    name, file = printable(name), printable(hand_in.file)
    try:
        return Submission(name, file, hand_in.read())
    except ExmorError as fault:
        return Submission(name, file, "", fault.diagnostics)


def _with_unique_names(submissions: list[Submission]) -> list[Submission]:
    """The submissions, with a label added to any name that several share.

    The label is the first part of their paths that tells them apart, or else a number.
    """
    namesakes: dict[str, list[Submission]] = {}
    for each in submissions:
        namesakes.setdefault(each.name, []).append(each)
    named = []
    for name, group in namesakes.items():
        columns = zip(*(PurePath(each.file).parts for each in group), strict=False)
        labels = ([(_from_platform(part) or ("", part))[1] for part in parts] for parts in columns)
        numbers = [str(number) for number in range(1, len(group) + 1)]
        distinct = next((each for each in labels if len(set(each)) == len(group)), numbers)
        for each, label in zip(group, distinct, strict=True):
            named.append(replace(each, name=f"{name} ({label})") if len(group) > 1 else each)
    return named
