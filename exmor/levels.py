"""The behaviour levels: their names, numbers and colours."""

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
        """The movement level whose controller it drives with."""
        return {Level.MAP: Level.MOVE, Level.EXPLORE: Level.APPROACH}.get(self, self)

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
EDITED_LEVELS = (*MOVEMENT_LEVELS, Level.TASK)  # each has a text of its own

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
