"""Whose a file or folder is."""

import re
from dataclasses import dataclass

from exmor.classroom.handins.nodes import Node

_VERSION = re.compile(
    r"(?i)(?:versi[oó]ne?|vers[aã]o|versie|wersja|attempt|versuch)[ _-]*(\d{1,9})"
)


@dataclass(frozen=True)
class Claim:
    """A file or folder, with its owner. Those with one `scope` and `key` are one student's.

    Attributes:
        scope: The path of the folder that holds the class, or this part of it.
        attempt: Greater for a later one.
        own_name: The file's name before the platform added to it.
        is_loose: Whether it is a file in nobody's folder, which may be no hand-in at all.
        is_receipt: Whether the platform wrote it, and not the student.
        is_draft: Whether it was only worked on, and not handed in.
    """

    node: Node
    key: str
    name: str
    scope: str = ""
    id: str = ""
    platform: str = ""
    platform_name: str = ""
    group: str = ""
    is_late: bool = False
    assignment: str | None = None
    attempt: tuple[int, ...] = ()
    own_name: str = ""
    is_loose: bool = False
    is_receipt: bool = False
    is_draft: bool = False


def version_of(folder: Node) -> int | None:
    """The number of a folder such as "Version 2"."""
    found = _VERSION.fullmatch(folder.name) if folder.is_folder else None
    return int(found[1]) if found else None
