"""Rooms and mazes from a seed."""

from random import Random

import shapely
from shapely.geometry.base import BaseGeometry

from exmor.formats.maze import Cell, Maze
from exmor.geometry import Goal, Point, Pose
from exmor.sim.world import Circle, Obstacle, Polygon, World

SMALLEST_ROOM, LARGEST_ROOM = 800, 1500
MOST_OBSTACLES = 4
NARROWEST_GAP = 120

_ROOM_FOR_THE_ROBOT = 70  # mm between the walls and the start or the goal
_TRIES = 200
_EXTRA_OPENINGS = 0.08  # as a share of the cells


def random_room(seed: int) -> World:
    """A random room: a rectangle or an L, with up to four obstacles.

    They may be turned, round, thin or concave.
    """
    random = Random(f"room {seed}")
    width, height = (random.randrange(SMALLEST_ROOM, LARGEST_ROOM + 1, 10) for _ in range(2))
    corners: list[Point] = [(0, 0), (width, 0), (width, height), (0, height)]
    if random.random() < 0.5:
        x, y = (round(side * random.uniform(0.45, 0.7), -1) for side in (width, height))
        corners[2:3] = [(width, y), (x, y), (x, height)]
        if random.random() < 0.5:
            corners = [(width - x, y) for x, y in reversed(corners)]
    floor: BaseGeometry = shapely.Polygon(corners)
    obstacles: list[Obstacle] = []
    wanted = random.randint(1, MOST_OBSTACLES)
    for _ in range(_TRIES):
        centre = Pose(random.uniform(0, width), random.uniform(0, height), random.uniform(0, 360))
        obstacle = _obstacle(random, centre)
        area = _area(obstacle)
        if (
            len(obstacles) < wanted
            and floor.contains(area)
            and floor.boundary.distance(area) >= NARROWEST_GAP
        ):
            obstacles.append(obstacle)
            floor = floor.difference(area)
    clear_floor = floor.buffer(-_ROOM_FOR_THE_ROBOT)
    spots = [(random.randrange(width), random.randrange(height)) for _ in range(_TRIES)]
    start, *others = (spot for spot in spots if clear_floor.contains(shapely.Point(spot)))
    goal = max(others, key=lambda spot: shapely.Point(spot).distance(shapely.Point(start)))
    return World(
        name=f"Room {seed}",
        description=f"A generated room of {width} by {height} mm.",
        start=Pose(*start, random.randrange(-175, 181, 5)),
        goal=Goal(*goal),
        boundary=Polygon(tuple(corners)),
        obstacles=tuple(obstacles),
    )


def random_maze(seed: int, width: int, height: int) -> Maze:
    """A random maze in which every cell can be reached.

    A few extra openings make loops, and so walls that stand free.
    """
    random = Random(f"maze {seed}")
    southern = {(x, y) for x in range(width) for y in range(height + 1)}
    western = {(x, y) for x in range(width + 1) for y in range(height)}

    def beside(cell: Cell) -> list[Cell]:
        steps = [(cell[0] + dx, cell[1] + dy) for dx, dy in ((0, 1), (1, 0), (0, -1), (-1, 0))]
        return [(x, y) for x, y in steps if 0 <= x < width and 0 <= y < height]

    def join(one: Cell, other: Cell) -> None:
        (southern if one[0] == other[0] else western).discard(max(one, other))

    way, seen = [(0, 0)], {(0, 0)}
    while way:
        if new := [cell for cell in beside(way[-1]) if cell not in seen]:
            way.append(random.choice(new))
            seen.add(way[-1])
            join(way[-2], way[-1])
        else:
            way.pop()
    for _ in range(int(_EXTRA_OPENINGS * width * height)):
        cell = random.randrange(width), random.randrange(height)
        join(cell, random.choice(beside(cell)))
    return Maze(width, height, frozenset(southern), frozenset(western))


def _obstacle(random: Random, centre: Pose) -> Obstacle:
    """An obstacle of a random shape and size at `centre`. The figures are mm."""
    a, b = random.uniform(40, 130), random.uniform(30, 90)
    pocket, arm = NARROWEST_GAP / 2 + random.uniform(5, 30), random.uniform(20, 40)
    foot, stem = 2 * a + 60, 2 * b + 80  # of the L
    outer, tip = pocket + arm, a + 40  # of the U
    inside_of_u: list[Point] = [(pocket, tip), (pocket, 0), (-pocket, 0), (-pocket, tip)]
    outlines: list[list[Point]] = [
        [(a, b), (-a, b), (-a, -b), (a, -b)],  # a box
        [(a, 5), (-a, 5), (-a, -5), (a, -5)],  # a thin wall
        [(a, -b), (0, b + a / 2), (-a, -b)],  # a triangle
        [(0, 0), (foot, 0), (foot, arm), (arm, arm), (arm, stem), (0, stem)],  # an L
        [(-outer, -arm), (outer, -arm), (outer, tip), *inside_of_u, (-outer, tip)],  # a U
    ]
    if random.random() < 0.2:
        return Circle(round(centre.x), round(centre.y), round(b))
    corners = (centre.to_world(*corner) for corner in random.choice(outlines))
    return Polygon(tuple((round(x, 1), round(y, 1)) for x, y in corners))


def _area(obstacle: Obstacle) -> shapely.Polygon:
    if isinstance(obstacle, Circle):
        return shapely.Point(obstacle.x, obstacle.y).buffer(obstacle.radius + 1)
    return shapely.Polygon(obstacle.corners)
