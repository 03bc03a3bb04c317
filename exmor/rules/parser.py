"""Parses one part of a rule with Lark, and turns the result into our own types at once."""

import re
import sys
from functools import cache, lru_cache
from importlib.resources import files

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from exmor.rules import mistakes, syntax
from exmor.text.source import Findings, Span

DEEPEST_BRACKETS = 100
LONGEST_RULE_NUMBER = 9  # digits

# A level of brackets holds up to eight of our nodes, and a stage needs a few calls for each.
_CALLS_FOR_DEEPEST_BRACKETS = 1000 + DEEPEST_BRACKETS * 8 * 4
_SHALLOW_BRACKETS = 10  # levels that fit into Python's usual recursion limit
_CHAINS = {
    "either": syntax.Either,
    "both": syntax.Both,
    "comparison": syntax.Comparison,
    "sum": syntax.Sum,
    "product": syntax.Product,
}
_ALL_ZEROS = str.maketrans("123456789", "0" * 9)
_LONGEST_KEPT = 200  # characters
_DIGITS = re.compile(r"[0-9.]+(?:e[+-]?[0-9]+)?")


@cache
def _lark() -> Lark:
    grammar = files("exmor_grammars").joinpath("rules.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer="basic")


@lru_cache(maxsize=2048)
def _shape(text: str) -> "Tree[Token] | Token":
    return _lark().parse(text)


def parse_part(code: str, span: Span, findings: Findings) -> syntax.Expression | None:
    """The expression in that stretch of `code`, or None once the reason has been reported."""
    text = code[span.start : span.end]
    if "(" in text and not _make_room_for_brackets(text, span.start, findings):
        return None
    text = mistakes.fix_decimal_commas(text, span.start, findings)
    try:
        # Parts that differ only in their digits parse alike, and an edit leaves most as they were.
        parse = _shape if len(text) <= _LONGEST_KEPT else _lark().parse
        return _build(parse(text.translate(_ALL_ZEROS)), text, span.start)
    except UnexpectedCharacters as fault:
        at = fault.pos_in_stream
    except UnexpectedToken as fault:
        at = len(text) if fault.token.type == "$END" else fault.token.start_pos
    mistakes.explain(text, at or 0, span.start, findings)
    return None


def rule_number(digits: str) -> int:
    """Read a rule's number. All that are too long become the same one, which no rule may have."""
    digits = digits.lstrip("0") or "0"
    return int(digits) if len(digits) <= LONGEST_RULE_NUMBER else 10**LONGEST_RULE_NUMBER


def _make_room_for_brackets(text: str, offset: int, findings: Findings) -> bool:
    depth = 0
    for bracket in re.finditer(r"[()]", text):
        depth += 1 if bracket[0] == "(" else -1
        if depth > DEEPEST_BRACKETS:
            findings.error(
                Span(offset + bracket.start(), offset + bracket.end()),
                f"These brackets are nested deeper than the limit of {DEEPEST_BRACKETS}.",
                "Spread the condition over several rules.",
            )
            return False
        if depth > _SHALLOW_BRACKETS and sys.getrecursionlimit() < _CALLS_FOR_DEEPEST_BRACKETS:
            sys.setrecursionlimit(_CALLS_FOR_DEEPEST_BRACKETS)
    return True


def _build(node: "Tree[Token] | Token", text: str, offset: int) -> syntax.Expression:
    if isinstance(node, Token):
        return _leaf(node, text[node.start_pos : node.end_pos], offset)
    items = [_build(child, text, offset) for child in node.children]
    span = Span(items[0].span.start, items[-1].span.end)
    if node.data in _CHAINS:
        operators = [item for item in items[1::2] if isinstance(item, syntax.Keyword)]
        return _CHAINS[node.data](span, items[::2], operators)
    if node.data == "negation":
        return syntax.Not(span, len(items) - 1, items[-1])
    if node.data == "signed":
        minuses = sum(sign == "-" for sign in node.children[:-1])
        return syntax.Signed(span, minuses % 2 == 1, items[-1])
    if node.data == "brackets":
        return syntax.Brackets(span, items[1])
    assert isinstance(items[0], syntax.Name)
    return syntax.Call(span, items[0], items[2::2])


def _leaf(token: Token, text: str, offset: int) -> syntax.Expression:
    start = offset + (token.start_pos or 0)
    span = Span(start, start + len(text))
    if token.type == "NAME":
        return syntax.Name(span, text.lower())
    if token.type == "NUMBER":
        digits = _DIGITS.match(text)
        assert digits
        return syntax.Number(span, digits[0], "".join(text[digits.end() :].split()))
    if token.type == "JUMP":
        return syntax.Jump(span, rule_number(text[1:].strip()))
    return syntax.Keyword(span, text)
