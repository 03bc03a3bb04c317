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
    """A value that is known before the run starts."""

    value: float


@dataclass(slots=True)
class Input:
    """The current value of one of the robot's inputs."""

    name: str


@dataclass(slots=True)
class Remembered:
    """The value of a `var`. It is `initial` until a rule sets it."""

    name: str
    initial: float


@dataclass(slots=True)
class Arithmetic:
    """A calculation from left to right: `first`, then each operator with its operand."""

    first: "Value"
    steps: list[tuple[str, "Value"]]


@dataclass(slots=True)
class Function:
    """One of FUNCTIONS, applied to its arguments."""

    name: str
    arguments: list["Value"]


Value = Constant | Input | Remembered | Arithmetic | Function


@dataclass(slots=True)
class Comparison:
    """Two values and one of COMPARATORS."""

    left: Value
    comparator: str
    right: Value
    span: Span = field(compare=False)


@dataclass(slots=True)
class AllOf:
    """Holds if all its members do. With no members, this is `true`."""

    members: list["Condition"]


@dataclass(slots=True)
class AnyOf:
    """Holds if at least one of its members does."""

    members: list["Condition"]


@dataclass(slots=True)
class Not:
    """Holds if its member does not."""

    member: "Condition"


Condition = Comparison | AllOf | AnyOf | Not


@dataclass(slots=True)
class Assignment:
    """Sets an output or a `var`."""

    name: str
    value: Value
    is_output: bool


@dataclass(slots=True)
class Branch:
    """What a rule does: its assignments in order, and then a jump, a `pass` or a command."""

    span: Span
    assignments: list[Assignment] = field(default_factory=list)
    target: int | None = None
    target_span: Span | None = None
    passes: bool = False


@dataclass(slots=True)
class Rule:
    """A numbered rule. With a condition it has two branches, and without one it has one."""

    number: int
    span: Span
    number_span: Span
    condition: Condition | None
    condition_span: Span | None
    branches: list[Branch]

    def branch(self, held: float) -> Branch:
        """The branch to take if the condition held (1) or did not (0)."""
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
