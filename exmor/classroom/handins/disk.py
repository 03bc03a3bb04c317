"""The tree of a file or folder on the disk. Links within a folder are not followed."""

import io
import os
from functools import partial
from pathlib import Path
from typing import IO

import exmor.classroom.handins.limits as limits
from exmor.classroom.documents import LARGEST_DOCUMENT
from exmor.classroom.handins.nodes import Node, is_litter, link, tidy
from exmor.text.diagnostics import ExmorError, error, printable


def on_disk(path: Path) -> Node:
    """The tree of what the teacher named. That itself may be a link, or a pipe."""
    node = Node(tidy(path.name), printable(str(path)))
    try:
        if path.is_dir():
            _fill(node, path)
            node.mark_environments()
        elif path.is_file():
            node.open, node.size = partial(_open, path), path.stat().st_size
        else:
            with path.open("rb") as pipe:
                data = pipe.read(LARGEST_DOCUMENT + 1)
            node.open, node.size = partial(io.BytesIO, data), len(data)
    except OSError as fault:
        node.fault = _unreadable(node.file, fault)
    return node


def _fill(folder: Node, path: Path) -> None:
    folder.children = []
    with os.scandir(path) as entries:
        found = sorted(entries, key=lambda entry: entry.name)
    for entry in found:
        inner = path / entry.name
        node = Node(tidy(entry.name), printable(str(inner)), folder.depth + 1)
        folder.children.append(node)
        node.is_litter = is_litter(entry.name)
        try:
            if entry.is_symlink() or not (entry.is_dir() or entry.is_file()):
                node.fault = link(node.file)
                node.children = [] if inner.is_dir() else None
            elif entry.is_file():
                node.open, node.size = partial(_open, inner), entry.stat().st_size
            elif node.depth > limits.DEEPEST_FOLDER:
                node.fault = limits.over(f"{limits.DEEPEST_FOLDER} folder levels", node.file)
            elif not node.is_litter:
                _fill(node, inner)
        except OSError as fault:
            node.fault = _unreadable(node.file, fault)


def _open(path: Path) -> IO[bytes]:
    try:
        return path.open("rb")
    except OSError as fault:
        raise _unreadable(str(path), fault) from None


def _unreadable(file: str, fault: OSError) -> ExmorError:
    message = f"It cannot be read: {(fault.strerror or str(fault)).lower()}."
    return ExmorError(error(message, "Check its name, and that you may open it.", file))
