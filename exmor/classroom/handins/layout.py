"""Finds the students in a tree, from the top down.

It stops at the first level whose names are the students'. What lies below is theirs to shape, so
it goes further only for a folder's own name, or where all neighbours agree that it should.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import exmor.classroom.handins.limits as limits
import exmor.classroom.handins.words as words
from exmor.classroom.handins.archives import class_archive
from exmor.classroom.handins.claims import Claim, version_of
from exmor.classroom.handins.nodes import Node
from exmor.classroom.handins.platforms import UNSURE, by_github, by_google, by_platform
from exmor.text.diagnostics import ExmorError

_SUBMITTED = re.compile(r"(?i)submitted files|(?:übermittelte|eingereichte|abgegebene) dateien")
_WORKING = re.compile(r"(?i)working files|arbeitsdateien")


class Finder:
    """Finds whose the files are. An archive that holds a class becomes a folder in its tree."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding

    def students(self, root: Node) -> list[Claim]:
        if _is_teams(root):
            return _teams([root], root.file)
        return self._within(root, 0)

    def named_by_platform(self, nodes: list[Node]) -> set[Node]:
        """Those that a platform has named after a student. A wrapper's name may only look so."""
        claims = by_platform(nodes)
        insides = (c.node if c.node.is_folder else self._opened(c.node) for c in claims)
        is_unsure = claims and claims[0].platform in UNSURE
        if is_unsure and all(each and _holds_a_class(each) for each in insides):
            return set()
        return {claim.node for claim in claims}

    def at_level(self, folder: Node, level: int) -> list[Claim]:
        """The students, where the teacher has said at which level they are named."""
        if folder.depth + 1 >= level:
            return neighbours(folder, folder.visible)
        for node in folder.visible:
            if not node.is_folder and (inside := self._opened(node)):
                _become(node, inside)
        return [c for each in folder.visible if each.is_folder for c in self.at_level(each, level)]

    def _within(self, folder: Node, archives: int) -> list[Claim]:
        """The students in a folder that is not one student's, within that many archives."""
        nodes = folder.visible
        if self.named_by_platform(nodes):
            return neighbours(folder, nodes)
        if kinds := [each for each in nodes if _is_teams(each)]:
            others = [each for each in nodes if not _is_teams(each)]
            return _teams(kinds, folder.file) + neighbours(folder, others)
        held = _held(folder)
        opened = self._open_classes(held) if archives < limits.DEEPEST_ARCHIVE else []
        wrappers = opened or self._wrappers(held)
        tasks = set(_assignments(wrappers))
        any_has_several = any(len(_held(each)) > 1 for each in wrappers)
        claims = []
        for wrapper in wrappers:
            # Who is alone in their section or team is at the same level as those in the others.
            if _is_team(wrapper) or (any_has_several and _has_one_folder(wrapper)):
                found = neighbours(wrapper, wrapper.visible)
            else:
                found = self._within(wrapper, archives + bool(opened))
            for claim in found:
                if wrapper in tasks and len(tasks) > 1:
                    claim = replace(claim, assignment=claim.assignment or _title(wrapper))
                if _is_team(wrapper):
                    claim = replace(claim, group=claim.group or wrapper.name)
                claims.append(claim)
        taken = set(wrappers)
        return claims + neighbours(folder, [each for each in nodes if each not in taken])

    def _wrappers(self, held: list[Node]) -> list[Node]:
        """Those folders that hold students, and are none themselves."""
        folders = [each for each in held if each.is_folder and not each.fault]
        if len(held) == 1 and folders:
            return [] if self._is_one_student(folders[0]) else folders
        tasks = set(_assignments(folders))
        named = [f for f in folders if f in tasks or _is_named_a_class(f) or _is_team(f)]
        if named and 2 * len(named) >= len(folders):
            return named
        if any(words.is_person(each.name) for each in folders):
            filled = [each for each in folders if _held(each)]
            classes = filled if len(filled) > 1 and all(map(_on_a_platform, filled)) else []
        else:
            classes = [each for each in folders if _holds_a_class(each)]
            if all(map(_holds_logins, folders)) or _outweighs_documents(folders, held):
                return folders
        return classes if 2 * len(classes) >= len(folders) else []

    def _is_one_student(self, folder: Node) -> bool:
        """Whether a folder that stands alone is a class of one, and no wrapper."""
        held = _held(folder)
        if _is_named_a_class(folder) or words.ASSIGNMENT.fullmatch(folder.name):
            return False
        if by_platform(held) or any(words.is_person(_title(each)) for each in held):
            return False
        if len(held) == 1 and (inside := self._opened(held[0])):
            return not _holds_a_class(inside)
        if words.is_person(folder.name):
            return _works(folder) < 2 and not _holds_a_class(folder)
        return len(held) < 2 and not any(each.is_folder for each in held)

    def _open_classes(self, held: list[Node]) -> list[Node]:
        """The archives, made folders, if there is nothing else and each holds a class."""
        opened = []
        for node in held:
            inside = self._opened(node)
            if not inside:
                return []
            name = _title(node)
            is_a_class = _on_a_platform(inside) or bool(words.SECTION.fullmatch(name))
            if len(held) == 1:
                is_a_class |= _holds_a_class(inside)
                is_a_class |= _works(inside) > 1 and not words.is_person(name)
            if not is_a_class:
                return []
            opened.append(inside)
        for node, inside in zip(held, opened, strict=True):
            _become(node, inside)
        return held

    def _opened(self, node: Node) -> Node | None:
        with suppress(ExmorError):  # it is then a student's, who is told why
            if not node.is_folder:
                return class_archive(node, self._encoding, is_on_disk=False)
        return None


def neighbours(parent: Node, nodes: list[Node]) -> list[Claim]:
    """Each of these files and folders as a student's."""
    folders = [each for each in nodes if each.is_folder]
    claims = by_platform(nodes) or by_github(parent, folders)
    named = {claim.node for claim in claims}
    for node in nodes:
        if node not in named:
            claim = Claim(node, node.name, _title(node), is_loose=not node.is_folder)
            claims.append(claim if node.is_folder or not node.depth else by_google(claim))
    return [replace(claim, scope=parent.file) for claim in _by_assignment(claims)]


def crowded(claims: list[Claim]) -> list[Node]:
    """The folders that were taken for one student, though they look as if they held a class."""
    folders = [claim.node for claim in claims if claim.node.is_folder and not claim.platform]
    unnamed = [each for each in folders if not words.is_person(each.name)]
    return [*filter(_holds_a_class, folders), *filter(_holds_logins, unnamed)]


def _by_assignment(claims: list[Claim]) -> Iterator[Claim]:
    """The claims, split up where most students have folders for the same assignments."""
    plain = [claim for claim in claims if claim.node.is_folder and not claim.platform]
    uses = Counter(each.name for claim in plain for each in _assignments(claim.node.visible))
    shared = {name for name, count in uses.items() if count > max(1, len(plain) / 2)}
    for claim in claims:
        if len(shared) > 1 and not claim.platform and claim.node.children:
            for node in claim.node.children:
                yield replace(
                    claim, node=node, assignment=node.name if node.name in shared else None
                )
        else:
            yield claim


def _teams(kinds: list[Node], scope: str) -> list[Claim]:
    """The students in "Submitted files" and "Working files", with a folder for each assignment."""
    claims = []
    for kind in kinds:
        is_draft = bool(_WORKING.fullmatch(kind.name))
        for student in kind.visible:
            name = student.name
            claim = Claim(student, name, _title(student), scope, is_loose=not student.is_folder)
            if student.is_folder:
                claim = replace(claim, platform="teams", platform_name=name, is_draft=is_draft)
            for node in student.children or [student]:
                is_task = node.is_folder and not node.is_litter and version_of(node) is None
                task = node.name if is_task and node is not student else None
                claims.append(replace(claim, node=node, assignment=task))
    return claims


def _become(archive: Node, inside: Node) -> None:
    archive.children, archive.warning = inside.children, inside.warning


def _title(node: Node) -> str:
    return node.name if node.is_folder and not node.open else words.title(node.name)


def _held(folder: Node) -> list[Node]:
    """What in a folder may be a hand-in, or hold some."""
    return [each for each in folder.visible if each.is_folder or not words.is_stray(each.name)]


def _works(folder: Node) -> int:
    """How many hand-ins may lie side by side in it, under any wrappers."""
    held = [each for each in _held(folder) if version_of(each) is None]
    if len(held) == 1 and held[0].is_folder:
        return _works(held[0])
    held = [each for each in held if not words.MEDIA_ENDING.search(each.name)]
    rule_files = [each for each in held if words.CONTROLLER_ENDING.search(each.name)]
    is_rules_with_notes = len(rule_files) == 1 and len(held) == 2
    return 1 if is_rules_with_notes else len(held)


def _holds_logins(folder: Node) -> bool:
    """Whether it holds nothing but several folders, whose names are not those of a project's."""
    held = _held(folder)
    return len(held) > 1 and all(each.is_folder and words.is_login(each.name) for each in held)


def _outweighs_documents(folders: list[Node], held: list[Node]) -> bool:
    """Whether one folder holds more than lies beside it, where nothing is surely a hand-in."""
    endings = words.CONTROLLER_ENDING, words.ARCHIVE_ENDING
    is_shared = any(ending.search(each.name) for each in held for ending in endings)
    return len(folders) == 1 and not is_shared and _works(folders[0]) > len(held)


def _has_one_folder(folder: Node) -> bool:
    """Whether it holds only a folder whose name may be a student's."""
    held = _held(folder)
    if len(held) != 1 or not held[0].is_folder:
        return False
    return not (_is_named_a_class(held[0]) or _is_teams(held[0]) or _assignments(held))


def _is_teams(node: Node) -> bool:
    return node.is_folder and any(kind.fullmatch(node.name) for kind in (_SUBMITTED, _WORKING))


def _is_named_a_class(folder: Node) -> bool:
    return bool(words.SECTION.fullmatch(folder.name) or words.WRAPPER.fullmatch(folder.name))


def _is_team(folder: Node) -> bool:
    """Whether it is a group's folder with one for each member."""
    held = _held(folder) if words.GROUP.fullmatch(folder.name) else []
    are_people = all(each.is_folder and words.is_person(each.name) for each in held)
    return bool(held and (by_platform(held) or are_people or _holds_logins(folder)))


def _assignments(nodes: list[Node]) -> list[Node]:
    """The folders such as "Week 2" and "Week 3". "Week 3 Ann" and "Week 3 Bob" are students."""
    found = {n: m for n in nodes if n.is_folder and (m := words.ASSIGNMENT.fullmatch(n.name))}
    return list(found) if len({match[1] for match in found.values()}) == len(found) else []


def _on_a_platform(folder: Node) -> bool:
    """Whether a platform has named all that is in it, at once or under wrappers."""
    held = _held(folder)
    if claims := by_platform(held):
        return len(claims) == len(held) and (len(held) > 1 or not words.is_person(_title(folder)))
    inner = [each for each in held if each.is_folder]
    return bool(held) and inner == held and all(_is_teams(n) or _on_a_platform(n) for n in inner)


def _holds_a_class(folder: Node) -> bool:
    held = _held(folder)
    if _on_a_platform(folder):
        return True
    if len(held) == 1 and held[0].is_folder and not words.is_person(held[0].name):
        return _holds_a_class(held[0])
    people = [each for each in held if words.is_person(_title(each))]
    is_enough = len(people) > 1 or all(each.is_folder for each in held)
    return is_enough and 2 * len(people) > len(held)
