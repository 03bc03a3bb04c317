"""Where a client finds the emulator: a pseudo-terminal, or a TCP port on this computer alone."""

import os
import socket
from contextlib import suppress
from select import select
from typing import Protocol

from exmor.text.diagnostics import ExmorError, error

_CHUNK = 4096  # bytes


class Endpoint(Protocol):
    """The emulator's end of the line. A client opens `address` as its port."""

    address: str

    def receive(self, seconds: float) -> bytes:
        """Wait up to that long for bytes, and return those that came."""

    def send(self, data: bytes) -> None:
        """Send bytes. As on a real line, what nobody reads is lost."""

    def has_rate(self, baud: int) -> bool:
        """Whether the client has set that rate."""

    def close(self) -> None:
        """Close the line for good."""


class PseudoTerminal:
    """An endpoint that looks like a serial device. Windows has none."""

    def __init__(self, baud: int | None) -> None:
        import termios  # not on Windows
        import tty

        # The client's end stays open too, or ours would fail between two clients.
        self._ours, self._theirs = os.openpty()
        self.address = os.ttyname(self._theirs)
        os.set_blocking(self._ours, False)
        tty.setraw(self._theirs)
        if baud:
            settings = termios.tcgetattr(self._theirs)
            settings[4] = settings[5] = getattr(termios, f"B{baud}")
            termios.tcsetattr(self._theirs, termios.TCSANOW, settings)

    def receive(self, seconds: float) -> bytes:
        with suppress(BlockingIOError):
            return os.read(self._ours, _CHUNK) if select([self._ours], [], [], seconds)[0] else b""
        return b""

    def send(self, data: bytes) -> None:
        with suppress(BlockingIOError):
            os.write(self._ours, data)

    def has_rate(self, baud: int) -> bool:
        import termios

        return bool(termios.tcgetattr(self._theirs)[5] == getattr(termios, f"B{baud}"))

    def close(self) -> None:
        os.close(self._ours)
        os.close(self._theirs)


class LoopbackPort:
    """An endpoint on a local TCP port, for one client at a time. Port 0 is any that is free."""

    def __init__(self, port: int) -> None:
        try:
            self._server = socket.create_server(("127.0.0.1", port))
        except OSError as fault:
            message = f"Port {port} cannot be used: {os.strerror(fault.errno or 0).lower()}."
            raise ExmorError(error(message, "Choose another, or 0 for any free one.")) from None
        self.address = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
        self._client: socket.socket | None = None

    def receive(self, seconds: float) -> bytes:
        if not select([self._client or self._server], [], [], seconds)[0]:
            return b""
        if self._client is None:
            self._client, _ = self._server.accept()
            self._client.setblocking(False)
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            return b""
        with suppress(OSError):
            if data := self._client.recv(_CHUNK):
                return data
        self._client.close()
        self._client = None
        return b""

    def send(self, data: bytes) -> None:
        if self._client:
            with suppress(OSError):
                self._client.send(data)

    def has_rate(self, baud: int) -> bool:
        return True

    def close(self) -> None:
        if self._client:
            self._client.close()
        self._server.close()
