"""Parses one FCL statement with Lark, and explains it when that fails."""

import re
from functools import cache, lru_cache
from importlib.resources import files
from itertools import accumulate

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from exmor.fuzzy.model import Word
from exmor.text.diagnostics import shortened
from exmor.text.source import LOWER_CASE, Findings, Span

DEEPEST_BRACKETS = 30

Node = Tree[Token]

EXAMPLES = {
    "declaration": "front : REAL;",
    "term": "TERM near := (10, 1) (40, 0);",
    "range": "RANGE := (0 .. 50);",
    "setting": "METHOD : COG; or DEFAULT := 0;",
    "rule": "RULE 1 : IF front IS near THEN v IS slow;",
    "formula": "TERM rising := FUNCTION 2 * alpha + 1;",
}
_LONGEST_KEPT = 400  # characters
# The first pattern that the whole statement matches explains it.
_RULE_MISTAKES = [
    (r"^\s*(?:[\w.]+\s+)?if\b", "A rule needs a number and a colon before IF."),
    (r"^(?!.*\bif\b)", "This rule has no IF."),
    (r"^(?!.*\bthen\b)", "This rule has no THEN."),
    (r"\belse\b", "A fuzzy rule has no ELSE: all rules act at once, each as far as it holds."),
    (r"[<>=]", "A fuzzy rule compares nothing. It asks with IS how far a term fits."),
]


@cache
def _lark() -> Lark:
    grammar = files("exmor_grammars").joinpath("fcl.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=list(EXAMPLES), maybe_placeholders=False)


@lru_cache(maxsize=2048)  # an edit leaves most statements as they were
def _kept(text: str, kind: str) -> Node:
    return _lark().parse(text, kind)


class Parsed:
    """A statement's tree, and the way from its tokens back to the file."""

    def __init__(self, tree: Node, code: str, offset: int) -> None:
        self.tree, self._code, self._offset = tree, code, offset

    def word(self, token: "Node | Token") -> Word:
        """The text of a token as it is spelt in the file. For a subtree, all of its text."""
        first = last = token
        while not isinstance(first, Token):
            first = first.children[0]
        while not isinstance(last, Token):
            last = last.children[-1]
        span = Span(self._offset + (first.start_pos or 0), self._offset + (last.end_pos or 0))
        return Word(self._code[span.start : span.end], span)

    @property
    def words(self) -> list[Word]:
        return [self.word(child) for child in self.tree.children]


def parse(code: str, span: Span, kind: str, findings: Findings) -> Parsed | None:
    """Parse a statement of one of the kinds in EXAMPLES. None after reporting an error."""
    text = code[span.start : span.end].translate(LOWER_CASE)
    hint = f"It should look like {EXAMPLES[kind]}"
    if _depth(text, kind) > DEEPEST_BRACKETS:
        findings.error(span, f"This is nested deeper than the limit of {DEEPEST_BRACKETS}.", hint)
        return None
    try:
        tree = _kept(text, kind) if len(text) <= _LONGEST_KEPT else _lark().parse(text, kind)
        return Parsed(tree, code, span.start)
    except UnexpectedCharacters as fault:
        at = fault.pos_in_stream or 0
    except UnexpectedToken as fault:
        at = len(text) if fault.token.type == "$END" else fault.token.start_pos or 0
    piece = re.match(r"[\w.]+|.?", text[at:], re.DOTALL)
    place = Span(span.start + at, span.start + at + (piece.end() if piece else 0))
    culprit = code[place.start : place.end]
    findings.error(place if culprit else span, _explanation(text, kind, culprit), hint)
    return None


def _explanation(text: str, kind: str, culprit: str) -> str:
    for pattern, message in _RULE_MISTAKES:
        if kind == "rule" and re.search(pattern, text, re.DOTALL):
            return message
    if unclosed := text.count("(") - text.count(")"):
        return "A bracket is never closed." if unclosed > 0 else "A bracket was never opened."
    return f"{shortened(culprit)} does not belong here." if culprit else "This ends too soon."


def _depth(text: str, kind: str) -> int:
    steps = (1 if bracket == "(" else -1 for bracket in re.findall(r"[()]", text))
    deepest = max(accumulate(steps, initial=0))
    if kind == "formula":  # powers and signs in a row nest too
        deepest += text.count("^") + sum(map(len, re.findall(r"[-+][-+\s]*[-+]", text)))
    return deepest
