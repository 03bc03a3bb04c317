"""From the strengths of an output's conclusions to one number."""

from collections.abc import Callable, Mapping
from math import nan
from operator import itemgetter

import numpy as np

from exmor.fuzzy import norms
from exmor.fuzzy.formula import evaluate
from exmor.fuzzy.model import Variable
from exmor.fuzzy.sampling import Samples, grid, sample

# A term's name, the hedges on its shape, and the activation that cuts it.
Target = tuple[str, tuple[str, ...], str]
Fired = list[tuple[Target, float]]

_SAME_HEIGHT = 1e-9
_ON_ARRAYS: dict[str, Callable[..., Samples]] = {
    "MIN": np.minimum,
    "PROD": np.multiply,
    "MAX": np.maximum,
    "SUM": np.add,
    "NSUM": np.add,
    "BSUM": lambda a, b: np.minimum(1, a + b),
    "ASUM": lambda a, b: a + b - a * b,
}
_ON_ARRAYS |= {
    name: np.vectorize(norm, otypes=[float])
    for name, norm in (norms.ANDS | norms.ORS).items()
    if name not in _ON_ARRAYS
}


class SugenoOutput:
    """A Sugeno output: each term is one value, which may depend on the inputs."""

    def __init__(self, output: Variable) -> None:
        self._values = {name: term.crisp or 0.0 for name, term in output.terms.items()}
        self._join = norms.ACCUMULATIONS[output.accumulation]
        self._method = output.method

    def outline(self, fired: Fired, inputs: Mapping[str, float]) -> tuple[Samples, Samples]:
        """The values of the terms that fired, in order, and the weight of each."""
        pairs = np.array(sorted(self._weighted(fired, inputs)), float).reshape(-1, 2)
        return pairs[:, 0], pairs[:, 1]

    def value(self, fired: Fired, inputs: Mapping[str, float]) -> float:
        """The defuzzified value, or NaN if nothing fired."""
        pairs = self._weighted(fired, inputs)
        total = sum(weight for _, weight in pairs)
        if not total:
            return nan
        if self._method in ("COGS", "COGSS"):
            weighted = sum(value * weight for value, weight in pairs)
            return weighted / total if self._method == "COGS" else weighted
        places, heights = self.outline(fired, inputs)
        if self._method == "COA":
            return float(places[np.searchsorted(heights.cumsum(), total / 2 - _SAME_HEIGHT)])
        return _of_maxima(self._method, places, np.ones(len(places)), heights)

    def _weighted(self, fired: Fired, inputs: Mapping[str, float]) -> list[tuple[float, float]]:
        weights: dict[str, float] = {}
        for (term, _, _), strength in fired:
            weights[term] = self._join(weights[term], strength) if term in weights else strength
        return [(evaluate(self._values[term], inputs), weight) for term, weight in weights.items()]


class MamdaniOutput:
    """A Mamdani output: its terms are cut by their rules' strengths, and joined into one set."""

    def __init__(self, output: Variable, first_plateau: bool) -> None:
        self._output, self._first_plateau = output, first_plateau
        self._places, self._widths = grid(*output.extent, output.shapes)
        self._area_and_moment = np.stack([self._widths, self._widths * self._places])
        self._join = _ON_ARRAYS[output.accumulation]
        self._samples: dict[tuple[str, tuple[str, ...]], Samples] = {
            (name, ()): sample(term.shape, self._places)
            for name, term in output.terms.items()
            if term.shape
        }

    def outline(self, fired: Fired, inputs: Mapping[str, float]) -> tuple[Samples, Samples]:
        """Places along the output's axis, and the degree of the joined set at each."""
        if self._output.accumulation == "MAX":  # then only the strongest rule for a term shows
            fired = list(dict(sorted(fired, key=itemgetter(1))).items())
        heights = None
        for (term, hedges, activation), strength in fired:
            shape = self._with_hedges(term, hedges) if hedges else self._samples[term, ()]
            cut = _ON_ARRAYS[activation](shape, strength)
            heights = cut if heights is None else self._join(heights, cut)
        return self._places, np.zeros(len(self._places)) if heights is None else heights

    def value(self, fired: Fired, inputs: Mapping[str, float]) -> float:
        """The defuzzified value, or NaN if the set is empty."""
        places, heights = self.outline(fired, inputs)
        area, moment = self._area_and_moment.dot(heights).tolist()
        method = self._output.method
        if not area:
            return nan
        if method == "COG":
            return float(moment / area)
        if method == "COA":
            return _bisector(places, self._widths, heights * self._widths / area)
        return _of_maxima(method, places, self._widths, heights, self._first_plateau)

    def _with_hedges(self, term: str, hedges: tuple[str, ...]) -> Samples:
        if (term, hedges) not in self._samples:
            degrees = self._samples[term, ()].tolist()
            self._samples[term, hedges] = np.array(list(map(norms.hedged(hedges), degrees)))
        return self._samples[term, hedges]


def _bisector(places: Samples, widths: Samples, shares: Samples) -> float:
    """The place that halves the area. Across an empty gap, that is the gap's middle."""
    covered = shares.cumsum()
    ends = []
    for index in np.searchsorted(covered, [0.5 - _SAME_HEIGHT, 0.5 + _SAME_HEIGHT]):
        overshoot = min(1.0, max(0.0, (covered[index] - 0.5) / shares[index]))
        ends.append(places[index] + widths[index] * (0.5 - overshoot))
    return float(sum(ends) / 2)


def _of_maxima(
    method: str, places: Samples, widths: Samples, heights: Samples, first_plateau: bool = False
) -> float:
    tops = np.flatnonzero(heights >= heights.max() * (1 - _SAME_HEIGHT))
    if method != "MM":
        return float(places[tops[0 if method == "LM" else -1]])
    if first_plateau:
        tops = np.split(tops, np.flatnonzero(np.diff(tops) > 1) + 1)[0]
    return float(np.average(places[tops], weights=widths[tops] if widths[tops].any() else None))
