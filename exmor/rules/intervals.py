"""What earlier tests have shown about the inputs: one interval for each.

Intervals are closed: `< 40` is kept as "at most the float just below 40". Everything here may
know too little, but never concludes anything false.
"""

from collections.abc import Mapping
from math import inf, nextafter
from typing import NamedTuple

from exmor.control import Signal
from exmor.rules import tree

SEVERAL_RULES = -1

OPPOSITE = {"<": ">=", ">": "<=", "<=": ">", ">=": "<", "=": "!=", "!=": "="}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "=": "=", "!=": "!="}


class Interval(NamedTuple):
    """The range that a value lies in.

    `low_by` and `high_by` are the rules that showed each bound; None if it is the input's own.
    """

    low: float = -inf
    high: float = inf
    low_by: int | None = None
    high_by: int | None = None


Knowledge = Mapping[str, Interval]


def full_ranges(inputs: Mapping[str, Signal]) -> Knowledge:
    """What is known before any test: each input lies in its own range."""
    return {name: Interval(signal.low, signal.high) for name, signal in inputs.items()}


def merged(one: Knowledge | None, other: Knowledge | None) -> Knowledge | None:
    """What holds where two paths meet. None stands for a path that cannot be taken."""
    if one is None or other is None or one is other:
        return other if one is None else one
    return {name: a if a is other[name] else _hull(a, other[name]) for name, a in one.items()}


def assuming(test: tree.Comparison, holds: bool, known: Knowledge, rule: int) -> Knowledge | None:
    """What is known once the test has come out that way, or None if it cannot."""
    comparator = test.comparator if holds else OPPOSITE[test.comparator]
    left, right = bounds(test.left, known), bounds(test.right, known)
    if left is None or right is None:
        return known
    after = _narrow(test.left, comparator, right, known, rule)
    return _narrow(test.right, _MIRRORED[comparator], left, after, rule) if after else None


def bounds(value: tree.Value, known: Knowledge) -> Interval | None:
    """The range of a value. None where it could be anything, "not a number" included."""
    match value:
        case tree.Constant(number):
            return Interval(number, number)
        case tree.Input(name):
            return known[name]
        case tree.Function(name, arguments):
            parts = [part for argument in arguments if (part := bounds(argument, known))]
            return _apply(name, parts) if len(parts) == len(arguments) else None
    return None


def _apply(function: str, parts: list[Interval]) -> Interval:
    low, high = parts[0][:2]
    if function == "-":
        return Interval(-high, -low)
    if function == "abs":
        return Interval(max(0.0, low, -high), max(-low, high))
    choose = tree.FUNCTIONS[function]
    return Interval(choose(part.low for part in parts), choose(part.high for part in parts))


def _narrow(
    value: tree.Value, comparator: str, other: Interval, known: Knowledge, rule: int
) -> Knowledge | None:
    own = bounds(value, known)
    assert own
    low, high = -inf, inf
    if comparator in ("<", "<=", "="):
        high = nextafter(other.high, -inf) if comparator == "<" else other.high
    if comparator in (">", ">=", "="):
        low = nextafter(other.low, inf) if comparator == ">" else other.low
    if comparator == "!=" and other.low == other.high:
        low = nextafter(own.low, inf) if own.low == other.low else low
        high = nextafter(own.high, -inf) if own.high == other.high else high
    if max(low, own.low) > min(high, own.high):
        return None
    match value:
        case tree.Input(name):
            return {**known, name: _within(own, low, high, rule)}
        case tree.Function("abs", [tree.Input(name)]):
            return {**known, name: _within(known[name], -high, high, rule)}
    return known


def _within(interval: Interval, low: float, high: float, rule: int) -> Interval:
    if low > interval.low:
        interval = Interval(low, interval.high, rule, interval.high_by)
    if high < interval.high:
        interval = Interval(interval.low, high, interval.low_by, rule)
    return interval


def _hull(a: Interval, b: Interval) -> Interval:
    lower, higher = (a if a.low <= b.low else b), (a if a.high >= b.high else b)
    return Interval(
        lower.low,
        higher.high,
        lower.low_by if a.low_by == b.low_by or lower.low_by is None else SEVERAL_RULES,
        higher.high_by if a.high_by == b.high_by or higher.high_by is None else SEVERAL_RULES,
    )
