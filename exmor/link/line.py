"""Requests and replies on a serial line, which may be slow, noisy, silent or gone."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from time import monotonic

import serial

from exmor.robot.interface import RobotFault
from exmor.text.diagnostics import error, shortened

SECONDS_FOR_A_REPLY = 0.4

_QUIET_SECONDS = 0.06
_LONGEST_DRAIN = 0.5  # seconds; a line at the wrong rate may never fall quiet
_LONGEST_LINE = 200  # bytes
_BANNER = b"ROM of minirobot"

# Is told of each line, and whether we sent it.
Monitor = Callable[[bool, str], None]


class BadReply(Exception):
    """A reply was wrong or missing. Another request may still succeed."""


class Silence(BadReply):
    """No reply came at all."""


class SerialLine:
    """Sends one request at a time, and reads its reply.

    `banners` counts the times that the robot said it has started.
    """

    def __init__(self, port: serial.Serial, monitor: Monitor | None = None) -> None:
        self.name = str(port.port)
        self.banners = 0
        self.is_in_sync = False
        self._port, self._monitor = port, monitor
        self._unread = self._latest = b""

    def ask(self, request: str) -> list[str]:
        """Send a request, and return the values of the reply, which must start with its letter."""
        if not self.is_in_sync or self._unread or self._has_input():
            self.drain()
        self.send(request)
        reply = self._read_line()
        letter, *values = reply.split(",")
        if letter != request[0].lower():
            raise BadReply(f'it answered {request} with "{shortened(reply)}"')
        self.is_in_sync = True
        return values

    def ask_numbers(self, request: str, lengths: tuple[int, ...], allowed: range) -> list[int]:
        """Ask for whole numbers. Raises BadReply unless their count and their values fit."""
        values = [value.strip() for value in self.ask(request)]
        if len(values) in lengths and all(
            re.fullmatch(r"-?[0-9]{1,10}", value) and int(value) in allowed for value in values
        ):
            return list(map(int, values))
        self.is_in_sync = False
        raise BadReply(f'it answered {request} with the values "{shortened(",".join(values))}"')

    def send(self, request: str) -> None:
        """Send a request without waiting for the reply."""
        self.is_in_sync = False
        self._report(True, request.encode("ascii"))
        with self._detecting_loss():
            self._port.write(request.encode("ascii") + b"\n")

    def drain(self) -> None:
        """Read until the line is quiet, as a reply that came late would shift all later ones."""
        began = heard = monotonic()
        while (now := monotonic()) < min(heard + _QUIET_SECONDS, began + _LONGEST_DRAIN):
            heard = now if self._read() else heard
        for text in self._unread.splitlines():
            self._report(False, text)
        self._unread = b""

    def set_rate(self, baud: int) -> None:
        with self._detecting_loss():
            self._port.baudrate = baud

    def close(self) -> None:
        with suppress(Exception):
            self._port.close()

    def _read_line(self) -> str:
        """Read one whole line. A part does not count, as `10` may be the start of `1020`."""
        deadline = monotonic() + SECONDS_FOR_A_REPLY
        while b"\n" not in self._unread:
            if len(self._unread) > _LONGEST_LINE:
                raise BadReply("it sends bytes without end")
            # What has already arrived is in time, however late this program gets to it.
            if monotonic() > deadline and not self._has_input():
                raise BadReply("its reply broke off") if self._unread else Silence("it is silent")
            self._read()
        line, _, self._unread = self._unread.partition(b"\n")
        self._report(False, line := line.rstrip(b"\r"))
        return _as_text(line)

    def _read(self) -> bool:
        with self._detecting_loss():
            data: bytes = self._port.read(max(1, self._port.in_waiting))
        self._latest = self._latest[1 - len(_BANNER) :] + data
        if _BANNER in self._latest:
            self.banners += 1
        self._unread += data
        return bool(data)

    def _has_input(self) -> bool:
        with self._detecting_loss():
            return bool(self._port.in_waiting)

    def _report(self, is_ours: bool, line: bytes) -> None:
        if self._monitor:
            self._monitor(is_ours, _as_text(line[:_LONGEST_LINE]))

    @contextmanager
    def _detecting_loss(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # a pulled plug raises several kinds, and one is not even an OSError
            self.close()  # or the adapter would come back under a new name
            message = f'The connection to "{self.name}" is lost.'
            raise RobotFault(error(message, "Check the cable, and connect again.")) from None


def _as_text(line: bytes) -> str:
    return re.sub(r"[^ -~]", lambda found: f"\\x{ord(found[0]):02x}", line.decode("latin-1"))
