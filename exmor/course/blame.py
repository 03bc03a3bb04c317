"""Which of the student's rules was at the wheels when a trial went wrong."""

from typing import NamedTuple

from exmor.geometry import Point
from exmor.levels import Level


class Blame(NamedTuple):
    """Who drove when a trial went wrong, when and where that was, and a sentence that says so.

    `rule` is one of the student's own, or None: for Python, or if something built in was driving.
    """

    rule: int | None
    level: Level
    time: float
    place: Point
    words: str
