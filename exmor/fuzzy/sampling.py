"""Draws shapes on a grid with scikit-fuzzy. That happens once for each edit, never in a tick."""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from exmor.fuzzy.shapes import TermShape

Samples = NDArray[np.float64]

CELLS = 1000
_CELLS_FOR_A_NARROW_SHAPE = 40
_MOST_CORNERS = 2000


def grid(
    low: float, high: float, shapes: Iterable[TermShape], cells: int = CELLS
) -> tuple[Samples, Samples]:
    """Places, and the width that each stands for.

    They are the middles of cells whose edges include every corner, so that no narrow term slips
    through. The corners themselves come with no width, so that peaks have their full height.
    """
    corners, edges = [low, high], [np.linspace(low, high, cells + 1)]
    for shape in shapes:
        marks = shape.landmarks
        corners += marks
        if marks[-1] - marks[0] < (high - low) / cells * _CELLS_FOR_A_NARROW_SHAPE:
            edges.append(np.linspace(marks[0], marks[-1], _CELLS_FOR_A_NARROW_SHAPE))
    peaks = np.unique(np.clip(corners[:_MOST_CORNERS], low, high))
    borders = np.unique(np.clip(np.concatenate([peaks, *edges]), low, high))
    places = np.concatenate([(borders[:-1] + borders[1:]) / 2, peaks])
    widths = np.concatenate([np.diff(borders), np.zeros(len(peaks))])
    order = np.argsort(places, kind="stable")
    return places[order], widths[order]


def sample(shape: TermShape, x: Samples) -> Samples:
    """The shape's degree at each of the places `x`."""
    with np.errstate(all="ignore"):  # far from its centre, a curve overflows to its limit
        degrees = _by_skfuzzy(shape, x)
    if degrees is None:
        return np.array(list(map(shape.membership(), x.tolist())), float)
    return np.clip(degrees, 0, 1) * shape.height


def _by_skfuzzy(shape: TermShape, x: Samples) -> Samples | None:
    """Sample with scikit-fuzzy. None if it lacks the shape, or errs as two corners coincide."""
    import skfuzzy  # late, as it loads all of scipy

    n = shape.numbers
    are_apart = len(set(n)) == len(n)
    makers: dict[str, Callable[[], Samples | None]] = {
        "triangle": lambda: skfuzzy.trimf(x, n),
        "trapezoid": lambda: skfuzzy.trapmf(x, n),
        "s": lambda: skfuzzy.smf(x, *n) if are_apart else None,
        "z": lambda: skfuzzy.zmf(x, *n) if are_apart else None,
        "pi": lambda: skfuzzy.pimf(x, *n) if are_apart else None,
        "gauss": lambda: skfuzzy.gaussmf(x, *n),
        "gauss2": lambda: skfuzzy.gauss2mf(x, *n) if n[0] <= n[2] else None,
        "bell": lambda: skfuzzy.gbellmf(x, n[1], n[2], n[0]),
        "sigmoid": lambda: skfuzzy.sigmf(x, *n),
        "sigmoid difference": lambda: np.abs(skfuzzy.dsigmf(x, *n)),
        "sigmoid product": lambda: skfuzzy.psigmf(x, *n),
    }
    if shape.kind == "points" and len(set(n[::2])) * 2 == len(n):
        held: Samples = skfuzzy.interp_membership(n[::2], n[1::2], x, zero_outside_x=False)
        return held
    return makers[shape.kind]() if shape.kind in makers else None
