"""Files and folders as one kind of tree, whether they are on the disk or in an archive."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import IO

from exmor.text.diagnostics import ExmorError, error, printable

HEAD = 8192

Opener = Callable[[], IO[bytes]]

_ENVIRONMENT = {"bin", "scripts", "include", "lib", "lib64", "share"}
_LITTER = re.compile(
    r"(?is)__macosx|__pycache__|node_modules|site-packages|thumbs\.db|desktop\.ini|(?:~\$|\._).*"
    r"|\.(?!.*_assignsubmission_)(?!(?:rules|fcl|fis)(?:\.txt)?$).*"
)


@dataclass(eq=False)
class Node:
    """A folder if it has a list of `children`, and else a file.

    Attributes:
        file: The whole path, which no other node has.
        depth: Its folder level, which is 0 for what the teacher named.
        order: Its place in its archive, where reading forwards is cheap.
        copy: Counts the entries that have the very same name in one archive.
        fault: Why it cannot be opened.
        warning: What the teacher should know, if this is the class's archive.
    """

    name: str
    file: str
    depth: int = 0
    children: "list[Node] | None" = None
    open: Opener | None = field(default=None, repr=False)
    size: int = 0
    order: int = 0
    copy: int = 1
    is_litter: bool = False
    fault: ExmorError | None = None
    warning: str = ""

    @property
    def is_folder(self) -> bool:
        return self.children is not None

    @property
    def visible(self) -> "list[Node]":
        return [each for each in self.children or () if not each.is_litter]

    @cached_property
    def head(self) -> bytes:
        """The first bytes, which tell what kind of file it is."""
        return self.read(HEAD)

    def add(self, child: "Node") -> None:
        assert self.children is not None
        self.children.append(child)

    def read(self, count: int) -> bytes:
        """No more than that many bytes, whatever size an archive claims."""
        if self.fault or not self.open:
            raise self.fault or damaged(self.file)
        with reading(self.file), self.open() as stream:
            return stream.read(count)

    def leaves(self) -> "Iterator[Node]":
        """Each file in it. A folder of litter, or one that cannot be opened, is one leaf."""
        if self.children is None or self.is_litter or self.fault:
            yield self
        else:
            for child in self.children:
                yield from child.leaves()

    def mark_environments(self) -> None:
        """Mark as litter each Python environment in it, or its parts if it holds more than that."""
        for folder in self.visible:
            names = {each.name.lower() for each in folder.children or ()}
            if names >= {"pyvenv.cfg", "lib"}:
                parts = [each for each in folder.visible if each.name.lower() in _ENVIRONMENT]
                for each in [folder] if folder.name.lower() in ("venv", "env") else parts:
                    each.is_litter = True
            folder.mark_environments()


def is_litter(name: str) -> bool:
    return bool(_LITTER.fullmatch(name))


def tidy(name: str) -> str:
    """A file's name in the one form that is shown and compared."""
    if name.isascii() and name.isprintable():
        return name
    return unicodedata.normalize("NFC", printable(name))


def damaged(file: str) -> ExmorError:
    return ExmorError(error("The archive is damaged.", "Download or pack it again.", file))


def link(file: str) -> ExmorError:
    message = "This is a link or a device, and ExmoR does not follow those."
    return ExmorError(error(message, "Put the file or folder itself in its place.", file))


def locked(file: str) -> ExmorError:
    return ExmorError(error("It has a password.", "Pack it again without one.", file))


def unusual(file: str) -> ExmorError:
    hint = "Unpack it and name the folder, or pack it again as an ordinary zip archive."
    return ExmorError(error("It is packed by an unusual method.", hint, file))


@contextmanager
def reading(file: str) -> Iterator[None]:
    """Turn whatever a library raises on a broken archive into an ExmorError about that file."""
    try:
        yield
    except ExmorError as fault:
        raise ExmorError(*(replace(each, file=file) for each in fault.diagnostics)) from None
    except Exception:
        raise damaged(file) from None
