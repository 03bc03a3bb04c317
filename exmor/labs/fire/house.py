"""Drawing one house by chance: its true walls, the candle, the furniture and the ramps."""

from random import Random
from typing import NamedTuple

import shapely

from exmor.api import Circle, World
from exmor.labs.fire.plan import Box, Plan, Room
from exmor.labs.fire.zephyr import JET_REACH

TOLERANCE = 25.0
CANDLE_RADIUS, FURNITURE_RADIUS = 38.0, 57.5

_LARGEST_ROBOT_RADIUS = 155.0
_RAMPS, _RAMP_LENGTH, _CLEAR_OF_HOME = 2, 300.0, 200.0
_LEAST_TWIST, _MOST_TWIST = 15.0, 35.0


class Ramp(NamedTuple):
    """A patch of a hall's floor that turns the robot without the odometry noticing."""

    floor: Box
    twist: float  # degrees a metre, as one wheel climbs more than the other


class House(NamedTuple):
    """The true house of one trial. `room` is the number of the room with the candle."""

    plan: Plan
    room: int
    candle: Circle
    furniture: tuple[Circle, ...]
    ramps: tuple[Ramp, ...]

    def world(self) -> World:
        walls = (wall.polygon for wall in self.plan.walls())
        return World(
            f"Candle in room {self.room}",
            self.plan.home,
            boundary=self.plan.outline.polygon,
            obstacles=(*walls, *self.furniture, self.candle),
        )


def draw_house(random: Random, *, furniture: bool, ramps: bool) -> House:
    """A random house.

    Furniture and ramps are always drawn, and then left out if not wanted, so that the options
    change nothing else in a house.
    """
    # Each line is off by half the tolerance, so no distance between two is off by more than it.
    plan = Plan(*(line + random.uniform(-TOLERANCE, TOLERANCE) / 2 for line in Plan()))
    rooms = plan.rooms()
    number = random.choice(list(rooms))
    candle = _somewhere(rooms[number], CANDLE_RADIUS, random)
    pieces = {key: _somewhere(room, FURNITURE_RADIUS, random) for key, room in rooms.items()}
    while not _can_be_put_out(rooms[number], candle, pieces[number]):
        pieces[number] = _somewhere(rooms[number], FURNITURE_RADIUS, random)
    slopes = _ramps(plan, random)
    return House(
        plan, number, candle, tuple(pieces.values()) if furniture else (), slopes if ramps else ()
    )


def _somewhere(room: Room, radius: float, random: Random) -> Circle:
    """A circle at a random place in the room, clear of the zone behind the door."""
    floor, free_zone = room.floor, room.free_zone.polygon
    while True:
        x = random.uniform(floor.west + radius, floor.east - radius)
        y = random.uniform(floor.south + radius, floor.north - radius)
        if free_zone.depth((x, y)) < -radius:
            return Circle(x, y, radius)


def _can_be_put_out(room: Room, candle: Circle, piece: Circle) -> bool:
    """Whether the contest's largest robot gets from the door to a clear shot at the candle."""
    flame, cylinder = shapely.Point(candle.x, candle.y), shapely.Point(piece.x, piece.y)
    if flame.distance(cylinder) < candle.radius + piece.radius:
        return False
    half = _LARGEST_ROBOT_RADIUS
    blocked = flame.buffer(candle.radius + half) | cylinder.buffer(piece.radius + half)
    free = shapely.box(*room.floor).buffer(-half) - blocked
    entrance = shapely.Point(room.door.to_world(half + 1, 0))
    return any(
        shapely.LineString([place, (candle.x, candle.y)]).distance(cylinder) > piece.radius
        for part in shapely.get_parts(free)
        if part.contains(entrance)
        for place in shapely.get_coordinates(part & flame.buffer(JET_REACH))
    )


def _ramps(plan: Plan, random: Random) -> tuple[Ramp, ...]:
    """Random ramps anywhere in the two halls that cross, in bends and before doors too."""
    ramps: list[Ramp] = []
    while len(ramps) < _RAMPS:
        if random.random() < 0.5:
            x = random.uniform(plan.west, plan.east - _RAMP_LENGTH)
            floor = Box(x, plan.hall_south, x + _RAMP_LENGTH, plan.hall_north)
        else:
            y = random.uniform(plan.south, plan.home.y - _CLEAR_OF_HOME - _RAMP_LENGTH)
            floor = Box(plan.hall_west, y, plan.hall_east, y + _RAMP_LENGTH)
        if not any(shapely.box(*floor).intersects(shapely.box(*each.floor)) for each in ramps):
            twist = random.choice((1, -1)) * random.uniform(_LEAST_TWIST, _MOST_TWIST)
            ramps.append(Ramp(floor, twist))
    return tuple(ramps)
