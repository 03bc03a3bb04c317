"""A rule file as it was written. Names are not looked up yet, and comments are kept."""

from dataclasses import dataclass

from exmor.text.source import Span


@dataclass(slots=True)
class Number:
    span: Span
    digits: str
    unit: str


@dataclass(slots=True)
class Name:
    span: Span
    text: str


@dataclass(slots=True)
class Keyword:
    """`true`, `pass` or an operator."""

    span: Span
    text: str


@dataclass(slots=True)
class Jump:
    span: Span
    target: int


@dataclass(slots=True)
class Brackets:
    span: Span
    inner: "Expression"


@dataclass(slots=True)
class Call:
    span: Span
    function: Name
    arguments: list["Expression"]


@dataclass(slots=True)
class Signed:
    span: Span
    negative: bool
    operand: "Expression"


@dataclass(slots=True)
class Not:
    span: Span
    times: int
    operand: "Expression"


@dataclass(slots=True)
class Chain:
    """Operands with operators of one rank between them. Flat, so that length costs no depth."""

    span: Span
    operands: list["Expression"]
    operators: list[Keyword]


class Product(Chain): ...


class Sum(Chain): ...


class Comparison(Chain): ...


class Both(Chain): ...


class Either(Chain): ...


Expression = Number | Name | Keyword | Jump | Brackets | Call | Signed | Not | Chain


@dataclass(slots=True)
class Rule:
    """`complete` is false if a part is missing or broken; the rest is here to be checked."""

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
    match item:
        case Comparison(operands=[Name() as name, value], operators=[Keyword(text="=" | "==")]):
            return name, value
    return None
