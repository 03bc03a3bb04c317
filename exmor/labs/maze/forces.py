"""What keeps the robot off the walls, and beside the one on its right."""

from collections.abc import Iterable, Mapping
from math import hypot

import numpy as np

from exmor.api import Inputs, Line, Shape, Signal
from exmor.labs.kit import WallFollower
from exmor.labs.maze import pico
from exmor.labs.maze.scans import ScanPerceiver, points_of

_SPRINGS = WallFollower(gap=pico.CORRIDOR / 2 - 10, stiffness=2.0, alignment=3.0, slack=25.0)
_POLE = 150.0  # the distance at which a wall would repel without bound
_FIELD = 430.0  # beyond it a wall does not repel, so that the springs can rest
_STRENGTH = 400.0


class Forces(ScanPerceiver):
    """Gives the walls' repulsion, and the springs to the wall on the right.

    Each is given as the speed or the turn that it asks for.
    """

    signals = (
        Signal("push_ahead", "the walls' repulsion, ahead", "mm/s", "speed"),
        Signal("push_left", "the walls' repulsion, to the left", "mm/s", "speed"),
        Signal("pull", "the spring's pull towards the wall on the right", "mm/s", "speed"),
        Signal("align", "the turn that lines it up with the walls", "deg/s", "turn"),
    )

    def process_scan(self, inputs: Inputs) -> Mapping[str, float]:
        ranges = np.maximum(inputs["scan"], _POLE + 1)
        shares = np.maximum(((_FIELD - _POLE) / (ranges - _POLE)) ** 3 - 1, 0) / ranges
        ahead, left = (-_STRENGTH * float(shares @ way) / len(way) for way in points_of(inputs))
        excess = max(1.0, hypot(ahead, left) / pico.TOP_SPEED)
        return {
            "push_ahead": ahead / excess,
            "push_left": left / excess,
            "pull": 0.0 if inputs["space_right"] else _SPRINGS.pull(inputs["right"]),
            "align": _SPRINGS.align(inputs["skew"]),
        }

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        yield Line(
            [(0, 0), (inputs["push_ahead"], inputs["push_left"] - inputs["pull"])], "#e69f00"
        )
