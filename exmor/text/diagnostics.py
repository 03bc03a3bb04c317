"""Faults as values: what is wrong, where, and what to try. Terminal and editor show the same."""

import difflib
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass
from enum import StrEnum

QUOTE_WIDTH = 100


class Severity(StrEnum):
    """How serious a diagnostic is. Only an error keeps a file from being used."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Fix:
    """An edit that surely corrects a fault: put `text` in place of `length` characters.

    Lines and columns start at 1.
    """

    line: int
    column: int
    length: int
    text: str

    def apply(self, text: str) -> str:
        lines_above = text.split("\n")[: self.line - 1]
        start = sum(len(line) + 1 for line in lines_above) + self.column - 1
        return text[:start] + self.text + text[start + self.length :]


@dataclass(frozen=True)
class Diagnostic:
    """One message to the user: what is wrong, where, and in `hint` what to try.

    `line` and `column` start at 1, and are None if there is no such place. `length` characters are
    underlined in `quote`, the text of that line.
    """

    severity: Severity
    message: str
    hint: str = ""
    file: str = ""
    line: int | None = None
    column: int | None = None
    length: int = 0
    quote: str = ""
    fix: Fix | None = None

    def as_json(self) -> dict[str, object]:
        return {key: value for key, value in asdict(self).items() if key != "quote"}

    def render(self) -> str:
        """The fault for a terminal, with its line quoted and the place underlined."""
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        lines = [f"{place + ': ' if place else ''}{self.severity}: {self.message}"]
        if self.line and self.column:
            quote, underline = _underline(self.quote, self.column - 1, self.length)
            margin = " " * len(str(self.line))
            lines += [f"  {self.line} | {quote}", f"  {margin} | {underline}"]
        if self.hint:
            lines.append(f"  Try: {self.hint}")
        return "\n".join(printable(line) for line in lines)


class ExmorError(Exception):
    """A problem that the user can fix, such as a faulty file or a wrong option.

    It is shown as its diagnostics, never as a traceback. `str()` gives them all as a terminal shows
    them, and `summary` gives the first error on one line.

    Args:
        diagnostics: What is wrong; at least one must be an error. They are kept, as a tuple, in the
            attribute of that name. Each has a `severity`, a `message`, a `hint` on what to try and
            a `file`; a `line` and a `column`, which start at 1 or are None; and the `length` of the
            faulty text, in characters.
    """

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(diagnostic.render() for diagnostic in self.diagnostics)

    @property
    def summary(self) -> str:
        """The first error and its hint, on one line."""
        first = next(d for d in self.diagnostics if d.severity is Severity.ERROR)
        return f"{first.message} {first.hint}".strip()


class WrongCall(ExmorError):
    """The options do not fit together; no file is at fault."""


class ControlFault(ExmorError):
    """A controller could not decide, for instance because it divided by zero."""


def error(message: str, hint: str = "", file: str = "", *, line: int | None = None) -> Diagnostic:
    """Make an error that underlines nothing. It may still name a file, and a line in it."""
    return Diagnostic(Severity.ERROR, message, hint, file, line)


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that `word` is probably a misspelling of, if any is close."""
    candidates = list(known)
    word = word[:40].lower()
    shuffled = [other for other in candidates if sorted(other) == sorted(word)]
    matches = shuffled or difflib.get_close_matches(word, candidates, n=1, cutoff=0.72)
    return matches[0] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """A hint that names the closest known word, or else lists them all."""
    candidates = list(known)
    guess = closest(word, candidates)
    return f"Did you mean {guess}?" if guess else f"Choose {listing(candidates)}."


def listing(words: Iterable[object], last: str = "or") -> str:
    """Join one or more words as in a sentence: "a, b or c"."""
    *others, final = map(str, words)
    return f"{', '.join(others)} {last} {final}" if others else final


def counted(count: int, noun: str) -> str:
    """A count with its noun: "1 rule", "2 rules"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def shortened(text: str, width: int = 40) -> str:
    """Users' text, cut to a length that fits into a message."""
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 3] + "..."


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    with suppress(UnicodeError):  # a file's name, where the locale could not decode it
        text = text.encode("utf-8", "surrogateescape").decode("utf-8")
    return "".join("?" if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def as_cell(text: str) -> str:
    """Users' text in a form that no spreadsheet takes for a formula."""
    is_formula = text.lstrip().startswith(("=", "+", "-", "@"))
    return printable(f"'{text}" if is_formula else text)


def _underline(line: str, start: int, length: int) -> tuple[str, str]:
    """The line, cut to the part around `start`, and the row of ^ to print below it."""
    first = max(0, start - QUOTE_WIDTH // 2) if len(line) > QUOTE_WIDTH else 0
    end = first + QUOTE_WIDTH
    before = ("..." if first else "") + line[first:start]
    marked, after = line[start:end][:length], line[start + length : end]
    quote = before + marked + after + ("..." if len(line) > end else "")
    return quote.replace("\t", "    "), " " * text_width(before) + "^" * max(1, text_width(marked))


def text_width(text: str) -> int:
    """How many terminal columns the text takes."""
    visible = [c for c in text if unicodedata.category(c) not in ("Cf", "Mn")]
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in visible)
    return len(visible) + wide + 3 * text.count("\t")
