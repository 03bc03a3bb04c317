"""What an editor wants to know about a controller's text, whatever its language."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Protocol

from exmor.source import Place


class Ink(Enum):
    COMMENT = auto()
    LABEL = auto()
    KEYWORD = auto()
    SIGNAL = auto()
    VALUE = auto()


class Completion(NamedTuple):
    word: str
    meaning: str


@dataclass(frozen=True)
class LitRule:
    """A rule that took part in a decision. `marks` say how far each piece of it held, 0 to 1."""

    number: int
    line: int
    test: str
    values: str
    held: float
    action: str
    marks: tuple[tuple[Place, float], ...]


class Assistant(Protocol):
    """Knows one checked text, which may have errors. Lines and columns start at 1."""

    @property
    def rule_at_line(self) -> Mapping[int, int]:
        """The number of the rule that starts on a line."""

    def inks(self, line: str) -> Iterator[tuple[int, int, Ink]]:
        """Start, end and ink of what stands out in any line, checked or just typed."""

    def completions(self, before: str) -> list[Completion]:
        """Words that could finish the one that `before`, the line up to the cursor, ends in."""

    def describe(self, line: int, column: int) -> str:
        """What the name at that place means, or nothing."""
