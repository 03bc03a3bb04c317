"""Finds dead ends among the nodes. Any of them may be the door."""

from collections.abc import Iterable, Mapping
from math import dist, hypot
from typing import Any

from exmor.api import Inputs, Lamp, Line, Point, Shape, Signal
from exmor.labs.maze import pico
from exmor.labs.maze.nodes import Chain, bend, direction
from exmor.labs.maze.scans import ScanPerceiver

_NARROWEST, _WIDEST, _SHORTEST_SIDE = 500.0, 1500.0, 300.0  # mm
_MARGIN = 50.0  # mm
_OUT_OF_SQUARE = 25.0  # degrees
_RINGING_DISTANCE = 900.0  # well within the bell's range, and between the side walls
_FACING = 30.0  # degrees
_DOOR, _AREA = "#cc79a7", "#cc79a780"


class Doors(ScanPerceiver):
    """Gives the distance and the angle to the nearest dead end.

    It also gives Python `dead_ends`, each of four nodes.
    """

    signals = (
        Signal("door", "distance to the nearest dead end", "mm", "sensor", 0, pico.LASER_REACH),
        Signal("door_angle", "angle to it, positive to the left", "deg", "angle", -180, 180),
        Signal("at_door", "1 if it faces a dead end from near enough to ring", "", None, 0, 1),
    )

    def process_scan(self, inputs: Inputs) -> Mapping[str, Any]:
        fours = (chain[i : i + 4] for chain in inputs["chains"] for i in range(len(chain) - 3))
        dead_ends = tuple(four for four in fours if _is_dead_end(four))
        middles = (((x0 + x1) / 2, (y0 + y1) / 2) for _, (x0, y0), (x1, y1), _ in dead_ends)
        nearest = min(middles, key=lambda at: hypot(*at), default=(pico.LASER_REACH, 0.0))
        distance, angle = hypot(*nearest), direction((0, 0), nearest)
        return {
            "dead_ends": dead_ends,
            "door": distance,
            "door_angle": angle,
            "at_door": int(distance < _RINGING_DISTANCE and abs(angle) < _FACING),
        }

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        for first, right, left, last in inputs["dead_ends"]:
            mouth = _along(right, first), _along(left, last)
            yield Line([right, *mouth, left, right], _AREA)
            yield Line([mouth[0], left], _DOOR)
            yield Line([mouth[1], right], _DOOR)
        yield Lamp("at a dead end", bool(inputs["at_door"]))


def _is_dead_end(nodes: Chain) -> bool:
    """Whether four nodes have the shape and the size of a dead end.

    Both corners must be inner ones, which rules out an S-bend and a block seen from outside.
    """
    first, right, left, last = nodes
    return (
        _NARROWEST - _MARGIN <= dist(right, left) <= _WIDEST + _MARGIN
        and min(dist(first, right), dist(left, last)) >= _SHORTEST_SIDE - _MARGIN
        and abs(bend(first, right, left) - 90) <= _OUT_OF_SQUARE
        and abs(bend(right, left, last) - 90) <= _OUT_OF_SQUARE
    )


def _along(corner: Point, end: Point) -> Point:
    share = _SHORTEST_SIDE / dist(corner, end)
    return corner[0] + share * (end[0] - corner[0]), corner[1] + share * (end[1] - corner[1])
