"""The one way that text files are read and written, whatever program saved them."""

import codecs
import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from exmor.text.diagnostics import ExmorError, closest, error

MEGABYTE = 2**20

_AS_PLAIN_TEXT = "Open it in the program that made it, and save it as plain text (.txt)."
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\xd0\xcf\x11\xe0": "a Word or other Office document",
    b"PK\x03\x04": "a Word document, another office document or a zip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LINE_END = re.compile("\r\n|[\r\v\f\x85\u2028\u2029]")


def read_text(path: Path, limit: int = MEGABYTE) -> str:
    """The file's text with `\\n` line ends, or an ExmorError that names what the file is."""
    try:
        if path.is_dir():
            raise _refuse(str(path), "This is a folder, not a file.", "Name a file inside it.")
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise _refuse(str(path), "There is no such file.", similar_file_hint(path)) from None
    except OSError as fault:
        message = f"The file cannot be read: {_reason(fault)}."
        raise _refuse(str(path), message, "Check its name, and that you may open it.") from None
    return text_of(data, str(path), limit)


def text_of(data: bytes, name: str, limit: int = MEGABYTE) -> str:
    """Decode a file's bytes as `read_text` does. `name` is for messages; `limit` is in bytes."""
    for magic, kind in _OTHER_FORMATS.items():
        if data.startswith(magic):
            raise _refuse(name, f"This is {kind}, not plain text.", _AS_PLAIN_TEXT)
    if len(data) > limit:
        message = f"The file is larger than the limit of {limit // MEGABYTE} MB."
        raise _refuse(name, message, "Check that it is the right file.")
    return _plain_text(decoded(data), name)


def similar_file_hint(path: Path) -> str:
    """A hint for a missing file, naming one that is nearly right if there is one.

    Windows hides the `.txt` that Notepad adds, so an added suffix is tried first.
    """
    if longer := with_a_suffix(path):
        return f"Did you mean {longer}?"
    with suppress(OSError):
        names = {entry.name.lower(): entry.name for entry in path.parent.iterdir()}
        if guess := closest(path.name, names):
            return f"Did you mean {path.with_name(names[guess])}?"
    return "Check the spelling and the folder."


def with_a_suffix(path: Path) -> Path | None:
    """A file of that name with a suffix added, if there is one."""
    with suppress(OSError):
        return min((each for each in path.parent.iterdir() if each.stem == path.name), default=None)
    return None


def with_newlines(text: str) -> str:
    """The text with every kind of line end turned into a newline."""
    return _LINE_END.sub("\n", text)


def write_text(path: Path, text: str) -> None:
    """Save the text as UTF-8. A failure keeps the old file, and raises an ExmorError."""
    with replacing(path) as file:
        file.write(text.encode("utf-8", "replace"))


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` once it is complete. A failure keeps the old one."""
    with _saving(path):
        is_device = path.exists() and not path.is_file()  # /dev/stdout must not be replaced
        with path.open("wb") if is_device else _beside(path.resolve()) as file:
            yield file


@contextmanager
def appending(path: Path) -> Iterator[Callable[[str], object]]:
    """Give a function that adds to a file. Each line is written at once, so a crash loses none."""
    with _saving(path), path.open("a", encoding="utf-8", newline="", buffering=1) as file:
        yield file.write


def check_writable(path: Path) -> None:
    """Raise an ExmorError if the file could not be saved. Call it before long work."""
    with _saving(path):
        if path.is_dir():
            raise IsADirectoryError(0, "it is a folder")
        if path.is_file() or not path.exists():
            _refuse_read_only(path)
            TemporaryFile(dir=path.resolve().parent).close()


@contextmanager
def _saving(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        hint = "Check that the folder exists, may be written to and has room, or save elsewhere."
        raise _refuse(str(path), f"The file cannot be saved: {_reason(fault)}.", hint) from None


def _refuse_read_only(path: Path) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(0, "it is read-only")


@contextmanager
def _beside(target: Path) -> Iterator[IO[bytes]]:
    """Write a temporary file beside the target, and then move it into the target's place."""
    _refuse_read_only(target)
    partial = target.with_name(f".exmor-{os.urandom(6).hex()}.tmp")
    try:
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()


def decoded(data: bytes) -> str:
    """The bytes as text, in the encoding that they appear to have."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # UTF-16 without a mark: in Latin text nearly every other byte is zero.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 4 >= 4 * min(even, odd):
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _plain_text(text: str, name: str) -> str:
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of old Windows tools
    opening = text.lstrip()[:20].lower()
    if opening.startswith("{\\rtf"):
        hint = "Save it as plain text. In TextEdit, choose Format > Make Plain Text first."
        raise _refuse(name, "This is rich text (RTF), not plain text.", hint)
    if opening.startswith(("<!doctype html", "<html", "<?xml")):
        raise _refuse(name, "This is a web page or XML document, not plain text.", _AS_PLAIN_TEXT)
    if "\x00" in text:
        raise _refuse(name, "This is a binary file, not plain text.", _AS_PLAIN_TEXT)
    return with_newlines(text)


def _reason(fault: OSError) -> str:
    reason = fault.strerror or str(fault)
    return reason[:1].lower() + reason[1:]


def _refuse(file: str, message: str, hint: str) -> ExmorError:
    return ExmorError(error(message, hint, file))
