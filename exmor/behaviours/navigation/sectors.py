"""The paper's array of sectors, and their marks.

The paper finds what cannot be reached by flooding the sectors outside or inside a loop. A thin wall
or a maze leaks there, as one sector lies on both its sides. So we ask of each sector's centre
whether it lies inside the loop itself.
"""

from collections.abc import Iterable
from enum import Enum, auto
from itertools import compress, product
from math import dist, floor

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from exmor.geometry import Point
from exmor.immutable import Flat
from exmor.localising.kalman import Numbers

Sector = tuple[int, int]

# As shares of a sector's side: how far in a visit must go, and how near the centre on open floor.
_EDGE, _CENTRE = 0.1, 0.2
_STILL_VISITED = 0.35  # from the centre, once the path has been corrected
_NEAREST_POSSIBLE = 11.0  # mm; level 4 stops within 10


class SectorState(Enum):
    """What a sector is marked as."""

    FREE = auto()
    OBSTACLE = auto()
    UNREACHABLE = auto()


class Sectors(Flat):
    """A grid of squares of `size` mm over the floor, and what each is marked as.

    `unmarked` is empty, and `floor` None, until the outer wall is known.
    """

    def __init__(self, size: float) -> None:
        self.size = size
        self.states: dict[Sector, SectorState] = {}
        self.unmarked: set[Sector] = set()
        self.given_up: dict[Sector, SectorState] = {}
        self.floor: BaseGeometry | None = None
        self._islands: list[BaseGeometry] = []

    def at(self, point: Point) -> Sector:
        return floor(point[0] / self.size), floor(point[1] / self.size)

    def centre(self, sector: Sector) -> Point:
        return (sector[0] + 0.5) * self.size, (sector[1] + 0.5) * self.size

    def mark(self, sector: Sector, state: SectorState) -> None:
        self.states[sector] = state
        self.unmarked.discard(sector)

    def give_up(self, sector: Sector, state: SectorState) -> None:
        """Mark a sector that could not be got to. The mark stays when the path is corrected."""
        self.given_up[sector] = state
        self.mark(sector, state)

    def give_up_around(self, sector: Sector) -> None:
        """Mark a sector and its unmarked neighbours as unreachable, or each would cost a lap."""
        for near in product(*(range(at - 1, at + 2) for at in sector)):
            if near in self.unmarked:
                self.give_up((near[0], near[1]), SectorState.UNREACHABLE)

    def pass_through(self, point: Point) -> None:
        """Mark the sector at `point` as free, if the point is near its centre.

        Only from there do the sensors cover a whole sector.
        """
        sector = self.at(point)
        near_enough = max(_NEAREST_POSSIBLE, _CENTRE * self.size)
        if sector not in self.states and dist(point, self.centre(sector)) <= near_enough:
            self.mark(sector, SectorState.FREE)

    def confirmed_by(self, path: Numbers) -> "Sectors":
        """A grid with no walls yet. Of the free marks, it has those that this path bears out."""
        cells = path / self.size
        is_well_inside = (np.abs(cells % 1 - 0.5) < _STILL_VISITED).all(axis=1)
        visited = set(map(tuple, np.floor(cells[is_well_inside]).astype(int).tolist()))
        fresh = Sectors(self.size)
        fresh.given_up = dict(self.given_up)
        free = [sector for sector, state in self.states.items() if state is SectorState.FREE]
        fresh.states = {each: SectorState.FREE for each in free if each in visited} | self.given_up
        return fresh

    def add_outer_wall(self, loop: list[Point]) -> None:
        """Take the floor from a loop along the outer wall, and mark its sectors (steps 3 to 6).

        A second outer wall is the first, displaced by drift, and adds no floor.
        """
        if self.floor is None:
            self.floor = _enclosed(loop)
            left, bottom, right, top = (floor(edge / self.size) for edge in self.floor.bounds)
            grid = set(product(range(left, right + 1), range(bottom, top + 1)))
            self.unmarked = grid - self.states.keys()
        self._mark_loop(loop)

    def add_obstacle(self, loop: list[Point]) -> None:
        """Cut a loop round an obstacle out of the floor, and mark its sectors (steps 9 to 13)."""
        self._islands.append(_enclosed(loop))
        self._mark_loop(loop)

    def in_sight(self, start: Point, sectors: list[Sector]) -> list[Sector]:
        """Those of `sectors` that a straight line from `start` over known floor leads to."""
        lines = [[start, self.centre(sector)] for sector in sectors]
        are_seen = shapely.covers(self.floor, shapely.linestrings(lines)) if lines else ()
        return list(compress(sectors, are_seen))

    def _mark_loop(self, loop: Iterable[Point]) -> None:
        for point in loop:
            x, y = self.centre(sector := self.at(point))
            if max(abs(point[0] - x), abs(point[1] - y)) <= (0.5 - _EDGE) * self.size:
                self.mark(sector, SectorState.OBSTACLE)
        if self.floor is None:
            return
        self.floor, self._islands = self.floor.difference(shapely.union_all(self._islands)), []
        shapely.prepare(self.floor)
        for sector in list(self.unmarked):
            if not shapely.contains_xy(self.floor, *self.centre(sector)):
                self.mark(sector, SectorState.UNREACHABLE)


def _enclosed(loop: list[Point]) -> BaseGeometry:
    """The area inside a loop, even if drift has made it cross itself."""
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shapely.Polygon(loop))))
    return shapely.union_all(
        [shapely.Polygon(part.exterior) for part in parts if isinstance(part, shapely.Polygon)]
    )
