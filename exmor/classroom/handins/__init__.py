"""Finds a class's students and their files: loose, in folders or in archives, read in place."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from exmor.classroom.handins.archives import class_archive
from exmor.classroom.handins.claims import Claim
from exmor.classroom.handins.codepages import check_encoding
from exmor.classroom.handins.disk import on_disk
from exmor.classroom.handins.layout import Finder, crowded, neighbours
from exmor.classroom.handins.nodes import Node, damaged
from exmor.classroom.handins.platforms import TITLES
from exmor.classroom.handins.roll import OTHER_ASSIGNMENT, students_of
from exmor.classroom.handins.words import CONTROLLER_ENDING, natural
from exmor.classroom.students import Collection, Corrections, FileUse, Student
from exmor.data import EXAMPLES
from exmor.text.diagnostics import ExmorError, WrongCall, error, listing, shortened

_NAMES_SHOWN = 4
_NOBODYS = "no student's"


def collect(
    paths: Iterable[str], starter: str = "", corrections: Corrections | None = None
) -> Collection:
    """Find the students in these files, folders and archives, and read what they handed in.

    `starter` is the text of the exercise's starter. Raises an ExmorError if there is nobody, and a
    WrongCall if a correction names what is not there.
    """
    corrections = corrections or Corrections()
    if corrections.name_encoding:
        check_encoding(corrections.name_encoding)
    roots, loose = _open(paths, corrections.name_encoding)
    claims = _claims(roots, corrections) + neighbours(Node("", ""), loose)
    assignments, assignment = _assignment(claims, corrections.assignment)
    students, owned = students_of(claims, assignment, starter, corrections)
    if not students:
        hint = "Name the rule files, their folder, or the archive from your platform."
        raise ExmorError(error("There is no submission.", hint))
    levels = _levels(roots)
    others = _other_files(roots, claims, owned, assignment)
    archives = [*roots, *(node for level in levels for node in level)]
    warnings = [node.warning for node in archives if node.warning]
    if assignments and corrections.assignment is None:
        warnings.append(
            f"There are {len(assignments)} assignments, and {assignment} was taken."
            f" Choose {listing(assignments)} (in a terminal, with --assignment)."
        )
    warnings += _warnings(claims, students, others, corrections)
    return Collection(
        students,
        others,
        _layout(students, claims, corrections.folder_level),
        [_some_names(level) for level in levels],
        assignments,
        assignment,
        warnings,
    )


def _open(names: Iterable[str], encoding: str | None) -> tuple[list[Node], list[Node]]:
    """The folders and archives to look into, and what is one student's as it stands."""
    paths = [Path(n) if os.path.isdir(n) else EXAMPLES.find(n) for n in names]  # noqa: PTH112
    nodes, seen = [], set[str]()
    for path in sorted(paths, key=lambda path: (_whole(path), path)):
        if _whole(path) not in seen:  # it may be named twice, or lie in a folder that is named
            nodes.append(on_disk(path))
            levels = [nodes[-1:], *_levels(nodes[-1:])]
            seen.update(_whole(node.file) for level in levels for node in level)
    named = Finder(encoding).named_by_platform(nodes)
    roots, loose = [], []
    for node in nodes:
        try:
            root = None if node in named else _as_folder(node, encoding)
        except ExmorError as fault:
            if len(nodes) == 1:
                raise
            root, node.fault = None, fault
        if root:
            roots.append(root)
        else:
            loose.append(node)
    return roots, loose


def _whole(path: str | Path) -> str:
    return os.path.abspath(path)  # noqa: PTH100


def _as_folder(node: Node, encoding: str | None) -> Node | None:
    if node.fault:
        raise node.fault
    root = node if node.is_folder else class_archive(node, encoding, is_on_disk=True)
    if not root and node.name.lower().endswith(".zip"):
        raise damaged(node.file)
    return root


def _claims(roots: list[Node], corrections: Corrections) -> list[Claim]:
    finder, level = Finder(corrections.name_encoding), corrections.folder_level
    claims = []
    for root in roots:
        found = finder.students(root)
        if level is not None:
            forced = finder.at_level(root, level) if level > 0 else []
            # What was found also knows groups and attempts, so it stays where it agrees.
            found = found if _owners(found) == _owners(forced) else forced
        claims += found
    if level is not None and not claims:
        levels = enumerate(map(_some_names, _levels(roots)), 1)
        choices = [f"{number} ({', '.join(names)})" for number, names in levels]
        hint = f"Choose {listing(choices)}." if choices else "Leave out the folder level."
        raise WrongCall(error(f"There is no folder level {level}.", hint))
    return claims


def _owners(claims: list[Claim]) -> set[str]:
    return {claim.key for claim in claims}


def _assignment(claims: list[Claim], wanted: str | None) -> tuple[list[str], str | None]:
    """The assignments if there are several, and the one to mark."""
    handed_in = {(c.assignment, c.scope, c.key) for c in claims if not c.is_draft}
    counts = Counter(name for name, _, _ in handed_in)
    found = {claim.assignment for claim in claims if claim.assignment}
    names = sorted(found, key=lambda name: (natural(name), name))
    if wanted is None:
        taken = max(reversed(names), key=lambda name: counts[name], default=None)
    else:
        alike = [name for name in names if name.casefold() == wanted.casefold()]
        if not alike:
            hint = f"Choose {listing(names)}." if names else "These files hold only one."
            raise WrongCall(error(f'There is no assignment "{shortened(wanted)}".', hint))
        taken = wanted if wanted in alike else alike[0]
    return names if len(names) > 1 else [], taken


def _warnings(
    claims: list[Claim], students: list[Student], others: list[FileUse], corrections: Corrections
) -> Iterator[str]:
    if any(claim.is_loose and claim.node.copy > 1 for claim in claims):
        yield (
            "Several files have the very same name, and each was taken for another student."
            " Ask students to put their name into the file's name."
        )
    if corrections.folder_level is None:
        for folder in crowded(claims)[:1]:
            yield (
                f"{folder.file} was taken for one student, but may hold several."
                " If so, choose the folders in it as the students' folders"
                f" (in a terminal, with --folder-level {folder.depth + 1})."
            )
    elif missed := [f for f, use in others if use == _NOBODYS and CONTROLLER_ENDING.search(f)]:
        yield f"{missed[0]} is no student's. If it should be, choose a folder level further out."
    for key in sorted(set(corrections.files) - {student.key for student in students}):
        yield f'There is no student "{shortened(key)}" any more. Their chosen file is not used.'
    if changed := [student.name for student in students if student.is_changed]:
        yield (
            f"What {listing(changed, 'and')} handed in has changed since you corrected it."
            " Your file and your points for them do not count. Look at them again."
        )


def _levels(roots: list[Node]) -> list[list[Node]]:
    levels = [roots]
    while below := [each for node in levels[-1] for each in node.visible]:
        levels.append(below)
    return levels[1:]


def _some_names(level: list[Node]) -> list[str]:
    return sorted({node.name for node in level})[:_NAMES_SHOWN]


def _other_files(
    roots: list[Node], claims: list[Claim], owned: set[str], assignment: str | None
) -> list[FileUse]:
    others = [claim.node for claim in claims if claim.assignment not in (None, assignment)]
    uses = {leaf: OTHER_ASSIGNMENT for node in others for leaf in node.leaves()}
    return sorted(
        FileUse(leaf.file, "litter" if leaf.is_litter else uses.get(leaf, _NOBODYS))
        for root in roots
        for leaf in root.leaves()
        if leaf.file not in owned
    )


def _layout(students: list[Student], claims: list[Claim], level: int | None) -> str:
    kinds = sorted({TITLES[student.platform] for student in students if student.platform})
    keys = {student.key for student in students if not student.platform}
    plain = {claim.is_loose for claim in claims if claim.key in keys}
    if False in plain:
        kinds.append("a folder for each student")
    if True in plain or not kinds:
        kinds.append("a file for each student")
    return listing(kinds, "and") + (f", at folder level {level}" if level else "")
