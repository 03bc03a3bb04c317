"""The files that a class handed in: loose, in folders, or in zip archives, read in place."""

import io
import os
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from exmor.data import EXAMPLES
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import MEGABYTE, read_text, text_of

MOST_FILES = 10_000
LARGEST_INNER_ARCHIVE = 20 * MEGABYTE
MOST_UNPACKED = 200 * MEGABYTE

_JUNK = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}
_PASSWORD_FLAG, _UTF8_FLAG, _UNICODE_PATH = 0x1, 0x800, b"up"


@dataclass(frozen=True)
class HandIn:
    """One file that was handed in, and a way to read its text.

    `parts` is its path within what the teacher named; `file` is the whole, for messages.
    """

    file: str
    parts: tuple[str, ...]
    read: Callable[[], str]


def hand_ins(name: str) -> list[HandIn]:
    """All files in the file, folder or zip archive of that name.

    Raises an ExmorError if there is nothing of that name, or far too much.
    """
    path = Path(name) if Path(name).is_dir() else EXAMPLES.find(name)
    budget, found = _Budget(name), []
    for file, parts in _walk(path) if path.is_dir() else [(path, ())]:
        budget.count(1)
        if file.suffix.lower() == ".zip":
            found += _unpack(file, str(file), parts, budget, may_nest=True)
        else:
            found.append(HandIn(str(file), parts, partial(read_text, file)))
    return found


class _Budget:
    """Counts the files and the unpacked bytes, and raises an error beyond the limits."""

    def __init__(self, name: str) -> None:
        self._name, self._files, self._bytes = name, 0, 0

    def count(self, files: int) -> None:
        self._files += files
        if self._files > MOST_FILES:
            message = f"It holds more than the limit of {MOST_FILES:,} files."
            raise ExmorError(error(message, "Name only the class's own folder.", self._name))

    def read(
        self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, file: str, limit: int
    ) -> bytes:
        """Unpack an entry: no more than `limit` and a byte, whatever size the archive claims."""
        if self._bytes > MOST_UNPACKED:
            megabytes = MOST_UNPACKED // MEGABYTE
            message = f"The archive unpacks to more than the limit of {megabytes} MB."
            raise ExmorError(error(message, "Take the large files out of it.", file))
        if entry.flag_bits & _PASSWORD_FLAG:
            raise ExmorError(error("It has a password.", "Pack it again without one.", file))
        # The other methods unpack a whole block at once, however large.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            message = "It is packed by an unusual method."
            raise ExmorError(error(message, "Unpack it, and name the folder.", file))
        try:
            with archive.open(entry) as stream:
                data = stream.read(limit + 1)
        except _ZIP_ERRORS:
            raise _damaged(file) from None
        self._bytes += len(data)
        return data

    def read_text(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, file: str) -> str:
        return text_of(self.read(archive, entry, file, MEGABYTE), file)


_ZIP_ERRORS = zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, NotImplementedError


def _walk(folder: Path) -> Iterator[tuple[Path, tuple[str, ...]]]:
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not _is_junk(name)]
        for path in (Path(parent, name) for name in files if not _is_junk(name)):
            if path.is_file():
                yield path, tuple(map(_composed, path.relative_to(folder).parts))


def _unpack(
    source: Path | IO[bytes], file: str, parts: tuple[str, ...], budget: _Budget, *, may_nest: bool
) -> list[HandIn]:
    try:
        archive = zipfile.ZipFile(source)
    except _ZIP_ERRORS:
        if not parts:  # the teacher's own, and not a student's
            raise _damaged(file) from None
        return [HandIn(file, parts, partial(_raise, _damaged(file)))]
    budget.count(len(archive.infolist()))
    found = []
    for entry in archive.infolist():
        *_, last = inner = _name_of(entry).replace("\\", "/").split("/")
        inner = [part for part in inner if part not in ("", ".", "..")]
        if not last or not inner or any(map(_is_junk, inner)):
            continue
        name, place = "/".join([file, *inner]), (*parts, *inner)
        if may_nest and last.lower().endswith(".zip"):
            try:
                data = budget.read(archive, entry, name, LARGEST_INNER_ARCHIVE)
            except ExmorError as fault:
                found.append(HandIn(name, place, partial(_raise, fault)))
            else:
                found += _unpack(io.BytesIO(data), name, place, budget, may_nest=False)
        else:
            found.append(HandIn(name, place, partial(budget.read_text, archive, entry, name)))
    return found


def _name_of(entry: zipfile.ZipInfo) -> str:
    """An entry's name, decoded.

    macOS writes UTF-8 and does not say so. Some programs add it as an extra field.
    """
    name, extra = entry.filename, entry.extra
    if not entry.flag_bits & _UTF8_FLAG:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    while len(extra) > 4:
        end = 4 + int.from_bytes(extra[2:4], "little")
        if extra.startswith(_UNICODE_PATH):
            name = extra[9:end].decode("utf-8", "replace")
        extra = extra[end:]
    return _composed(name)


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def _is_junk(name: str) -> bool:
    return name.lower() in _JUNK or name.startswith((".", "~$")) or name.endswith("~")


def _damaged(file: str) -> ExmorError:
    message = "The archive is damaged, too large, or not a zip archive."
    return ExmorError(error(message, "Download or pack it again.", file))


def _raise(fault: ExmorError) -> str:
    raise fault
