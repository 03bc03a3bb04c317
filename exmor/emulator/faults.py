"""What can be made to go wrong on the line."""

from enum import StrEnum
from typing import NamedTuple


class Trouble(StrEnum):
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

    trouble: Trouble
    number: int

    def strikes(self, request_number: int) -> bool:
        if self.trouble in (Trouble.SILENCE, Trouble.BABBLE, Trouble.UNPLUG):
            return request_number >= self.number
        return request_number % self.number == 0
