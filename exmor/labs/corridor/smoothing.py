"""Means of the latest scans."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from math import prod
from statistics import fmean

from exmor.api import Inputs, Perceiver

MEANS: dict[str, Callable[[Sequence[float]], float]] = {
    "arithmetic": fmean,
    "geometric": lambda readings: prod(readings) ** (1 / len(readings)),
}
_ROUNDING = 1e-6


class Smoother(Perceiver):
    """Replaces each reading by the mean of the latest scans.

    It keeps the names, so any controller works with it unchanged.
    """

    def __init__(self, names: Sequence[str], mean: str, scans: int, period: float) -> None:
        self._mean, self._period = mean, period
        self._readings = {name: deque[float](maxlen=scans) for name in names}
        self._scan = -1
        self._means: dict[str, float] = {}

    def perceive(self, inputs: Inputs) -> Mapping[str, float]:
        # Between scans, the inputs hold our own means.
        if (scan := int(inputs["t"] / self._period + _ROUNDING)) != self._scan:
            self._scan = scan
            for name, readings in self._readings.items():
                readings.append(inputs[name])
                self._means[name] = MEANS[self._mean](readings)
        return self._means
