"""Colours, completions and explanations of names, for an editor of fuzzy controllers."""

import re
from collections.abc import Iterator, Mapping

from exmor.control import Vocabulary
from exmor.fuzzy import is_fis, norms
from exmor.fuzzy.building import look_up
from exmor.fuzzy.fclstatements import COMMENT, KEYWORDS
from exmor.fuzzy.model import System, Term, Variable, spell
from exmor.text.assistance import Completion, Highlight
from exmor.text.source import Source, Span, plain
from exmor.values import GROUPS, quantity

_WORDS = [*sorted(KEYWORDS), "if", "then", "is", "not", "with", "real"]
_LONGEST_CLAUSE = 200  # characters
_PIECE = re.compile(
    r"(?P<comment>(?://|#|%).*|\(\*.*?(?:\*\)|$)|/\*.*?(?:\*/|$))"
    r"|(?P<label>^\s*\[\w+\])|(?P<number>\.?[0-9][\w.]*)|(?P<word>[^\W\d][\w.]*)"
)
_BEFORE_A_TERM = re.compile(r"(\w+)\s+is\s+(?:(?:not|very|somewhat|extremely|seldom)\s+)*$")
_HIGHLIGHTS = {"comment": Highlight.COMMENT, "label": Highlight.LABEL, "number": Highlight.VALUE}


class FuzzyAssistant:
    """The editor's `Assistant` for one checked FCL or FIS file."""

    def __init__(
        self, source: Source, system: System, vocabulary: Vocabulary, uses: Mapping[Span, str]
    ) -> None:
        self._source, self._system, self._uses = source, system, uses
        self._variables = system.variables
        self._signals = {**vocabulary.inputs, **vocabulary.outputs}
        self._values = vocabulary.values.merged()
        self.rule_at_line = {source.place(rule.span).line: rule.number for rule in system.rules}
        blocks = (found[0] for found in COMMENT.finditer(source.plain) if "\n" in found[0])
        self._within_comments = {line.strip() for block in blocks for line in block.split("\n")[1:]}

    def highlights(self, line: str) -> Iterator[tuple[int, int, Highlight]]:
        if line.strip() and plain(line).strip() in self._within_comments:
            yield 0, len(line), Highlight.COMMENT
            return
        for piece in _PIECE.finditer(line):
            if piece.lastgroup in _HIGHLIGHTS:
                yield *piece.span(), _HIGHLIGHTS[piece.lastgroup]
            elif piece[0].lower() in _WORDS:
                yield *piece.span(), Highlight.KEYWORD
            elif look_up(piece[0].lower(), self._variables):
                yield *piece.span(), Highlight.SIGNAL

    def completions(self, before: str, line: int) -> list[Completion]:
        styles = (style for _, _, style in self.highlights(before))
        if is_fis(self._source.plain) or Highlight.COMMENT in styles:
            return []
        before = before[-_LONGEST_CLAUSE:].lower()
        begun = re.split(r"[^\w.]", before)[-1]
        offers = self._offers(before.removesuffix(begun), line)
        return [offer for offer in offers if offer.word.lower().startswith(begun)]

    def describe(self, line: int, column: int) -> str:
        for span, full in self._uses.items():
            place = self._source.place(span)
            if place.line == line and 0 <= column - place.column < place.length:
                return f"{full}: {self._value(full)}"
        text = self._source.line(line)
        if is_fis(self._source.plain):  # its rules are bare numbers
            return "".join(
                f"IF {spell(rule.condition)} THEN {', '.join(map(spell, rule.conclusions))}"
                for rule in self._system.rules
                if rule.number == self.rule_at_line.get(line)
            )
        for word in re.finditer(r"\w+", text):
            if word.start() < column <= word.end():
                owner = self._asked_about(text[: word.start()].lower())
                if owner and (term := look_up(word[0], owner.terms)):
                    return f"{owner.name} IS {term.name}: {_outline(term)}"
                variable = look_up(word[0], self._variables)
                return f"{variable.name}: {self._meaning(variable)}" if variable else ""
        return ""

    def _offers(self, before: str, line: int) -> list[Completion]:
        if owner := self._asked_about(before):
            return [Completion(name, _outline(term)) for name, term in owner.terms.items()]
        if setting := re.search(r"\b(and|or|act|accu|method)\s*:\s*$", before):
            return [Completion(name, "") for name in norms.CHOICES[setting[1]]]
        if ":=" in before:
            signal = self._signals.get(self._block_at(line))
            if not signal or not (group := GROUPS.get(signal.group or "")):
                return []
            return [Completion(n, self._value(f"{group.name}.{n}")) for n in group.recommended]
        if re.search(r"(?:\b(?:if|then|and|or|not|fuzzify|defuzzify)\s|[(,])\s*$", before):
            is_output = re.search(r"\bthen\b|defuzzify", before)
            variables = self._system.outputs if is_output else self._system.inputs
            return [Completion(name, self._meaning(each)) for name, each in variables.items()]
        return [Completion(word.upper(), "") for word in _WORDS]

    def _asked_about(self, before: str) -> Variable | None:
        found = _BEFORE_A_TERM.search(before[-_LONGEST_CLAUSE:])
        return look_up(found[1], self._variables) if found else None

    def _block_at(self, line: int) -> str:
        above = "\n".join(self._source.text.split("\n")[:line]).lower()
        names: list[str] = re.findall(r"\b(?:de)?fuzzify[ \t]+(\w+)", above)
        return names[-1] if names else ""

    def _meaning(self, variable: Variable) -> str:
        if signal := self._signals.get(variable.name.lower()):
            return f"{signal.meaning}, in {signal.unit}"
        return "from {:g} to {:g}".format(*variable.extent)

    def _value(self, full: str) -> str:
        group, _, name = full.partition(".")
        return quantity(self._values[GROUPS[group].key(name)], GROUPS[group].unit)


def _outline(term: Term) -> str:
    shape = term.shape
    if shape is None:
        return "" if term.formula is None else "a formula"
    if shape.kind == "points":
        return " ".join(f"({x:g}, {y:g})" for x, y in (shape.corners or ())[:6])
    numbers = " ".join(f"{number:g}" for number in shape.numbers)
    return numbers if shape.kind == "singleton" else f"{shape.kind} {numbers}"
