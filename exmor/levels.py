"""The behaviour levels: their names, numbers and colours."""

from collections.abc import Container
from enum import StrEnum


class Level(StrEnum):
    """What a run is for: one of the five levels, or the task of a robot that has no levels."""

    AVOID = "avoid"
    MOVE = "move"
    MAP = "map"
    APPROACH = "approach"
    EXPLORE = "explore"
    TASK = "task"

    @property
    def number(self) -> int:
        return list(Level).index(self) + 1

    @property
    def driver(self) -> "Level":
        """The movement level whose controller it drives with, unless it has one of its own."""
        return {Level.MAP: Level.MOVE, Level.EXPLORE: Level.APPROACH}.get(self, self)

    def driver_among(self, controlled: Container["Level"]) -> "Level":
        """The level whose controller it drives with, given the levels that have one."""
        return self if self in controlled else self.driver

    @property
    def has_avoider(self) -> bool:
        """Whether level 1 can step in below it."""
        return self in FIVE_LEVELS[1:]

    @property
    def has_an_end(self) -> bool:
        """Whether a run can be done before its time is up."""
        return self in (Level.APPROACH, Level.EXPLORE, Level.TASK)


FIVE_LEVELS = (Level.AVOID, Level.MOVE, Level.MAP, Level.APPROACH, Level.EXPLORE)
MOVEMENT_LEVELS = (Level.AVOID, Level.MOVE, Level.APPROACH)
MAP_LEVELS = (Level.MAP, Level.EXPLORE)

# From Okabe and Ito's palette, which colour-blind readers can tell apart. None: driven by hand.
COLOURS: dict[Level | None, str] = {
    Level.AVOID: "#d55e00",
    Level.MOVE: "#009e73",
    Level.MAP: "#56b4e9",
    Level.APPROACH: "#0072b2",
    Level.EXPLORE: "#e69f00",
    Level.TASK: "#0072b2",
    None: "#cc79a7",
}
