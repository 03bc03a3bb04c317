"""Membership shapes. An input is fuzzified exactly; `sampling.py` draws shapes on a grid.

Every dialect orders the parameters in its own way. Its reader brings them into ours.
"""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from math import cos, exp, pi

from exmor.geometry import Point

Membership = Callable[[float], float]

_SMALLEST_SIZE = 1e-12  # of a width, a deviation or a slope
_LARGEST_EXPONENT = 700  # `exp` overflows soon after


@dataclass(frozen=True)
class ShapeKind:
    """The parameters of one kind of shape, such as a triangle.

    `heights` gives the degree at each parameter that is a place on the axis, else None.
    """

    parameters: str
    heights: tuple[float | None, ...]
    is_ordered: bool = False


KINDS = {
    "singleton": ShapeKind("value", (1,)),
    "triangle": ShapeKind("left peak right", (0, 1, 0), is_ordered=True),
    "trapezoid": ShapeKind("left-foot left-shoulder right-shoulder right-foot", (0, 1, 1, 0), True),
    "rectangle": ShapeKind("left right", (1, 1), is_ordered=True),
    "ramp": ShapeKind("foot shoulder", (0, 1)),
    "s": ShapeKind("foot shoulder", (0, 1), is_ordered=True),
    "z": ShapeKind("shoulder foot", (1, 0), is_ordered=True),
    "pi": ShapeKind("left-foot left-shoulder right-shoulder right-foot", (0, 1, 1, 0), True),
    "gauss": ShapeKind("mean deviation", (1, None)),
    "gauss2": ShapeKind("mean deviation mean deviation", (1, None, 1, None)),
    "bell": ShapeKind("centre width slope", (1, None, None)),
    "cosine": ShapeKind("centre width", (1, None)),
    "sigmoid": ShapeKind("centre slope", (0.5, None)),
    "sigmoid difference": ShapeKind("centre slope centre slope", (0.5, None, 0.5, None)),
    "sigmoid product": ShapeKind("centre slope centre slope", (0.5, None, 0.5, None)),
}


@dataclass(frozen=True)
class TermShape:
    """The membership function of a term.

    `kind` is one of KINDS, or "points", whose numbers are x, y, x, y and so on.
    """

    kind: str
    numbers: tuple[float, ...]
    height: float = 1.0

    @property
    def corners(self) -> list[Point] | None:
        """The corners, if it is made of straight lines. Beyond the outer ones, it stays level."""
        n = self.numbers
        match self.kind:
            case "points":
                corners = list(zip(n[::2], n[1::2], strict=True))
            case "singleton" | "rectangle":
                corners = [(n[0], 0), (n[0], 1), (n[-1], 1), (n[-1], 0)]
            case "triangle" | "trapezoid":
                corners = [(n[0], 0), (n[1], 1), (n[-2], 1), (n[-1], 0)]
            case "ramp":
                corners = sorted([(n[0], 0), (n[1], 1)])
            case _:
                return None
        return [(x, y * self.height) for x, y in corners]

    @property
    def landmarks(self) -> list[float]:
        """Where it bends, peaks or fades out, from left to right."""
        n = self.numbers
        if corners := self.corners:
            return [x for x, _ in corners]
        if KINDS[self.kind].is_ordered:
            return list(n)
        if self.kind == "bell":
            return [n[0] + side * abs(n[1]) for side in (-3, 0, 3)]
        places, sizes = n[::2], n[1::2]
        if self.kind.startswith("sigmoid"):
            reaches = [9 / slope for slope in sizes]
        else:
            reaches = [size / 2 if self.kind == "cosine" else 4 * size for size in sizes]
        pairs = zip(places, reaches, strict=True)
        return sorted(x + side * reach for x, reach in pairs for side in (-1, 0, 1))

    @property
    def fault(self) -> str:
        """Why these numbers make no shape, or nothing."""
        n = self.numbers
        degrees = [*(n[1::2] if self.kind == "points" else ()), self.height]
        if not all(0 <= degree <= 1 for degree in degrees):
            return "A degree of membership lies between 0 and 1"
        kind = KINDS.get(self.kind)
        if kind is None or kind.is_ordered:
            for left, right in pairwise(n if kind else n[::2]):
                if left > right:
                    return f"The corners must go from left to right, but {right:g} follows {left:g}"
        elif any(abs(n[i]) < _SMALLEST_SIZE for i, y in enumerate(kind.heights) if y is None):
            return "A width, deviation or slope cannot be 0"
        return "A ramp needs two different ends" if self.kind == "ramp" and n[0] == n[1] else ""

    def membership(self) -> Membership:
        """Make the function that gives the degree, 0 to 1, of a value."""
        if corners := self.corners:
            return _polyline(corners)
        curve, height = partial(_CURVES[self.kind], *self.numbers), self.height
        return curve if height == 1 else lambda x: height * curve(x)


def _polyline(corners: list[Point]) -> Membership:
    """Join corners by straight lines. On a vertical edge, the largest degree counts."""
    xs, ys = [x for x, _ in corners], [y for _, y in corners]
    at_corners = dict(sorted(corners))
    count = len(xs)

    def degree(x: float) -> float:
        index = bisect_left(xs, x)
        if index == count:
            return ys[-1]
        if xs[index] == x:
            return at_corners[x]
        if index == 0:
            return ys[0]
        left, low = xs[index - 1], ys[index - 1]
        return low + (ys[index] - low) * (x - left) / (xs[index] - left)

    return degree


def _gauss(mean: float, deviation: float, x: float) -> float:
    distance = (x - mean) / deviation
    return exp(-distance * distance / 2)


def _sigmoid(centre: float, slope: float, x: float) -> float:
    return 1 / (1 + exp(min(_LARGEST_EXPONENT, slope * (centre - x))))


def _bell(centre: float, width: float, slope: float, x: float) -> float:
    try:
        return float(1 / (1 + abs((x - centre) / width) ** (2 * slope)))
    except ArithmeticError:
        return 0.0


def _s_curve(foot: float, shoulder: float, x: float) -> float:
    if x >= shoulder or x <= foot:
        return float(x >= shoulder)
    share = (x - foot) / (shoulder - foot)
    return 2 * share**2 if share <= 0.5 else 1 - 2 * (1 - share) ** 2


_CURVES: dict[str, Callable[..., float]] = {
    "s": _s_curve,
    "z": lambda shoulder, foot, x: _s_curve(-foot, -shoulder, -x),
    "pi": lambda a, b, c, d, x: _s_curve(a, b, x) * _s_curve(-d, -c, -x),
    "gauss": _gauss,
    "gauss2": lambda a, s, b, t, x: _gauss(a, s, min(x, a)) * _gauss(b, t, max(x, b)),
    "bell": _bell,
    "cosine": lambda centre, width, x: (1 + cos(2 * pi * min(0.5, abs((x - centre) / width)))) / 2,
    "sigmoid": _sigmoid,
    "sigmoid difference": lambda a, s, b, t, x: abs(_sigmoid(a, s, x) - _sigmoid(b, t, x)),
    "sigmoid product": lambda a, s, b, t, x: _sigmoid(a, s, x) * _sigmoid(b, t, x),
}
