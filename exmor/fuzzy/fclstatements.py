"""Splits an FCL file into blocks and statements.

A statement ends at a semicolon or where the next begins, as fuzzylite ends its rules with none.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from exmor.fuzzy.model import Word
from exmor.text.diagnostics import closest, shortened
from exmor.text.source import Findings, Span

BLOCKS = ("var_input", "var_output", "fuzzify", "defuzzify", "ruleblock", "var", "option")
_NAMED_BLOCKS = ("function_block", "fuzzify", "defuzzify", "ruleblock")
_STATEMENTS = ("term", "rule", "range", "method", "accu", "act", "and", "or", "default")
_ENDS = ("end_var", *(f"end_{each}" for each in _NAMED_BLOCKS))
KEYWORDS = {"var_input", "var_output", *_STATEMENTS, *_NAMED_BLOCKS, *_ENDS}

COMMENT = re.compile(r"(?s)\(\*.*?(\*\)|\Z)|/\*.*?(\*/|\Z)|(?://|#)[^\n]*")
_FRAME = rf"function_block|end_(?:function_block|{'|'.join(BLOCKS[2:])})|{'|'.join(BLOCKS)}"
_KEYWORD = (
    r"(?:term|rule)(?=[ \t]+[\w.]+\s*[:=])"
    r"|(?:range|method|accu|act|and|or|default)(?=\s*[:=](?!\s*real\b))"
)
_BOUNDARY = re.compile(
    rf"(?im);|\b(?P<frame>{_FRAME})\b(?![ \t]*:|[ \t]+is\b)"
    rf"|\b(?P<keyword>{_KEYWORD})"
    r"|^[ \t]*(?P<line>term|rule|range|method|accu|default)\b(?![ \t]*:|[ \t]+is\b)"
)
# Unless it begins a declaration.
_FIRST_WORD = re.compile(r"(?i)\s*(\w+)\b(?!\s*(?:,|:?\s*(?:l?real|[sdl]?int)\b))")
_BLOCK_NAME = re.compile(rf"(?i)[ \t]+(?!(?:{_FRAME})\b|{_KEYWORD})([^\s;]+)")


@dataclass
class Statement:
    """One FCL statement, not parsed yet.

    `keyword` is in lower case, and empty if there is none. `body` is the rest.
    """

    keyword: str
    span: Span
    body: Span


@dataclass
class Section:
    """A block, such as FUZZIFY. Its `kind` is empty for statements outside all blocks."""

    kind: str
    span: Span
    name: Word | None = None
    statements: list[Statement] = field(default_factory=list)


def without_comments(findings: Findings) -> str:
    """The plain text with its comments blanked out, so that all else keeps its place."""

    def blank(comment: re.Match[str]) -> str:
        if "" in comment.groups():
            end = "*)" if comment[0].startswith("(") else "*/"
            span = Span(comment.start(), comment.start() + 2)
            findings.error(span, "This comment is never closed.", f"End it with {end}")
        return re.sub(r"[^\n]", " ", comment[0])

    return COMMENT.sub(blank, findings.source.plain)


def split(code: str, findings: Findings) -> tuple[str, list[Section]]:
    """The name of the first function block, and its sections."""
    name: str | None = None  # until a function block begins
    sections = [Section("", Span(0, 0))]
    is_open = False
    for piece in _pieces(code, findings):
        if isinstance(piece, Statement):
            sections[-1 if is_open else 0].statements.append(piece)
            continue
        if is_open and piece.kind != _end_of(sections[-1]):
            _report_unclosed(sections[-1], piece, findings)
        elif not is_open and piece.kind.startswith("end_") and piece.kind != "end_function_block":
            sections[0].statements.append(Statement(piece.kind, piece.span, piece.span))
        is_open = piece.kind in BLOCKS
        if is_open:
            sections.append(piece)
        elif piece.kind == "function_block" and name is not None:
            message = "Only the file's first function block is used."
            findings.warning(piece.span, message, "Give each a file of its own.")
            break
        elif piece.kind == "function_block":
            name = piece.name.text if piece.name else ""
            _take_as_title(sections[0], code, findings)
    if is_open:
        _report_unclosed(sections[-1], None, findings)
    return name or "", sections


def _pieces(code: str, findings: Findings) -> Iterator[Statement | Section]:
    """The statements and the block keywords, in order.

    A misspelt keyword is reported, and then taken for the right one.
    """
    keyword, start, at = "", 0, 0  # of the statement in hand, and where its body starts
    has_begun = False
    while True:
        boundary = _BOUNDARY.search(code, at)
        end = boundary.start() if boundary else len(code)
        found = None if keyword else _misspelt(code, start, end, has_begun, findings)
        if found is None:
            text = code[start:end]
            if text.strip():
                span = Span(start + len(text) - len(text.lstrip()), start + len(text.rstrip()))
                yield Statement(keyword, span, Span(max(at, span.start), span.end))
            if boundary is None:
                return
            group = boundary.lastgroup or 0
            found = Word(boundary[group].lower(), Span(*boundary.span(group)))
        keyword, start, at = "", found.span.end, found.span.end
        if found.text in _STATEMENTS:
            keyword, start = found.text, found.span.start
        elif found.text != ";":
            section, has_begun = Section(*found), True
            if found.text in _NAMED_BLOCKS and (name := _BLOCK_NAME.match(code, at)):
                section.name = Word.of(name, 1)
                start = at = name.end()
            yield section


def _misspelt(code: str, start: int, end: int, has_begun: bool, findings: Findings) -> Word | None:
    """The keyword that a statement which starts with none was meant to start with."""
    first = _FIRST_WORD.match(code, start, end)
    expected = sorted(KEYWORDS) if has_begun else ["function_block"]
    if not first or not (guess := closest(first[1], expected)) or guess == first[1].lower():
        return None
    span, message = Span(*first.span(1)), f"FCL has no keyword {shortened(first[1])}."
    findings.error(span, message, f"Did you mean {guess.upper()}?", guess.upper())
    return Word(guess, span)


def _end_of(section: Section) -> str:
    return "end_var" if section.kind.startswith("var") else f"end_{section.kind}"


def _report_unclosed(section: Section, following: Section | None, findings: Findings) -> None:
    end = _end_of(section).upper()
    if following and following.kind.startswith("end_") and following.kind != "end_function_block":
        message = f"This does not end the {section.kind.upper()} above it."
        findings.error(following.span, message, f"Write {end}.", end)
    else:
        message = f"This {section.kind.upper()} is never ended."
        findings.error(section.span, message, f"Add a line {end} after its last statement.")


def _take_as_title(outside: Section, code: str, findings: Findings) -> None:
    texts = [code[slice(*statement.span)] for statement in outside.statements]
    if texts and not any(re.search("[=<>]", text) for text in texts):
        message = "What stands above FUNCTION_BLOCK is taken as a title, and ignored."
        findings.note(outside.statements[0].span, message, "Start a comment with //.")
        outside.statements.clear()
