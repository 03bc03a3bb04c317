"""A fuzzy system, whichever format it was read from. Spans tell where each part stands."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from exmor.fuzzy.formula import Formula, inputs_in
from exmor.fuzzy.shapes import TermShape
from exmor.text.source import Span


class Word(NamedTuple):
    """A piece of a file's text, and where it stands."""

    text: str
    span: Span

    @classmethod
    def of(cls, found: re.Match[str], group: int) -> "Word":
        """The word that one group of a match holds."""
        return cls(found[group], Span(*found.span(group)))


class Number(NamedTuple):
    """A number in a file, and where it stands."""

    value: float
    span: Span


@dataclass
class Term:
    """A named value of a variable, such as `near`.

    It has a shape or a formula, unless it is faulty. `spans` go with the shape's numbers.
    """

    name: str
    span: Span
    shape: TermShape | None = None
    spans: tuple[Span, ...] = ()
    formula: Formula | None = None

    @property
    def crisp(self) -> Formula | None:
        """Its one value, if it is a singleton or a formula."""
        if self.shape and self.shape.kind == "singleton":
            return self.shape.numbers[0]
        return self.formula


@dataclass
class Variable:
    """An input or an output, with its terms.

    The last four fields are for outputs. With `holds`, one keeps its value while no rule fires.
    """

    name: str
    span: Span
    terms: dict[str, Term] = field(default_factory=dict)
    range: tuple[float, float] | None = None
    method: str = ""
    accumulation: str = ""
    default: float | None = None
    holds: bool = False

    @property
    def shapes(self) -> list[TermShape]:
        return [term.shape for term in self.terms.values() if term.shape]

    @property
    def is_crisp(self) -> bool:
        """Whether each of its terms is a single value, as in a Sugeno output."""
        return all(term.crisp is not None for term in self.terms.values())

    @property
    def extent(self) -> tuple[float, float]:
        """Its range, or else as far as its terms reach."""
        marks = self.range or [x for shape in self.shapes for x in shape.landmarks] or [0.0]
        low, high = min(marks), max(marks)
        return (low, high) if low < high else (low - 1, high + 1)


@dataclass(frozen=True)
class Clause:
    """One test or conclusion, such as `front IS NOT very near`.

    `weight` is for a conclusion that has its own.
    """

    variable: str
    term: str
    hedges: tuple[str, ...] = ()
    weight: float = 1.0


@dataclass(frozen=True)
class Not:
    """The opposite of a condition: 1 minus its degree."""

    member: "Condition"


@dataclass(frozen=True)
class Join:
    """Conditions joined by AND, or by OR."""

    is_and: bool
    members: tuple["Condition", ...]


Condition = Clause | Not | Join


@dataclass
class Block:
    """How a group of rules joins its clauses, and how a rule's strength cuts its conclusions."""

    conjunction: str
    disjunction: str
    activation: str


@dataclass
class Rule:
    """IF condition THEN conclusions. Its strength is the condition's degree times `weight`."""

    number: int
    span: Span
    condition: Condition
    conclusions: tuple[Clause, ...]
    weight: float
    block: Block

    def sets(self, output: str) -> bool:
        """Whether one of its conclusions is about that output."""
        return any(conclusion.variable == output for conclusion in self.conclusions)


@dataclass
class System:
    """The variables and rules of a fuzzy controller.

    With `as_fuzzylite`, the file says that fuzzylite wrote it, so it is read as fuzzylite would.
    """

    name: str = ""
    inputs: dict[str, Variable] = field(default_factory=dict)
    outputs: dict[str, Variable] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)
    as_fuzzylite: bool = False

    @property
    def variables(self) -> dict[str, Variable]:
        return self.inputs | self.outputs

    def input_shape(self, clause: Clause) -> TermShape | None:
        """The shape that a clause tests. None if it tests an output, or says `IS any`."""
        variable = self.inputs.get(clause.variable)
        return variable.terms[clause.term].shape if variable and clause.term else None

    @property
    def needs(self) -> list[str]:
        """The inputs that a rule or a formula reads."""
        read = {clause.variable for rule in self.rules for clause in clauses(rule.condition)}
        for output in self.outputs.values():
            read.update(
                name for term in output.terms.values() for name in inputs_in(term.formula or 0)
            )
        return [name for name in self.inputs if name in read]


def clauses(condition: Condition) -> Iterator[Clause]:
    """All clauses in a condition, from left to right."""
    match condition:
        case Clause():
            yield condition
        case Not(member):
            yield from clauses(member)
        case Join(members=members):
            for member in members:
                yield from clauses(member)


def spell(part: Condition) -> str:
    """Write a condition in FCL, with the brackets that every dialect reads alike."""
    match part:
        case Clause(variable, term, hedges):
            words = ["NOT" if hedge == "not" else hedge for hedge in hedges]
            return " ".join(word for word in (variable, "IS", *words, term) if word)
        case Not(member):
            return f"NOT ({spell(member)})"
        case Join(is_and, members):
            parts = [f"({spell(m)})" if isinstance(m, Join) else spell(m) for m in members]
            return (" AND " if is_and else " OR ").join(parts)
