"""The corners of a term that can be dragged, and the text that results."""

from dataclasses import dataclass
from math import floor, inf, log10

from exmor.fuzzy.model import Term
from exmor.fuzzy.shapes import KINDS
from exmor.text.diagnostics import Fix
from exmor.text.source import Source, Span


@dataclass(frozen=True)
class Corner:
    """A point of a term that can be dragged.

    It can move from `low` to `high`, and up and down if its degree is written in the file.
    """

    x: float
    y: float
    low: float
    high: float
    x_span: Span
    y_span: Span | None = None


def corners_of(term: Term) -> list[Corner]:
    shape = term.shape
    if shape is None:
        return []
    n, spans = shape.numbers, term.spans
    if shape.kind == "points":
        xs = [-inf, *n[::2], inf]
        return [
            Corner(n[2 * i], n[2 * i + 1], xs[i], xs[i + 2], spans[2 * i], spans[2 * i + 1])
            for i in range(len(n) // 2)
        ]
    kind = KINDS[shape.kind]
    lows = [-inf, *n] if kind.is_ordered else [-inf] * len(n)
    highs = [*n[1:], inf] if kind.is_ordered else [inf] * len(n)
    return [
        Corner(n[i], y * shape.height, lows[i], highs[i], spans[i])
        for i, y in enumerate(kind.heights)
        if y is not None
    ]


def with_corner_at(source: Source, corner: Corner, x: float, y: float, axis_length: float) -> str:
    """The text with the corner moved.

    The place is rounded to about a hundredth of the axis, and the degree to tenths.
    """
    x = min(corner.high, max(corner.low, round(x, 2 - floor(log10(axis_length * 2)))))
    changes = [(corner.x_span, x)] if x != corner.x else []
    y = min(1.0, max(0.0, round(y, 1)))
    if corner.y_span and abs(y - corner.y) > 0.05:  # half of a tenth
        changes.append((corner.y_span, y))
    text = source.text
    for span, value in reversed(changes):
        text = Fix(*source.place(span), repr(value + 0.0).removesuffix(".0")).apply(text)
    return text
