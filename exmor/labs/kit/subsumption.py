"""Brooks's two ways of joining behaviours."""

from collections.abc import Iterable
from typing import TypeVar

from exmor.api import Lamp, Shape

_Message = TypeVar("_Message")


class Subsumption:
    """Joins behaviours by suppression and inhibition, and notes whose messages got through.

    `modules` are the behaviours' names, in the order in which their lamps are drawn. `active` holds
    the names of those that had an effect in this tick.
    """

    def __init__(self, *modules: str) -> None:
        self._modules = modules
        self.active: set[str] = set()

    def begin_tick(self) -> None:
        """Empty `active`. Call it once a tick, before any message is passed."""
        self.active = set()

    def suppress(self, *messages: tuple[str, _Message | None]) -> _Message | None:
        """The first message that is not None, which replaces all after it.

        Each of `messages` is a pair of a module's name and what it says, the highest module first.
        The result is None if all are silent.
        """
        for module, message in messages:
            if message is not None:
                self.active.add(module)
                return message
        return None

    def inhibit(self, message: _Message | None, by: str, is_on: bool) -> _Message | None:
        """The `message`, or None while the module named `by` is on, as `is_on` tells.

        Unlike with suppression, nothing takes the lost message's place.
        """
        if is_on and message is not None:
            self.active.add(by)
        return None if is_on else message

    def draw(self) -> Iterable[Shape]:
        """A lamp for each module, lit if it is active."""
        return [Lamp(module, module in self.active) for module in self._modules]
