"""What can be made to go wrong on the line."""

from enum import StrEnum
from typing import NamedTuple


class FaultKind(StrEnum):
    """The kinds of fault that the emulator can stage."""

    JUNK = "junk"
    DROP = "drop"
    LATE = "late"
    HALF = "half"
    RESET = "reset"
    SILENCE = "silence"
    BABBLE = "babble"
    UNPLUG = "unplug"


class Fault(NamedTuple):
    """A fault that happens at every `number`th request or, if it lasts, from that one on."""

    kind: FaultKind
    number: int

    def strikes(self, request_number: int) -> bool:
        """Whether the fault affects that request."""
        if self.kind in (FaultKind.SILENCE, FaultKind.BABBLE, FaultKind.UNPLUG):
            return request_number >= self.number
        return request_number % self.number == 0
