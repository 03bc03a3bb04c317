"""Draws a field by chance: its boxes, its balls and the start."""

from random import Random
from typing import NamedTuple

import shapely
from shapely import affinity

from exmor.api import Point, Pose
from exmor.labs.balls.known import HALF_SIDE, HUES, RADIUS, TARGET, TARGET_RADIUS

BOX_SIDES = 150.0, 350.0
PASSAGE = 400.0  # the least between a box and a wall or another box
ROOM = 200.0  # the least from a box or a wall to the middle of a ball or of the robot
_FROM_TARGET = 3 * TARGET_RADIUS
_TRIES_FOR_A_BOX = 50


class Ball(NamedTuple):
    """A ball's place in the field, and its colour."""

    at: Point
    colour: str


class Layout(NamedTuple):
    """Where the boxes, the balls and the robot are when a trial begins."""

    boxes: tuple[tuple[Point, ...], ...]  # the corners of each, anticlockwise
    balls: tuple[Ball, ...]
    start: Pose


def draw_layout(box_count: int, ball_count: int, random: Random) -> Layout:
    """A random layout, with room for the robot between all things."""
    while len(boxes := _boxes(box_count, random)) < box_count:
        pass
    taken = [shapely.Point(TARGET).buffer(_FROM_TARGET - ROOM), *boxes]
    balls = []
    for _ in range(ball_count):
        balls.append(Ball(_free_spot(taken, random), random.choice(list(HUES))))
        taken.append(shapely.Point(balls[-1].at).buffer(1))
    start = Pose(*_free_spot(taken[1:], random), random.uniform(-180, 180))
    corners = tuple(tuple((x, y) for x, y in box.exterior.coords[:-1]) for box in boxes)
    return Layout(corners, tuple(balls), start)


def _boxes(count: int, random: Random) -> list[shapely.Polygon]:
    """Up to `count` random boxes: fewer, if the first ones leave no room."""
    boxes: list[shapely.Polygon] = []
    limit = HALF_SIDE - PASSAGE
    for _ in range(count * _TRIES_FOR_A_BOX):
        box = shapely.box(0, 0, random.uniform(*BOX_SIDES), random.uniform(*BOX_SIDES))
        box = affinity.rotate(box, random.uniform(0, 360), origin=(0, 0))
        box = affinity.translate(box, *_anywhere(limit, random))
        if (
            max(map(abs, box.bounds)) <= limit
            and box.distance(shapely.Point(TARGET)) >= TARGET_RADIUS + RADIUS
            and all(box.distance(other) >= PASSAGE for other in boxes)
        ):
            boxes.append(box)
            if len(boxes) == count:
                break
    return boxes


def _free_spot(taken: list[shapely.Polygon], random: Random) -> Point:
    while True:
        spot = _anywhere(HALF_SIDE - ROOM, random)
        if all(each.distance(shapely.Point(spot)) >= ROOM for each in taken):
            return spot


def _anywhere(limit: float, random: Random) -> Point:
    return random.uniform(-limit, limit), random.uniform(-limit, limit)
