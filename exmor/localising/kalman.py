"""An extended Kalman filter that also keeps improving copies of its past poses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exmor.immutable import Flat

Numbers = NDArray[np.float64]

POSE = slice(0, 3)  # x, y and the heading in radians come first in the state
_HEADING = 2
_ANYWHERE = 1000.0, 1000.0, 1.0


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

    The state is the pose, then any other numbers, and then the landmarks, each like a pose.
    `past` holds earlier poses. Nothing is ever measured of them again, so they need no covariance
    among themselves, only with the state. No array is changed in place, so copies can share them.
    """

    def __init__(self, state: Sequence[float], deviations: Sequence[float]) -> None:
        self.state: Numbers = np.array(state, float)
        self.covariance: Numbers = np.diag(np.square(deviations))
        self._first_landmark = len(state)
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
        change, past_change = -shared @ weights @ seen.error, -shared_by_past @ weights @ seen.error
        self.state, self.past = self.state + change, self.past + past_change.reshape(-1, 3)
        covariance = self.covariance - shared @ weights @ shared.T
        self.covariance = (covariance + covariance.T) / 2  # or rounding would make it lopsided
        self._with_past = self._with_past - shared_by_past @ weights @ shared.T
        self._keep_turn_unknown(change, past_change)

    def landmark(self, index: int) -> list[int]:
        """The indexes in the state of a landmark's x, y and direction."""
        return [self._first_landmark + 3 * index + each for each in range(3)]

    @property
    def landmarks(self) -> Numbers:
        return self.state[self._first_landmark :].reshape(-1, 3)

    def add_landmark(self, x: float, y: float, direction: float) -> None:
        """Add a landmark that could be anywhere, for a measurement to pin down."""
        self.state = np.concatenate([self.state, [x, y, direction]])
        self.covariance = np.pad(self.covariance, (0, 3))
        self.covariance[-3:, -3:] = np.diag(np.square(_ANYWHERE))
        self._with_past = np.pad(self._with_past, ((0, 0), (0, 3)))

    def drop_landmark(self, index: int) -> None:
        indexes = self.landmark(index)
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

    def _keep_turn_unknown(self, change: Numbers, past_change: Numbers) -> None:
        """Let a heading error swing each place round from where that place is now.

        No measurement can tell how the whole map is turned. Without this step, the filter would
        come to believe that it knows (Barrau and Bonnabel's invariant filter has the same effect).
        """
        swing, first = np.zeros(len(change)), self._first_landmark
        swing[POSE], swing[first:] = _square_to(change[POSE]), _square_to(change[first:])
        with_past = self._with_past + np.outer(_square_to(past_change), self.covariance[_HEADING])
        covariance = self.covariance + np.outer(swing, self.covariance[_HEADING])
        self._with_past = with_past + np.outer(with_past[:, _HEADING], swing)
        self.covariance = covariance + np.outer(covariance[:, _HEADING], swing)


def _square_to(shifts: Numbers) -> Numbers:
    """Each shift of x, y and an angle, with the place turned a quarter round and no angle."""
    return (shifts.reshape(-1, 3)[:, [1, 0, 2]] * [-1, 1, 0]).ravel()
