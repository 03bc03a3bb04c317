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
    """Base class for a controller in Python.

    Each run makes its own object, so it can remember things.

    Attributes:
        doing: A few words on what it does now, which are shown to the user. Default: none.
    """

    doing = ""

    def decide(self, inputs: Inputs) -> Command | None:
        """Give the outputs for this tick by name, or None to pass. One that is left out is 0.

        Args:
            inputs: What the robot senses, by name. Lengths are mm, angles degrees, times seconds.
        """
        raise NotImplementedError

    def draw(self) -> Iterable[Shape]:
        """Give shapes that show what it believes or plans, in the odometry's frame."""
        return ()


class MappingMethod:
    """Base class for a mapping method, which builds a grid from sensor readings.

    Args:
        cell: The side of a cell in mm, kept as `self.cell`. Cell (0, 0) has its corner at 0, 0.
    """

    def __init__(self, cell: float) -> None:
        self.cell = cell

    def add(self, beam: Beam) -> None:
        """Update the map with `beam`, which is one reading of one sensor."""
        raise NotImplementedError

    def beliefs(self) -> Mapping[tuple[int, int], float]:
        """Give the map as a number for each (column, row), from -1 for empty to 1 for occupied.

        Cells that were not seen are left out.
        """
        raise NotImplementedError


class Strategy:
    """Base class for an exploration strategy, which replaces level 5's own.

    Attributes:
        doing: A few words on what it does now, which are shown to the user. Default: "follows its
            strategy".
    """

    doing = "follows its strategy"

    def choose(self, inputs: Inputs) -> Point | Command | None:
        """Give this tick's place (x, y) in mm for level 4 to drive to, a command, or None to end.

        Args:
            inputs: What the robot senses, by name, with the odometry's x, y and theta.
        """
        raise NotImplementedError
