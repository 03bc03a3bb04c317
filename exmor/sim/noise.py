"""How imperfect the simulated robot is. The figures are our choice, not measurements."""

from copy import copy
from enum import StrEnum
from math import hypot
from random import Random

# Standard deviations of the realistic setting.
READING_SHARE = 0.05
READING_COUNTS = 2.0
SENSOR_GAIN = 0.05
WHEEL_SLIP = 0.01
WHEEL_DIAMETERS = 0.0005
WHEEL_BASE = 0.003


class Noise(StrEnum):
    """How strong the simulated errors are. Harsh is three times realistic."""

    OFF = "off"
    REALISTIC = "realistic"
    HARSH = "harsh"


class NoiseSource:
    """One stream of errors. Each part has its own, so that using one does not disturb another."""

    def __init__(self, noise: Noise, seed: int, part: str) -> None:
        self.strength = {Noise.OFF: 0.0, Noise.REALISTIC: 1.0, Noise.HARSH: 3.0}[noise]
        self._random = Random(f"{seed} {part}")

    def __deepcopy__(self, memo: object) -> "NoiseSource":
        # Left to itself, deepcopy would visit the generator's 625 numbers one by one.
        twin = copy(self)
        if self.strength:
            twin._random = copy(self._random)
        return twin

    def factor(self, deviation: float) -> float:
        """A random factor around 1. `deviation` is that of the realistic setting."""
        return self._random.gauss(1.0, self.strength * deviation)

    def reading(self, counts: float, full_scale: int) -> int:
        """A sensor's `counts` with noise added, from 0 to `full_scale`."""
        deviation = self.strength * hypot(READING_SHARE * counts, READING_COUNTS)
        noisy = round(self._random.gauss(counts, deviation))
        if noisy < 0:  # min and max would be slower, and this runs for every reading
            return 0
        return full_scale if noisy > full_scale else noisy
