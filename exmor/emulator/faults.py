"""What can be made to go wrong on the line."""

from enum import StrEnum
from typing import NamedTuple


class FaultKind(StrEnum):
    JUNK = "junk"
    DROP = "drop"
    LATE = "late"
    HALF = "half"
    RESET = "reset"
    SILENCE = "silence"
    BABBLE = "babble"
    UNPLUG = "unplug"


class Fault(NamedTuple):
    """At every `number`th request; or, for those that last, from that one on."""

    kind: FaultKind
    number: int

    def strikes(self, request_number: int) -> bool:
        if self.kind in (FaultKind.SILENCE, FaultKind.BABBLE, FaultKind.UNPLUG):
            return request_number >= self.number
        return request_number % self.number == 0
