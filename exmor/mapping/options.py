"""What a user can choose about a map."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

SMALLEST_CELL, LARGEST_CELL = 2.0, 200.0
FIXED_CELLS = 600  # along each side of a fixed grid, whose middle is the start


class Method(StrEnum):
    """The built-in mapping methods."""

    ELFES = "elfes"
    BECKERMAN = "beckerman"
    HIMM = "himm"


class Storage(StrEnum):
    """Whether the grid has a fixed size, or grows with what is seen."""

    FIXED = "fixed"
    GROWING = "growing"


@dataclass(frozen=True)
class OwnMethod:
    """A mapping method that a user wrote.

    `build` takes the size of a cell in mm, and returns an object with `add` and `beliefs`.
    """

    name: str
    build: Callable[[float], Any]

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class MapOptions:
    """How a map is built.

    `sensors` count from 0; None is all. `cell` is a cell's width in mm. From `threshold` on, a HIMM
    cell is occupied.
    """

    method: Method | OwnMethod = Method.HIMM
    storage: Storage = Storage.GROWING
    sensors: tuple[int, ...] | None = None
    cell: float = 10.0
    threshold: int = 3
