"""One reading as a shape on the grid."""

from collections.abc import Iterator
from math import atan2, ceil, cos, floor, hypot, sin
from typing import NamedTuple

from exmor.mapping.grid import Cell


class Beam(NamedTuple):
    """One reading of a distance sensor, as a cone in the map's coordinates.

    A cell is (column, row). With cells of `size` mm, the point (x, y) lies in the cell
    (floor(x / size), floor(y / size)).

    Attributes:
        x, y: Where the robot believes the sensor is, in mm.
        angle: The direction of the cone's axis, in radians anticlockwise from the x axis.
        width: The cone's whole opening angle, in radians.
        distance: The measured distance in mm; with no echo, as far as the sensor can be trusted.
        has_echo: Whether an obstacle was seen at `distance`.
    """

    x: float
    y: float
    angle: float
    width: float
    distance: float
    has_echo: bool

    def cell_at(self, distance: float, size: float) -> Cell:
        """The cell on the axis, `distance` mm from the sensor. Cells are `size` mm wide."""
        x, y = self.x + distance * cos(self.angle), self.y + distance * sin(self.angle)
        return floor(x / size), floor(y / size)

    def axis(self, size: float) -> list[Cell]:
        """The cells, `size` mm wide, on the axis from the sensor to the measured distance."""
        steps = max(1, ceil(2 * self.distance / size))
        return list(
            dict.fromkeys(self.cell_at(self.distance * i / steps, size) for i in range(steps + 1))
        )

    def cone(self, size: float, depth: float) -> Iterator[tuple[Cell, float, float]]:
        """Yield each cell whose centre is in the cone, as (cell, distance, off_axis).

        `distance` is from the sensor, in mm. `off_axis` is the angle to the axis in radians, and is
        never negative.

        Args:
            size: The width of a cell, in mm.
            depth: How far from the sensor the cone reaches, in mm.
        """
        x, y, half = self.x, self.y, self.width / 2
        c, s = cos(self.angle), sin(self.angle)
        # The triangle round the cone.
        aside = depth * sin(half) / cos(half)
        xs = x, x + depth * c - aside * s, x + depth * c + aside * s
        ys = y, y + depth * s + aside * c, y + depth * s - aside * c
        for column in range(ceil(min(xs) / size - 0.5), floor(max(xs) / size - 0.5) + 1):
            dx = (column + 0.5) * size - x
            for row in range(ceil(min(ys) / size - 0.5), floor(max(ys) / size - 0.5) + 1):
                dy = (row + 0.5) * size - y
                off_axis = abs(atan2(dy * c - dx * s, dx * c + dy * s))
                if off_axis <= half and (distance := hypot(dx, dy)) <= depth:
                    yield (column, row), distance, off_axis
