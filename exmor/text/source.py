"""Text as its author sees it, beside the plain form that parsers read.

Slides, e-mails and word processors swap ordinary characters for look-alikes. Parsers read
`Source.plain`, where those are swapped back, and every place that they report is mapped to the
original, so that lines and columns are the author's.
"""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from math import isfinite
from typing import NamedTuple

from exmor.text.diagnostics import Diagnostic, Fix, Severity, shortened
from exmor.text.textfile import with_newlines

MOST_DIAGNOSTICS = 500
# For `str.translate`. Unlike `str.lower`, it never changes the length of a text.
LOWER_CASE = {code: code + 32 for code in range(ord("A"), ord("Z") + 1)}

_LOOK_ALIKES = {
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff",
    " ": "\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B))),
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2212",
    '"': "“”„",
    "'": "‘’‚",
    "*": "×·∗",
    "/": "÷∕",
    ";": "\u037e",
    "°": "º˚",
    "<=": "≤⩽≦",
    ">=": "≥⩾≧",
    "!=": "≠",
    "fi": "\ufb01",
    "fl": "\ufb02",
}
_PLAIN = {ord(c): plain for plain, fancy in _LOOK_ALIKES.items() for c in fancy}
_PLAIN |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}
_CHANGES_LENGTH = re.compile("|".join(chr(c) for c, plain in _PLAIN.items() if len(plain) != 1))


class Span(NamedTuple):
    """A stretch of the plain text."""

    start: int
    end: int


class Place(NamedTuple):
    """A stretch of the original text. Lines and columns start at 1."""

    line: int
    column: int
    length: int


def plain(text: str) -> str:
    """The text with look-alike characters swapped for the ordinary ones."""
    return text.translate(_PLAIN)


class Source:
    """One text in both forms, `text` and `plain`. `name` is its file's name in messages.

    `escapes` is a pattern for a language's own stand-ins, and a function that says what each means.
    """

    def __init__(
        self,
        text: str,
        name: str = "",
        escapes: tuple[re.Pattern[str], Callable[[str], str]] | None = None,
    ) -> None:
        self.name = name
        self.text = with_newlines(text)
        self.plain = plain(self.text)
        self._lines = self.text.split("\n")
        self._line_starts = [0, *(end.end() for end in re.finditer("\n", self.text))]
        self._origins: list[int] | None = None
        if _CHANGES_LENGTH.search(self.text):
            self._origins = [i for i, c in enumerate(self.text) for _ in _PLAIN.get(ord(c), c)]
            self._origins.append(len(self.text))
        self._ends: dict[int, int] = {}  # of each escape in the original, by its start
        if escapes and escapes[0].search(self.plain):
            self._unescape(*escapes)

    def _unescape(self, pattern: re.Pattern[str], meaning: Callable[[str], str]) -> None:
        before = self._origins or range(len(self.text) + 1)
        pieces: list[str] = []
        origins: list[int] = []
        at = 0
        for escape in pattern.finditer(self.plain):
            start, meant = escape.start(), plain(meaning(escape[0]))
            pieces += self.plain[at:start], meant
            origins += [*before[at:start], *[before[start]] * len(meant)]
            at = escape.end()
            self._ends[before[start]] = before[at - 1] + 1
        self.plain, self._origins = "".join(pieces) + self.plain[at:], [*origins, *before[at:]]

    def lines(self) -> Iterator[Span]:
        """The span of each line, without its line end."""
        start = 0
        for line in self.plain.split("\n"):
            yield Span(start, start + len(line))
            start += len(line) + 1

    def line(self, number: int) -> str:
        """That line of the original text, or nothing."""
        return self._lines[number - 1] if 1 <= number <= len(self._lines) else ""

    def original(self, span: Span) -> str:
        """The text of a span as its author wrote it."""
        start, end = self._in_original(span)
        return self.text[start:end]

    def quote(self, span: Span, width: int = 40) -> str:
        """The original text of a span, cut to `width` characters for a message."""
        return shortened(self.original(span), width)

    def place(self, span: Span) -> Place:
        """Where a span stands in the original text."""
        start, end = self._in_original(span)
        line = bisect_right(self._line_starts, start)
        return Place(line, start - self._line_starts[line - 1] + 1, end - start)

    def diagnostic(
        self, severity: Severity, span: Span, message: str, hint: str, fix_text: str | None = None
    ) -> Diagnostic:
        """Make a diagnostic that underlines the span. `fix_text` is offered in its place."""
        line, column, length = self.place(span)
        fix = None if fix_text is None else Fix(line, column, length, fix_text)
        quote = self._lines[line - 1]
        length = min(length, len(quote) - column + 1)
        return Diagnostic(severity, message, hint, self.name, line, column, length, quote, fix)

    def _in_original(self, span: Span) -> tuple[int, int]:
        if self._origins is None:
            return span
        start = self._origins[span.start]
        if span.end <= span.start:
            return start, start
        last = self._origins[span.end - 1]
        return start, self._ends.get(last, last + 1)


class TooManyErrors(Exception):
    """Raised to give up on a file that is not what it was taken for."""


class Findings:
    """Collects the diagnostics of one text, up to MOST_DIAGNOSTICS.

    A `fix_text` is given where the right replacement for the span is certain.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.errors = 0
        self._found: list[Diagnostic] = []

    def error(self, span: Span, message: str, hint: str, fix_text: str | None = None) -> None:
        if self.errors == MOST_DIAGNOSTICS:
            raise TooManyErrors
        self.errors += 1
        self._found.append(self.source.diagnostic(Severity.ERROR, span, message, hint, fix_text))

    def warning(
        self,
        span: Span,
        message: str,
        hint: str,
        fix_text: str | None = None,
        *,
        past_limit: bool = False,
    ) -> None:
        """Add a warning. With `past_limit`, it is kept however many there are already."""
        if past_limit or len(self._found) < MOST_DIAGNOSTICS:
            warning = self.source.diagnostic(Severity.WARNING, span, message, hint, fix_text)
            self._found.append(warning)

    def note(self, span: Span, message: str, hint: str) -> None:
        if len(self._found) < MOST_DIAGNOSTICS:
            self._found.append(self.source.diagnostic(Severity.NOTE, span, message, hint))

    def file_error(self, message: str, hint: str) -> None:
        """Add an error about the whole file."""
        self.errors += 1
        self._found.append(Diagnostic(Severity.ERROR, message, hint, self.source.name))

    def in_reading_order(self) -> tuple[Diagnostic, ...]:
        return tuple(sorted(self._found, key=lambda d: (not d.line, d.line or 0, d.column or 0)))


def parse_number(text: str) -> float | None:
    """The finite number that a text holds, with a decimal point or comma, or else None."""
    text = plain(text).strip().replace(",", ".")
    is_number = re.fullmatch(r"(?i)[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?", text)
    return float(text) if is_number and isfinite(float(text)) else None
