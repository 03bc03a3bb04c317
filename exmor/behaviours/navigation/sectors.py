"""The paper's array of sectors, and their marks.

The paper finds what cannot be reached by flooding the sectors outside or inside a loop. A thin wall
or a maze leaks there, as one sector lies on both its sides. So we ask of each sector's centre
whether it lies inside the loop itself.
"""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import product
from math import dist, floor

import shapely
from shapely.geometry.base import BaseGeometry

from exmor.geometry import Point
from exmor.immutable import Flat

Sector = tuple[int, int]

# As shares of a sector's side: how far in a visit must go, and how near the centre on open floor.
_EDGE, _CENTRE = 0.1, 0.2
_NEAREST_POSSIBLE = 11.0  # mm; level 4 stops within 10


class Sign(Enum):
    FREE = auto()
    OBSTACLE = auto()
    UNREACHABLE = auto()


class Sectors(Flat):
    """`unmarked` is empty, and `floor` None, until the outer wall is known."""

    def __init__(self, size: float) -> None:
        self.size = size
        self.signs: dict[Sector, Sign] = {}
        self.unmarked: set[Sector] = set()
        self.floor: BaseGeometry | None = None
        self._islands: list[BaseGeometry] = []

    def at(self, point: Point) -> Sector:
        return floor(point[0] / self.size), floor(point[1] / self.size)

    def centre(self, sector: Sector) -> Point:
        return (sector[0] + 0.5) * self.size, (sector[1] + 0.5) * self.size

    def mark(self, sector: Sector, sign: Sign) -> None:
        self.signs[sector] = sign
        self.unmarked.discard(sector)

    def give_up_around(self, sector: Sector) -> None:
        """What cannot be reached takes its unmarked neighbours along, or each would cost a lap."""
        for near in product(*(range(at - 1, at + 2) for at in sector)):
            if near in self.unmarked:
                self.mark((near[0], near[1]), Sign.UNREACHABLE)

    def pass_through(self, point: Point) -> None:
        """Only from near its centre do the sensors cover a whole sector."""
        sector = self.at(point)
        if sector not in self.signs and dist(point, self.centre(sector)) <= max(
            _NEAREST_POSSIBLE, _CENTRE * self.size
        ):
            self.mark(sector, Sign.FREE)

    def add_outer_wall(self, loop: list[Point]) -> None:
        """Steps 3 to 6. A second outer wall is the first, displaced by drift, and adds no floor."""
        if self.floor is None:
            self.floor = _enclosed(loop)
            left, bottom, right, top = (floor(edge / self.size) for edge in self.floor.bounds)
            array = {(x, y) for x in range(left, right + 1) for y in range(bottom, top + 1)}
            self.unmarked = array - self.signs.keys()
        self._take_in(loop)

    def add_obstacle(self, loop: list[Point]) -> None:
        """Steps 9 to 13."""
        self._islands.append(_enclosed(loop))
        self._take_in(loop)

    def in_sight(self, start: Point, sectors: list[Sector]) -> Iterator[Sector]:
        """Those that a straight line over known floor leads to."""
        lines = [[start, self.centre(sector)] for sector in sectors]
        are_seen = shapely.covers(self.floor, shapely.linestrings(lines)) if lines else ()
        return (sector for sector, is_seen in zip(sectors, are_seen, strict=True) if is_seen)

    def _take_in(self, loop: Iterable[Point]) -> None:
        for point in loop:
            centre = self.centre(sector := self.at(point))
            if (
                max(abs(point[0] - centre[0]), abs(point[1] - centre[1]))
                <= (0.5 - _EDGE) * self.size
            ):
                self.mark(sector, Sign.OBSTACLE)
        if self.floor is None:
            return
        self.floor, self._islands = self.floor.difference(shapely.union_all(self._islands)), []
        shapely.prepare(self.floor)
        for sector in [
            each
            for each in self.unmarked
            if not shapely.contains_xy(self.floor, *self.centre(each))
        ]:
            self.mark(sector, Sign.UNREACHABLE)


def _enclosed(loop: list[Point]) -> BaseGeometry:
    """Drift can make a loop cross itself."""
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shapely.Polygon(loop))))
    return shapely.union_all(
        [shapely.Polygon(part.exterior) for part in parts if isinstance(part, shapely.Polygon)]
    )
