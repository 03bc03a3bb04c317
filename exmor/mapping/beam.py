"""One reading as a shape on the grid."""

from collections.abc import Iterator
from math import atan2, ceil, cos, floor, hypot, sin
from typing import NamedTuple

from exmor.mapping.grid import Cell


class Beam(NamedTuple):
    """Angles are radians. With no echo, `distance` is as far as the sensor can be trusted."""

    x: float
    y: float
    angle: float
    width: float
    distance: float
    has_echo: bool

    def cell_at(self, distance: float, size: float) -> Cell:
        x, y = self.x + distance * cos(self.angle), self.y + distance * sin(self.angle)
        return floor(x / size), floor(y / size)

    def axis(self, size: float) -> list[Cell]:
        """From the sensor to the measured distance."""
        steps = max(1, ceil(2 * self.distance / size))
        return list(
            dict.fromkeys(self.cell_at(self.distance * i / steps, size) for i in range(steps + 1))
        )

    def cone(self, size: float, depth: float) -> Iterator[tuple[Cell, float, float]]:
        """Each cell whose centre is inside, with its distance and its angle off the axis."""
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
