"""Finds the flame in the camera's line of pixels."""

from collections.abc import Iterable, Mapping

import numpy as np

from exmor.api import Inputs, Line, Perceiver, Pose, Shape, Signal
from exmor.labs.fire.zephyr import FIELD_OF_VIEW, PIXELS

_SATURATED = 230  # of 255
_DRAWN_LENGTH = 400.0  # mm


class FlameFinder(Perceiver):
    """Gives the bearing and the size of the flame, from the pixels that it saturates."""

    signals = (
        Signal(
            "flame_bearing",
            "angle to the flame, positive to the left; 0 for none",
            "deg",
            "angle",
            -FIELD_OF_VIEW / 2,
            FIELD_OF_VIEW / 2,
        ),
        Signal("flame_size", "pixels that the flame fills; 0 for none", "", None, 0, PIXELS),
    )

    def perceive(self, inputs: Inputs) -> Mapping[str, float]:
        bright = np.flatnonzero(inputs["pixels"] >= _SATURATED).tolist()
        middle = (bright[0] + bright[-1] + 1) / 2 if bright else PIXELS / 2
        return {"flame_bearing": (0.5 - middle / PIXELS) * FIELD_OF_VIEW, "flame_size": len(bright)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        if inputs["flame_size"]:
            end = Pose(0, 0, inputs["flame_bearing"]).to_world(_DRAWN_LENGTH, 0)
            yield Line([(0, 0), end], "#e69f00")
