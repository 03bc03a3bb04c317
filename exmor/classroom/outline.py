"""A controller with all taken out that a copier changes for free: names, rule numbers and order."""

import ast
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from exmor.control import CompiledController
from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree

_Token = str | float
_MIRRORED = {">": "<", ">=": "<="}


class Part(NamedTuple):
    """One rule or term: its words with a gap for each number, and those numbers."""

    words: tuple[str, ...]
    numbers: tuple[float, ...]


Outline = tuple[Part, ...]


def outline_of(controller: CompiledController) -> Outline:
    """Its parts, in an order that does not depend on the text."""
    if isinstance(controller, DecisionTree):
        pieces = [list(_rule(rule)) for rule in controller.rules.values()]
    elif reasoner := getattr(controller, "reasoner", None):
        pieces = list(_fuzzy(reasoner.system))
    else:
        return outline_of_python(controller.text)
    return tuple(sorted(map(_part, pieces)))


def outline_of_python(text: str) -> Outline:
    statements = filter(_is_simple, ast.walk(ast.parse(text)))
    return tuple(sorted(_part(list(_python(each))) for each in statements))


def _part(tokens: list[_Token]) -> Part:
    words = tuple(each if isinstance(each, str) else "_" for each in tokens)
    return Part(words, tuple(each for each in tokens if not isinstance(each, str)))


def _rule(rule: tree.Rule) -> Iterator[_Token]:
    if rule.condition:
        yield from _expression(rule.condition)
    for branch in rule.branches:
        yield "pass" if branch.passes else "go on" if branch.target is not None else "drive"
        settings = [
            [each.name if each.is_output else "var", *_expression(each.value)]
            for each in branch.assignments
            if not (each.is_output and each.value == tree.Constant(0))  # as if it were left out
        ]
        yield from _in_any_order(settings)


def _expression(node: tree.Condition | tree.Value) -> Iterator[_Token]:
    match node:
        case tree.Constant(value):
            yield value
        case tree.Input(name):
            yield name
        case tree.Remembered():
            yield "var"
        case tree.Arithmetic(first, steps):
            yield from _expression(first)
            for sign, operand in steps:
                yield from (sign, *_expression(operand))
        case tree.Function(name, arguments):
            yield from (name, *_in_any_order(list(_expression(each)) for each in arguments))
        case tree.Comparison(left, comparator, right) if comparator in _MIRRORED:
            yield from (*_expression(right), _MIRRORED[comparator], *_expression(left))
        case tree.Comparison(left, comparator, right):
            yield from (*_expression(left), comparator, *_expression(right))
        case tree.Not(member):
            yield from ("not", *_expression(member))
        case tree.AllOf(members) | tree.AnyOf(members):
            yield "and" if isinstance(node, tree.AllOf) else "or"
            yield from _in_any_order(list(_expression(each)) for each in members)


def _in_any_order(pieces: Iterable[list[_Token]]) -> Iterator[_Token]:
    for piece in sorted(pieces, key=_part):
        yield from piece


def _fuzzy(system: Any) -> Iterator[list[_Token]]:
    """A part for each variable and each rule. A term goes by its place along its variable."""
    places: dict[tuple[str, str], str] = {}
    for variable in (*system.inputs.values(), *system.outputs.values()):
        shapes = {name: _numbers_of(term) for name, term in variable.terms.items()}
        tokens: list[_Token] = ["terms"]
        for place, name in enumerate(sorted(shapes, key=shapes.__getitem__)):
            places[variable.name, name] = f"{variable.name.lower()} {place}"
            tokens += shapes[name]
        yield tokens
    for rule in system.rules:
        clauses = [*_clauses(rule.condition), *rule.conclusions]
        yield [*sorted(places.get((each.variable, each.term), "any") for each in clauses)]


def _numbers_of(term: Any) -> list[float]:
    return list(term.shape.numbers) if term.shape else []


def _clauses(condition: Any) -> Iterator[Any]:
    waiting = [condition]
    while waiting:
        each = waiting.pop()
        if hasattr(each, "term"):
            yield each
        else:
            waiting += each.members if hasattr(each, "members") else [each.member]


def _is_simple(node: ast.AST) -> bool:
    """Whether it is a statement that computes something itself."""
    return isinstance(node, ast.Assign | ast.AugAssign | ast.Return | ast.If | ast.While)


def _python(statement: ast.AST) -> Iterator[_Token]:
    for node in ast.walk(getattr(statement, "test", statement)):
        if isinstance(node, ast.Constant):
            yield node.value if type(node.value) is float else repr(node.value)
        elif isinstance(node, ast.operator | ast.cmpop | ast.Call | ast.Name):
            yield type(node).__name__
