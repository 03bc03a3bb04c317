"""Chooses the file that counts, by a rule that never asks how well it drives."""

import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

import exmor.classroom.handins.content as content
import exmor.classroom.handins.limits as limits
import exmor.classroom.handins.words as words
from exmor.classroom.handins.disk import on_disk
from exmor.classroom.handins.reading import Kind, Reader, Reading
from exmor.text.diagnostics import WrongCall, error, listing, shortened

_FINAL = re.compile(r"(?i)final|fertig|endg[üu]|abgabe|latest|(?<![a-z])(?:new|neu)(?![a-z])")
_DRAFT = re.compile(
    r"(?i)(?<![a-z])(?:old|alt|test|draft|entwurf|copy|kopie|backups?|examples?|beispiele?|starter"
    r"|template|vorlage)(?![a-z])"
)


@dataclass(frozen=True)
class Choice:
    """The files to mark, with the one that counts first, and what is in doubt about that."""

    files: list[Reading]
    doubts: list[str]

    def use_of(self, file: Reading) -> str:
        """In a few words, what was done with a file of the student's."""
        if file.kind >= Kind.RECEIPT:
            return "receipt" if file.kind is Kind.RECEIPT else "litter"
        if file is self.files[0]:
            return "counts"
        if any(file is each for each in self.files):
            return "also marked, does not count"
        if file.is_draft and not self.files[0].is_draft:
            return "working copy"
        if file.when < self.files[0].when:
            return "earlier attempt"
        if file.kind is Kind.STARTER:
            return "unchanged starter"
        if words.BACKUP.search(file.name):
            return "backup"
        if file.kind is Kind.UNREADABLE:
            return f"not read: {file.faults[0].message}"
        return "not chosen" if file.kind <= Kind.TRY else "no rules in it"


def choose(files: list[Reading]) -> Choice:
    """The choice among all files of a student, of which at least one is their own."""
    own = [each for each in files if each.kind < Kind.RECEIPT]
    named = [each for each in own if not words.README.match(each.name)]
    work = [each for each in named if each.kind <= Kind.TRY]
    pool = (
        [each for each in work if not words.BACKUP.search(each.name)]
        or work
        or [each for each in named if each.kind is Kind.STARTER]
        or [each for each in own if each.kind is Kind.CONTROLLER]
    )
    if not pool:
        return Choice([min(own, key=_nearest_miss)], [])
    latest = max(each.when for each in pool)
    pool = _ranked([each for each in pool if each.when == latest])
    is_sure = pool[0].kind is Kind.CONTROLLER
    chosen = [each for each in pool if each.kind is Kind.CONTROLLER] if is_sure else pool[:1]
    return Choice(chosen[: limits.MOST_SUBMISSIONS], _doubts(chosen, own))


def corrected(files: list[Reading], wanted: str, student: str, starter: str) -> Choice:
    """The teacher's choice: a file of the student's, by its path or its end, or one on the disk."""
    own = sorted((each for each in files if each.kind < Kind.RECEIPT), key=lambda each: each.file)
    end = wanted.replace("\\", "/")
    paths = [(each, each.file.replace("\\", "/")) for each in own]
    found = (
        [each for each, path in paths if path == end]
        or [each for each, path in paths if path.endswith(f"/{end}") or each.name == end]
        or _from_disk(wanted, starter)
        or [each for each, path in paths if end and path.endswith(end)]
    )
    if len(found) != 1:
        problem = "several files that end in" if found else "no file"
        names = [each.file for each in (found or own)[:20]]
        hint = f"Choose {listing([*names, 'a mended file on the disk'])}."
        raise WrongCall(error(f'{student} has {problem} "{shortened(wanted, 100)}".', hint))
    (first,) = found
    usual = choose(own).files if any(first is each for each in own) else []
    others = [
        e for e in usual if e is not first and (e.kind, e.when) == (Kind.CONTROLLER, first.when)
    ]
    return Choice([first, *others], [])


def _from_disk(wanted: str, starter: str) -> list[Reading]:
    try:
        if not Path(wanted).is_file():
            return []
    except OSError:
        return []
    files = Reader(starter).of_file(on_disk(Path(wanted)))
    return choose(files).files[:1]


def _ranked(files: list[Reading]) -> list[Reading]:
    """The files of one attempt, the likeliest first."""
    paths = {each.file: re.split(r"[/\\]", each.file)[:-1] for each in files}
    columns = zip(*paths.values(), strict=False)
    shared = len(list(takewhile(lambda column: len(set(column)) == 1, columns)))

    def own_path(file: Reading) -> str:
        return "/".join([*paths[file.file][shared:], file.name])

    def rank(file: Reading) -> tuple[int, ...]:
        path = own_path(file)
        is_plain = bool(words.CONTROLLER_ENDING.search(file.name))
        form = 0 if is_plain else 1
        if content.is_python(file.name):  # a controller's helper may look like a strategy
            form = 2 if content.decides(file.text) else 3
        return file.kind, bool(_DRAFT.search(path)), form, not _FINAL.search(path), path.count("/")

    def numbers(file: Reading) -> list[int]:
        return [number for number, _ in words.natural(own_path(file)) if number >= 0]

    by_name = sorted(files, key=lambda each: (own_path(each).casefold(), each.file))
    return sorted(sorted(by_name, key=numbers, reverse=True), key=rank)


def _nearest_miss(file: Reading) -> tuple[object, ...]:
    """Of files with no rules, the one whose fault tells the student most comes first."""
    is_meant = bool(words.CONTROLLER_ENDING.search(file.name))
    return (
        bool(words.README.match(file.name)),
        file.is_draft,
        [-number for number in file.attempt],
        not _is_over_a_limit(file),
        not is_meant or content.is_python(file.name),
        bool(words.MEDIA_ENDING.search(file.name)),
        file.kind,
        file.file,
    )


def _is_over_a_limit(file: Reading) -> bool:
    return any("limit of" in fault.message for fault in file.faults)


def _doubts(chosen: list[Reading], own: list[Reading]) -> list[str]:
    first, doubts = chosen[0], []
    code = content.code_of(first.text)
    tries = [each for each in own if each.kind is Kind.TRY and each.when == first.when]
    rivals = [
        each.name
        for each in chosen[1 : limits.MOST_SUBMISSIONS] + tries[:3]
        if content.code_of(each.text) != code and not words.BACKUP.search(each.name)
    ]
    if rivals:
        doubts.append(f"{first.name} counts, but {listing(rivals)} may be meant.")
    if len(chosen) > limits.MOST_SUBMISSIONS:
        limit = limits.MOST_SUBMISSIONS
        doubts.append(f"{len(chosen)} files hold rules, and the limit is {limit} for a student.")
    if first.is_draft:
        doubts.append(f"{first.name} is a working copy. No work of their own was handed in.")
    elif any(each.when > first.when for each in own):
        doubts.append("An earlier attempt counts, as the latest has no rules of their own.")
    if words.BACKUP.search(first.name) or words.README.match(first.name):
        doubts.append(f"{first.name} counts, as no other file has rules of their own.")
    unread = [
        each
        for each in own
        if each.kind is Kind.UNREADABLE and each.when >= first.when and _may_matter(each, first)
    ]
    if unread:
        missed = min(unread, key=_nearest_miss)
        doubts.append(f"{missed.name} was not read. {missed.faults[0].message}")
    return doubts


def _may_matter(unread: Reading, counted: Reading) -> bool:
    endings = (words.CONTROLLER_ENDING, words.ARCHIVE_ENDING)
    is_meant = any(each.search(unread.name) for each in endings) and not content.is_python(
        unread.name
    )
    return is_meant or counted.kind is Kind.STARTER or _is_over_a_limit(unread)
