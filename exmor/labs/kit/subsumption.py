"""Brooks's two ways of joining behaviours."""

from collections.abc import Iterable
from typing import TypeVar

from exmor.api import Lamp, Shape

_Message = TypeVar("_Message")


class Subsumption:
    """Carries one tick's messages between modules, and notes whose got through.

    A message is a pair of the module's name and what it says; one that says None is silent.
    """

    def __init__(self, *modules: str) -> None:
        self._modules = modules
        self.active: set[str] = set()

    def begin_tick(self) -> None:
        self.active = set()

    def suppress(self, *messages: tuple[str, _Message | None]) -> _Message | None:
        """The first that speaks replaces all after it."""
        for module, message in messages:
            if message is not None:
                self.active.add(module)
                return message
        return None

    def inhibit(self, message: _Message | None, by: str, is_on: bool) -> _Message | None:
        """While the other module is on, the message is lost, and nothing takes its place."""
        if is_on and message is not None:
            self.active.add(by)
        return None if is_on else message

    def draw(self) -> Iterable[Shape]:
        return [Lamp(module, module in self.active) for module in self._modules]
