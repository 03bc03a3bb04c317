"""The wheels' travel, from counters that roll over and that a reset puts back to zero."""

from collections.abc import Sequence


class Counters:
    """Adds up each wheel's travel in pulses. `totals` start at zero, and never jump."""

    def __init__(self, bits: int, first: Sequence[int]) -> None:
        self.totals = (0, 0)
        self._span = 2**bits
        self._last = first

    def largest_change(self, raw: Sequence[int]) -> int:
        """The most pulses that a wheel has moved, if this reading is right."""
        return max(map(abs, self._changes(raw)))

    def advance(self, raw: Sequence[int]) -> None:
        """Add the travel since the last reading."""
        left, right = self._changes(raw)
        self.totals = self.totals[0] + left, self.totals[1] + right
        self._last = raw

    def start_again(self, raw: Sequence[int]) -> None:
        """Count on from this reading without adding any travel, as after a reset."""
        self._last = raw

    def _changes(self, raw: Sequence[int]) -> list[int]:
        half = self._span // 2
        return [(raw[wheel] - self._last[wheel] + half) % self._span - half for wheel in (0, 1)]
