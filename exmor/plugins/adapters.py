"""A user's mapping method and exploration strategy, behind the interfaces of our own."""

from collections.abc import Callable, Mapping
from copy import copy, deepcopy
from functools import partial
from math import isfinite
from operator import index
from types import MappingProxyType
from typing import Any, Self

from exmor.behaviours.navigation.navigator import Ending, Navigator
from exmor.control import InputValues
from exmor.geometry import LARGEST_COORDINATE, Pose
from exmor.mapping.beam import Beam
from exmor.mapping.grid import Cell
from exmor.mapping.options import OwnMethod
from exmor.plugins.controller import UserObject, checked_command
from exmor.plugins.loading import remember_source
from exmor.plugins.usercode import UserCode
from exmor.robot.profile import Profile
from exmor.text.diagnostics import ControlFault, error, shortened


def own_method(method: Callable[[float], Any]) -> OwnMethod:
    name = getattr(method, "__name__", "own")
    return OwnMethod(name, partial(MappingAdapter, remember_source(method)))


class MappingAdapter:
    """Calls a user's mapping method, and checks what it returns."""

    def __init__(self, method: Callable[[float], Any], cell: float) -> None:
        with UserCode():
            self._method = method(cell)

    def add(self, beam: Beam) -> None:
        with UserCode():
            self._method.add(beam)

    def beliefs(self) -> dict[Cell, float]:
        with UserCode():
            answer = self._method.beliefs()
        try:
            return {
                (_place_in_grid(x), _place_in_grid(y)): max(-1.0, min(1.0, b))
                for (x, y), b in answer.items()
            }
        except (TypeError, ValueError, AttributeError):
            hint = "Return a dict from (column, row), in whole numbers, to a number."
            message = f"beliefs returned {shortened(repr(answer))}."
            raise ControlFault(error(message, hint)) from None


def _place_in_grid(number: Any) -> int:
    if abs(index(number)) > LARGEST_COORDINATE:
        raise ValueError(number)
    return index(number)


class StrategyAdapter(Navigator):
    """A navigator that asks a user's strategy where to go, and checks its answer."""

    def __init__(self, profile: Profile, strategy: Callable[[], Any]) -> None:
        super().__init__(profile)
        self._make, self._outputs = strategy, list(profile.outputs({}))
        self._strategy: UserObject | None = None

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        twin = copy(self)
        twin._strategy = deepcopy(self._strategy, memo)
        return twin

    def observe(self, inputs: InputValues) -> None:
        self.pose = Pose(inputs["x"], inputs["y"], inputs["theta"])
        self.command, self.waypoint = None, self.waypoint or self.pose[:2]
        with UserCode(ControlFault):
            self._strategy = self._strategy or UserObject(self._make())
            strategy = self._strategy.use()
            answer = strategy.choose(MappingProxyType(dict(inputs)))
            self.why = str(getattr(strategy, "doing", ""))
        if answer is None:
            self.ending = Ending(True, "")
        elif isinstance(answer, Mapping):
            self.command = checked_command(answer, self._outputs)
        else:
            self.waypoint = _place(answer)


def _place(answer: Any) -> tuple[float, float]:
    try:
        x, y = map(float, answer)
    except (TypeError, ValueError):
        x = y = float("nan")
    if isfinite(x + y):
        return x, y
    hint = "Return a place (x, y), a command, or None when all is explored."
    raise ControlFault(error(f"choose returned {shortened(repr(answer))}.", hint))
