"""After Beckerman and Oblow 1990: four labels, and no numbers.

A reading labels the inside of its cone empty and its arc occupied. Where the two meet, there is a
conflict, which is taken as a sign that a wide beam has smeared an edge. We could not check this
against their paper, and their way of resolving conflicts is not known to us. Ours is this:

a. A conflict is empty if every arc through it has another occupied cell to explain its echo.
b. In an arc with no occupied cell left, the conflict with most occupied neighbours is occupied.
c. The rest stay conflicts.
"""

from enum import Enum

from exmor.mapping.beam import Beam
from exmor.mapping.grid import Cell, Grid, neighbours
from exmor.mapping.options import MapOptions


class Label(Enum):
    """What is known about a cell. The values are the beliefs that are shown."""

    UNKNOWN = None
    EMPTY = -1.0
    OCCUPIED = 1.0
    CONFLICT = 0.0


class Beckerman:
    """Builds a map by labelling cells, and resolves conflicts when asked for its beliefs."""

    def __init__(self, grid: Grid[Label], options: MapOptions) -> None:
        self.grid, self._size = grid, options.cell
        self._arcs: dict[tuple[Cell, ...], None] = {}  # in order, each from its axis outwards

    def add(self, beam: Beam) -> None:
        half, arc = self._size / 2, []
        for cell, distance, off_axis in beam.cone(self._size, beam.distance + half):
            if distance > beam.distance - half:
                arc.append((off_axis, cell))
            else:
                self._label(cell, Label.EMPTY)
        if beam.has_echo:
            cells = [cell for _, cell in sorted(arc)] or [beam.cell_at(beam.distance, self._size)]
            self._arcs[tuple(cells)] = None
            for cell in cells:
                self._label(cell, Label.OCCUPIED)

    def beliefs(self) -> dict[Cell, float]:
        labels = dict(self.grid.items())
        occupied = {cell for cell, label in labels.items() if label is Label.OCCUPIED}
        unexplained = [arc for arc in self._arcs if occupied.isdisjoint(arc)]
        needed = {cell for arc in unexplained for cell in arc}
        for cell, label in labels.items():
            if label is Label.CONFLICT and cell not in needed:
                labels[cell] = Label.EMPTY
        for arc in unexplained:
            cells = [cell for cell in arc if cell in labels]
            if cells and occupied.isdisjoint(cells):
                best = max(cells, key=lambda cell: len(occupied.intersection(neighbours(cell))))
                occupied.add(best)
                labels[best] = Label.OCCUPIED
        return {cell: label.value for cell, label in labels.items() if label.value is not None}

    def _label(self, cell: Cell, label: Label) -> None:
        old = self.grid.get(cell, Label.UNKNOWN)
        if old is not label:
            self.grid[cell] = label if old is Label.UNKNOWN else Label.CONFLICT
