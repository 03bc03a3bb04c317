"""The entries of a zip or tar archive. Their content is unpacked only when it is read."""

import bz2
import gzip
import lzma
import re
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any, NamedTuple, cast

import exmor.classroom.handins.limits as limits
from exmor.classroom.handins.nodes import Opener, damaged, link, locked, unusual
from exmor.classroom.handins.streams import Pages, ReadAt, Window, window
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import MEGABYTE

_PASSWORD_FLAG, _UTF8_FLAG, _UNICODE_PATH = 0x1, 0x800, b"up"
_ZIP_HEADER, _LARGEST_TAR_HEADER = 30, 64 * 1024
_UNKNOWN_SIZE = 2**62
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


class Entry(NamedTuple):
    """A file or folder in an archive. A `name` of bytes is in a code page that is not stated."""

    name: str | bytes
    is_folder: bool = False
    size: int = 0
    open: Opener | None = None
    fault: Callable[[str], ExmorError] | None = None


def check_index(size: int) -> None:
    if size > limits.LARGEST_INDEX:
        raise limits.over(f"{limits.LARGEST_INDEX // MEGABYTE} MB for an archive's list of files")


def zip_entries(read_at: ReadAt, size: int, *, is_on_disk: bool) -> Iterator[Entry]:
    """The entries in the order of their bytes. A list that lies on the disk cannot be a bomb."""
    file = Window(read_at, 0, size)
    if not is_on_disk:
        file.check = check_index
    archive = zipfile.ZipFile(cast(IO[bytes], file))
    end = 0
    for info in sorted(archive.infolist(), key=lambda info: info.header_offset):
        fault = None
        if stat.S_ISLNK(info.external_attr >> 16):
            fault = link
        elif info.flag_bits & _PASSWORD_FLAG:
            fault = locked
        # The other methods unpack a whole block at once, however large.
        elif info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            fault = unusual
        elif info.header_offset < end:  # entries that share their bytes make a bomb
            fault = damaged
        end = max(end, info.header_offset + _ZIP_HEADER + info.compress_size)
        yield Entry(_zip_name(info), False, info.file_size, partial(archive.open, info), fault)


def _zip_name(info: zipfile.ZipInfo) -> str | bytes:
    if info.flag_bits & _UTF8_FLAG:
        return info.orig_filename
    raw, extra = info.orig_filename.encode("cp437"), info.extra
    while len(extra) > 4:  # some programs add the name in UTF-8, with a checksum of the other
        end = 4 + int.from_bytes(extra[2:4], "little")
        if extra[:2] == _UNICODE_PATH and extra[5:9] == zlib.crc32(raw).to_bytes(4, "little"):
            return extra[9:end].decode("utf-8", "replace")
        extra = extra[end:]
    return raw


def tar_entries(read_at: ReadAt, size: int, name: str, budget: limits.Budget) -> Iterator[Entry]:
    """The entries of a tar archive, or the one file that gzip, bzip2 or xz packed without one."""
    head = read_at(0, 8)
    unpack = next((each for magic, each in _COMPRESSIONS.items() if head.startswith(magic)), None)
    if unpack:
        packed = partial(window, read_at, 0, size)
        read_at, size = Pages(lambda: unpack(packed()), budget.unpacked).read_at, _UNKNOWN_SIZE
    if not is_tar(start := read_at(0, MEGABYTE + 1)):
        content = partial(window, read_at, 0, size)
        yield Entry(name.rpartition(".")[0] or name, False, len(start), content)
        return
    file = Window(partial(_tar_header, read_at, budget.headers), 0, size)
    with tarfile.open(fileobj=cast(IO[bytes], file), mode="r:", encoding="utf-8") as archive:
        for info in archive:
            fault = unusual if info.issparse() else None if info.isfile() or info.isdir() else link
            if info.size < 0:  # it would lead back to an earlier entry
                raise damaged(name)
            content = partial(_exactly, read_at, info.offset_data, info.size)
            raw = info.name.encode("utf-8", "surrogateescape")
            yield Entry(raw, info.isdir(), info.size, content, fault)


def is_tar(head: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(head[: tarfile.BLOCKSIZE], "utf-8", "replace")
    except (tarfile.HeaderError, ValueError):
        return False
    return True


def _tar_header(read_at: ReadAt, allowance: limits.Allowance, offset: int, count: int) -> bytes:
    """Read for tarfile, which trusts a header's size and is very slow on a long row of digits."""
    if count > _LARGEST_TAR_HEADER:
        raise tarfile.TarError
    allowance.spend(count)
    data = read_at(offset, count)
    if re.search(rb"(?<![0-9])[0-9]{256}", data):
        raise tarfile.TarError
    return data


def _exactly(read_at: ReadAt, start: int, size: int) -> IO[bytes]:
    """A stretch that fails if it is cut short, so that half a file is never marked."""

    def read_all(offset: int, count: int) -> bytes:
        if len(data := read_at(offset, count)) < count:
            raise EOFError
        return data

    return window(read_all, start, size)
