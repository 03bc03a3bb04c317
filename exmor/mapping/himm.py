"""Borenstein and Koren's histogramic in-motion mapping: a small counter, on the beam's axis only.

The cell at the measured distance gains 3, and half the sum of its eight neighbours. Each cell
before it loses 1. Counters stay within 0 to 15. Ours: the gain is rounded down, and a cell that was
never seen is told from an empty one.
"""

from exmor.mapping.beam import Beam
from exmor.mapping.grid import Cell, Grid, neighbours
from exmor.mapping.options import MapOptions

GAIN, LOSS, FULL = 3, 1, 15


class Himm:
    """Builds a map by counting the echoes in each cell."""

    def __init__(self, grid: Grid[int], options: MapOptions) -> None:
        self.grid, self._size, self._threshold = grid, options.cell, options.threshold

    def add(self, beam: Beam) -> None:
        grid, cells = self.grid, beam.axis(self._size)
        for cell in cells[:-1]:
            grid[cell] = max(0, grid.get(cell, 0) - LOSS)
        if beam.has_echo:
            growth = sum(grid.get(cell, 0) for cell in neighbours(cells[-1])) // 2
            grid[cells[-1]] = min(FULL, grid.get(cells[-1], 0) + GAIN + growth)

    def beliefs(self) -> dict[Cell, float]:
        threshold = self._threshold
        return {
            cell: count / FULL if count >= threshold else count / threshold - 1
            for cell, count in self.grid.items()
        }
