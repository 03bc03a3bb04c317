"""Level 3: builds a map from the same inputs that a controller sees."""

from array import array
from dataclasses import dataclass
from math import dist, floor, radians
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from exmor.control import InputValues
from exmor.formats.rosmap import FREE, MOST_PIXELS, OCCUPIED, UNKNOWN, OccupancyMap
from exmor.geometry import Point, Pose, wrap
from exmor.mapping.beam import Beam
from exmor.mapping.beckerman import Beckerman
from exmor.mapping.elfes import Elfes
from exmor.mapping.grid import Cell, FixedGrid, Grid
from exmor.mapping.himm import Himm
from exmor.mapping.options import FIXED_CELLS, MapOptions, Method, Storage
from exmor.robot.profile import Profile
from exmor.text.diagnostics import ExmorError, error

# The same reading again is no new evidence, so the robot must have moved or turned this much.
_LEAST_MOVE, _LEAST_TURN = 3.0, 4.0  # mm, degrees
_METHODS = {Method.ELFES: Elfes, Method.BECKERMAN: Beckerman, Method.HIMM: Himm}


class MapBuilder(Protocol):
    """A mapping method at work: it takes in beams, and says what it believes."""

    def add(self, beam: Beam) -> None:
        """Update the map with one reading."""

    def beliefs(self) -> dict[Cell, float]:
        """A belief for each seen cell, from -1 for empty to 1 for occupied; 0 is undecided."""


@dataclass(frozen=True)
class Raster:
    """A map as an array.

    `beliefs[row, column]` is NaN where unseen. `corner` is the bottom left one. It and `cell`, the
    width of a cell, are in mm.
    """

    beliefs: NDArray[np.float32]
    corner: Point
    cell: float

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top, in mm."""
        (x, y), (rows, columns) = self.corner, self.beliefs.shape
        return x, y, x + columns * self.cell, y + rows * self.cell

    @property
    def occupied(self) -> NDArray[np.float64]:
        """The centres of the occupied cells."""
        return (np.argwhere(self.beliefs > 0)[:, ::-1] + 0.5) * self.cell + self.corner

    def as_occupancy(self) -> OccupancyMap:
        cells = np.select([self.beliefs > 0, self.beliefs < 0], [OCCUPIED, FREE], UNKNOWN)
        return OccupancyMap(cells.astype(np.int8), self.cell, Pose(*self.corner, 0))


class Mapper:
    """Builds a map of a run, by the method that the options name. `start` is in mm.

    It keeps the readings and draws them late, so that it can draw them anew along a corrected path.
    """

    def __init__(self, profile: Profile, options: MapOptions, start: Point) -> None:
        self.options = options
        self._middle = floor(start[0] / options.cell), floor(start[1] / options.cell)
        chosen = range(len(profile.sensors)) if options.sensors is None else options.sensors
        self._sensors = [profile.sensors[index] for index in chosen]
        self._names = ["t", "x", "y", "theta", *(sensor.name for sensor in self._sensors)]
        self._rows = array("d")  # of those inputs, one after the other
        self._last: Pose | None = None
        self._wipe()

    def observe(self, inputs: InputValues) -> None:
        """Keep this tick's readings, unless the robot has hardly moved since the last ones."""
        pose = Pose(inputs["x"], inputs["y"], inputs["theta"])
        if not (self._last and _is_near(pose, self._last)):
            self._last = pose
            self._rows.extend([inputs.get("t", 0), *map(inputs.__getitem__, self._names[1:])])

    def follow(self, path: NDArray[np.float64], least_shift: float = 0) -> None:
        """Move the readings onto a path, whose rows are time, x, y and heading in radians.

        Up to `least_shift` mm, it is not worth a new drawing.
        """
        rows = np.array(self._rows).reshape(-1, len(self._names))
        times = rows[:, 0]
        is_on_it = (path[0, 0] <= times) & (times <= path[-1, 0])
        x, y, angle = (np.interp(times[is_on_it], path[:, 0], each) for each in path[:, 1:].T)
        poses = np.column_stack([x, y, np.degrees(angle)])
        if np.abs(poses - rows[is_on_it, 1:4])[:, :2].max(initial=0) > least_shift:
            rows[is_on_it, 1:4] = poses
            self._rows = array("d", rows.tobytes())
            if self._drawn:
                self._wipe()

    def draw_next(self) -> bool:
        """Draw the next tick's readings, and tell whether there were any."""
        row = self._rows[self._drawn : self._drawn + len(self._names)]
        if not row:
            return False
        self._drawn += len(row)
        pose = Pose(*row[1:4])
        for sensor, reading in zip(self._sensors, row[4:], strict=True):
            (x, y), trusted = pose.to_world(sensor.x, sensor.y), sensor.trusted_reach
            angle, width = radians(pose.heading + sensor.facing), radians(sensor.beam_width)
            self._builder.add(Beam(x, y, angle, width, min(reading, trusted), reading < trusted))
        return True

    def raster(self) -> Raster:
        """The map so far, just large enough for all that was seen."""
        while self.draw_next():
            pass
        beliefs = self._builder.beliefs() or {self._middle: float("nan")}
        cells = np.array(list(beliefs))
        low, size = cells.min(axis=0), self.options.cell
        columns, rows = (cells.max(axis=0) - low + 1).tolist()
        if columns * rows > MOST_PIXELS:
            message = f"The map has grown past the limit of {MOST_PIXELS:,} cells."
            raise ExmorError(
                error(message, "Use larger cells, a fixed grid, or a world with walls.")
            )
        values = np.full((rows, columns), np.nan, np.float32)
        values[cells[:, 1] - low[1], cells[:, 0] - low[0]] = list(beliefs.values())
        return Raster(values, (float(low[0] * size), float(low[1] * size)), size)

    def _wipe(self) -> None:
        options, self._drawn = self.options, 0
        if isinstance(options.method, Method):
            is_fixed = options.storage is Storage.FIXED
            grid: Grid[Any] = FixedGrid(self._middle, FIXED_CELLS) if is_fixed else {}
            self._builder: MapBuilder = _METHODS[options.method](grid, options)
        else:
            self._builder = options.method.build(options.cell)


def _is_near(a: Pose, b: Pose) -> bool:
    return dist(a[:2], b[:2]) < _LEAST_MOVE and abs(wrap(a.heading - b.heading)) < _LEAST_TURN
