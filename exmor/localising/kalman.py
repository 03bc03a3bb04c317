"""An extended Kalman filter that also keeps improving copies of its past poses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exmor.immutable import Flat

Numbers = NDArray[np.float64]

POSE = slice(0, 3)  # x, y and the heading in radians come first in the state


class Measurement(NamedTuple):
    """How far the state is from agreeing with something that was seen.

    The `error` would be 0 in the true state, but for its `variance`. `slopes` says how it changes
    with each of the `unknowns`, which are indexes into the state.
    """

    error: Numbers
    variance: Numbers
    unknowns: Sequence[int]
    slopes: Numbers


class KalmanFilter(Flat):
    """A best guess at some unknowns, and the covariance of its errors.

    `past` holds earlier poses. Nothing is ever measured of them again, so they need no covariance
    among themselves, only with the state. No array is changed in place, so copies can share them.
    """

    def __init__(self, state: Sequence[float], deviations: Sequence[float]) -> None:
        self.state: Numbers = np.array(state, float)
        self.covariance: Numbers = np.diag(np.square(deviations))
        self.past: Numbers = np.empty((0, 3))
        self._with_past: Numbers = np.empty((0, len(state)))

    def move(self, pose: Numbers, slopes: Numbers, noise: Numbers) -> None:
        """Predict: take a new pose. `slopes` says how it depends on the first few unknowns."""
        used = slopes.shape[1]
        self.state = np.concatenate([pose, self.state[3:]])
        covariance, with_past = self.covariance.copy(), self._with_past.copy()
        covariance[POSE] = slopes @ covariance[:used]
        for matrix in (covariance, with_past):
            matrix[:, POSE] = matrix[:, :used] @ slopes.T
        covariance[POSE, POSE] += noise
        self.covariance, self._with_past = covariance, with_past

    def likelihood(self, seen: Measurement) -> float:
        """How probable such an error is, as a density."""
        spread = self._spread(seen)
        distance = seen.error @ np.linalg.solve(spread, seen.error)
        return float(np.exp(-distance / 2) / np.sqrt(np.linalg.det(2 * np.pi * spread)))

    def update(self, seen: Measurement) -> None:
        """Correct: shift each unknown, and each past pose, by its share in the error."""
        weights = np.linalg.inv(self._spread(seen))
        shared = self.covariance[:, seen.unknowns] @ seen.slopes.T
        shared_by_past = self._with_past[:, seen.unknowns] @ seen.slopes.T
        self.state = self.state - shared @ weights @ seen.error
        self.past = self.past - (shared_by_past @ weights @ seen.error).reshape(-1, 3)
        covariance = self.covariance - shared @ weights @ shared.T
        self.covariance = (covariance + covariance.T) / 2  # or rounding would make it lopsided
        self._with_past = self._with_past - shared_by_past @ weights @ shared.T

    def add_unknowns(self, guesses: Sequence[float], deviations: Sequence[float]) -> None:
        count = len(guesses)
        self.state = np.concatenate([self.state, guesses])
        self.covariance = np.pad(self.covariance, (0, count))
        self.covariance[-count:, -count:] = np.diag(np.square(deviations))
        self._with_past = np.pad(self._with_past, ((0, 0), (0, count)))

    def drop_unknowns(self, indexes: Sequence[int]) -> None:
        self.state = np.delete(self.state, indexes)
        self.covariance = np.delete(np.delete(self.covariance, indexes, 0), indexes, 1)
        self._with_past = np.delete(self._with_past, indexes, 1)

    def scale_errors(self, factor: float) -> None:
        self.covariance, self._with_past = self.covariance * factor**2, self._with_past * factor**2

    def remember_pose(self) -> None:
        self.past = np.vstack([self.past, self.state[POSE]])
        self._with_past = np.vstack([self._with_past, self.covariance[POSE]])

    def forget_oldest_pose(self) -> None:
        self.past, self._with_past = self.past[1:], self._with_past[3:]

    def _spread(self, seen: Measurement) -> Numbers:
        """The covariance of the error: that of the unknowns in it, and the measurement's own."""
        block = self.covariance[seen.unknowns][:, seen.unknowns]
        return seen.slopes @ block @ seen.slopes.T + np.diag(seen.variance)
