"""The movements between home and the rooms, from the nominal plan."""

from itertools import pairwise
from math import dist

from exmor.api import Point, Pose
from exmor.labs.fire.follower import Follow, Turn
from exmor.labs.fire.plan import HALL, WALL, Plan, Room
from exmor.labs.fire.steering import bearing

PLAN = Plan()
ROOMS = PLAN.rooms()

_ENTRANCE_DEPTH = 190.0
_BOTH_SIDES = (1, -1)

Movements = list[Turn | Follow]


def doorstep(room: Room) -> Point:
    """The point in the middle of the hall before a room's door."""
    x, y = room.door.to_world(-WALL - HALL / 2, 0)
    return round(x), round(y)


def entrance(room: Room) -> Point:
    """The point just inside a room's door, in the zone that is always free."""
    return room.door.to_world(_ENTRANCE_DEPTH, 0)


def through_halls(start: Point, end: Point) -> Movements:
    """The movements between two points in the halls, by way of the crossing if need be."""
    is_straight = start[0] == end[0] or start[1] == end[1]
    stops = [start, end] if is_straight else [start, PLAN.crossing.middle, end]
    legs = (_leg(one, other, _BOTH_SIDES) for one, other in pairwise(stops) if one != other)
    return [movement for leg in legs for movement in leg]


def into(room: Room) -> Movements:
    """The movements from a room's doorstep to its entrance.

    They trust one side wall only, as furniture could pass for the wall ahead, or for one on the
    open side.
    """
    heading = room.door.heading
    return [Turn(heading), Follow(Pose(*entrance(room), heading), (room.wall_side,), None)]


def out_of(room: Room) -> Movements:
    """The movements from a room's entrance to its doorstep."""
    return _leg(entrance(room), doorstep(room), (-room.wall_side,))


def _leg(start: Point, end: Point, sides: tuple[int, ...]) -> Movements:
    goal = Pose(*end, round(bearing(Pose(*start, 0), end)))
    return [Turn(goal.heading), Follow(goal, sides, _wall_ahead(goal))]


def _wall_ahead(pose: Pose) -> float:
    walls, place = PLAN.walls(), pose[:2]
    while PLAN.outline.holds(place) and not any(wall.holds(place) for wall in walls):
        place = Pose(*place, pose.heading).to_world(WALL / 4, 0)
    return dist(place, pose[:2])
