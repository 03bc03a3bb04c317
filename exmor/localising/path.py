"""The way that the robot has come, bent to fit what it has learnt since."""

from typing import NamedTuple

import numpy as np

from exmor.immutable import Flat
from exmor.localising.kalman import Numbers


class Leg(NamedTuple):
    """A stretch of dead reckoning, as rows of time, x, y and heading in radians."""

    rows: Numbers

    def laid_from(self, row: int, pose: Numbers) -> Numbers:
        """The rows, turned and shifted so that this one lies at that pose."""
        time, x, y, angle = self.rows.T
        turn = pose[2] - angle[row]
        places = (x - x[row] + 1j * (y - y[row])) * np.exp(1j * turn) + complex(*pose[:2])
        return np.column_stack([time, places.real, places.imag, angle + turn])

    def laid_between(self, start: Numbers, end: Numbers) -> Numbers:
        """The rows from one pose to another, with the misfit spread evenly."""
        share = np.linspace(0, 1, len(self.rows))[:, None]
        return (1 - share) * self.laid_from(0, start) + share * self.laid_from(-1, end)


class Path(Flat):
    """The legs between the poses that the filter remembers, and older ones that have settled."""

    def __init__(self) -> None:
        self.legs: list[Leg] = []
        self._settled: list[Numbers] = []

    def settle_oldest(self, poses: Numbers) -> None:
        self._settled.append(self.legs.pop(0).laid_between(poses[0], poses[1]))

    def rows(self, poses: Numbers, latest: Leg) -> Numbers:
        """The whole path, through these poses: one before each leg, and one after the latest."""
        legs = enumerate([*self.legs, latest])
        return np.vstack(
            [*self._settled, *(leg.laid_between(*poses[i : i + 2]) for i, leg in legs)]
        )
