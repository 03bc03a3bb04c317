"""A proximity sensor's response, and the way back from counts to mm."""

from dataclasses import dataclass
from functools import cache

from exmor.immutable import Immutable

FULL_SCALE = 1023  # counts, unless a profile says otherwise


@dataclass(frozen=True)
class Curve(Immutable):
    """A proximity sensor's reading, in counts, at each distance in mm.

    counts = floor + gain / (1 + (distance / half_distance) ^ exponent)
    """

    floor: float
    gain: float
    half_distance: float
    exponent: float

    def counts(self, distance: float) -> float:
        """The reading at a distance in mm."""
        fading: float = (distance / self.half_distance) ** self.exponent
        return self.floor + self.gain / (1.0 + fading)

    def distance(self, counts: float) -> float:
        """The distance in mm for a reading; infinite if it is not above the floor."""
        if counts <= self.floor:
            return float("inf")
        fading = max(0.0, self.gain / (counts - self.floor) - 1)
        return float(self.half_distance * fading ** (1 / self.exponent))


@cache
def distance_table(curve: Curve, reach: float, full_scale: int) -> tuple[float, ...]:
    """The distance for every possible count. What is too faint to tell reads as `reach`."""
    return tuple(min(reach, round(curve.distance(n), 2)) for n in range(full_scale + 1))
