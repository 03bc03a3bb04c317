"""Elfes 1987: two layers of evidence, "empty" and "occupied", over the whole cone.

With range R, range error e, least range Rmin and beam width w, a cell at distance d, angle t gets

    across = 1 - (2t/w)^2
    empty = across * (1 - ((d - Rmin)/(R - e - Rmin))^2)     from Rmin to R - e
    occupied = across * (1 - ((d - R)/e)^2)                  within e of R

Occupied evidence is weakened where a cell is thought empty, and shared out so that it sums to 1.
Ours: an infrared cone can be narrower than a cell, and then the cell on its axis is the whole arc.
"""

from exmor.mapping.beam import Beam
from exmor.mapping.grid import Cell, Grid
from exmor.mapping.options import MapOptions

RANGE_ERROR = 5.0  # mm
LEAST_RANGE = 5.0  # mm

Evidence = tuple[float, float]  # empty, occupied
_NONE = 0.0, 0.0


class Elfes:
    """Builds a map by adding up evidence that each cell is empty, and that it is occupied."""

    def __init__(self, grid: Grid[Evidence], options: MapOptions) -> None:
        self.grid, self._size = grid, options.cell

    def add(self, beam: Beam) -> None:
        grid, arc = self.grid, {}
        clear_for = beam.distance - RANGE_ERROR - LEAST_RANGE
        for cell, distance, off_axis in beam.cone(self._size, beam.distance + RANGE_ERROR):
            across = 1 - (2 * off_axis / beam.width) ** 2 if beam.width else 1.0
            if distance > beam.distance - RANGE_ERROR:
                arc[cell] = across * (1 - ((distance - beam.distance) / RANGE_ERROR) ** 2)
            elif distance >= LEAST_RANGE and clear_for > 0:
                empty, occupied = grid.get(cell, _NONE)
                chance = across * (1 - ((distance - LEAST_RANGE) / clear_for) ** 2)
                grid[cell] = empty + chance - empty * chance, occupied
        if beam.has_echo:
            self.add_arc(arc or {beam.cell_at(beam.distance, self._size): 1.0})

    def add_arc(self, arc: dict[Cell, float]) -> None:
        """Share one echo among the cells that may have caused it, each given with its chance."""
        grid = self.grid
        weakened = {cell: chance * (1 - grid.get(cell, _NONE)[0]) for cell, chance in arc.items()}
        if total := sum(weakened.values()):
            for cell, chance in weakened.items():
                empty, occupied = grid.get(cell, _NONE)
                grid[cell] = empty, occupied + (1 - occupied) * chance / total

    def beliefs(self) -> dict[Cell, float]:
        return {
            cell: occupied if occupied >= empty else -empty
            for cell, (empty, occupied) in self.grid.items()
        }
