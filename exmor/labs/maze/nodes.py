"""Reduces a scan to the corners and the ends of walls."""

from collections.abc import Iterable, Mapping
from math import atan2, degrees
from typing import Any

import numpy as np
import shapely

from exmor.api import Disc, Inputs, Line, Point, Shape, Signal, wrap
from exmor.labs.maze import pico
from exmor.labs.maze.scans import ScanPerceiver, points_of

# Nodes that walls join, from right to left: an end, any corners, and an end.
Chain = tuple[Point, ...]

_JUMP = 250.0  # between two echoes, beyond which no wall joins them
_FEWEST_ECHOES = 3
_ROUGHNESS = 60.0
_LEAST_BEND = 45.0
_CORNER, _END, _NODE_RADIUS = "#0072b2", "#56b4e9", 45.0


class Nodes(ScanPerceiver):
    """Counts the corners and the ends of walls in a scan. It also gives Python `chains`."""

    signals = (
        Signal("corners", "how many corner nodes are in sight", "", low=0),
        Signal("ends", "how many end nodes are in sight", "", low=0),
    )

    def process_scan(self, inputs: Inputs) -> Mapping[str, Any]:
        chains = _chains_of(inputs)
        corners = sum(len(chain) - 2 for chain in chains)
        return {"chains": chains, "corners": corners, "ends": 2 * len(chains)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        for chain in inputs["chains"]:
            yield Line(chain, _END)
            yield from (Disc(node, _NODE_RADIUS, _END) for node in (chain[0], chain[-1]))
            yield from (Disc(node, _NODE_RADIUS, _CORNER) for node in chain[1:-1])


def direction(start: Point, end: Point) -> float:
    """The direction from one point to another, in degrees."""
    return degrees(atan2(end[1] - start[1], end[0] - start[0]))


def bend(before: Point, at: Point, after: Point) -> float:
    """The turn in degrees that a chain makes `at` a node.

    It is positive at an inner corner, and negative at one that juts out.
    """
    return wrap(direction(at, after) - direction(before, at))


def _chains_of(inputs: Inputs) -> tuple[Chain, ...]:
    points = np.column_stack(points_of(inputs))
    has_echo = inputs["scan"] < pico.LASER_REACH
    is_joined = (np.hypot(*np.diff(points, axis=0).T) < _JUMP) & has_echo[1:] & has_echo[:-1]
    runs = np.concatenate([[0], np.cumsum(~is_joined)])
    is_kept = np.bincount(runs)[runs] >= _FEWEST_ECHOES
    if not is_kept.any():
        return ()
    lines = shapely.linestrings(
        points[is_kept], indices=runs[is_kept], out=np.full(runs[-1] + 1, None)
    )
    outlines = shapely.simplify(lines, _ROUGHNESS, preserve_topology=False)
    nodes, owners = shapely.get_coordinates(outlines, return_index=True)
    chains: dict[int, list[Point]] = {}
    for owner, (x, y) in zip(owners.tolist(), nodes.tolist(), strict=True):
        chains.setdefault(owner, []).append((x, y))
    return tuple(_without_slight_bends(chain) for chain in chains.values())


def _without_slight_bends(nodes: list[Point]) -> Chain:
    """The chain without the nodes at which it hardly bends.

    The slightest goes first, so that of two nodes at one corner the better stays.
    """
    while len(nodes) > 2:
        least, index = min((abs(bend(*nodes[i - 1 : i + 2])), i) for i in range(1, len(nodes) - 1))
        if least >= _LEAST_BEND:
            break
        del nodes[index]
    return tuple(nodes)
