"""The norms that join degrees of truth and the hedges that change them, by their FCL names."""

import re
from collections.abc import Callable, Collection, Sequence
from math import sqrt

Norm = Callable[[float, float], float]
Hedge = Callable[[float], float]

ANDS: dict[str, Norm] = {
    "MIN": min,
    "PROD": lambda a, b: a * b,
    "BDIF": lambda a, b: max(0.0, a + b - 1),
    "EPROD": lambda a, b: a * b / (2 - (a + b - a * b)),
    "HPROD": lambda a, b: a * b / (a + b - a * b) if a * b else 0.0,
    "DPROD": lambda a, b: min(a, b) if max(a, b) == 1 else 0.0,
    "NMIN": lambda a, b: min(a, b) if a + b > 1 else 0.0,
}
ORS: dict[str, Norm] = {
    "MAX": max,
    "ASUM": lambda a, b: a + b * (1 - a),  # in this form, 1 stays exactly 1
    "BSUM": lambda a, b: min(1.0, a + b),
    "ESUM": lambda a, b: (a + b) / (1 + a * b),
    "HSUM": lambda a, b: 1.0 if a * b == 1 else (a + b - 2 * a * b) / (1 - a * b),
    "DSUM": lambda a, b: max(a, b) if min(a, b) == 0 else 1.0,
    "NMAX": lambda a, b: max(a, b) if a + b < 1 else 1.0,
}
DUALS = dict(zip(ANDS, ORS, strict=True)) | dict(zip(ORS, ANDS, strict=True))

# A normalised sum is a sum that is scaled afterwards, which moves no defuzzified value.
ACCUMULATIONS: dict[str, Norm] = ORS | dict.fromkeys(["SUM", "NSUM"], lambda a, b: a + b)

# The methods that each setting may name.
CHOICES: dict[str, Collection[str]] = {"and": ANDS, "or": ORS, "act": ANDS}
CHOICES |= {"accu": ACCUMULATIONS, "method": ("COG", "COA", "LM", "RM", "MM", "COGS", "COGSS")}

# What MATLAB, Octave, fuzzylite and pyfuzzy call them, in lower case and without underscores.
_OTHER_NAMES = {
    "MIN": "minimum",
    "PROD": "product algebraicproduct",
    "BDIF": "boundeddifference",
    "EPROD": "einsteinproduct",
    "HPROD": "hamacherproduct hamacher",
    "DPROD": "drasticproduct dmin",
    "NMIN": "nilpotentminimum nipmin",
    "MAX": "maximum",
    "ASUM": "probor algebraicsum",
    "BSUM": "boundedsum",
    "ESUM": "einsteinsum einstein",
    "HSUM": "hamachersum",
    "DSUM": "drasticsum dmax",
    "NMAX": "nilpotentmaximum nipmax",
    "SUM": "unboundedsum",
    "NSUM": "normalizedsum",
    "COG": "centroid centroidintegral",
    "COA": "bisector",
    "LM": "som maxleft smallestofmaximum",
    "RM": "lom maxright largestofmaximum",
    "MM": "mom meanofmaximum",
    "COGS": "cogf wtaver weightedaverage",
    "COGSS": "wtsum weightedsum",
}
_CANONICAL = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}

HEDGES: dict[str, Hedge] = {
    "not": lambda d: 1 - d,
    "very": lambda d: d * d,
    "somewhat": sqrt,
    "extremely": lambda d: 2 * d * d if d <= 0.5 else 1 - 2 * (1 - d) ** 2,
    "seldom": lambda d: sqrt(d / 2) if d <= 0.5 else 1 - sqrt((1 - d) / 2),
    "any": lambda d: 1.0,
}
# Our own names for Octave's hedges, so that they can be written in FCL: power_3, root_1_5.
_POWER = re.compile(r"(power|root)_([0-9]{1,2}(?:_[0-9]{1,3})?)")


def canonical(name: str) -> str:
    """The FCL name of a method, given its name in any dialect."""
    return _CANONICAL.get(name.lower().replace("_", ""), name.upper())


def hedge(name: str) -> Hedge | None:
    """The hedge of that name, or None if there is none."""
    if (found := _POWER.fullmatch(name)) and (exponent := float(found[2].replace("_", "."))):
        power = exponent if found[1] == "power" else 1 / exponent
        return lambda degree: float(degree**power)
    return HEDGES.get(name)


def hedged(names: Sequence[str]) -> Hedge:
    """Combine hedges into one function. `not very` applies `very` first."""
    steps = [step for step in map(hedge, reversed(names)) if step]

    def apply(degree: float) -> float:
        for step in steps:
            degree = step(min(1.0, max(0.0, degree)))
        return degree

    return apply
