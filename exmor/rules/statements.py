"""Splits a file into statements and comments, and a rule into its parts.

This is done by hand because it depends on context: `#3` is a jump only where a branch is due, and
a line goes on with the rule above only while that rule is unfinished.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from exmor.rules.pasted import undressed
from exmor.rules.prose import RULE_NUMBER, Prose
from exmor.text.source import LOWER_CASE, Source, Span, plain

_MARK = re.compile(r";|#|//")
_JUMP = re.compile(r"#[ \t]*[0-9]+[ \t]*(?=(;)|#|//|$)")
_DEFINITION = re.compile(r"\s*(?:(var)\s+\w|([^\W\d][\w.]*)\s*=[^;]*$)")
_MEMORY = re.compile(r"^[ \t]*var[ \t]+(\w+)", re.MULTILINE)
_OPEN_ENDED = re.compile(r"(?:[-+*/<>=,;:(]|\b(?:and|or|not))$")
_CONTINUATION = re.compile(r"\s*(?:[;,)]|(?:and|or)\b)")


@dataclass(slots=True)
class RawStatement:
    """Where a statement stands, before it is parsed. With no span, it is a comment or blank.

    `is_title` marks words for people, above or below the rules, that are kept as a comment.
    """

    span: Span | None = None
    number: Span | None = None
    semicolons: list[int] = field(default_factory=list)
    comments: list[Span] = field(default_factory=list)
    is_title: bool = False


class Splitter:
    """Splits a rule file into raw statements.

    After `split()`, `code` is the plain text in lower case with its comments blanked out.
    """

    def __init__(
        self, source: Source, outputs: Collection[str], inputs: Iterable[str] = ()
    ) -> None:
        self.code = self._text = undressed(source.plain.translate(LOWER_CASE))
        self.prose = Prose(self._text, [*inputs, *outputs])
        self._rule_lines = self.prose.rule_lines(source.lines())
        self._last_rule = max(self._rule_lines, default=len(self._text))
        self._source = source
        self._statements: list[RawStatement] = []
        self._settable = {*outputs, *_MEMORY.findall(self._text)}
        self._commands = re.compile(rf"\b(?:{'|'.join(outputs)})\s*=|\bpass\b|#")
        self._rules_have_begun = False
        self._open = RawStatement()  # the rule that the next line may go on with, if it has a span
        self._open_at = 0
        # What is known of the open rule's first part, and how the rule ends so far.
        self._compares = self._acts = False
        self._tail = ""

    def split(self) -> list[RawStatement]:
        code_lines = []
        for line in self._source.lines():
            end = self._read_line(line)
            code_lines.append(self._text[line.start : end].ljust(line.end - line.start))
        self.code = "\n".join(code_lines)
        return self._statements

    def _read_line(self, line: Span) -> int:
        """Add the line to a statement, and return where its code ends."""
        text = self._text[line.start : line.end]
        before_comment = re.split(r"#|//", text, maxsplit=1)[0]
        start = line.start + len(text) - len(text.lstrip())
        number = RULE_NUMBER.match(text)
        if number and line.start in self._rule_lines:
            self._begin(start, Span(start, line.start + number.end(1)))
            return self._scan(line.start + number.end(), line.end)
        if number or self._is_title(Span(start, line.start + len(before_comment)), line.end):
            self._open = RawStatement()
            self._statements.append(RawStatement(comments=[Span(start, line.end)], is_title=True))
            return line.start
        if self._goes_on(before_comment, start, line.end):
            self._absorb_comments()
            return self._scan(start, line.end)
        if not before_comment.strip():
            comments = [Span(start, line.end)] if text.strip() else []
            self._statements.append(RawStatement(comments=comments))
            return line.start
        is_definition = not re.search(r";\s*\S|[<>]", before_comment)
        if is_definition:
            return self._add_definition(start, line.start + len(before_comment), line.end)
        self._begin(start, None)  # a rule that lacks its number
        return self._scan(start, line.end)

    def _is_title(self, code: Span, end: int) -> bool:
        """Whether the line holds words for people, and stands above or below all rules."""
        text = self._text[code.start : end]
        if code.start >= code.end:
            return False
        if not self._rules_have_begun:
            as_typed = plain(self._source.original(code))
            return not re.search("[;=<>]", as_typed) or self.prose.holds(text)
        if code.start < self._last_rule or not self.prose.holds(text):
            return False
        if not self._goes_on(self._text[code.start : code.end], code.start, end):
            return True
        # "and thanks" or a wink would go on with a rule, but not with one that is finished.
        is_open = _OPEN_ENDED.search(self._tail.removesuffix(";"))
        parts = len(self._open.semicolons) + (not self._tail.endswith(";"))
        return not is_open and (parts >= 3 or self._is_one_branch()) and self.prose.is_chat(text)

    def _begin(self, start: int, number: Span | None) -> None:
        self._rules_have_begun = True
        self._open = RawStatement(Span(start, start), number)
        self._open_at = len(self._statements)
        self._statements.append(self._open)
        self._compares = self._acts = False
        self._tail = ":"

    def _add_definition(self, start: int, code_end: int, line_end: int) -> int:
        self._open = RawStatement()
        span = Span(start, start + len(self._text[start:code_end].rstrip()))
        comments = [Span(code_end, line_end)] if code_end < line_end else []
        self._statements.append(RawStatement(span, comments=comments))
        return code_end

    def _absorb_comments(self) -> None:
        """Comments between the lines of one rule belong to it."""
        for comment in self._statements[self._open_at + 1 :]:
            self._open.comments += comment.comments
        del self._statements[self._open_at + 1 :]

    def _goes_on(self, code: str, start: int, end: int) -> bool:
        if self._open.span is None:
            return False
        if not code.strip():
            return self._is_jump(start, end)
        definition = _DEFINITION.match(code)
        if definition and (definition[1] or "." in definition[2]):
            return False
        if _CONTINUATION.match(code):
            return True
        if self._tail.endswith(";"):
            return self._lacks_a_part() and not self._is_one_branch()
        if _OPEN_ENDED.search(self._tail):
            return True
        # No separator at the line's end. If the rule is unfinished, that is the one mistake here.
        if len(self._open.semicolons) >= 2 or self._is_one_branch() or code.count(";") >= 2:
            return False
        return not definition or definition[2] in self._settable

    def _lacks_a_part(self) -> bool:
        return len(self._open.semicolons) <= 2

    def _is_one_branch(self) -> bool:
        has_one_part = len(self._open.semicolons) == (1 if self._tail.endswith(";") else 0)
        return has_one_part and self._acts and not self._compares

    def _is_jump(self, at: int, end: int) -> bool:
        jump = _JUMP.match(self._text, at, end)
        if not jump or not self._tail.endswith((":", ";", ",")) or not self._lacks_a_part():
            return False
        if jump[1]:
            return True  # `#3;` is no comment that anyone would write
        in_condition = not self._open.semicolons and self._compares
        return not in_condition and not (self._tail.endswith(";") and self._is_one_branch())

    def _scan(self, at: int, end: int) -> int:
        """Go through one line of the open rule, up to its comment."""
        while mark := _MARK.search(self._text, at, end):
            self._add_code(at, mark.start())
            if mark[0] != ";" and not self._is_jump(mark.start(), end):
                self._open.comments.append(Span(mark.start(), end))
                return mark.start()
            self._add_code(mark.start(), mark.end())
            if mark[0] == ";":
                self._open.semicolons.append(mark.start())
            at = mark.end()
        self._add_code(at, end)
        return end

    def _add_code(self, start: int, end: int) -> None:
        assert self._open.span
        code = self._text[start:end].rstrip()
        if code:
            self._tail = code[-5:]  # enough for the longest word that leaves a rule open
            self._open.span = Span(self._open.span.start, start + len(code))
            if not self._open.semicolons:
                self._compares |= "<" in code or ">" in code
                self._acts |= bool(self._commands.search(code))
        elif self._open.span.end == self._open.span.start:
            self._open.span = Span(self._open.span.start, start)
