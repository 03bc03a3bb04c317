"""Judges an exploration and a map by where the robot really was, and by what is really there."""

from dataclasses import dataclass
from math import floor

import numpy as np
import shapely
from numpy.typing import NDArray

from exmor.geometry import Point
from exmor.mapping.mapper import Raster
from exmor.robot.profile import Profile
from exmor.sim.floor import area_of, free_floor, reachable_floor
from exmor.sim.world import World

SPARE = 15.0  # mm beside the body, for a place to count as reachable
FOUND_SHARE = 0.8
_CELLS_OF_TOLERANCE = 2
_SPACING = 5.0  # mm between the points at which walls are judged
_TOUCHING = 0.5  # mm
_SHORT_OF_THE_WALL = 0.03  # the share by which a line of sight stops short, so as not to touch it

Points = NDArray[np.float64]
Square = tuple[int, int]


@dataclass(frozen=True)
class Survey:
    """How much of a world the robot has visited and sensed."""

    sectors_reachable: int
    sectors_visited: int
    obstacles: int
    obstacles_found: int
    wall_sensed: float | None  # as a share of the wall that can be reached


@dataclass(frozen=True)
class MapScore:
    """How well a map matches the true walls.

    A share is None where there is nothing to take it of.
    """

    occupied_cells: int
    on_a_wall: float | None  # the share of those within two cells of a true wall
    wall_mapped: float | None  # the share of the sensed wall that has one so near


class GroundTruth:
    """A world's walls as points, and which of them the robot has had in range on its true path."""

    def __init__(self, world: World, profile: Profile, path: list[Point]) -> None:
        self._world = world
        self._path: list[Point] = []
        self._places: set[Square] = set()  # only the first point in each is looked from
        self._reach = profile.sensing_radius
        areas = [area_of(shape) for shape in world.shapes]
        self.outlines = shapely.union_all([area.boundary for area in areas])
        free = free_floor(world, 3 * self._reach)
        self.reachable = reachable_floor(world, profile.radius + SPARE, 3 * self._reach)
        shapely.prepare([self.outlines, free, self.reachable])
        rings = [shapely.get_coordinates(area.boundary.segmentize(_SPACING))[1:] for area in areas]
        points = np.concatenate([np.empty((0, 2)), *rings])
        owners = np.repeat(np.arange(len(rings)), list(map(len, rings)))
        # Not what lies inside another wall, or out of the robot's reach.
        spots, near = shapely.points(points), 1.5 * (profile.radius + SPARE)
        is_exposed = shapely.dwithin(free, spots, _TOUCHING)
        is_exposed &= shapely.dwithin(self.reachable, spots, near)
        self.walls: Points = points[is_exposed]
        self._owners = owners[is_exposed]
        self._is_sensed = np.zeros(len(self.walls), bool)
        self.extend(path)

    @property
    def wall_sensed(self) -> float | None:
        """The share of the wall that was in sensor range of the path, and not hidden."""
        return _share(self._is_sensed)

    def extend(self, path: list[Point]) -> None:
        """Add to the path."""
        self._path += path
        new = []
        for point in path:
            if (place := sector_at(point, _SPACING)) not in self._places:
                self._places.add(place)
                new.append(point)
        if new:
            unseen = ~self._is_sensed
            self._is_sensed[unseen] = self._seen_from(np.array(new), self.walls[unseen])

    def _seen_from(self, places: Points, spots: Points) -> NDArray[np.bool_]:
        from scipy.spatial import KDTree

        in_range = KDTree(places).query_ball_point(spots, self._reach)

        def is_seen(spot: Points, near: list[int]) -> bool:
            if not near:
                return False
            sights = ([eye, spot + (eye - spot) * _SHORT_OF_THE_WALL] for eye in places[near])
            return not all(self.outlines.intersects(shapely.LineString(each)) for each in sights)

        return np.fromiter(map(is_seen, spots, in_range), bool)

    def score(self, raster: Raster) -> MapScore:
        """Compare a map's occupied cells with the true walls."""
        from scipy.spatial import KDTree

        cells, near = raster.occupied, _CELLS_OF_TOLERANCE * raster.cell
        is_on_a_wall = np.asarray(shapely.dwithin(self.outlines, shapely.points(cells), near))
        is_mapped = KDTree(cells).query(self.walls[self._is_sensed])[0] <= near
        return MapScore(len(cells), _share(is_on_a_wall), _share(is_mapped))

    def survey(self, sector: float) -> Survey:
        """Count what was visited and sensed, with sectors of `sector` mm a side."""
        islands = sorted(set(self._owners.tolist()) - ({0} if self._world.boundary else set()))
        found = sum(self._is_sensed[self._owners == each].mean() >= FOUND_SHARE for each in islands)
        reachable = self.reachable_sectors(sector)
        visited = reachable & {sector_at(point, sector) for point in self._path}
        return Survey(len(reachable), len(visited), len(islands), int(found), self.wall_sensed)

    def reachable_sectors(self, sector: float) -> set[Square]:
        """Those whose centre the robot can get to, with room to spare."""
        left, bottom, right, top = (floor(edge / sector) for edge in self.reachable.bounds)
        array = np.mgrid[left : right + 1, bottom : top + 1].reshape(2, -1).T
        reachable = array[shapely.contains_xy(self.reachable, *((array + 0.5) * sector).T)].tolist()
        return {(column, row) for column, row in reachable}


def sector_at(point: Point, side: float) -> Square:
    return floor(point[0] / side), floor(point[1] / side)


def _share(flags: NDArray[np.bool_]) -> float | None:
    return round(float(flags.mean()), 4) if len(flags) else None
