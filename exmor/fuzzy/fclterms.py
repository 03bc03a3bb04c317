"""Reads FCL's terms: shapes in each dialect's spelling, named values and formulas."""

import re

from lark import Token

from exmor.control import Vocabulary
from exmor.fuzzy import formula
from exmor.fuzzy.building import SystemBuilder, bounded, look_up
from exmor.fuzzy.fclparser import Node, Parsed, parse
from exmor.fuzzy.fclstatements import Statement
from exmor.fuzzy.model import Number, Term, Variable, Word
from exmor.text.diagnostics import listing, shortened
from exmor.text.source import Span
from exmor.values import GROUPS, groups_with

# Our kind, and where each of its parameters stands in that spelling.
SHAPES = {
    # jFuzzyLogic
    "TRIAN": ("triangle", ""),
    "TRAPE": ("trapezoid", ""),
    "GAUSS": ("gauss", ""),
    "GAUSS2": ("gauss2", ""),
    "GBELL": ("bell", "201"),
    "SIGM": ("sigmoid", "10"),
    "DSIGM": ("sigmoid difference", "1032"),
    # fuzzylite and pyfuzzy
    "Triangle": ("triangle", ""),
    "Trapezoid": ("trapezoid", ""),
    "Trapez": ("trapezoid", ""),
    "Rectangle": ("rectangle", ""),
    "Ramp": ("ramp", ""),
    "SShape": ("s", ""),
    "ZShape": ("z", ""),
    "PiShape": ("pi", ""),
    "Gaussian": ("gauss", ""),
    "GaussianProduct": ("gauss2", ""),
    "Bell": ("bell", ""),
    "Cosine": ("cosine", ""),
    "Sigmoid": ("sigmoid", ""),
    "SigmoidDifference": ("sigmoid difference", "0132"),
    "SigmoidProduct": ("sigmoid product", "0132"),
    "Discrete": ("points", ""),
    "Constant": ("singleton", ""),
    "Singleton": ("singleton", ""),
    "Linear": ("linear", ""),
}
_HEAD = re.compile(r"(?i)\s*([^\W\d]\w*)(\s*:?=\s*function\b)?")
_NAMED = re.compile(r"([+-]?)([^\W\d][\w.]*?)([+-][0-9.].*)?")


class TermReader:
    """Adds TERM statements to their variables.

    `uses` tells the full name of each named value in the text.
    """

    def __init__(self, code: str, builder: SystemBuilder, vocabulary: Vocabulary) -> None:
        self.uses: dict[Span, str] = {}
        self._code, self._builder, self._findings = code, builder, builder.findings
        self._vocabulary, self._values = vocabulary, vocabulary.values.merged()

    def read(self, statement: Statement, variable: Variable) -> None:
        head = _HEAD.match(self._code, *statement.body)
        term = self._builder.add_term(variable, Word.of(head, 1)) if head else None
        if head and term and head[2]:
            parsed = parse(
                self._code, Span(head.end(), statement.span.end), "formula", self._findings
            )
            term.formula = self._formula(parsed.tree, parsed) if parsed else None
        elif (parsed := parse(self._code, statement.body, "term", self._findings)) and term:
            self._shape(term, parsed, variable)

    def number(self, word: Word, variable: Variable) -> Number | None:
        """Read a number, or a named value such as `near+5`. None after reporting an error."""
        if re.match(r"(?i)[+-]?(?:[0-9.]|inf$)", word.text):
            return Number(bounded(word.text), word.span)
        named = _NAMED.fullmatch(word.text.lower())
        value = self._named_value(Word(named[2], word.span), variable) if named else None
        if named is None or value is None:
            return None
        return Number((-value if named[1] == "-" else value) + bounded(named[3] or "0"), word.span)

    def _shape(self, term: Term, parsed: Parsed, variable: Variable) -> None:
        items = parsed.tree.children[1:]
        at = Span(parsed.word(items[0]).span.start, parsed.word(items[-1]).span.end)
        if not isinstance(items[0], Token):
            spelling = ("points", "") if self._are_points(items, parsed) else None
        elif len(items) == 1:
            spelling = "singleton", ""
        else:
            spelling, items = self._spelling(parsed.word(items[0]), at), items[1:]
        if spelling is None:
            return
        tokens = [
            t
            for item in items
            for t in ([item] if isinstance(item, Token) else item.children[1:-1])
        ]
        numbers = [self.number(parsed.word(token), variable) for token in tokens]
        if None not in numbers:
            self._builder.give_shape(term, *spelling, [n for n in numbers if n], at)

    def _are_points(self, items: "list[Node | Token]", parsed: Parsed) -> bool:
        for item in items:
            if isinstance(item, Token) or len(item.children) != 4:
                message = "A point has two values in brackets: its place, and its degree."
                hint = "Write it like (12.5, 1), with a point in decimals, not a comma."
                self._findings.error(parsed.word(item).span, message, hint)
                return False
        return True

    def _spelling(self, name: Word, at: Span) -> tuple[str, str] | None:
        if name.text == "COSINE":  # jFuzzyLogic's gives half its width first
            message = "COSINE is read as in fuzzylite: its centre, then its whole width."
            self._findings.warning(name.span, message, "Check that, and write it as Cosine.")
        if re.match(r"[-+0-9.]", name.text):
            hint = "Give one value, with a point in decimals, or put each point in brackets."
            self._findings.error(at, "These numbers make no shape.", hint)
        elif not look_up(name.text, SHAPES):
            self._builder.report_unknown(name, f"There is no shape {shortened(name.text)}.", SHAPES)
        return look_up(name.text, SHAPES)

    def _named_value(self, name: Word, variable: Variable) -> float | None:
        vocabulary = self._vocabulary
        signal = {**vocabulary.inputs, **vocabulary.outputs}.get(variable.name.lower())
        own = GROUPS.get(signal.group or "") if signal else None
        group, dot, bare = name.text.rpartition(".")
        owners = [each for each in groups_with(bare) if not dot or each.name == group]
        fitting = [g for g in owners if not own or g is own or (dot and g.unit == own.unit)]
        if len(fitting) == 1:
            self.uses[name.span] = f"{fitting[0].name}.{bare}"
            return self._values[fitting[0].key(bare)]
        if fitting:
            forms = listing([f"{each.name}.{bare}" for each in fitting])
            self._findings.error(name.span, f"{bare} is ambiguous here.", f"Write {forms}.")
        elif owners and own:
            message = f"{name.text} is {owners[0].noun}, but {variable.name} is {own.noun}."
            self._findings.error(
                name.span, message, f"Use {listing([*own.recommended, 'a number'])}."
            )
        else:
            message = f"{shortened(name.text)} is neither a number nor a named value."
            known = [n for each in ([own] if own else GROUPS.values()) for n in each.recommended]
            self._builder.report_unknown(name, message, known)
        return None

    def _formula(self, node: "Node | Token", parsed: Parsed) -> formula.Formula:
        if isinstance(node, Token):
            if node.type == "NUMBER":
                return bounded(node)
            name, inputs = parsed.word(node), self._builder.system.inputs
            if variable := look_up(name.text, inputs):
                return variable.name
            self._builder.report_unknown(name, f"{shortened(name.text)} is not an input.", inputs)
            return 0.0
        first, *rest = node.children
        if node.data == "signed":
            sign, operand = (-1.0 if first == "-" else 1.0), self._formula(rest[0], parsed)
            return (
                sign * operand
                if isinstance(operand, float)
                else formula.Chain(sign, (("*", operand),))
            )
        if node.data != "call":
            operands = [self._formula(child, parsed) for child in rest[1::2]]
            steps = zip(map(str, rest[::2]), operands, strict=True)
            return formula.Chain(self._formula(first, parsed), tuple(steps))
        if str(first) not in formula.FUNCTIONS or formula.FUNCTIONS[str(first)][1] != len(rest):
            message = f"There is no function {shortened(str(first))} of {len(rest)} values."
            self._builder.report_unknown(
                parsed.word(first), message, sorted(formula.FUNCTIONS.keys() - {str(first)})
            )
        return formula.Call(str(first), tuple(self._formula(child, parsed) for child in rest))
