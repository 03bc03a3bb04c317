"""The behaviour levels: their names, numbers and colours."""

from enum import StrEnum


class Level(StrEnum):
    AVOID = "avoid"
    MOVE = "move"
    APPROACH = "approach"

    @property
    def number(self) -> int:
        """The level's place in the paper's stack of five."""
        return {Level.AVOID: 1, Level.MOVE: 2, Level.APPROACH: 4}[self]


# From Okabe and Ito's palette, which colour-blind readers can tell apart. None: driven by hand.
COLOURS: dict[Level | None, str] = {
    Level.AVOID: "#d55e00",
    Level.MOVE: "#009e73",
    Level.APPROACH: "#0072b2",
    None: "#cc79a7",
}
