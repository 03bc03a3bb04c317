"""Joins a firmware to a line: cuts bytes into requests, keeps time, and stages faults."""

import re
import time
from collections.abc import Callable, Sequence
from random import Random

from exmor.emulator.ends import Endpoint
from exmor.emulator.faults import Fault, FaultKind
from exmor.emulator.firmware import Firmware
from exmor.emulator.motors import PERIOD
from exmor.robot.clock import Clock

_BITS_PER_BYTE = 11  # a start bit, eight of data, two stop bits
_IDLE_SECONDS = 0.02
_LATE_SECONDS = 0.7
_LONGEST_REQUEST = 200  # bytes


class Emulator:
    """Serves a firmware at an endpoint.

    With a `baud`, each byte takes its time, and a client at another rate gets only noise.
    """

    def __init__(
        self,
        firmware: Firmware,
        end: Endpoint,
        baud: int | None = None,
        faults: Sequence[Fault] = (),
        log: Callable[[str, list[str]], None] | None = None,
        clock: Clock | None = None,
    ) -> None:
        self.firmware, self.end, self.faults = firmware, end, faults
        self.requests = 0
        self.is_plugged_in = True
        self._baud, self._log, self._clock = baud, log, clock or Clock()
        self._simulated_until = self._clock.now()
        self._random = Random(0)

    def serve(self) -> None:
        """Answer requests until it is unplugged."""
        unfinished = b""
        try:
            while self.is_plugged_in:
                data = self.end.receive(_IDLE_SECONDS)
                self._catch_up()
                if FaultKind.BABBLE in self._active_faults():
                    self.end.send(self._noise(byte_count=30))
                if data and self._baud and not self.end.has_rate(self._baud):
                    self.end.send(self._noise(len(data)))
                else:
                    *requests, unfinished = re.split(b"[\r\n]", unfinished + data)
                    unfinished = unfinished[:_LONGEST_REQUEST]
                    for request in filter(None, requests):
                        self._handle(request.decode("latin-1"))
        finally:
            self.end.close()

    def _handle(self, request: str) -> None:
        self.requests += 1
        active = self._active_faults()
        self._pace(len(request) + 1)
        if FaultKind.UNPLUG in active:
            self.is_plugged_in = False
            return
        lines = (
            self.firmware.reset() if FaultKind.RESET in active else self.firmware.answer(request)
        )
        if self._log:
            self._log(request, lines)
        reply = "".join(f"{line}\r\n" for line in lines).encode("ascii")
        if FaultKind.JUNK in active:
            reply = self._noise(byte_count=5) + reply
        if FaultKind.HALF in active:
            reply = reply[: len(reply) // 2]
        if FaultKind.LATE in active:
            time.sleep(_LATE_SECONDS)
        if active.isdisjoint([FaultKind.DROP, FaultKind.SILENCE, FaultKind.BABBLE]):
            self._pace(len(reply))
            self.end.send(reply)

    def _active_faults(self) -> set[FaultKind]:
        return {fault.kind for fault in self.faults if fault.strikes(self.requests)}

    def _pace(self, byte_count: int) -> None:
        if self._baud:
            self._clock.sleep(byte_count * _BITS_PER_BYTE / self._baud)
        self._catch_up()

    def _catch_up(self) -> None:
        while self._simulated_until + PERIOD <= self._clock.now():
            self.firmware.motors.run_for_a_period()
            self._simulated_until += PERIOD

    def _noise(self, byte_count: int) -> bytes:
        return bytes(self._random.randrange(128, 256) for _ in range(byte_count))
