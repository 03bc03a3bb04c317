"""An archive as a tree of files. It is known by its content, and nothing is written to the disk."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import PurePosixPath

import exmor.classroom.handins.limits as limits
from exmor.classroom.documents import LARGEST_DOCUMENT, is_document
from exmor.classroom.handins.codepages import decoded_names
from exmor.classroom.handins.formats import Entry, is_tar, tar_entries, zip_entries
from exmor.classroom.handins.nodes import Node, is_litter, reading, tidy
from exmor.classroom.handins.streams import Pages, seeking
from exmor.classroom.handins.words import ARCHIVE_ENDING
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import MEGABYTE

_MAGIC = re.compile(rb"PK\x03\x04|PK\x05\x06|7z\xbc\xaf|Rar!\x1a|\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ")
_HEADS_KEPT = 10_000


def is_packed(node: Node) -> bool:
    """Whether the file starts as an archive does. So does an office document."""
    return bool(_MAGIC.match(node.head)) or is_tar(node.head)


def unpacked(
    node: Node, budget: limits.Budget, encoding: str | None = None, *, is_on_disk: bool = False
) -> Node:
    """The archive as a folder of the same name. Raises an ExmorError if it cannot be listed."""
    entries = []
    with reading(node.file):
        for entry in _entries(node, budget, is_on_disk):
            budget.listed.spend()
            entries.append(entry)
    names, guess = decoded_names([entry.name for entry in entries], encoding)
    root = Node(node.name, node.file, node.depth, [], order=node.order, copy=node.copy)
    with reading(node.file):
        _build(root, zip(names, entries, strict=True), budget)
    root.mark_environments()
    if guess:
        root.warning = (
            f"{node.file} does not say how its file names are encoded, and ExmoR guessed {guess}."
            " If names look wrong, choose other letters for the file names"
            " (in a terminal, with --name-encoding cp850, cp852, cp866, gbk or another)."
        )
    return root


def class_archive(node: Node, encoding: str | None, *, is_on_disk: bool) -> Node | None:
    """The file as a folder that may hold a class, or None if it is no archive.

    Only listing it is limited. From then on, each student pays for their own files.
    """
    if not is_packed(node):
        return None
    may_be_a_document = node.size <= LARGEST_DOCUMENT and not ARCHIVE_ENDING.search(node.name)
    if may_be_a_document and is_document(node.read(LARGEST_DOCUMENT)):
        return None
    budget = limits.Budget(2 + node.size // (10 * MEGABYTE) if is_on_disk else 1)
    root = unpacked(node, budget, encoding, is_on_disk=is_on_disk)
    budget.unpacked.lift()
    if is_on_disk and not node.head.startswith(b"PK"):  # going back in these is slow
        files = (each for each in root.leaves() if not each.is_litter)
        for file in sorted(islice(files, _HEADS_KEPT), key=lambda each: each.order):
            with suppress(ExmorError):
                _ = file.head
    return root


def _entries(node: Node, budget: limits.Budget, is_on_disk: bool) -> Iterable[Entry]:
    if node.head.startswith(b"Rar!"):
        hint = "Unpack it with 7-Zip or WinRAR and name what is in it, or ask for a zip archive."
        raise ExmorError(error("This is a rar archive, which ExmoR cannot open.", hint))
    assert node.open  # it has a head
    read_at = seeking(node.open) if is_on_disk else Pages(node.open, budget.unpacked).read_at
    if node.head.startswith(b"PK") and not is_tar(node.head):
        return zip_entries(read_at, node.size, is_on_disk=is_on_disk)
    if node.head.startswith(b"7z\xbc\xaf"):
        from exmor.classroom.handins.sevenzip import seven_zip_entries  # py7zr is slow to load

        return seven_zip_entries(read_at, node.size, budget)
    return tar_entries(read_at, node.size, node.name, budget)


def _build(root: Node, entries: Iterable[tuple[str, Entry]], budget: limits.Budget) -> None:
    folders: dict[str, Node] = {}
    files: list[tuple[Node, Node]] = []
    for order, (path, entry) in enumerate(entries):
        parts = _parts(path)
        is_folder = entry.is_folder or path.endswith(("/", "\\"))
        parent = root
        for number, part in enumerate(parts, 1):
            node = Node(part, f"{parent.file}/{part}", parent.depth + 1, order=order)
            node.is_litter = is_litter(part)
            if number == len(parts) and not is_folder:
                node.open, node.size = entry.open, entry.size
                node.fault = entry.fault and entry.fault(node.file)
                files.append((parent, node))
            elif node.file not in folders:
                if number < len(parts):  # the archive has no entry for it
                    budget.listed.spend()
                node.children, folders[node.file] = [], node
                parent.add(node)
            parent = folders.get(node.file, node)
            if node.is_litter:
                break
    _add_files(files, set(folders))
    for folder in (root, *folders.values()):
        folder.children = sorted(folder.children or (), key=lambda each: (each.name, each.copy))


def _add_files(files: list[tuple[Node, Node]], folders: set[str]) -> None:
    """Put each file into its folder, with a number in its path where that is taken."""
    taken = folders | {node.file for _, node in files}
    seen: Counter[str] = Counter()
    for parent, node in files:
        seen[node.file] += 1
        node.copy = number = seen[node.file]
        if node.copy > 1 or node.file in folders:
            name = PurePosixPath(node.name)
            while node.file in taken:
                node.file = f"{parent.file}/{name.stem} ({number}){name.suffix}"
                number += len(files)
            taken.add(node.file)
        parent.add(node)


def _parts(path: str) -> list[str]:
    """The folders and the name. `..` leads nowhere, so no entry can leave its folder."""
    parts = [part for part in re.split(r"[/\\]", tidy(path)) if part not in ("", ".", "..")]
    deepest = limits.DEEPEST_FOLDER
    parts = [*parts[:deepest], "/".join(parts[deepest:])] if len(parts) > deepest else parts
    return [part if len(part) <= 255 else f"{part[:200]}...{part[-52:]}" for part in parts]
