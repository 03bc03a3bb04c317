"""The internal form: a decision tree whose names are looked up and whose constants are numbers."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from exmor.text.source import Span

ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
FUNCTIONS: dict[str, Callable[..., float]] = {"abs": abs, "min": min, "max": max, "-": operator.neg}
COMPARATORS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


@dataclass(slots=True)
class Constant:
    value: float


@dataclass(slots=True)
class Input:
    name: str


@dataclass(slots=True)
class Remembered:
    name: str
    initial: float


@dataclass(slots=True)
class Arithmetic:
    """Worked from left to right: `first`, then each operator with its operand."""

    first: "Value"
    steps: list[tuple[str, "Value"]]


@dataclass(slots=True)
class Function:
    name: str
    arguments: list["Value"]


Value = Constant | Input | Remembered | Arithmetic | Function


@dataclass(slots=True)
class Comparison:
    left: Value
    comparator: str
    right: Value
    span: Span = field(compare=False)


@dataclass(slots=True)
class AllOf:
    """With no members, this is `true`."""

    members: list["Condition"]


@dataclass(slots=True)
class AnyOf:
    members: list["Condition"]


@dataclass(slots=True)
class Not:
    member: "Condition"


Condition = Comparison | AllOf | AnyOf | Not


@dataclass(slots=True)
class Assignment:
    name: str
    value: Value
    is_output: bool


@dataclass(slots=True)
class Branch:
    """Its assignments happen in order. Then it jumps, passes, or else is a command."""

    span: Span
    assignments: list[Assignment] = field(default_factory=list)
    target: int | None = None
    target_span: Span | None = None
    passes: bool = False


@dataclass(slots=True)
class Rule:
    """A rule with no condition has one branch; one with a condition has two."""

    number: int
    span: Span
    number_span: Span
    condition: Condition | None
    condition_span: Span | None
    branches: list[Branch]

    def branch(self, held: float) -> Branch:
        return self.branches[0 if held else -1]


def comparisons(condition: Condition | None) -> Iterator[Comparison]:
    """All comparisons in a condition, from left to right."""
    match condition:
        case Comparison():
            yield condition
        case AllOf(members) | AnyOf(members):
            for member in members:
                yield from comparisons(member)
        case Not(member):
            yield from comparisons(member)
