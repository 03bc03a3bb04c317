"""The units that a number may carry."""

from math import degrees

# Powers of mm, degrees, seconds and counts.
Dimension = tuple[int, ...]

PLAIN: Dimension = (0, 0, 0, 0)
DIMENSIONS: dict[str, Dimension] = {
    "mm": (1, 0, 0, 0),
    "deg": (0, 1, 0, 0),
    "s": (0, 0, 1, 0),
    "counts": (0, 0, 0, 1),
    "mm/s": (1, 0, -1, 0),
    "deg/s": (0, 1, -1, 0),
}
_NOUNS = {
    "mm": "a distance",
    "deg": "an angle",
    "s": "a time",
    "counts": "a raw count",
    "mm/s": "a speed",
    "deg/s": "a rate of turn",
}

# Each unit as a multiple of the one that we calculate in.
UNITS = {
    "mm": (1.0, "mm"),
    "cm": (10.0, "mm"),
    "m": (1000.0, "mm"),
    "deg": (1.0, "deg"),
    "°": (1.0, "deg"),
    "rad": (degrees(1), "deg"),
}
UNITS |= {f"{name}/s": (factor, f"{base}/s") for name, (factor, base) in UNITS.items()}
UNITS |= {"s": (1.0, "s"), "ms": (0.001, "s")}


def unit_of(dimension: Dimension | None) -> str:
    """The unit that a dimension is calculated in, or "" if it has no name."""
    return next((unit for unit, known in DIMENSIONS.items() if known == dimension), "")


def noun(dimension: Dimension) -> str:
    """What messages call a dimension, such as "a speed"."""
    return _NOUNS.get(unit_of(dimension), "a mix of units")


def combined(left: Dimension, operator: str, right: Dimension) -> Dimension:
    """The dimension of a product or a quotient."""
    sign = 1 if operator == "*" else -1
    return tuple(a + sign * b for a, b in zip(left, right, strict=True))
