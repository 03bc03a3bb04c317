"""What light and the camera's chip make of the colours of things."""

from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_NOISE = 2.0  # deviation, of 255


class Light(NamedTuple):
    """The lighting of the field.

    `brightness` is a gain for all channels, and `cast` one each for red, green and blue. `glare` is
    a white veil over all, which washes colours out.
    """

    brightness: float
    cast: tuple[float, ...]
    glare: float

    def varied(self, random: Random) -> "Light":
        """This light with small random changes, as from one day to the next."""
        cast = tuple(each * random.uniform(0.95, 1.05) for each in self.cast)
        brightness = self.brightness * random.uniform(0.9, 1.1)
        return Light(brightness, cast, self.glare * random.uniform(0.9, 1.1))

    def expose(self, planes: NDArray[np.float32], random: np.random.Generator) -> NDArray[np.uint8]:
        """The noisy picture that the camera takes in this light.

        `planes` are red, green and blue, from 0 to 1. The result has rows, columns and RGB.
        """
        gains = 255 * self.brightness * np.array(self.cast, np.float32)
        levels = (planes + self.glare) * gains[:, None, None]
        levels += _NOISE * random.standard_normal(planes.shape, np.float32)
        return np.moveaxis(np.rint(levels).clip(0, 255).astype(np.uint8), 0, -1)


LIGHTS = {
    "normal": Light(1.0, (1.0, 1.0, 1.0), 0.0),
    "dim": Light(0.38, (1.15, 0.9, 0.6), 0.03),
    "bright": Light(0.7, (0.85, 1.0, 1.12), 0.5),
}
