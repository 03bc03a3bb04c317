"""Reading and writing our TOML files, with messages that name the key at fault."""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from exmor.geometry import LARGEST_COORDINATE, Goal
from exmor.text.diagnostics import ExmorError, Severity, error, listing, shortened, suggest
from exmor.text.source import Source, Span
from exmor.text.textfile import MEGABYTE, read_text, write_text

_SYNTAX_HINT = (
    'Write key = value, with text in "quotes", lists in [brackets], and a point in decimals (12.5).'
)
_NUMBERS_HINT = (
    f"Use plain numbers up to {LARGEST_COORDINATE:,.0f}, with a point in decimals (12.5)."
)


class Table:
    """One table of a TOML file. Each getter checks its value, and raises an ExmorError.

    A key whose default is None is required.
    """

    def __init__(self, items: dict[str, Any], source: Source, name: str = "", start: int = 0):
        self._items = items
        self._source = source
        self._name = name
        self._start = start

    def __contains__(self, key: str) -> bool:
        return key in self._items

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def allow(self, *known: str) -> None:
        """Refuse any key other than these."""
        for key in self._items:
            if key not in known:
                raise self.fault(key, "is not a known key", suggest(key, known))

    def check_format(self, kind: str, newest: int) -> None:
        """Refuse a file whose `format` is newer than this program reads."""
        if (version := self.number("format", newest, low=1)) > newest:
            problem = f"is {version:g}, but this ExmoR reads {kind} files up to format {newest}"
            raise self.fault("format", problem, "Update ExmoR to open this file.")

    def fault(self, key: str, problem: str, hint: str) -> ExmorError:
        """Make an error that says "<key> <problem>." and underlines the key."""
        message = f"{self._name}{shortened(key)} {problem}."
        span = self._find(key) if key in self else None
        if span is None:
            return ExmorError(error(message, hint, self._source.name))
        return ExmorError(self._source.diagnostic(Severity.ERROR, span, message, hint))

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default, '"some text"')
        if not isinstance(value, str):
            raise self.fault(key, "must be text", f'Put it in quotes: {key} = "...".')
        return value

    def texts(self, key: str) -> list[str]:
        """A list of one or more texts."""
        value = self._get(key, None, '["one", "two"]')
        if not (value and isinstance(value, list) and all(isinstance(v, str) for v in value)):
            raise self.fault(key, "must be a list of names", f'Write {key} = ["one", "two"].')
        return value

    def choice(self, key: str, choices: Iterable[str], default: str) -> str:
        """One of the choices, in lower case."""
        value, known = self.text(key, default).lower(), list(choices)
        if value not in known:
            raise self.fault(key, f'cannot be "{shortened(value)}"', suggest(value, known))
        return value

    def number(
        self,
        key: str,
        default: float | None = None,
        low: float = -LARGEST_COORDINATE,
        high: float = LARGEST_COORDINATE,
    ) -> float:
        value = self._get(key, default, "10")
        problem = f"must be a number from {low:,.10g} to {high:,.10g}"
        if not _is_number(value):
            raise self.fault(key, problem, "Write it without quotes or a unit.")
        if not low <= value <= high:
            raise self.fault(key, problem, "Choose one in that range.")
        return float(value)

    def optional_number(
        self, key: str, low: float, high: float = LARGEST_COORDINATE
    ) -> float | None:
        return self.number(key, None, low, high) if key in self else None

    def whole(self, key: str, default: int | None, low: int = 0, high: int = 1_000_000) -> int:
        """A whole number from `low` to `high`."""
        value = self.number(key, default, low, high)
        if not value.is_integer():
            raise self.fault(key, "must be a whole number", f"Write {key} = {round(value)}.")
        return int(value)

    def flag(self, key: str) -> bool:
        """True or false; false if the key is missing."""
        value = self._get(key, False, "true")
        if not isinstance(value, bool):
            raise self.fault(key, "must be true or false", "Write it without quotes.")
        return value

    def numbers(self, key: str, *shapes: str) -> list[float]:
        """A list of numbers in one of the shapes, each written like `x, y, radius`."""
        forms = listing([f"[{shape}]" for shape in shapes])
        value = self._get(key, None, forms)
        if not any(_is_row(value, shape.count(",") + 1) for shape in shapes):
            raise self.fault(key, f"must be {forms}", _NUMBERS_HINT)
        return [float(number) for number in value]

    def goal(self, key: str) -> Goal | None:
        return Goal(*self.numbers(key, "x, y", "x, y, heading")) if key in self else None

    def goals(self, key: str) -> tuple[Goal, ...]:
        value = self._items.get(key, [])
        if not isinstance(value, list) or not all(_is_row(g, 2) or _is_row(g, 3) for g in value):
            raise self.fault(key, "must be [[x, y], [x, y, heading], ...]", _NUMBERS_HINT)
        return tuple(Goal(*map(float, goal)) for goal in value)

    def points(self, key: str) -> list[tuple[float, float]]:
        value = self._get(key, None, "[[x, y], [x, y], ...]")
        if not isinstance(value, list) or not all(_is_row(point, 2) for point in value):
            raise self.fault(key, "must be a list of corners, [[x, y], [x, y], ...]", _NUMBERS_HINT)
        return [(float(x), float(y)) for x, y in value]

    def table(self, key: str) -> "Table":
        """The table under that key; an empty one if the key is missing."""
        value = self._items.get(key, {})
        if not isinstance(value, dict):
            raise self.fault(key, "must be a table", f"Start it with a line [{self._name}{key}].")
        start = (self._find(key) or Span(self._start, 0)).start
        return Table(value, self._source, f"{self._name}{key}.", start)

    def tables(self, key: str) -> list["Table"]:
        """The tables that start with `[[key]]`, if any."""
        value = self._items.get(key, [])
        if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
            hint = f"Start each with a line [[{key}]], in double brackets."
            raise self.fault(key, "must be a list of tables", hint)
        headers = re.finditer(rf"(?m)^[ \t]*\[\[[ \t]*{re.escape(key)}\b", self._source.plain)
        starts = [header.start() for header in headers] + [0] * len(value)
        return [
            Table(item, self._source, f"{key} {i + 1}: ", starts[i]) for i, item in enumerate(value)
        ]

    def _get(self, key: str, default: object, example: str) -> Any:
        if key not in self._items and default is None:
            raise self.fault(key, "is missing", f"Add a line {key} = {example}.")
        return self._items.get(key, default)

    def _find(self, key: str) -> Span | None:
        """Where the key stands; tomllib keeps no positions."""
        dotted = r"(?:\.[\w. \t-]*)?"  # as in speed.slow = 5, but not in "goal.rules"
        pattern = re.compile(rf"(?m)^[^#\n]*?(?<![\w-])({re.escape(key)})[ \t]*{dotted}[=\]]")
        line_start = self._source.plain.rfind("\n", 0, self._start) + 1
        found = pattern.search(self._source.plain, line_start)
        return Span(*found.span(1)) if found else None


def read_toml(path: Path, kind: str, newest_format: int) -> Table:
    """The file's top table, without its `format` key, which is checked here."""
    source = Source(read_text(path, 8 * MEGABYTE), str(path))
    items = _parse(source, kind)
    if not items:
        raise ExmorError(error(f"The {kind} file is empty.", "Start from an example.", str(path)))
    table = Table(items, source)
    table.check_format(kind, newest_format)
    items.pop("format", None)
    return table


def write_toml(path: Path, version: int, items: Mapping[str, object]) -> None:
    """Save the items, with `version` as their `format` key."""
    import tomli_w

    write_text(path, tomli_w.dumps({"format": version, **items}))


def _parse(source: Source, kind: str) -> dict[str, Any]:
    # The original first, so that dashes and curly quotes inside a text stay as they are.
    for text in (source.text, source.plain):
        try:
            return tomllib.loads(text)
        except (ValueError, RecursionError) as fault:
            reason = str(fault)
    found = re.fullmatch(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", reason, re.S)
    cause = shortened(found[1], 80) if found else "Its lists or numbers are too large"
    message = f"This is not a valid {kind} file. {cause}."
    if not found:
        raise ExmorError(error(message, _SYNTAX_HINT, source.name))
    start = len(source.plain.rstrip())
    if found[2]:
        start = list(source.lines())[int(found[2]) - 1].start + int(found[3]) - 1
    raise ExmorError(source.diagnostic(Severity.ERROR, Span(start, start), message, _SYNTAX_HINT))


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_row(value: object, length: int) -> bool:
    return (
        isinstance(value, list)
        and len(value) == length
        and all(_is_number(number) and abs(number) <= LARGEST_COORDINATE for number in value)
    )
