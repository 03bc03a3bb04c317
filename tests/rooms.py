"""Generated rooms whose outer walls are slanted or curved."""

from dataclasses import replace
from math import cos, sin, tau
from random import Random

import shapely

from exmor.geometry import Pose
from exmor.sim.floor import area_of
from exmor.sim.generating import NARROWEST_GAP, random_room
from exmor.sim.world import Polygon


def odd_room(seed):
    """By turns: four slanted walls, five to seven, an oval, and a box with one round side."""
    random, room = Random(f"odd {seed}"), random_room(seed)
    _, _, width, height = room.bounds()

    def on_oval(angle, size=1.1):
        return width * (1 + size * cos(angle)) / 2, height * (1 + size * sin(angle)) / 2

    box, count = [(0, 0), (width, 0), (width, height), (0, height)], random.randint(5, 7)
    corners = [
        [(x + random.uniform(-150, 150), y + random.uniform(-150, 150)) for x, y in box],
        [on_oval(tau * (i + random.uniform(-0.25, 0.25)) / count, 1.2) for i in range(count)],
        [on_oval(tau * i / 96) for i in range(96)],
        [*box[:2], *(on_oval(tau * i / 96, 1) for i in range(49))],
    ][seed % 4]
    floor = shapely.Polygon(corners)
    inner = floor.buffer(-NARROWEST_GAP)
    obstacles = tuple(each for each in room.obstacles if inner.contains(area_of(each)))
    clear = floor.difference(shapely.union_all(list(map(area_of, obstacles)))).buffer(-70)
    start = room.start
    while not clear.contains(shapely.Point(start[:2])):
        start = Pose(random.uniform(0, width), random.uniform(0, height), start.heading)
    boundary = Polygon(tuple(corners))
    name = f"Odd room {seed}"
    return replace(room, name=name, boundary=boundary, obstacles=obstacles, start=start, goal=None)
