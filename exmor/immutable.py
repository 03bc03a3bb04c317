"""Base classes that keep deep copies of a run cheap."""

from copy import copy, deepcopy
from typing import Self


class Immutable:
    """A base for objects that never change once built, so that a deep copy can share them."""

    __slots__ = ()

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Flat:
    """A base for objects whose deep copy goes only one level down.

    Its lists, dicts and sets hold only what never changes, so one level of copying is enough.

    A full deep copy would visit each of thousands of entries.
    """

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        twin = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | dict | set):
                setattr(twin, name, value.copy())
            elif isinstance(value, Flat):
                setattr(twin, name, deepcopy(value, memo))
        return twin
