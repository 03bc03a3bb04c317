"""Going back to a known wall, to take a bearing there."""

from exmor.geometry import Point
from exmor.localising.wall import Piece

_SHORTEST, _GOOD_LENGTH = 60.0, 150.0  # mm of wall
_FOR_A_LONG_WALL, _FOR_A_STRAIGHT_ONE = 250.0, 900.0  # mm further that it would go
_LEAD_IN, _RUN_OUT = 20.0, 110.0  # mm of wall before and after the place where it is met
BEHIND_THE_WALL = 300.0  # mm; a robot slows its approach to a wall that its waypoint is near to


def way_to_a_wall(here: Point, pieces: list[Piece]) -> Point | None:
    """A waypoint behind the nearest good wall, such that the robot meets it at a slant."""
    robot, ways = complex(*here), []
    for piece in pieces:
        start, end = complex(*piece.start), complex(*piece.end)
        length = abs(end - start)
        if length < _SHORTEST:
            continue
        along = (end - start) / length
        seen = (robot - start) / along  # how far along the wall, and how far in front of it
        if seen.imag > 0:
            met_at = max(_LEAD_IN, min(seen.real + seen.imag / 2, length - _RUN_OUT))
            way = start + along * met_at - robot
            cost = (
                _FOR_A_STRAIGHT_ONE if piece.is_bent else _FOR_A_LONG_WALL * (length < _GOOD_LENGTH)
            )
            ways.append((abs(way) + cost, way))
    if not ways:
        return None
    _, way = min(ways, key=lambda each: each[0])
    behind = robot + way * (1 + BEHIND_THE_WALL / abs(way))
    return behind.real, behind.imag
