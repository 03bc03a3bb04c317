"""How a map is shown, in the window and in picture files alike."""

import numpy as np
from numpy.typing import NDArray

from exmor.mapping.mapper import Raster

_EMPTY, _OCCUPIED, _CONFLICT = (0x56, 0xB4, 0xE9), (0xB0, 0x20, 0x60), (0xE6, 0x9F, 0x00)


def as_pixels(raster: Raster) -> NDArray[np.uint8]:
    """Colour a map as RGBA, bottom row first. Surer cells are more solid, unseen ones clear."""
    beliefs = raster.beliefs
    pixels = np.zeros((*beliefs.shape, 4), np.uint8)
    for cells, colour, (least, more) in (
        (beliefs < 0, _EMPTY, (20, 50)),
        (beliefs > 0, _OCCUPIED, (110, 145)),
        (beliefs == 0, _CONFLICT, (170, 0)),
    ):
        pixels[cells, :3], pixels[cells, 3] = colour, least + more * np.abs(beliefs[cells])
    return pixels
