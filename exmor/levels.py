"""The behaviour levels: their names, numbers and colours."""

from enum import StrEnum


class Level(StrEnum):
    AVOID = "avoid"
    MOVE = "move"
    MAP = "map"
    APPROACH = "approach"
    EXPLORE = "explore"

    @property
    def number(self) -> int:
        return list(Level).index(self) + 1

    @property
    def driver(self) -> "Level":
        """The movement level whose controller it drives with."""
        return {Level.MAP: Level.MOVE, Level.EXPLORE: Level.APPROACH}.get(self, self)


MOVEMENT_LEVELS = (Level.AVOID, Level.MOVE, Level.APPROACH)

# From Okabe and Ito's palette, which colour-blind readers can tell apart. None: driven by hand.
COLOURS: dict[Level | None, str] = {
    Level.AVOID: "#d55e00",
    Level.MOVE: "#009e73",
    Level.MAP: "#56b4e9",
    Level.APPROACH: "#0072b2",
    Level.EXPLORE: "#e69f00",
    None: "#cc79a7",
}
