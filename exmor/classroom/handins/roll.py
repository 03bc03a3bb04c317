"""Makes students of the claims: who they are, and which of their files counts."""

import re
from dataclasses import dataclass, field, replace
from hashlib import sha256

import exmor.classroom.handins.limits as limits
import exmor.classroom.handins.words as words
from exmor.classroom.handins.choosing import Choice, choose, corrected
from exmor.classroom.handins.claims import Claim
from exmor.classroom.handins.naming import distinct, unused
from exmor.classroom.handins.reading import Kind, Reader, Reading
from exmor.classroom.students import Corrections, FileUse, Student, Submission
from exmor.text.diagnostics import ExmorError, error

OTHER_ASSIGNMENT = "another assignment"

_ILIAS_LATE = re.compile(r"(?i)(?:late|versp(?:ä|ae)tete?)(?: submission| abgabe)? - ")
# A page that ExmoR wrote quotes the rules, and may have been saved into the class's folder.
_OWN_PAGE = b"Content-Security-Policy\" content=\"default-src 'none'"


@dataclass
class _Person:
    """Somebody's claims.

    Attributes:
        copy: Which of several entries of one name are theirs, if there are such.
        unread: Their files for other assignments.
        handed_in: Their latest claim for this assignment.
    """

    claims: list[Claim]
    copy: int | None = None
    has_namesake: bool = False
    files: list[Reading] = field(default_factory=list)
    unread: list[FileUse] = field(default_factory=list)
    handed_in: Claim | None = None

    @property
    def first(self) -> Claim:
        return self.claims[0]

    @property
    def has_rules(self) -> bool:
        return any(each.kind <= Kind.STARTER for each in self.files)


def students_of(
    claims: list[Claim], assignment: str | None, starter: str, corrections: Corrections
) -> tuple[list[Student], set[str]]:
    """The students by name, and the paths of the files and folders that they account for."""
    people = _people(claims, assignment)
    _check_count(sum(not _is_stray(person.first) for person in people))
    for person in sorted(people, key=lambda each: each.first.node.order):
        _read(person, assignment, starter)
    solved = {(p.first.scope, p.first.name) for p in people if p.has_rules}
    people = [person for person in people if _is_a_student(person, solved)]
    _check_count(len(people))
    firsts = [person.first for person in people]
    paths = [each.node.file if each.is_loose else f"{each.scope}/{each.key}" for each in firsts]
    ids = [p.first.id or str(p.copy or p.first.node.copy) for p in people]
    names = distinct([each.name for each in firsts], paths, ids)
    keys = distinct([each.key for each in firsts], paths, ids)
    taken = set(names)
    students = [
        _student(person, key, name, starter, corrections, taken)
        for person, key, name in zip(people, keys, names, strict=True)
    ]
    owned = {leaf.file for p in people for claim in p.claims for leaf in claim.node.leaves()}
    return sorted(students, key=lambda each: (each.name.casefold(), each.name)), owned


def _check_count(count: int) -> None:
    if count > limits.MOST_STUDENTS:
        message = f"There are {count:,} students, and the limit is {limits.MOST_STUDENTS:,}."
        raise ExmorError(error(message, "Choose the class's own folder, or another folder level."))


def _people(claims: list[Claim], assignment: str | None) -> list[_Person]:
    owners: dict[tuple[str, str, str], list[Claim]] = {}
    for claim in claims:
        alone = claim.node.file if claim.is_loose else ""
        owners.setdefault((claim.scope, claim.key, alone), []).append(claim)
    in_use = {claim.scope for claim in claims if claim.assignment in (None, assignment)}
    people = []
    for own in owners.values():
        first = own[0]
        if first.scope not in in_use:
            continue
        if first.id or first.is_loose:
            people.append(_Person(own, has_namesake=first.is_loose and first.node.copy > 1))
            continue
        # With no id to go by, the same path twice may be two people of one name.
        leaves = (leaf for claim in own for leaf in claim.node.leaves() if not leaf.is_litter)
        copies = sorted({1, *(leaf.copy for leaf in leaves)})[: limits.MOST_SUBMISSIONS]
        is_split = 1 < len(copies) < limits.MOST_SUBMISSIONS
        people += [_Person(own, copy, True) for copy in copies] if is_split else [_Person(own)]
    return sorted(people, key=lambda p: (p.first.key, p.first.scope, p.copy or p.first.node.copy))


def _read(person: _Person, assignment: str | None, starter: str) -> None:
    reader = Reader(starter)
    for claim in sorted(person.claims, key=lambda c: (not c.is_draft, c.attempt), reverse=True):
        if claim.assignment in (None, assignment):
            person.handed_in = person.handed_in or claim
            person.files += reader.of_claim(claim, person.copy)
        else:
            leaves = (leaf for leaf in claim.node.leaves() if person.copy in (None, leaf.copy))
            person.unread += [FileUse(leaf.file, OTHER_ASSIGNMENT) for leaf in leaves]


def _is_stray(claim: Claim) -> bool:
    return claim.is_loose and claim.node.depth > 0 and words.is_stray(claim.node.name)


def _is_a_student(person: _Person, solved: set[tuple[str, str]]) -> bool:
    """Whether it is somebody's hand-in. Only a loose file that was not named may be nobody's."""
    claim, node = person.first, person.first.node
    if not claim.is_loose or not node.depth:
        return True
    if person.unread or words.README.match(node.name):
        return False
    is_page = node.name.lower().endswith((".html", ".htm")) and not person.files[0].faults
    if is_page and _OWN_PAGE in node.head:
        return False
    if words.BACKUP.search(node.name):
        return (claim.scope, words.title(words.BACKUP.sub("", node.name))) not in solved
    if _is_stray(claim):
        return any(each.kind in (Kind.CONTROLLER, Kind.STARTER) for each in person.files)
    return person.has_rules or node.copy > 1 or (claim.scope, claim.name) not in solved


def _student(
    person: _Person, key: str, name: str, starter: str, corrections: Corrections, taken: set[str]
) -> Student:
    first, files, digest = person.first, person.files, _digest(person)
    is_changed = corrections.digests.get(key, digest) != digest
    wanted = None if is_changed else corrections.files.get(key)
    if wanted is not None:
        choice = corrected(files, wanted, name, starter)
    elif any(each.kind < Kind.RECEIPT for each in files):
        choice = choose(files)
    else:
        choice = Choice([_nothing(person.handed_in)] if person.handed_in else [], [])
    uses = [FileUse(each.file, choice.use_of(each)) for each in files] + person.unread
    is_mended = wanted is not None and not any(each is choice.files[0] for each in files)
    if is_mended:
        uses.append(FileUse(choice.files[0].file, "counts"))
    if is_changed:
        choice.doubts.append("The hand-in has changed, so your earlier correction does not count.")
    if person.has_namesake:
        choice.doubts.append("The archive has this name more than once. Each is listed apart.")
    names = [name]
    if len(choice.files) > 1:
        titles = [f"{name} ({words.title(each.name)})" for each in choice.files]
        names = [unused(each, taken) for each in distinct(titles, [f.file for f in choice.files])]
    submissions = tuple(
        Submission(label, each.file, each.text, each.faults, owner=key, group=first.group)
        for label, each in zip(names, choice.files, strict=False)
    )
    is_late = any(claim.is_late for claim in person.claims) or (
        first.platform == "ilias" and any(_ILIAS_LATE.match(each.name) for each in choice.files[:1])
    )
    student = Student(key, name, first.id, first.platform, first.platform_name, first.group)
    return replace(
        student,
        is_late=is_late,
        submissions=submissions,
        is_starter=any(each.kind is Kind.STARTER for each in choice.files[:1]),
        files=tuple(sorted(uses)),
        doubts=tuple(choice.doubts),
        digest=digest,
        is_changed=is_changed,
        is_mended=is_mended,
    )


def _digest(person: _Person) -> str:
    own = sorted((f.name, f.text, f.stamp) for f in person.files if f.kind < Kind.RECEIPT)
    return sha256(ascii((person.first.name, own)).encode()).hexdigest()[:16]


def _nothing(claim: Claim) -> Reading:
    """Stands for the solution of a student whose folder holds no file of theirs."""
    node = claim.node
    message = "Nothing but a receipt was handed in." if claim.is_receipt else "The folder is empty."
    fault = error(message, "Ask for the rule file.", node.file)
    return Reading(node.file, node.name, Kind.UNREADABLE, faults=(fault,))
