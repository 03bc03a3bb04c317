"""Marks the objects that copies of a run may share."""

from typing import Self


class Immutable:
    """Never changes once built, so a deep copy of a run need not copy it."""

    __slots__ = ()

    def __deepcopy__(self, memo: object) -> Self:
        return self
