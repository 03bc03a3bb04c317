"""Colours, completions and explanations of names, for an editor of rule files."""

import re
from collections.abc import Iterator

from exmor.rules import syntax
from exmor.rules.scope import Scope
from exmor.rules.units import unit_of
from exmor.text.assistance import Completion, Highlight
from exmor.text.source import Source
from exmor.values import FULL_NAMES, GROUPS, quantity

_KEYWORDS = {
    "and": "both must hold; a comma says the same",
    "or": "one is enough",
    "not": "turns a condition round",
    "true": "a condition that always holds",
    "pass": "leaves the decision to the other levels",
    "var": "declares a value that is remembered between ticks",
    "abs": "a value without its sign",
    "min": "the smallest of some values",
    "max": "the largest of some values",
}
_WORD = r"[^\W\d][\w.]*"
_PIECE = re.compile(
    r"(?P<label>^\s*[0-9]+\s*:)"
    r"|(?:^(?=\s)|(?<=[:;,]))\s*(?P<jump>#\s*[0-9]+)(?=\s*(?:;|#|//|$))"
    r"|(?P<comment>(?:#|//).*)"
    r"|(?P<number>\.?[0-9][\w.°]*)"
    rf"|(?P<word>{_WORD})"
)
_HIGHLIGHTS = {
    "label": Highlight.LABEL,
    "jump": Highlight.LABEL,
    "comment": Highlight.COMMENT,
    "number": Highlight.VALUE,
}
_LONGEST_CLAUSE = 200  # characters


class RuleAssistant:
    """The editor's `Assistant` for one checked rule file."""

    def __init__(self, source: Source, statements: list[syntax.Statement], scope: Scope) -> None:
        self._source, self._scope = source, scope
        self._signals = {**scope.vocabulary.outputs, **scope.vocabulary.inputs}
        self.rule_at_line = {
            self._source.place(rule.number_span).line: rule.number
            for rule in statements
            if isinstance(rule, syntax.Rule)
        }

    def highlights(self, line: str) -> Iterator[tuple[int, int, Highlight]]:
        for piece in _PIECE.finditer(line):
            kind = piece.lastgroup or ""
            if style := _HIGHLIGHTS.get(kind) or self._highlight_of(piece[0].lower()):
                yield *piece.span(kind), style

    def completions(self, before: str, line: int) -> list[Completion]:
        if any(style is Highlight.COMMENT for _, _, style in self.highlights(before)):
            return []
        before = before[-_LONGEST_CLAUSE:].lower()
        begun = re.split(r"[^\w.]", before)[-1]
        clause = re.split(r"[;,:]|\b(?:and|or)\b", before.removesuffix(begun))[-1]
        for offers in self._offers(clause, begun):
            if fitting := [(word, full) for word, full in offers if word.startswith(begun)]:
                return [Completion(word, self._meaning(full)) for word, full in fitting]
        return []

    def describe(self, line: int, column: int) -> str:
        text = self._source.line(line)
        words = (w for w in re.finditer(_WORD, text) if w.start() < column <= w.end())
        word = next(words, None)
        is_comment = any(
            style is Highlight.COMMENT and at < column for at, _, style in self.highlights(text)
        )
        if word is None or is_comment:
            return ""
        name = word[0].lower()
        bare = name.rpartition(".")[2]
        forms = [f"{owner.name}.{bare}" for owner in self._scope.owners(name)] or [name]
        for span, full in self._scope.uses.items():
            if full in forms and self._source.place(span)[:2] == (line, word.start() + 1):
                forms = [full]
        return "\n".join(f"{form}: {said}" for form in forms if (said := self._meaning(form)))

    def _offers(self, clause: str, begun: str) -> list[list[tuple[str, str]]]:
        """Words with their full names, the likeliest kind first."""
        others = [(word, word) for word in (*self._signals, *self._scope.own, *_KEYWORDS)]
        if "." in begun:
            return [[(name, name) for name in FULL_NAMES]]
        signals = [self._signals[w] for w in re.findall(_WORD, clause) if w in self._signals]
        group = GROUPS.get(signals[0].group or "") if signals else None
        if not group or not re.search("[<>=]", clause):
            return [others]
        # The paper's l_ and r_ mislead, so they are offered only to someone who starts on one.
        values = [
            [(name, f"{group.name}.{name}") for name in names]
            for names in (group.recommended, group.names)
        ]
        return [*values, others]

    def _meaning(self, name: str) -> str:
        if signal := self._signals.get(name):
            return f"{signal.meaning}, in {signal.unit}"
        if own := self._scope.own.get(name):
            value = "faulty" if own.value is None else quantity(own.value, unit_of(own.dimension))
            return f"remembered; starts at {value}" if own.is_memory else value
        if owners := self._scope.owners(name):
            key = owners[0].key(name.rpartition(".")[2])
            return quantity(self._scope.values[key], owners[0].unit)
        return _KEYWORDS.get(name, "")

    def _highlight_of(self, word: str) -> Highlight | None:
        if word in _KEYWORDS:
            return Highlight.KEYWORD
        if word in self._signals:
            return Highlight.SIGNAL
        return Highlight.VALUE if self._scope.owners(word) else None
