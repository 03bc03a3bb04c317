"""Finds regions of the inputs that no rule covers.

Each input's range is cut at its terms' corners into cells, within which a clause either holds to
some degree or does not. A condition becomes a list of ways to hold, each a set of allowed cells per
input. A gap is a choice of cells that leaves no way open. What cannot be told counts as covered, so
a reported gap is always real.
"""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise, product

from exmor.fuzzy import norms
from exmor.fuzzy.model import Clause, Condition, Not, Rule, System, Variable

_MOST_WAYS = 5000
_MOST_STEPS = 20_000
_MOST_CELLS = 200
_MOST_WORK = 2_000_000  # for a whole file, so that many large rules cannot add up
_NOISE = 1e-9  # a cell this narrow comes from numbers such as -4.441e-16

Region = dict[str, tuple[float, float]]
_Cell = tuple[float, float]
_Way = dict[str, int]  # for each input that matters, a bit for each cell that is allowed


class _TooComplex(Exception):
    """The search would take too long, and is given up."""


class GapFinder:
    """Searches a system's inputs, each within its range, for places where no rule fires."""

    def __init__(self, system: System, ranges: Mapping[str, tuple[float, float]]) -> None:
        self._system = system
        self._cells = {name: _cells(system.inputs[name], *ends) for name, ends in ranges.items()}
        self._allowed: dict[tuple[Clause, bool], int] = {}
        self._work = 0

    def find(self, rules: list[Rule], most: int) -> list[Region]:
        """Find up to `most` regions where none of these rules fires.

        A region leaves out the inputs that do not matter to it.
        """
        regions: list[Region] = []
        if any(len(cells) > _MOST_CELLS for cells in self._cells.values()):
            return regions
        with suppress(_TooComplex):
            ways = [w for rule in rules if rule.weight for w in self._ways(rule.condition, True)]
            own = self._open_ways(ways)
            while len(regions) < most and (
                spot := self._search(ways, wide_only=True) or self._search(ways, wide_only=False)
            ):
                box = self._widened(spot, own)
                ways.append({name: sum(1 << i for i in span) for name, span in box.items()})
                regions.append(self._region(box))
        return regions

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise _TooComplex

    def _ways(self, condition: Condition, holds: bool) -> list[_Way]:
        """How its degree can be above 0, or with `holds` false, below 1."""
        if isinstance(condition, Clause):
            is_known = condition.variable in self._cells and condition.term
            return [{condition.variable: self._cells_where(condition, holds)} if is_known else {}]
        if isinstance(condition, Not):
            return self._ways(condition.member, not holds)
        parts = [self._ways(member, holds) for member in condition.members]
        if condition.is_and != holds:
            return [way for part in parts for way in part]
        ways: list[_Way] = [{}]
        for part in parts:
            if len(ways) * len(part) > _MOST_WAYS:
                raise _TooComplex
            self._spend(len(ways) * len(part) * len(self._cells))
            ways = [
                a | {name: bits & a.get(name, -1) for name, bits in b.items()}
                for a, b in product(ways, part)
            ]
        return ways

    def _cells_where(self, clause: Clause, holds: bool) -> int:
        if (clause, holds) not in self._allowed:
            shape = self._system.input_shape(clause)
            assert shape
            membership, hedge = shape.membership(), norms.hedged(clause.hedges)
            degrees = [hedge(membership((a + b) / 2)) for a, b in self._cells[clause.variable]]
            is_smooth = shape.corners is None and shape.kind not in ("s", "z", "pi", "cosine")
            self._allowed[clause, holds] = sum(
                1 << i for i, d in enumerate(degrees) if is_smooth or (d > 0 if holds else d < 1)
            )
        return self._allowed[clause, holds]

    def _open_ways(self, ways: list[_Way]) -> dict[str, list[int]]:
        """For each cell, a bit for each way that it leaves open."""
        if len(ways) > _MOST_WAYS:
            raise _TooComplex
        self._spend(len(ways) * sum(map(len, self._cells.values())))
        return {
            name: [
                sum(1 << w for w, way in enumerate(ways) if way.get(name, -1) >> i & 1)
                for i in range(len(cells))
            ]
            for name, cells in self._cells.items()
        }

    def _search(self, ways: list[_Way], wide_only: bool) -> dict[str, int] | None:
        """A cell for each input. Choices that leave the same ways open are followed only once."""
        states: dict[int, dict[str, int]] = {(1 << len(ways)) - 1: {}}
        for name, masks in self._open_ways(ways).items():
            if len(states) * len(masks) > _MOST_STEPS:
                raise _TooComplex
            cells = self._cells[name]
            wide = [index for index, (low, high) in enumerate(cells) if low < high]
            indices = wide if wide_only and wide else range(len(cells))
            states = {
                still_open & masks[index]: {**spot, name: index}
                for still_open, spot in states.items()
                for index in indices
            }
        return states.get(0)

    def _widened(self, spot: dict[str, int], masks: dict[str, list[int]]) -> dict[str, range]:
        box = {name: range(index, index + 1) for name, index in spot.items()}
        opened = {name: masks[name][index] for name, index in spot.items()}
        for name, index in spot.items():
            elsewhere = -1
            for other in opened.keys() - {name}:
                elsewhere &= opened[other]
            first = last = index
            while first > 0 and not masks[name][first - 1] & elsewhere:
                first -= 1
            while last + 1 < len(masks[name]) and not masks[name][last + 1] & elsewhere:
                last += 1
            box[name] = range(first, last + 1)
            for each in box[name]:
                opened[name] |= masks[name][each]
        return box

    def _region(self, box: dict[str, range]) -> Region:
        return {
            name: (self._cells[name][span[0]][0], self._cells[name][span[-1]][1])
            for name, span in box.items()
            if len(span) < len(self._cells[name])
        }


def _cells(variable: Variable, low: float, high: float) -> list[_Cell]:
    """Cut an input's range at the corners of its terms.

    Each corner is a cell too, as two terms may just fail to overlap.
    """
    marks = {x for shape in variable.shapes for x in shape.landmarks if low <= x <= high}
    if variable.is_crisp and marks:  # it names a few cases, and takes no values between them
        return [(x, x) for x in sorted(marks)]
    corners = sorted({low, high} | marks)
    between = [(a, b) for a, b in pairwise(corners) if b - a > _NOISE * (high - low)]
    return sorted([*((x, x) for x in corners), *between])
