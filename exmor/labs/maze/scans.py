"""What all that reads the laser has in common."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exmor.api import Inputs, Perceiver

Floats = NDArray[np.float64]


class ScanPerceiver(Perceiver):
    """A perceiver that works once for each scan, as the laser is slower than the tick."""

    _scan: Floats | None = None
    _found: Mapping[str, Any]

    def perceive(self, inputs: Inputs) -> Mapping[str, Any]:
        if inputs["scan"] is not self._scan:
            self._scan, self._found = inputs["scan"], self.process_scan(inputs)
        return self._found

    def process_scan(self, inputs: Inputs) -> Mapping[str, Any]:
        """The inputs to add, worked out from a new scan."""
        raise NotImplementedError


def points_of(inputs: Inputs) -> tuple[Floats, Floats]:
    """How far ahead each ray ends, and how far to the left."""
    angles = np.radians(inputs["angles"])
    return inputs["scan"] * np.cos(angles), inputs["scan"] * np.sin(angles)
