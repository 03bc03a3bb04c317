"""How a map is shown, in the window and in picture files alike."""

import numpy as np
from numpy.typing import NDArray

from exmor.mapping.mapper import Raster

# Each kind of cell at its surest, as red, green, blue and opacity.
KEY = {
    "empty": (0x56, 0xB4, 0xE9, 70),
    "occupied": (0xB0, 0x20, 0x60, 255),
    "undecided": (0xE6, 0x9F, 0x00, 170),
}


def as_pixels(raster: Raster) -> NDArray[np.uint8]:
    """Colour a map as RGBA, bottom row first. Surer cells are more solid, unseen ones clear."""
    beliefs = raster.beliefs
    pixels = np.zeros((*beliefs.shape, 4), np.uint8)
    for cells, (*colour, most), least in (
        (beliefs < 0, KEY["empty"], 20),
        (beliefs > 0, KEY["occupied"], 110),
        (beliefs == 0, KEY["undecided"], 170),
    ):
        pixels[cells, :3] = colour
        pixels[cells, 3] = least + (most - least) * np.abs(beliefs[cells])
    return pixels
