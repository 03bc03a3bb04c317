"""Three beams, wider than the robot, that tell where it could drive."""

from collections.abc import Iterable, Mapping

import numpy as np

from exmor.api import Inputs, Line, Pose, Shape, Signal
from exmor.labs.maze.pico import LASER_REACH
from exmor.labs.maze.scans import ScanPerceiver, points_of

_HALF_WIDTH = 280.0  # mm
# Each one's direction, and its length. The front one is short, so that a gap at the side is seen
# before the wall beyond it.
_BEAMS = {"left": (90, 800.0), "front": (0, 520.0), "right": (-90, 800.0)}
_FREE, _BLOCKED = "#009e73", "#d55e00"


class Beams(ScanPerceiver):
    """Gives the free distance to the left, ahead and to the right, and whether it is enough."""

    signals = (
        *(
            Signal(name, f"distance to a wall in the {name} beam", "mm", "sensor", 0, LASER_REACH)
            for name in _BEAMS
        ),
        *(
            Signal(f"space_{name}", f"1 if the {name} beam is free for {mm:g} mm", "", None, 0, 1)
            for name, (_, mm) in _BEAMS.items()
        ),
    )

    def process_scan(self, inputs: Inputs) -> Mapping[str, float]:
        ahead, left = points_of(inputs)
        has_echo = inputs["scan"] < LASER_REACH
        frames = {"left": (left, ahead), "front": (ahead, left), "right": (-left, ahead)}
        found = {}
        for name, (along, across) in frames.items():
            is_within = has_echo & (along > 0) & (np.abs(across) < _HALF_WIDTH)
            found[name] = float(along[is_within].min(initial=LASER_REACH))
            found[f"space_{name}"] = int(found[name] > _BEAMS[name][1])
        return found

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        for name, (facing, length) in _BEAMS.items():
            near, far, half = _HALF_WIDTH, min(length, inputs[name]), _HALF_WIDTH
            outline = [(near, half), (far, half), (far, -half), (near, -half)]
            colour = _FREE if inputs[f"space_{name}"] else _BLOCKED
            yield Line([Pose(0, 0, facing).to_world(*point) for point in outline], colour)
