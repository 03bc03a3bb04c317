"""Explains why a part of a rule could not be parsed, from a table of the usual mistakes."""

import re
import unicodedata
from dataclasses import dataclass

from exmor.rules.units import UNITS
from exmor.text.diagnostics import shortened
from exmor.text.source import Findings, Span
from exmor.values import groups_with

EXAMPLE_RULE = "0: front<near; v=0, phi=to_left; v=fast, phi=0"
LINE_HINT = "Start a comment with //, and a rule with its number and a colon."

_NEIGHBOURHOOD = 60  # characters on either side of the place where the parser gave up


@dataclass(frozen=True)
class _Mistake:
    """A common syntax error, and what to say about it.

    `pattern` holds a § where the parser gave up, and its group `at` is underlined. The three texts
    may refer to the pattern's groups. `fix_text` replaces `at`, where that is certain.
    """

    pattern: str
    message: str
    hint: str
    fix_text: str = ""


def _wrong_operator(wrong: str, right: str) -> _Mistake:
    anywhere = "§?".join(["", *map(re.escape, wrong)])
    pattern = rf"(?P<at>(?=.{{0,{len(wrong) - 1}}}§){anywhere})"
    return _Mistake(pattern, f"Rules do not use {wrong}.", f"Write {right.strip()} instead.", right)


_WORD = r"[^\W\d]\w*"
_VALUE_END = r"[\w.°)]"
# Operators from other languages, each with ours. They are tried in this order.
_OPERATORS = {
    "=<": "<=",
    "=>": ">=",
    "<>": "!=",
    "=!": "!=",
    "< =": "<=",
    "> =": ">=",
    ":=": "=",
    "~=": "!=",
    "&&": " and ",
    "||": " or ",
    "&": " and ",
    "|": " or ",
    "===": "=",
    "!": " not ",
}
_MISTAKES = [
    *(_wrong_operator(wrong, right) for wrong, right in _OPERATORS.items()),
    _Mistake(
        r"(?P<at>\b(?:goto|go|jump|rule)\s*§(?:to\s*)?(?:rule\s*)?#?(?P<n>[0-9]+))",
        "A jump is written with #.",
        "Write #{n}.",
        "#{n}",
    ),
    _Mistake(
        r"(?P<at>\b(?:if|when|then|else|otherwise))\s*§|§(?P<at2>then|else|otherwise)\b",
        'Rules do not use the word "{at}": semicolons separate their three parts.',
        f"A rule looks like {EXAMPLE_RULE}",
    ),
    _Mistake(
        rf"(?P<at>\b(?P<name>{_WORD})\s*(?P<sign>[-+*/])§=)",
        "Rules do not use {sign}=.",
        "Write {name}={name}{sign}1, with your own value for the 1.",
    ),
    _Mistake(
        r"(?P<at>§[0-9]+\s*:)|^\s*(?P<at2>[0-9]+\s*§:)",
        "A new rule seems to begin in the middle of this line.",
        "Start each rule on a line of its own.",
    ),
    _Mistake(r"(?P<at>§:)", "A colon belongs only after the rule's number.", "Write ; here.", ";"),
    _Mistake(
        r"(?P<at>\bir\s+§(?P<n>[0-9]))", "A sensor's name has no space.", "Write ir{n}.", "ir{n}"
    ),
    _Mistake(
        rf"[<>][^,]*{_VALUE_END}(?P<at>\s+§)(?P<name>v|phi)\s*=",
        "A semicolon must end the condition, before {name}=.",
        "Put ; between the condition and what to do.",
        "; ",
    ),
    _Mistake(
        rf"{_VALUE_END}(?P<at>[ \t]*)\n\s*§",
        "A comma or a semicolon is missing at the end of this line.",
        "End it with ; if the next line is the rule's next part, or with , if the part goes on.",
    ),
    _Mistake(
        rf"\b(?P<name>{_WORD})\s*=[^<>]*{_VALUE_END}(?P<at>\s*§)(?P=name)\s*=",
        "A semicolon is missing between the two branches.",
        "Put ; before the second {name}=.",
    ),
    _Mistake(
        rf"{_VALUE_END}(?P<at>\s*§)(?P<name>{_WORD})\s*(?P<sign>[<>=])",
        "A comma is missing before {name}{sign}.",
        "Join comparisons, and the outputs of a command, with commas: v=0, phi=to_left",
        ", ",
    ),
    _Mistake(
        r"^\s*(?P<at>(?P<name>v|phi)\s+§)[\w.]",
        "An = is missing after {name}.",
        "Write {name}= and then the value.",
        "{name}=",
    ),
    _Mistake(
        r"[0-9](?P<at>§(?:alpha|beta|rho|theta|left|front|right|rear|ir[0-9])\b)",
        "A * is missing before {at}.",
        "To multiply, write *{at}.",
        "*{at}",
    ),
    _Mistake(
        r"[0-9](?P<at>§(?:[^\W\d][\w/]*|%))",
        '"{at}" is not a unit that rules know.',
        f"The units are {', '.join(UNITS)}. To multiply, write *.",
    ),
    _Mistake(r"(?P<at>§\.)\s*$", "A rule does not end with a full stop.", "Remove it."),
    _Mistake(r"(?P<at>§[][{}])", "Rules use only round brackets.", "Write ( and )."),
    _Mistake(
        r"(?P<at>§[\"'`])", "Rules do not use quotes.", "Write names and numbers as they are."
    ),
    _Mistake(
        r"(?:^|,|\band|\bor)\s*(?P<at>§[<>=!]+)",
        "Something is missing before {at}.",
        "Give every comparison both its sides, as in alpha>neg_small, alpha<pos_small",
    ),
    _Mistake(
        r"(?P<at>,)\s*§(?:$|,)", "Nothing follows this comma.", "Remove it, or add what is missing."
    ),
    _Mistake(
        r"(?P<at>[-+*/]|[<>=!]+|\b(?:and|or|not))\s*§(?:$|[,)<>=*/]|(?:and|or|not)\b)",
        "A value is missing after {at}.",
        "Add a name or a number, as in front<near or v=fast.",
    ),
    _Mistake(r"(?P<at>\(\s*§\))", "These brackets are empty.", "Put a value into them."),
]


def explain(text: str, at: int, offset: int, findings: Findings) -> None:
    """Report the mistake that stopped the parser at `at` in `text`, which starts at `offset`."""
    start = max(0, at - _NEIGHBOURHOOD)
    before, after = text[start:at], text[at : at + _NEIGHBOURHOOD]
    marked = f"{before.replace('§', '?')}§{after.replace('§', '?')}"

    def span(first: int, last: int) -> Span:
        first, last = (index - 1 if index > len(before) else index for index in (first, last))
        return Span(offset + start + first, offset + start + last)

    split_name = re.search(r"(\w+)(?:\s+§|§\s+)(\w+)", marked)
    if split_name and groups_with(name := f"{split_name[1]}_{split_name[2]}"):
        findings.error(span(*split_name.span()), "A name has no spaces.", f"Write {name}.", name)
        return
    for mistake in _MISTAKES:
        if found := re.search(mistake.pattern, marked):
            place = "at" if found["at"] is not None else "at2"
            words = {key: (word or "").replace("§", "") for key, word in found.groupdict().items()}
            words["at"] = words[place]
            fix_text = _spaced_once(mistake.fix_text.format(**words), found, place) or None
            message, hint = mistake.message.format(**words), mistake.hint.format(**words)
            findings.error(span(*found.span(place)), message, hint, fix_text)
            return
    _explain_otherwise(text, at, offset, findings)


def _spaced_once(fix_text: str, found: re.Match[str], place: str) -> str:
    """The replacement without the spaces that already stand beside it."""
    before, after = found.string[: found.start(place)], found.string[found.end(place) :]
    fix_text = fix_text.lstrip() if before.rstrip("§").endswith(" ") else fix_text
    return fix_text.rstrip() if after.lstrip("§").startswith(" ") else fix_text


def fix_decimal_commas(text: str, offset: int, findings: Findings) -> str:
    """Report each `12,5`, and read on as if it were `12.5`."""
    if not re.search("[0-9],[0-9]", text):
        return text
    fixed, in_min_or_max = list(text), [False]
    pattern = r"\b(min|max)\s*\(|[()]|(?<![\w.])([0-9]+),([0-9]+)"
    for found in re.finditer(pattern, text):
        if found[0].endswith("("):
            in_min_or_max.append(bool(found[1]))
        elif found[0] == ")":
            in_min_or_max = in_min_or_max[:-1] or [False]
        elif not in_min_or_max[-1] and not _joins_comparisons(text, found.end(2)):
            written, number = shortened(found[0]), f"{found[2]}.{found[3]}"
            findings.error(
                Span(offset + found.start(), offset + found.end()),
                f'{written} has a decimal comma, but in a rule a comma means "and".',
                f"Write {shortened(number)}, with a point.",
                number,
            )
            fixed[found.end(2)] = "."
    return "".join(fixed)


def _joins_comparisons(text: str, comma: int) -> bool:
    """Whether the comma is rightly an "and", as in `rho<12,5<alpha`."""
    separator = r",|\band\b|\bor\b"
    before = re.split(separator, text[max(0, comma - _NEIGHBOURHOOD) : comma])[-1]
    after = re.split(separator, text[comma + 1 : comma + _NEIGHBOURHOOD])[0]
    return all(re.search("[<>=]", side) for side in (before, after))


def _explain_otherwise(text: str, at: int, offset: int, findings: Findings) -> None:
    unclosed: list[int] = []
    for bracket in re.finditer(r"[()]", text[:at]):
        if bracket[0] == "(":
            unclosed.append(bracket.start())
        else:
            unclosed.pop()
    piece = re.match(r"[\w.]+|#\s*[0-9]+|.?", text[at:], re.DOTALL)
    assert piece
    word, place = piece[0], Span(offset + at, offset + at + piece.end())
    hint = f"A rule looks like {EXAMPLE_RULE}"
    if unclosed and text.count("(") > text.count(")"):
        place = Span(offset + unclosed[-1], offset + unclosed[-1] + 1)
        message, hint = "This bracket is never closed.", "Add a ) where it should end."
    elif word == ")" and not unclosed:
        message, hint = "This bracket was never opened.", "Remove it, or add a ( before it."
    elif not word:
        message = "This part of the rule ends too soon."
    elif re.match(r"[\w(]", word) and re.search(rf"{_VALUE_END}\s*$", text[:at][-_NEIGHBOURHOOD:]):
        message = f"Something is missing before {shortened(word)}."
        hint = "Two values need a sign between them, such as < or = or a comma."
    elif len(word) > 1 or (word.isascii() and word.isprintable()):
        message = f"{shortened(word)} does not belong here."
    else:
        name = unicodedata.name(word, f"character U+{ord(word):04X}").lower()
        message, hint = f"Rules cannot hold this {name}.", "Remove it, or type the line again."
    findings.error(place, message, hint)
