"""Random access to packed bytes, with little memory and nothing written to the disk."""

import io
from collections.abc import Callable
from typing import IO, cast

from exmor.classroom.handins.limits import Allowance
from exmor.classroom.handins.nodes import Opener
from exmor.text.textfile import MEGABYTE

# Gives up to so many bytes (the second number) from that offset (the first).
ReadAt = Callable[[int, int], bytes]

_PAGE = MEGABYTE
_PAGES_KEPT = 32


class Pages:
    """Reads anywhere in a stream that only goes forwards, by starting it again if need be."""

    def __init__(self, start: Opener, allowance: Allowance) -> None:
        self._start, self._allowance = start, allowance
        self._stream: IO[bytes] | None = None
        self._next = 0
        self._kept: dict[int, bytes] = {}

    def read_at(self, offset: int, count: int) -> bytes:
        pieces = []
        while count > 0:
            number, within = divmod(offset, _PAGE)
            if not (piece := self._page(number)[within : within + count]):
                break
            pieces.append(piece)
            offset, count = offset + len(piece), count - len(piece)
        return b"".join(pieces)

    def _page(self, number: int) -> bytes:
        if number in self._kept:
            return self._kept[number]
        # A stream that fails is left in no known place, and so is not kept.
        stream, self._stream = self._stream, None
        if stream is None or number < self._next:
            stream, self._next = self._start(), 0
        while self._next <= number:
            self._allowance.spend(1)
            page = stream.read(_PAGE)
            self._allowance.spend(max(0, len(page) - 1))
            self._kept[self._next] = page
            self._next += 1
            if len(self._kept) > _PAGES_KEPT:
                del self._kept[next(iter(self._kept))]
            if len(page) < _PAGE:
                break
        self._stream = stream
        return self._kept.get(number, b"")


class Window(io.RawIOBase):
    """A stretch of bytes as a file. `check` may refuse a read before it is made."""

    def __init__(self, read_at: ReadAt, start: int, size: int) -> None:
        self._read_at, self._start, self._size, self._at = read_at, start, size, 0
        self.check: Callable[[int], None] = lambda count: None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        place = offset + (0, self._at, self._size)[whence]
        if place < 0:
            raise OSError("before the start")
        self._at = place
        return place

    def read(self, size: int | None = -1) -> bytes:
        left = max(0, self._size - self._at)
        count = left if size is None or size < 0 else min(size, left)
        self.check(count)
        data = self._read_at(self._start + self._at, count)
        self._at += len(data)
        return data


def window(read_at: ReadAt, start: int, size: int) -> IO[bytes]:
    return cast(IO[bytes], Window(read_at, start, size))


def seeking(start: Opener) -> ReadAt:
    """Reads anywhere in a file on the disk, and holds it open no longer than that."""

    def read_at(offset: int, count: int) -> bytes:
        with start() as file:
            file.seek(offset)
            return file.read(count)

    return read_at
