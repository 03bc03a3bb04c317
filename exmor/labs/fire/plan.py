"""The floor plan that contestants know beforehand. x runs east and y north."""

from typing import NamedTuple

from exmor.api import Point, Polygon, Pose

HALL, WALL, FREE_DEPTH = 460.0, 20.0, 330.0
EAST, NORTH, WEST, SOUTH = 0.0, 90.0, 180.0, -90.0


class Box(NamedTuple):
    """A rectangle whose sides run east and north, by where each side lies in mm."""

    west: float
    south: float
    east: float
    north: float

    @property
    def middle(self) -> Point:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    @property
    def polygon(self) -> Polygon:
        return Polygon.box((self.west, self.south), (self.east, self.north))

    def holds(self, point: Point, margin: float = 0.0) -> bool:
        """Whether the point lies inside, at least `margin` mm from each side."""
        x, y = point
        return min(x - self.west, self.east - x, y - self.south, self.north - y) >= margin


class Room(NamedTuple):
    """A room's floor and its doorway.

    `door` is the middle of the doorway, facing in. A wall runs in from it on `wall_side`, which is
    1 for the left and -1 for the right.
    """

    floor: Box
    door: Pose
    door_width: float
    wall_side: int

    @property
    def free_zone(self) -> Box:
        """The floor just inside the door, where no candle or furniture stands."""
        half = self.door_width / 2
        corners = self.door.to_world(0, half), self.door.to_world(FREE_DEPTH, -half)
        (west, east), (south, north) = map(sorted, zip(*corners, strict=True))
        return Box(west, south, east, north)


class Plan(NamedTuple):
    """The floor plan, as where each line of walls lies in mm.

    Two halls cross, and a third goes round room 1.
    """

    west: float = 0
    south: float = 0
    east: float = 2480
    north: float = 2480
    hall_west: float = 740
    hall_east: float = 1200
    hall_south: float = 930
    hall_north: float = 1390
    island_east: float = 2020
    island_north: float = 2020
    post_1: float = 1540
    post_2: float = 2020
    post_3: float = 460
    post_4: float = 460

    @property
    def outline(self) -> Box:
        return Box(self.west, self.south, self.east, self.north)

    @property
    def crossing(self) -> Box:
        """The floor that the two halls share."""
        return Box(self.hall_west, self.hall_south, self.hall_east, self.hall_north)

    @property
    def home(self) -> Pose:
        """The pose in which the robot starts, and the place that it must return to."""
        return Pose(self.crossing.middle[0], self.north - HALL / 2, SOUTH)

    def rooms(self) -> dict[int, Room]:
        """The four rooms by their numbers."""
        left, right = self.hall_west - WALL, self.hall_east + WALL
        below, above = self.hall_south - WALL, self.hall_north + WALL
        one = Box(right, above, self.island_east - WALL, self.island_north - WALL)
        two = Box(right, self.south, self.east, below)
        three = Box(self.west, self.south, left, below)
        four = Box(self.west, above, left, self.north)
        return {
            1: _room(one, Box(self.post_1, above, one.east, above), NORTH, -1),
            2: _room(two, Box(self.post_2, below, two.east, below), SOUTH, 1),
            3: _room(three, Box(left, three.south, left, self.post_3), WEST, 1),
            4: _room(four, Box(four.west, above, self.post_4, above), NORTH, 1),
        }

    def walls(self) -> list[Box]:
        """The inner walls."""
        one, two, three, four = (room.floor for room in self.rooms().values())
        return [
            Box(self.hall_east, self.hall_north, self.post_1, one.south),
            Box(self.hall_east, one.south, one.west, one.north),
            Box(self.hall_east, one.north, self.island_east, self.island_north),
            Box(one.east, self.hall_north, self.island_east, one.north),
            Box(self.hall_east, self.south, two.west, two.north),
            Box(self.hall_east, two.north, self.post_2, self.hall_south),
            Box(self.west, three.north, self.hall_west, self.hall_south),
            Box(three.east, self.post_3, self.hall_west, three.north),
            Box(self.post_4, self.hall_north, self.hall_west, four.south),
            Box(four.east, four.south, self.hall_west, self.north),
        ]


def _room(floor: Box, doorway: Box, inwards: float, wall_side: int) -> Room:
    width = doorway.east - doorway.west + doorway.north - doorway.south
    return Room(floor, Pose(*doorway.middle, inwards), width, wall_side)
