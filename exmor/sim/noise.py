"""How imperfect the simulated robot is. The figures are our choice, not measurements."""

from copy import copy
from enum import StrEnum
from math import copysign, hypot, sin, tau
from random import Random

# Standard deviations of the realistic setting.
READING_SHARE = 0.05
READING_COUNTS = 2.0
SENSOR_GAIN = 0.05
WHEEL_SLIP = 0.01
WHEEL_DIAMETERS = 0.0005
WHEEL_BASE = 0.003

# What the worn setting adds.
WORN_DIAMETERS = 0.0025  # exactly
WORN_GAIN_RATIO = 3.2  # 748 / 232: the best and the weakest working sensor in the paper's table 1
FLICKER_COUNTS = 4.0
LONGEST_SKID = 0.1  # seconds


class Noise(StrEnum):
    """How strong the simulated errors are.

    Worn is realistic, with the faults of a used robot. Harsh is three times realistic.
    """

    OFF = "off"
    REALISTIC = "realistic"
    WORN = "worn"
    HARSH = "harsh"


class NoiseSource:
    """One stream of errors. Each part has its own, so that using one does not disturb another."""

    def __init__(self, noise: Noise, seed: int, part: str) -> None:
        self.strength = {Noise.OFF: 0.0, Noise.HARSH: 3.0}.get(noise, 1.0)
        self.is_worn = noise is Noise.WORN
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

    def wheel_mismatch(self) -> float:
        """The share by which the right wheel is larger than the left."""
        mismatch = self.factor(WHEEL_DIAMETERS) - 1
        return copysign(WORN_DIAMETERS, mismatch) if self.is_worn else mismatch

    def sensor_gain(self) -> float:
        """How strong one sensor is, as a multiple of what its profile says."""
        if self.is_worn:
            return float(WORN_GAIN_RATIO ** self._random.uniform(-0.5, 0.5))
        return self.factor(SENSOR_GAIN)

    def flicker(self) -> float:
        """The counts that the room's lamps add to every sensor at this moment."""
        # Lamps flicker far faster than the robot reads, so a reading meets the wave anywhere.
        return FLICKER_COUNTS * sin(self._random.uniform(0.0, tau))

    def skid(self) -> float:
        """The seconds for which a wheel spins on after a bump."""
        return self._random.uniform(0.0, LONGEST_SKID)

    def reading(self, counts: float, full_scale: int) -> int:
        """A sensor's `counts` with noise added, from 0 to `full_scale`."""
        deviation = self.strength * hypot(READING_SHARE * counts, READING_COUNTS)
        noisy = round(self._random.gauss(counts, deviation))
        if noisy < 0:  # min and max would be slower, and this runs for every reading
            return 0
        return full_scale if noisy > full_scale else noisy
