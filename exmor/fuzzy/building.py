"""What the readers of both formats share: adding parts to a system, and reporting faulty ones."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeVar

from exmor.fuzzy import formula, norms
from exmor.fuzzy.model import Number, System, Term, Variable, Word
from exmor.fuzzy.shapes import KINDS, TermShape
from exmor.text.diagnostics import closest, listing, shortened
from exmor.text.source import Findings, Span

LARGEST_NUMBER = 1e12
MOST_TERMS = 200
MOST_NUMBERS = 2000
_HEADER_LENGTH = 2000  # characters at the top of a file, where its writer may be named

_Named = TypeVar("_Named")


def look_up(name: str, known: Mapping[str, _Named]) -> _Named | None:
    """Find what has that name. Letter case counts only where it tells two names apart."""
    if name in known:
        return known[name]
    return next((each for key, each in known.items() if key.lower() == name.lower()), None)


def bounded(number: str) -> float:
    """Read a number, and cut it to the limit. `inf` becomes the limit too."""
    return max(-LARGEST_NUMBER, min(LARGEST_NUMBER, float(number)))


class SystemBuilder:
    """Adds the parts that a reader finds to `system`, and reports the faulty ones."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        header = findings.source.plain[:_HEADER_LENGTH]
        self.system = System(as_fuzzylite="generated with fuzzylite" in header)

    def add_variable(self, name: Word, *, is_output: bool) -> Variable:
        variable, system = Variable(*name), self.system
        if earlier := system.inputs.get(name.text) or system.outputs.get(name.text):
            self._report_twice(name, earlier.span)
        else:
            (system.outputs if is_output else system.inputs)[name.text] = variable
        return variable

    def add_term(self, variable: Variable, name: Word) -> Term:
        """Add a term that has no shape yet, so that a faulty shape causes no further errors."""
        term = Term(*name)
        if earlier := variable.terms.get(name.text):
            self._report_twice(name, earlier.span)
        elif len(variable.terms) == MOST_TERMS:
            message = f"{shortened(variable.name)} has more terms than the limit of {MOST_TERMS}."
            self.findings.error(name.span, message, "A few terms for each variable are enough.")
        else:
            variable.terms[name.text] = term
        return term

    def give_shape(
        self, term: Term, kind: str, order: str, numbers: Sequence[Number], at: Span
    ) -> None:
        """Give a term its shape, or report why the numbers make none.

        `order` tells, for each of our parameters, which of the file's it is: "10" swaps two.
        """
        values = [number.value for number in numbers]
        if kind == "linear":
            self._give_factors(term, values, at)
            return
        count = len(KINDS[kind].heights) if kind in KINDS else len(values)
        places = list(map(int, order)) or range(count)
        if kind == "points" and (not values or len(values) % 2 or len(values) > MOST_NUMBERS):
            message = f"A list of points needs pairs of numbers, up to {MOST_NUMBERS // 2} of them."
            self.findings.error(at, message, "Give each point a place and a degree: (10, 1)")
        # fuzzylite may add a height.
        elif len(values) - len(places) not in (0, 1 if self.system.as_fuzzylite else 0):
            names = dict(zip(places, KINDS[kind].parameters.split(), strict=True))
            message = f"This shape takes {len(places)} numbers, not {len(values)}."
            wanted = listing([names[place] for place in sorted(names)], "and")
            self.findings.error(at, message, f"Give {wanted}, with a point in decimals.")
        else:
            shape = TermShape(
                kind, tuple(values[place] for place in places), *values[len(places) :]
            )
            if shape.fault:
                self.findings.error(at, f"{shape.fault}.", "Check its numbers and their order.")
            else:
                term.shape, term.spans = shape, tuple(numbers[place].span for place in places)

    def give_range(self, variable: Variable, low: float, high: float, at: Span) -> None:
        if low >= high:
            self.findings.error(at, "A range goes from a smaller to a larger number.", "Swap them.")
        elif low > -LARGEST_NUMBER and high < LARGEST_NUMBER:  # fuzzylite writes inf for none
            variable.range = low, high

    def method(self, word: Word, setting: str) -> str:
        """The FCL name of a method for a setting such as "and", or "" after an error."""
        known = norms.CHOICES[setting]
        if (name := norms.canonical(word.text)) in known:
            return name
        self.report_unknown(word, f"{shortened(word.text)} is not a method that fits here.", known)
        return ""

    def report_unknown(self, word: Word, message: str, known: Collection[str]) -> None:
        """Report an unknown word, and suggest the closest known one or list them all."""
        spellings = {name.lower(): name for name in list(known)[:MOST_TERMS]}
        if guess := spellings.get(closest(word.text, spellings) or ""):
            hint = f"Did you mean {guess}?"
        elif known:
            hint = f"Choose {shortened(listing(spellings.values()), width=160)}."
        else:
            hint = "Add it."
        self.findings.error(word.span, message, hint, guess)

    def _give_factors(self, term: Term, values: list[float], at: Span) -> None:
        inputs = self.system.inputs
        if len(values) - len(inputs) in (0, 1):
            term.formula = formula.linear(
                dict(zip(inputs, values, strict=False)), sum(values[len(inputs) :])
            )
        else:
            message = f"A linear term takes {len(inputs) + 1} numbers here, not {len(values)}."
            self.findings.error(at, message, "Give a factor for each input, and then a constant.")

    def _report_twice(self, name: Word, first: Span) -> None:
        line = self.findings.source.place(first).line
        message = f"{shortened(name.text)} is already defined on line {line}."
        self.findings.error(name.span, message, "Keep one, or give them different names.")
