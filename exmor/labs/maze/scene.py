"""The truth of one maze: its walls, its door, and the judge."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from math import hypot, inf
from random import Random
from typing import cast

import shapely

from exmor.api import Command, Line, Point, Polygon, Pose, Scene, Shape, World
from exmor.labs.kit import Standstill
from exmor.labs.maze import pico
from exmor.labs.maze.layout import Layout, borders

_START_SCATTER = 100.0
_QUICKEST_DOOR = 2.0
_AT_REST = 1.0  # mm/s and deg/s
_SAME_SPOT = 100.0  # mm
_SMOOTHING = 5.0  # fewer edges make a scan cheaper
_SHUT, _OPENING, _OPEN = "#cc79a7", "#e69f00", "#009e7360"


class MazeScene(Scene):
    """One maze with its door and its judge. Posts stand up to `crookedness` mm off the grid."""

    def __init__(self, layout: Layout, crookedness: float, random: Random) -> None:
        posts = {
            post: _scattered(post, crookedness, random)
            for post in product(range(layout.columns + 1), range(layout.rows + 1))
        }
        sides = {
            passage: (posts[one], posts[other])
            for (one, other), passage in borders(layout.columns, layout.rows)
        }
        slabs = [_slab(*ends) for passage, ends in sides.items() if passage not in layout.passages]
        walls = shapely.get_parts(shapely.union_all(slabs).simplify(_SMOOTHING))
        column, row = layout.start
        place = _scattered((column + 0.5, row + 0.5), _START_SCATTER, random)
        start = Pose(*place, random.uniform(-180, 180))
        self.door = sides[layout.door]
        shapes = tuple(_polygon(each) for each in [*walls, _slab(*self.door)])
        super().__init__(World("Maze", start, obstacles=shapes), random)
        self.layout, self.is_door_open = layout, False
        self._door_delay, self._opens_at = random.uniform(_QUICKEST_DOOR, pico.DOOR_SECONDS), inf
        self._standstill = Standstill(_SAME_SPOT, place)
        self._rings, self._was_ringing, self._longest_standstill = 0, False, 0.0

    def update(self, command: Command) -> None:
        self._work_the_door(is_ringing=command["bell"] >= 0.5)
        standstill = round(self._standstill.update(self.pose[:2], self.time), 3)
        self._longest_standstill = max(self._longest_standstill, standstill)
        self.figures.update(
            way=self.path_length,
            rings=self._rings,
            opened=int(self.is_door_open),
            standstill=self._longest_standstill,
        )
        if self.collisions:
            self.fail("touched a wall")
        elif standstill >= pico.STANDSTILL_SECONDS:
            self.fail(f"stood still for {pico.STANDSTILL_SECONDS:g} s")
        elif self._is_outside():
            self.succeed()

    def draw(self) -> Iterable[Shape]:
        colour = _SHUT if self._opens_at == inf else _OPENING
        corners = _polygon(_slab(*self.door).buffer(pico.WALL / 2, 1)).corners
        yield Line([*corners, corners[0]], _OPEN if self.is_door_open else colour)

    def _work_the_door(self, *, is_ringing: bool) -> None:
        if is_ringing and not self._was_ringing:
            self._rings += 1
        self._was_ringing = is_ringing
        if is_ringing and self._opens_at == inf and self._is_heard():
            self._opens_at = self.time + self._door_delay
        if self.time >= self._opens_at and not self.is_door_open:
            self.world = replace(self.world, obstacles=self.world.obstacles[:-1])
            self.is_door_open = True

    def _is_heard(self) -> bool:
        """Whether the bell is heard: the robot stands still, and all of it is in range."""
        ahead, left, turn = self.velocity
        if max(hypot(ahead, left), abs(turn)) > _AT_REST:
            return False
        gap = shapely.LineString(self.door).distance(shapely.Point(self.pose[:2]))
        return bool(gap + pico.RADIUS <= pico.BELL_RANGE)

    def _is_outside(self) -> bool:
        x, y, _ = self.pose
        right, top = self.layout.columns * pico.PITCH, self.layout.rows * pico.PITCH
        return max(-x, -y, x - right, y - top) > pico.RADIUS + pico.WALL


def _scattered(in_cells: Point, most: float, random: Random) -> Point:
    x, y = (each * pico.PITCH + random.uniform(-most, most) for each in in_cells)
    return x, y


def _slab(one: Point, other: Point) -> shapely.Polygon:
    half = pico.WALL / 2
    posts = [shapely.box(x - half, y - half, x + half, y + half) for x, y in (one, other)]
    return cast(shapely.Polygon, shapely.MultiPolygon(posts).convex_hull)


def _polygon(shape: shapely.Polygon) -> Polygon:
    return Polygon(tuple((x, y) for x, y in shape.exterior.coords[:-1]))
