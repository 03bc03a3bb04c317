"""Reports the lines that are ignored, above all those that look as if they should count.

Such a line is never read as a rule after all: that would change how a good file drives.
"""

import re

from exmor.rules.mistakes import LINE_HINT
from exmor.rules.parser import rule_number
from exmor.rules.prose import JUMP, Prose
from exmor.rules.statements import RawStatement
from exmor.text.source import Findings, Span
from exmor.values import groups_with

_COMMENTED = re.compile(r"(#+|//+)([ \t]*)(?:rule[ \t]*)?([0-9]{1,9})[ \t]*(?:[:.)]|(?<=\s))")
_RULE_BODY = re.compile(
    r"\s*+(?:(?:#\s*[0-9]+|pass)\s*(?:[;#]|//|$)|\w+\s*=|[^;<>=]*+[<>=][^;]*+;|true\s*;)"
)
_LABELLED = re.compile(
    r"[^\w#]*+(?:(?P<word>[^\W\d]+)\s*)??(?P<number>[0-9]{1,9}|o\b)\s*+(?P<mark>[^\w\s#]{0,3})"
)
_BRANCH = re.compile(r"\s*(?:#\s*[0-9]+|(?:pass|v|phi)\b)")
_VALUE = re.compile(r"((?:\w+\.)?(\w+))(\s*:\s*|\s+)-?[0-9.]+\s*[a-z°/]{0,5}\s*(?:$|#|//)")
_ELSE_COMMENT = "If it is not meant to count, start the line with //."


def report_ignored(
    statements: list[RawStatement], code: str, prose: Prose, findings: Findings
) -> None:
    """Note the words around the rules, and warn of each ignored line that looks like a rule."""
    overlooked = _Overlooked(statements, code, prose.text, findings)
    titles: dict[str, list[Span]] = {}
    place = "taken as a title"
    for raw in statements:
        if raw.number:
            place = "taken as a greeting below the rules"
        elif raw.is_title and not overlooked.in_title(raw.comments[0]):
            titles.setdefault(place, []).append(raw.comments[0])
        elif raw.comments and not raw.span and not raw.is_title:
            overlooked.in_comment(raw.comments[0])
    for place, spans in titles.items():
        lines = "This line is" if len(spans) == 1 else f"These {len(spans)} lines are"
        findings.note(spans[0], f"{lines} {place}, and ignored.", LINE_HINT)


class _Overlooked:
    def __init__(
        self, statements: list[RawStatement], code: str, text: str, findings: Findings
    ) -> None:
        self._text, self._findings = text, findings
        self._numbers = {rule_number(code[slice(*raw.number)]) for raw in statements if raw.number}
        self._lowest = min(self._numbers, default=0)
        self._targets = set(map(rule_number, JUMP.findall(code)))
        self._report = findings.warning if self._numbers else findings.error

    def in_comment(self, line: Span) -> None:
        """Report a rule in a comment, unless it was clearly put there on purpose."""
        found = _COMMENTED.match(self._text, *line)
        if not found or not _RULE_BODY.match(self._text, found.end(), line.end):
            return
        mark, number = found[1], int(found[3])
        is_missed = not self._numbers or number in self._targets
        # `#3:` is how a jump names a rule, so it is an easy slip. `// 3:` is none.
        is_slip = mark == "#" and (not found[2] or number < self._lowest)
        if number not in self._numbers and (is_missed or is_slip):
            message = f"Rule {number} is ignored, because {mark} makes this line a comment."
            hint = f'Remove the {mark}, so that the line starts with "{number}:".'
            hint += f" {_ELSE_COMMENT}" if mark == "#" and not is_missed else ""
            head = Span(line.start, line.start + len(found[0].rstrip()))
            self._report(head, message, hint, f"{number}:")

    def in_title(self, line: Span) -> bool:
        """Report a title that is likely a rule or a definition, and say whether it is."""
        if (value := _VALUE.match(self._text, *line)) and groups_with(value[2]):
            message = f"This line is ignored, so {value[1]} keeps its value."
            hint = f"To change a value, write = after its name. {_ELSE_COMMENT}"
            self._findings.warning(Span(*value.span(3)), message, hint, " = ")
            return True
        found = _LABELLED.match(self._text, *line)
        if not found:
            return False
        number = rule_number(found["number"].strip("o"))
        is_named = found["word"] in ("rule", "regel") and found["mark"] == ":"
        has_branch = _BRANCH.match(self._text, found.end(), line.end)
        if not has_branch and (not is_named or number in self._numbers):
            return False
        head = Span(line.start, line.start + len(found[0].rstrip()))
        message = "This line looks like a rule, but is ignored: a rule starts with its number"
        hint = f'Write {number}: in place of "{self._findings.source.quote(head)}". {_ELSE_COMMENT}'
        self._report(head, f"{message} and a colon.", hint, f"{number}:")
        return True
