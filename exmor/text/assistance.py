"""What commands and editors want to know about a controller's text, whatever its language."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, Protocol

from exmor.control import CompiledController
from exmor.text.diagnostics import Diagnostic
from exmor.text.source import Place, Source


class Highlight(Enum):
    """The kinds of text that an editor colours."""

    COMMENT = auto()
    LABEL = auto()
    KEYWORD = auto()
    SIGNAL = auto()
    VALUE = auto()


class Completion(NamedTuple):
    """A word that the editor offers, and what it means."""

    word: str
    meaning: str


@dataclass(frozen=True)
class RuleTrace:
    """How one rule took part in a decision. `marks` say how far each piece of it held, 0 to 1."""

    number: int
    line: int
    test: str
    values: str
    held: float
    action: str
    marks: tuple[tuple[Place, float], ...]
    is_graded: bool = False  # it holds to a degree, not just yes or no


class Assistant(Protocol):
    """Answers an editor's questions about one checked text, which may have errors.

    Lines and columns start at 1.
    """

    @property
    def rule_at_line(self) -> Mapping[int, int]:
        """The number of the rule that starts on a line."""

    def highlights(self, line: str) -> Iterator[tuple[int, int, Highlight]]:
        """Start, end and kind of each piece to colour in any line, checked or just typed."""

    def completions(self, before: str, line: int) -> list[Completion]:
        """Words that could finish the one that `before`, the line up to the cursor, ends in."""

    def describe(self, line: int, column: int) -> str:
        """What the name at that place means, or nothing."""


class Checked(Protocol):
    """The result of checking a controller's text, in any language."""

    @property
    def source(self) -> Source:
        """The text that was checked."""

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """Its errors, warnings and notes, in reading order."""

    @property
    def controller(self) -> CompiledController | None:
        """The compiled controller, or None if the text cannot drive."""

    @property
    def own_values(self) -> Mapping[str, float]:
        """The named values that the text itself changes."""

    @property
    def unmatched(self) -> Mapping[str, tuple[str, ...]]:
        """The bindings given from outside that are not for it, each with a message and a hint."""

    def require(self) -> CompiledController:
        """The controller, or an ExmorError that says why there is none."""

    def assistant(self) -> Assistant:
        """Make the editor's assistant for this text."""

    def tidied(self) -> str:
        """The text in the standard layout. Raises an ExmorError if it has errors."""
