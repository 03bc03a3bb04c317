"""How the robot finds its way at levels 4 and 5."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

SMALLEST_SECTOR, LARGEST_SECTOR = 30.0, 1000.0


class Detour(StrEnum):
    """How level 4 gets round obstacles."""

    NONE = "none"
    BUG0 = "bug0"
    BUG2 = "bug2"
    PLAN = "plan"


@dataclass(frozen=True)
class Routing:
    """The options for finding a way.

    `detour` is for level 4. The rest are for level 5, where `strategy` is a user's own.
    """

    detour: Detour = Detour.NONE
    sector: float = 80.0
    corrects_drift: bool = True
    strategy: Callable[[], object] | None = None
