"""The two ways of storing a map: an array of fixed size, or only the cells that have been seen."""

from collections.abc import Iterable, Iterator
from typing import Generic, Protocol, TypeVar

Cell = tuple[int, int]
Value = TypeVar("Value")


class Grid(Protocol[Value]):
    """Stores a value for each cell. A plain dict is the growing kind."""

    def get(self, cell: Cell, default: Value, /) -> Value:
        """The cell's value, or the default if it has none."""

    def __setitem__(self, cell: Cell, value: Value, /) -> None: ...

    def items(self) -> Iterable[tuple[Cell, Value]]:
        """Each cell that has a value, with that value."""


class FixedGrid(Generic[Value]):
    """A square grid, `side` cells wide. What lies outside it is not mapped."""

    def __init__(self, middle: Cell, side: int) -> None:
        self._left, self._bottom, self._side = middle[0] - side // 2, middle[1] - side // 2, side
        self._values: list[Value | None] = [None] * side**2

    def get(self, cell: Cell, default: Value, /) -> Value:
        index = self._index(cell)
        value = None if index is None else self._values[index]
        return default if value is None else value

    def __setitem__(self, cell: Cell, value: Value, /) -> None:
        if (index := self._index(cell)) is not None:
            self._values[index] = value

    def items(self) -> Iterator[tuple[Cell, Value]]:
        for index, value in enumerate(self._values):
            if value is not None:
                yield (self._left + index % self._side, self._bottom + index // self._side), value

    def _index(self, cell: Cell) -> int | None:
        column, row = cell[0] - self._left, cell[1] - self._bottom
        is_inside = 0 <= column < self._side and 0 <= row < self._side
        return row * self._side + column if is_inside else None


def neighbours(cell: Cell) -> list[Cell]:
    """The eight cells around this one."""
    return [(cell[0] + dx, cell[1] + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy]
