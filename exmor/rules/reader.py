"""Reads a file's statements: parses their parts, and checks that each has the right ones."""

import re
from collections.abc import Collection

from exmor.rules import syntax
from exmor.rules.mistakes import EXAMPLE_RULE, LINE_HINT
from exmor.rules.overlooked import report_ignored
from exmor.rules.parser import LONGEST_RULE_NUMBER, parse_part, rule_number
from exmor.rules.statements import RawStatement, Splitter
from exmor.text.diagnostics import shortened
from exmor.text.source import Findings, Span

_MISSPELT_NUMBER = re.compile(
    r"(?:>[> ]*|rule\s*)?([0-9]+|o(?=\s*:))(?:\s*[):;]|\.(?![0-9])|(?=\s+[^\W\d]))"
    r"|[^;=<>\n]{1,40}?(?<![0-9])([0-9]+)\s*:[*_]*(?![0-9=])"
)
_DEFINED_NAME = re.compile(r"(var\s+)?([^\W\d][\w.]*)\s*")
_RESERVED = {"and", "or", "not", "true", "pass", "var", "abs", "min", "max"}


class Reader:
    """Turns a file's text into statements, and reports its syntax errors.

    `mentioned` holds the numbers of rules that were probably meant, but could not be read.
    """

    def __init__(
        self, findings: Findings, outputs: Collection[str], inputs: Collection[str]
    ) -> None:
        self.mentioned: set[int] = set()
        self._findings = findings
        self._source = findings.source
        self._outputs = outputs
        splitter = Splitter(findings.source, outputs, inputs)
        self._raw = splitter.split()
        self._code = splitter.code
        self._prose = splitter.prose
        self._last_number = -1

    def read(self) -> list[syntax.Statement]:
        report_ignored(self._raw, self._code, self._prose, self._findings)
        return [statement for raw in self._raw if (statement := self._statement(raw))]

    def _statement(self, raw: RawStatement) -> syntax.Statement | None:
        comments = [self._source.original(span).rstrip() for span in raw.comments]
        if raw.span is None:
            return syntax.Comment(("// " if raw.is_title else "") + "".join(comments))
        if raw.number:
            number = rule_number(self._text(raw.number))
            start = self._code.index(":", raw.number.end) + 1
            return self._rule(raw, number, raw.number, start, comments)
        text = self._text(raw.span)
        name = _DEFINED_NAME.match(text)
        if name and not raw.semicolons and (name[1] or text[name.end() :].startswith("=")):
            return self._definition(raw.span, name, comments)
        return self._rule_without_number(raw, raw.span)

    def _definition(
        self, span: Span, found: re.Match[str], comments: list[str]
    ) -> syntax.Definition | None:
        name_span = Span(span.start + found.start(2), span.start + found.end(2))
        name = syntax.Name(name_span, found[2].lower())
        if name.text in _RESERVED:
            message = f"{name.text} is a word of the language, so it cannot be a name."
            self._findings.error(name_span, message, "Choose another name.")
            return None
        rest = self._text(span)[found.end() :].rstrip("; \t")
        value = None
        if rest.startswith("=") and rest[1:].strip():
            start = span.start + found.end() + 1
            value = parse_part(self._code, Span(start, start + len(rest) - 1), self._findings)
        else:
            example = f"{found[1] or ''}{shortened(name.text)} = 0"
            self._findings.error(span, f"{shortened(name.text)} needs a value.", f"Write {example}")
        return syntax.Definition(span, name, value, bool(found[1]), comments)

    def _rule_without_number(self, raw: RawStatement, span: Span) -> syntax.Rule | None:
        text = self._text(span)
        if found := _MISSPELT_NUMBER.match(text):
            number = rule_number((found[1] or found[2]).strip("o"))
            head = Span(span.start, span.start + found.end())
            message = "A rule starts with its number and a colon."
            hint = f'Write {number}: in place of "{self._source.quote(head)}".'
            self._findings.error(head, message, hint, f"{number}:")
            raw.semicolons = [at for at in raw.semicolons if at >= head.end]
            return self._rule(raw, number, head, head.end, [])
        if not re.search("[;<>=]", text) or text.startswith(">"):
            message = "This line is neither a rule, a definition nor a comment."
            self._findings.error(span, message, LINE_HINT)
            return None
        self._last_number += 1
        self.mentioned.add(self._last_number)
        hint = f"Put {self._last_number}: in front, as in {EXAMPLE_RULE}"
        self._findings.error(span, "A rule starts with its number and a colon.", hint)
        return None

    def _rule(
        self, raw: RawStatement, number: int, number_span: Span, start: int, comments: list[str]
    ) -> syntax.Rule:
        assert raw.span
        self._last_number = number
        errors_before = self._findings.errors
        if number >= 10**LONGEST_RULE_NUMBER:
            message = f"A rule's number has at most {LONGEST_RULE_NUMBER} digits."
            self._findings.error(number_span, message, "Number the rules 0, 1, 2 and so on.")
        spans = self._part_spans(start, raw.semicolons, raw.span.end)
        parts = [part for span in spans if (part := self._part(span))]
        if self._findings.errors > errors_before:
            others = re.findall(r"([0-9]+)\s*:", self._code[start : raw.span.end])
            self.mentioned.update(map(rule_number, others))
        else:
            self._check_shape(raw, parts)
        complete = self._findings.errors == errors_before
        if complete:
            condition, branches = (parts[0], parts[1:]) if len(parts) == 3 else (None, parts)
        else:
            condition, branches = self._salvage(parts)
        return syntax.Rule(raw.span, number, number_span, condition, branches, complete, comments)

    def _part_spans(self, start: int, semicolons: list[int], end: int) -> list[Span]:
        starts, ends = [start, *(at + 1 for at in semicolons)], [*semicolons, max(start, end)]
        spans = list(map(Span, starts, ends))
        while spans and not self._text(spans[-1]).strip():
            spans.pop()
        return spans

    def _part(self, span: Span) -> syntax.Expression | None:
        if self._text(span).strip():
            return parse_part(self._code, span, self._findings)
        hint = "Remove one semicolon, or fill the gap. To stand still, write v=0."
        self._findings.error(Span(span.start - 1, span.end + 1), "This part is empty.", hint)
        return None

    def _check_shape(self, raw: RawStatement, parts: list[syntax.Expression]) -> None:
        assert raw.span
        error = self._findings.error
        if len(parts) in (0, 2) and self._text_after_jump(raw):
            return
        if not parts:
            error(raw.span, "This rule is empty.", self._hint_at_lost_jump(raw))
        elif self._commands_in_condition(parts[0]):
            return
        elif len(parts) > 3:
            message = f"This rule has {len(parts)} parts, but only three fit."
            hint = "Put commas, not semicolons, between comparisons and between outputs: "
            error(parts[3].span, message, hint + EXAMPLE_RULE)
        elif len(parts) == 2 and self._acts(parts[0]):
            message = "This rule has two branches, but no condition to choose between them."
            hint = "Put a condition first, or join the outputs of one command with a comma."
            error(Span(parts[0].span.start, parts[1].span.end), message, hint)
        elif len(parts) == 2:
            message = 'The "otherwise" part is missing: what to do if the condition does not hold.'
            end = parts[1].span.end
            hint = f"Add ; and then a command, or a jump such as #{self._last_number + 1}. "
            error(Span(end, end), message, self._hint_at_lost_jump(raw, hint))
        elif len(parts) == 1 and self._compares(parts[0]):
            message = "This rule has a condition, but does not say what to do."
            error(parts[0].span, message, self._hint_at_lost_jump(raw))

    def _commands_in_condition(self, first: syntax.Expression) -> bool:
        while isinstance(first, syntax.Either):
            first = first.operands[-1]
        if not isinstance(first, syntax.Both) or not self._compares(first.operands[0]):
            return False
        for separator, item in zip(first.operators, first.operands[1:], strict=True):
            if self._acts(item):
                action = shortened(self._text(item.span))
                message = f"A semicolon must end the condition, before {action}."
                hint = "Write ; here. A comma only joins comparisons, or the outputs of a command."
                self._findings.error(separator.span, message, hint, ";")
                return True
        return False

    def _text_after_jump(self, raw: RawStatement) -> bool:
        """Report the text that turns a rule's last jump into a comment, if there is any."""
        assert raw.span
        if not raw.comments or not self._text(raw.span).rstrip().endswith((";", ":")):
            return False
        comment = raw.comments[-1]
        text = self._source.plain[comment.start : comment.end].rstrip()
        found = re.match(r"(#[ \t]*[0-9]{1,9})(?![0-9:])\s*(?=\S)", text)
        if not found or comment.start < raw.span.end:
            return False
        jump, rest = found[1], text[found.end() :]
        span = Span(comment.start + found.end(1), comment.start + len(text))
        gap = Span(span.start, comment.start + found.end())
        if re.match(r"[0-9]+\s*:", rest):
            message = f"A new rule seems to begin after {jump}, in the middle of this line."
            self._findings.error(gap, message, "Start each rule on a line of its own.", "\n")
            self.mentioned.update(map(rule_number, re.findall(r"\b([0-9]+)\s*:", rest)))
        elif rest in (".", ","):
            message = f"A rule does not end with a {'comma' if rest == ',' else 'full stop'}."
            self._findings.error(span, message, "Remove it.", "")
        elif re.search("[;=]", rest) or not re.search(r"[^\W\d]", rest):
            return False
        else:
            message = f"Words follow the jump {jump}, so it was read as a comment."
            hint = f"Put // between the jump and your words: {jump} // {shortened(rest)}"
            self._findings.error(span, message, hint, f" // {self._source.original(span).strip()}")
        return True

    def _hint_at_lost_jump(self, raw: RawStatement, advice: str = "") -> str:
        for comment in raw.comments:
            if jump := re.match(r"#[ \t]*[0-9]{1,9}", self._source.original(comment)):
                return (
                    f"From {jump[0]} on, the line was read as a comment. "
                    "A jump needs a ; before it, and a ; or the end of the line after it."
                )
        return f"{advice}A whole rule looks like {EXAMPLE_RULE}"

    def _salvage(
        self, parts: list[syntax.Expression]
    ) -> tuple[syntax.Expression | None, list[syntax.Expression]]:
        """The pieces of a broken rule whose role is clear, so that their names get checked too."""
        items = [item for part in parts for item in syntax.listed(part)]
        tests = [item for item in items if self._compares(item)]
        actions = [item for item in items if self._acts(item)]
        return (syntax.Both(tests[0].span, tests, []) if tests else None), actions

    def _acts(self, part: syntax.Expression) -> bool:
        for item in syntax.listed(part):
            match item:
                case syntax.Jump() | syntax.Keyword(text="pass"):
                    return True
            if (assignment := syntax.as_assignment(item)) and assignment[0].text in self._outputs:
                return True
        return False

    def _compares(self, part: syntax.Expression) -> bool:
        return not self._acts(part) and bool(re.search("[<>]|!=", self._text(part.span)))

    def _text(self, span: Span) -> str:
        return self._code[span.start : span.end]
