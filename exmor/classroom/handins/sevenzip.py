"""The entries of a 7z archive.

py7zr reads the list and unpacks the blocks. Its `extract` is not used, as that has no way to stop
within a file, and gives up on the whole archive at one odd name.
"""

import io
import struct
import zlib
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import IO, Any, BinaryIO, cast

import py7zr
from py7zr.archiveinfo import HeaderStreamsInfo
from py7zr.compressor import SevenZipDecompressor

from exmor.classroom.handins.formats import Entry, check_index
from exmor.classroom.handins.limits import Budget
from exmor.classroom.handins.nodes import link, locked, unusual
from exmor.classroom.handins.streams import Pages, ReadAt, window

_START, _STEP = 32, 64 * 1024
_PACKED_HEADER = b"\x17"
_AES = "06f10701"
# Copy, LZMA, LZMA2 and bzip2 can be unpacked bit by bit. Delta and BCJ do not change the size.
_BOUNDED, _FILTERS = {"00", "030101", "21", "040202"}, {"03", "03030103"}


def seven_zip_entries(read_at: ReadAt, size: int, budget: Budget) -> Iterator[Entry]:
    _check_header(read_at)
    with py7zr.SevenZipFile(cast(BinaryIO, window(read_at, 0, size))) as archive:
        files, streams = list(archive.files), archive.header.main_streams
    unpackers, offsets, number = {}, Counter[int](), 0
    packs: Any = streams and streams.packinfo
    for block in streams.unpackinfo.folders if streams and streams.unpackinfo else ():
        start = _START + packs.packpos + packs.packpositions[number]
        unpackers[id(block)] = partial(_Unpacker, block, read_at, start, packs.packsizes[number])
        number += len(block.packed_indices) or 1

    @lru_cache(maxsize=1)  # each holds memory
    def pages(key: int) -> Pages:
        return Pages(cast(Any, unpackers[key]), budget.unpacked)

    def read_block(key: int, offset: int, count: int) -> bytes:
        return pages(key).read_at(offset, count)

    for file in files:
        if file.folder is None:
            yield Entry(file.filename, file.is_directory, 0, io.BytesIO)
            continue
        key, length = id(file.folder), file.uncompressed
        content = partial(_content, partial(read_block, key), offsets[key], length, file.crc32)
        offsets[key] += length
        fault = link if file.is_symlink else _refusal(file.folder)
        yield Entry(file.filename, False, length, content, fault)


def _check_header(read_at: ReadAt) -> None:
    """Refuse a list of files that is a bomb itself, before py7zr unpacks it."""
    offset, size = struct.unpack("<QQ", read_at(12, 16))
    check_index(size)
    header = io.BytesIO(read_at(_START + offset, size))
    if header.read(1) == _PACKED_HEADER:
        blocks = HeaderStreamsInfo.retrieve(header).unpackinfo.folders
        check_index(sum(sum(block.unpacksizes) for block in blocks))
        for block in blocks:
            if fault := _refusal(block):
                raise fault("")


def _refusal(block: Any) -> Any:
    methods = [coder["method"].hex() for coder in block.coders]
    packers = [method for method in methods if method not in _FILTERS]
    if _AES in methods:
        return locked
    return None if len(packers) == 1 and packers[0] in _BOUNDED else unusual


def _content(read_at: ReadAt, start: int, size: int, checksum: int | None) -> IO[bytes]:
    def read_checked(offset: int, count: int) -> bytes:
        data = read_at(offset, count)
        is_whole = count == size and checksum is not None
        if len(data) < count or (is_whole and zlib.crc32(data) != checksum):
            raise EOFError
        return data

    return window(read_checked, start, size)


class _Unpacker:
    """One block of the archive, to be read from its start."""

    def __init__(self, block: Any, read_at: ReadAt, start: int, size: int) -> None:
        self._packed, self._left = window(read_at, start, size), block.get_unpack_size()
        self._coder = SevenZipDecompressor(block.coders, size, block.unpacksizes, None, None, _STEP)

    def read(self, count: int) -> bytes:
        data, count = bytearray(), min(count, self._left)
        while len(data) < count:
            before = len(data), self._coder.consumed
            data += self._coder.decompress(self._packed, count - len(data))
            if (len(data), self._coder.consumed) == before:
                raise EOFError
        self._left -= count
        return bytes(data)
