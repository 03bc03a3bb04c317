"""A rule file as it was written. Names are not looked up yet, and comments are kept."""

from dataclasses import dataclass

from exmor.text.source import Span


@dataclass(slots=True)
class Number:
    """A number as it was typed. `unit` is empty if it has none."""

    span: Span
    digits: str
    unit: str


@dataclass(slots=True)
class Name:
    """The name of an input, an output or a value, in lower case."""

    span: Span
    text: str


@dataclass(slots=True)
class Keyword:
    """`true`, `pass` or an operator."""

    span: Span
    text: str


@dataclass(slots=True)
class Jump:
    """A jump to another rule, such as `#3`."""

    span: Span
    target: int


@dataclass(slots=True)
class Brackets:
    """An expression in round brackets."""

    span: Span
    inner: "Expression"


@dataclass(slots=True)
class Call:
    """A function with its arguments, such as `min(ir2, ir3)`."""

    span: Span
    function: Name
    arguments: list["Expression"]


@dataclass(slots=True)
class Signed:
    """A value after one or more signs."""

    span: Span
    negative: bool
    operand: "Expression"


@dataclass(slots=True)
class Not:
    """A condition after `not`, which is written `times` times."""

    span: Span
    times: int
    operand: "Expression"


@dataclass(slots=True)
class Chain:
    """Operands with operators of one rank between them. Flat, so that length costs no depth."""

    span: Span
    operands: list["Expression"]
    operators: list[Keyword]


class Product(Chain):
    """Values joined by `*` and `/`."""


class Sum(Chain):
    """Values joined by `+` and `-`."""


class Comparison(Chain):
    """Values joined by `<`, `=` and the like. An assignment is parsed as one too."""


class Both(Chain):
    """Items joined by commas or `and`."""


class Either(Chain):
    """Conditions joined by `or`."""


Expression = Number | Name | Keyword | Jump | Brackets | Call | Signed | Not | Chain


@dataclass(slots=True)
class Rule:
    """A numbered rule, as it was written.

    `complete` is false if a part is missing or broken; the rest is here to be checked.
    """

    span: Span
    number: int
    number_span: Span
    condition: Expression | None
    branches: list[Expression]
    complete: bool
    comments: list[str]


@dataclass(slots=True)
class Definition:
    """`name = value`, or `var name = value`. The value is None where it could not be read."""

    span: Span
    name: Name
    value: Expression | None
    is_memory: bool
    comments: list[str]


@dataclass(slots=True)
class Comment:
    """A comment on a line of its own; with no text, a blank line."""

    text: str


Statement = Rule | Definition | Comment


def listed(part: Expression) -> list[Expression]:
    """The items that commas separate."""
    return part.operands if isinstance(part, Both) else [part]


def ands_in(part: Expression) -> list[Keyword]:
    """The places where `and` separates the items, and not a comma."""
    return [each for each in part.operators if each.text != ","] if isinstance(part, Both) else []


def as_assignment(item: Expression) -> tuple[Name, Expression] | None:
    """The name and the value, if the item has the form `name=value`."""
    match item:
        case Comparison(operands=[Name() as name, value], operators=[Keyword(text="=" | "==")]):
            return name, value
    return None
