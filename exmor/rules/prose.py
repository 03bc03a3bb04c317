"""Tells words for people, such as a greeting, from a rule or a piece of one that has a slip."""

import re
from collections.abc import Iterable

from exmor.rules.parser import rule_number
from exmor.rules.units import UNITS
from exmor.text.source import Span
from exmor.values import FULL_NAMES, GROUPS

RULE_NUMBER = re.compile(r"\s*([0-9]+)\s*:(?!=)")
JUMP = re.compile(r"#[ \t]*([0-9]+)")

_LONGEST = 2000  # characters that are looked at
_VALUE_WORDS = {word for name in FULL_NAMES for word in name.split(".")}
# These say nothing either way: Max is a name too.
_NEUTRAL = {"and", "or", "not", "abs", "min", "max", *UNITS}
_DEFINED = re.compile(r"(?m)^[ \t]*(?:var[ \t]+)?(\w+)[ \t]*=")
_WORD = re.compile(r"\b[^\W\d]\w*(?:'\w+)?")
# Mail and web addresses, HTML tags, hearts, smileys, arrows and underlines.
_ORNAMENT = re.compile(
    r"<?(?<![\w.+-])[\w.+-]++@[\w.-]+>?|<?\b(?:https?:|www\.)\S*|</?(?:p|br|div|pre|code) ?/?>"
    r"|(?<!\S)(?:<3+|[;:=]-?[()dp]+)(?!\S)|--?>|(?<!\S)=+>|={3,}|<{2,}|>{2,}"
)
_COMPARES = re.compile(r"[\w)°]\s*+(?:[<>=!:]?=|[<>]|=[<>])[-+(.\s]*\w|(?<!=)=[-+(.\s]*[0-9]")
_DEFINES = re.compile(rf"var\s|[\w.]+\s*:?=(?![=>)])|(?:{'|'.join(GROUPS)})\.(?!rules)\w")
# A jump after a semicolon, or after no real word. "Group #3" has none.
_JUMPS = re.compile(r"(?:[^#]*;\s*|(?:[^\w#]|[0-9]|[^\W\d](?![^\W\d]))++)#\s*[0-9]")
_FRAGMENT = re.compile(r"[-+*/<>=,(]*+\s*[0-9]{1,3}(?:\.[0-9]+)?[\s);,]*|[+*/]\s*\w+|[(),]+")
_LABEL = re.compile(r"\W*(?:[^\W\d]+\s*)?(?:[0-9]{1,3}|\b[ol])(?![\w.]\w)\s*[:.);]?\s*")
_TIME = re.compile(r"\s*[0-9]{1,2}:[0-5][0-9](?!\w)")
_WINK = re.compile(r";-?[)dp]+\s*$")


class Prose:
    """Judges the lines of one text, which is in lower case. In doubt, a line is code."""

    def __init__(self, text: str, signals: Iterable[str]) -> None:
        self.text = text
        self._signals = set(signals)
        self._known = {*self._signals, *_VALUE_WORDS, *_DEFINED.findall(text), "pass", "true"}

    def holds(self, line: str) -> bool:
        """Whether the line is for people: no rule, no definition and no piece of either."""
        line = line[:_LONGEST].strip()
        first = _WORD.match(line)
        opens_with_signal = bool(first and first[0] in self._signals)
        if _DEFINES.match(line) or (opens_with_signal and re.match(r"\w+\s*[<>=]", line)):
            return False
        label = _LABEL.match(line)
        if _JUMPS.match(line) or (label and re.match(r"#\s*[0-9]|pass\b", line[label.end() :])):
            return False
        code = _ORNAMENT.sub(" ", re.split(r"#|(?<!:)//", line)[0]).strip()
        if _COMPARES.search(code):
            return not label and not opens_with_signal and self._is_sentence(code)
        if _FRAGMENT.fullmatch(code):
            return False
        words = _WORD.findall(code[label.end() :] if label and not opens_with_signal else code)
        known = sum(word in self._known for word in words)
        foreign = len(self._foreign(words))
        if words and (words[0] in self._signals or ";" in code):
            return known < foreign - 1 or not known
        return known <= foreign and not (words and set(words) <= set(UNITS) and not label)

    def is_chat(self, line: str) -> bool:
        """Whether a line of prose has something that no rule could hold."""
        return bool(self._foreign(_WORD.findall(re.split("#|//", line)[0])) or _WINK.match(line))

    def rule_lines(self, lines: Iterable[Span]) -> set[int]:
        """Where the lines start that begin a rule. A time or a numbered heading begins none."""
        numbered = [
            (line.start, rule_number(found[1]), self.text[found.end() : line.end])
            for line in lines
            if (found := RULE_NUMBER.match(self.text, *line))
        ]
        is_rule = (i for i, each in enumerate(numbered) if not self._is_heading(each[2]))
        if (first := next(is_rule, None)) is None:
            return {start for start, _, _ in numbered}
        last = max(is_rule, default=first)
        numbers = {number for _, number, _ in numbered[first : last + 1]}
        lowest, targets = min(numbers), set(map(rule_number, JUMP.findall(self.text)))
        starts = {start for start, _, _ in numbered}
        for index, (start, number, _) in enumerate(numbered):
            is_time = bool(_TIME.match(self.text, start))
            # A line that would be the first rule, or that one jumps to, is a rule with a slip.
            is_spare = number in numbers or (number not in targets and (number > lowest or is_time))
            if is_spare and (index < first or (index > last and is_time)):
                starts.remove(start)
        return starts

    def _is_heading(self, rest: str) -> bool:
        """Whether what follows a number and a colon has nothing of a rule."""
        if not rest.strip() or re.search("[;=<>#(]|//", rest):
            return False
        words = _WORD.findall(rest)
        return len(self._foreign(words)) > len(words) / 2 or not words

    def _is_sentence(self, code: str) -> bool:
        """Whether the line only speaks of code, as in "I chose v=fast as it saves time"."""
        if ";" in code or not re.match(r"\W*(?!if\b|when\b)[^\W\d]+[,:]? [^\W\d]", code):
            return False
        words = _WORD.findall(code)
        return len(self._foreign(words)) >= max(4, len(words) / 2)

    def _foreign(self, words: list[str]) -> list[str]:
        return [word for word in words if word not in self._known and word not in _NEUTRAL]
