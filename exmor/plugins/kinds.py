"""The three kinds of algorithm that can stand in for ours."""

from collections.abc import Iterable, Mapping
from typing import Any

from exmor.geometry import Point
from exmor.mapping.beam import Beam
from exmor.plugins.sketch import Shape

# Numbers, as rules see them; in a lab also arrays, such as a scan or a picture.
Inputs = Mapping[str, Any]
Command = Mapping[str, float]


class Controller:
    """Each run makes its own object, so it can remember things. `doing` is shown to the user."""

    doing = ""

    def decide(self, inputs: Inputs) -> Command | None:
        """The outputs for this tick; one that is left out is 0. None passes."""
        raise NotImplementedError

    def draw(self) -> Iterable[Shape]:
        """In the frame of the odometry."""
        return ()


class MappingMethod:
    """Builds a grid of cells that are `cell` mm a side. Cell (0, 0) has its corner at 0, 0."""

    def __init__(self, cell: float) -> None:
        self.cell = cell

    def add(self, beam: Beam) -> None:
        raise NotImplementedError

    def beliefs(self) -> Mapping[tuple[int, int], float]:
        """From -1 for empty to 1 for occupied. Cells that were not seen are left out."""
        raise NotImplementedError


class Strategy:
    """Explores, in place of level 5's own way."""

    doing = "follows its strategy"

    def choose(self, inputs: Inputs) -> Point | Command | None:
        """For each tick: a place for level 4 to drive to, a command, or None when it is done."""
        raise NotImplementedError
