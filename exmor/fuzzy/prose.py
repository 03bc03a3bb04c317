"""Finds the words for people, such as a greeting, above and below a fuzzy controller."""

import re

from exmor.fuzzy import is_fis
from exmor.fuzzy.fclstatements import COMMENT, KEYWORDS
from exmor.text.diagnostics import closest
from exmor.text.source import Findings, Source, Span

_FCL_FIRST = re.compile(r"(?i)\s*(?:function_block|var_input|var_output)\b")
_FCL_LAST = re.compile(r"(?i)\bend_(?:function_block|ruleblock)\b")
_FCL_CODE = re.compile(
    r"(?i):=|:\s*l?real\b|\bif\b.{1,200}?\bis\b.{1,200}?\bthen\b.{1,200}?\bis\b"
    r"|^\s*(?:(?:de)?fuzzify|ruleblock|var|option)\b\s*+\w*+\s*$"
    r"|^\s*(?:term|rule|range|method|accu|act|and|or|default|bind)\b.*(?:[;=]|:\s*\w+\s*$)"
    r"|^\s*[\w.]+\s*=\s*[-\w(]"
)
_FRAMES = sorted(word for word in KEYWORDS if "_" in word)
_FIS_FIRST = re.compile(r"\s*\[[\w ]+\]\s*(?:$|[%#])")
_FIS_CODE = re.compile(r"^\s*(?:\[[\w ]+\]|\w+\s*=)|^[-!0-9.\s]+,|\)\s*:\s*[0-9]|^[-\s]*[0-9] ")


def without_prose(code: str, findings: Findings) -> str:
    """The code with such words blanked out, and noted. FCL comes with its comments blanked."""
    lines, spans = code.split("\n"), list(findings.source.lines())
    places = (
        "above the controller is taken as a title",
        "below the controller is taken as a greeting",
    )
    for indices, place in zip(_around(lines, is_fis(code)), places, strict=True):
        if indices:
            line, (start, _) = lines[indices[0]], spans[indices[0]]
            span = Span(start + len(line) - len(line.lstrip()), start + len(line.rstrip()))
            hint = f"Start a comment with {'%' if is_fis(code) else '//'}."
            findings.note(span, f"What stands {place}, and ignored.", hint)
        for index in indices:
            lines[index] = " " * len(lines[index])
    return "\n".join(lines)


def with_prose_as_comments(source: Source) -> str:
    """The original text, with each line of such words made a comment."""
    as_fis, code = is_fis(source.plain), source.plain
    if not as_fis:
        code = COMMENT.sub(lambda comment: re.sub(r"[^\n]", " ", comment[0]), code)
    lines = source.text.split("\n")
    above, below = _around(code.split("\n"), as_fis)
    for index in above + below:
        if not re.search(r"[(/]\*|\*[)/]", lines[index]):  # which must keep both its ends
            lines[index] = f"{'%' if as_fis else '//'} {lines[index].strip()}"
    return "\n".join(lines)


def _around(lines: list[str], as_fis: bool) -> tuple[list[int], list[int]]:
    """The indices of the lines above and below. Where one of them is code, none counts."""
    is_code = _FIS_CODE.search if as_fis else _is_fcl
    starts = _FIS_FIRST.match if as_fis else _FCL_FIRST.match
    ends = _FIS_CODE.search if as_fis else _FCL_LAST.search
    filled = [i for i, line in enumerate(lines) if line.strip()[:1] not in ("", "%", "#")]
    first = next((i for i in filled if starts(lines[i])), 0)
    last = max((i for i in filled if ends(lines[i])), default=len(lines))
    above, below = [i for i in filled if i < first], [i for i in filled if i > last]
    above, below = ([] if any(is_code(lines[i]) for i in each) else each for each in (above, below))
    return above, below


def _is_fcl(line: str) -> bool:
    words = re.findall(r"\w+", line[:200])
    is_frame = any("_" in word and closest(word, _FRAMES) for word in words)
    return (
        is_frame or bool(words and closest(words[0], _FRAMES)) or bool(_FCL_CODE.search(line[:999]))
    )
