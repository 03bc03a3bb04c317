"""Reads one student's files, and the archives among them, within that student's budget."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from zlib import crc32

import exmor.classroom.handins.content as content
import exmor.classroom.handins.limits as limits
import exmor.classroom.handins.words as words
from exmor.classroom.documents import LARGEST_DOCUMENT, is_document, text_in
from exmor.classroom.handins.archives import is_packed, unpacked
from exmor.classroom.handins.claims import Claim, version_of
from exmor.classroom.handins.nodes import HEAD, Node, damaged, reading
from exmor.text.diagnostics import Diagnostic, ExmorError, error
from exmor.text.textfile import MEGABYTE, decoded


class Kind(IntEnum):
    """What a file turned out to be. The lower, the more it is like a solution."""

    CONTROLLER, TRY, STARTER, UNREADABLE, TEXT, RECEIPT, LITTER = range(7)


@dataclass(frozen=True)
class Reading:
    """One file, as it was read. `name` is what the student called it.

    `stamp` tells one file with no text from another, such as two photos.
    """

    file: str
    name: str
    kind: Kind
    text: str = ""
    faults: tuple[Diagnostic, ...] = ()
    attempt: tuple[int, ...] = ()
    is_draft: bool = False
    stamp: str = ""

    @property
    def when(self) -> tuple[bool, tuple[int, ...]]:
        """Greater for a later attempt. Whatever was handed in goes before a draft."""
        return not self.is_draft, self.attempt


class Reader:
    """Reads the files of one student."""

    def __init__(self, starter: str) -> None:
        self._starter, self._budget = starter, limits.Budget()

    def of_claim(self, claim: Claim, copy: int | None = None) -> Iterator[Reading]:
        """Each file of it; or, of those whose name is there several times, only that copy."""
        node = claim.node
        if claim.is_receipt:
            yield Reading(node.file, node.name, Kind.RECEIPT)
            return
        if claim.platform == "canvas" and not claim.own_name and node.name.endswith("_link.html"):
            message = "A link was handed in, and ExmoR does not follow links."
            fault = error(message, "Hand in the rule file itself.", node.file)
            link = self.of_file(node)[0]
            yield replace(link, kind=Kind.UNREADABLE, text="", faults=(fault,), stamp=link.text)
            return
        versions = {
            leaf: version
            for folder in (node, *node.visible)
            if (version := version_of(folder)) is not None
            for leaf in folder.leaves()
        }
        for leaf in _likeliest_first(node):
            if copy in (None, leaf.copy):
                attempt = (*claim.attempt, versions.get(leaf, 0))
                for each in self.of_file(leaf, claim.own_name if leaf is node else ""):
                    yield replace(each, attempt=attempt, is_draft=claim.is_draft)

    def of_file(self, node: Node, name: str = "", archives: int = 0) -> list[Reading]:
        """The file, or each file in it if it is an archive."""
        found = Reading(node.file, name or node.name, Kind.LITTER)
        if node.is_litter:
            return [found]
        try:
            with reading(node.file):
                data = self._bytes(node)
                if data is None:
                    return self._of_archive(node, archives + 1)
                text = text_in(data, node.file)
                self._budget.text.spend(len(text))
        except ExmorError as fault:
            stamp = f"{node.size} {crc32(vars(node).get('head', b''))}"
            return [replace(found, kind=Kind.UNREADABLE, faults=fault.diagnostics, stamp=stamp)]
        finally:
            vars(node).pop("head", None)  # or many small files would add up
        return [replace(found, kind=self._kind(text, found.name), text=text)]

    def _of_archive(self, node: Node, archives: int) -> list[Reading]:
        if archives > limits.DEEPEST_ARCHIVE:
            raise limits.over(f"{limits.DEEPEST_ARCHIVE} archives within each other")
        leaves = _likeliest_first(unpacked(node, self._budget))
        if all(leaf.is_litter for leaf in leaves):
            raise ExmorError(error("The archive is empty.", "Pack the rule file again."))
        return [each for leaf in leaves for each in self.of_file(leaf, "", archives)]

    def _bytes(self, node: Node) -> bytes | None:
        """As much as it takes to tell the file's text, or None for an archive."""
        head, budget = node.head, self._budget
        is_zip = head.startswith(b"PK\x03\x04")
        if is_zip and _starts_as_a_document(node) and node.size <= LARGEST_DOCUMENT:
            data = node.read(LARGEST_DOCUMENT + 1)
            budget.read.spend(len(data))
            if is_document(data):
                budget.documents.spend()
                return data
        if is_packed(node):
            if is_zip and node.size > LARGEST_DOCUMENT and b"[Content_Types].xml" in head:
                raise limits.over(f"{LARGEST_DOCUMENT // MEGABYTE} MB for a document")
            budget.files.spend()
            return None
        if words.ARCHIVE_ENDING.search(node.name) and head[:2] in (b"", b"PK", b"\0\0"):
            raise damaged(node.file)
        text = decoded(head)
        is_pdf = text.lstrip().startswith("%PDF-")
        if not is_pdf and ("\0" in text.rstrip("\0") or text.startswith("\0")):
            return head  # a picture or a video, whose start tells why it has no text
        budget.files.spend()
        is_rich = is_pdf or text.lstrip().startswith(("{\\rtf", "<"))
        if is_pdf:
            budget.documents.spend()
        if len(head) < HEAD:
            return head
        most = (LARGEST_DOCUMENT if is_rich else MEGABYTE) + 1
        budget.read.spend(min(node.size, most))
        return node.read(most)

    def _kind(self, text: str, name: str) -> Kind:
        if content.is_unchanged(text, self._starter):
            return Kind.STARTER
        if content.is_controller(text, name):
            return Kind.CONTROLLER
        return Kind.TRY if content.is_a_try(text, name) else Kind.TEXT


def _starts_as_a_document(node: Node) -> bool:
    """Whether to try a zip as a document. One that is surely an archive is never read whole."""
    parts = (b"[Content_Types].xml", b"mimetype", b"word/", b"_rels/", b"docProps/")
    return not words.ARCHIVE_ENDING.search(node.name) or node.head[30:].startswith(parts)


def _likeliest_first(node: Node) -> list[Node]:
    """The files, so that a limit is least likely to hit the solution."""

    def place(leaf: Node) -> tuple[bool, int]:
        is_likely = words.CONTROLLER_ENDING.search(leaf.name) and not content.is_python(leaf.name)
        return not is_likely, leaf.order

    return sorted(node.leaves(), key=place)
