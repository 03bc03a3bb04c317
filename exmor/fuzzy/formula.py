"""The value of a Sugeno term that depends on the inputs."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}
# Each with the number of its arguments. As in jFuzzyLogic and C, `log` differs, so it is left out.
FUNCTIONS: dict[str, tuple[Callable[..., float], int]] = {
    "abs": (abs, 1),
    "sqrt": (math.sqrt, 1),
    "exp": (math.exp, 1),
    "ln": (math.log, 1),
    "sin": (math.sin, 1),
    "cos": (math.cos, 1),
    "tan": (math.tan, 1),
    "min": (min, 2),
    "max": (max, 2),
    "pow": (math.pow, 2),
}


@dataclass(frozen=True)
class Chain:
    """A calculation from left to right: `first`, then each operator with its operand."""

    first: "Formula"
    steps: tuple[tuple[str, "Formula"], ...]


@dataclass(frozen=True)
class Call:
    """One of FUNCTIONS, applied to its arguments."""

    function: str
    arguments: tuple["Formula", ...]


Formula = float | str | Chain | Call  # a str names an input


def linear(factors: Mapping[str, float], constant: float) -> Formula:
    """The formula constant + factor * input + ..., with the factors given by input."""
    terms = [("+", Chain(factor, (("*", name),))) for name, factor in factors.items() if factor]
    return Chain(constant, tuple(terms)) if terms else constant


def evaluate(formula: Formula, inputs: Mapping[str, float]) -> float:
    match formula:
        case str():
            return inputs[formula]
        case Chain(first, steps):
            result = evaluate(first, inputs)
            for sign, operand in steps:
                result = OPERATORS[sign](result, evaluate(operand, inputs))
            return result
        case Call(function, arguments):
            return FUNCTIONS[function][0](*[evaluate(argument, inputs) for argument in arguments])
    return formula


def inputs_in(formula: Formula) -> Iterator[str]:
    match formula:
        case str():
            yield formula
        case Chain(first, steps):
            for part in (first, *(operand for _, operand in steps)):
                yield from inputs_in(part)
        case Call(arguments=arguments):
            for argument in arguments:
                yield from inputs_in(argument)
