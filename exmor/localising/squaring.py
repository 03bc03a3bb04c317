"""Walls are often built square. Where the measurements bear that out, it serves as a compass."""

from math import pi, radians

import numpy as np

from exmor.localising.kalman import KalmanFilter, Measurement

# The odds, before any measurement, that walls are square: two at a corner, and all the long ones.
# The last grows with each long wall that is already known to be.
ODDS_AT_A_CORNER, ODDS_OF_A_ROOM, ODDS_FOR_EACH_TIE = 2.0, 0.07, 3.0
# The range over which their angles would be spread if they were not.
ANY_ANGLE, NEARLY_SQUARE = pi / 2, radians(25)

_ODDS_TO_BELIEVE = 2.0
_BUILT_WITHIN = radians(0.1)


def square_up(kalman: KalmanFilter, walls: list[int], odds: float, spread: float) -> bool:
    """Make these landmarks square or parallel to each other, if the odds are for it."""
    normals, ties = kalman.landmarks[walls, 2], len(walls) - 1
    askew = (normals[1:] - normals[0] + pi / 4) % (pi / 2) - pi / 4
    slopes = np.column_stack([-np.ones(ties), np.eye(ties)])
    unknowns = [kalman.landmark(each)[2] for each in walls]
    square = Measurement(askew, np.full(ties, _BUILT_WITHIN**2), unknowns, slopes)
    is_square = odds * kalman.likelihood(square) * spread**ties > _ODDS_TO_BELIEVE
    if is_square:
        kalman.update(square)
    return bool(is_square)
