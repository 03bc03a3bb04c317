"""The text of a PDF, with its wrapped lines joined again."""

import io
import logging
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from exmor.classroom.documents.reading import (
    HAND_IN,
    LABEL,
    LARGEST_MARKUP,
    PASSWORD,
    RULE_NUMBER,
    Unreadable,
    check_markup,
    library_faults,
    over_the_limit,
)
from exmor.text.textfile import MEGABYTE

MOST_PAGES = 50
MOST_PDF_STEPS = 20_000_000
_SHORTEST_WRAPPED = 45  # characters
_CODE = re.compile(r"(?i)[;=<>#]|\bpass\b|^\s*(?:end_|var_|ruleblock|(?:de)?fuzzify)")
_PAGE_NUMBER = re.compile(
    r"(?i)[-– ]*(?:(?:p[aá]g\w+|seite) )?[0-9]+(?: ?(?:/|[^\W\d]+) ?[0-9]+)?[-– ]*"
)
_STATEMENT = re.compile(rf"(?i){RULE_NUMBER}|\s*(?://|#|[0-9]+[.)]\s|var\s|[\w.]+\s*=[^;]*$)")


class _TooMuchWork(BaseException):
    """Stops pypdf, which would catch an ordinary exception and go on."""


@contextmanager
def _counting_steps() -> Iterator[None]:
    """Limit the calls that are made. pypdf limits each stream, but not how often it is used."""
    steps, before = 0, sys.getprofile()

    def count(_frame: object, event: str, _argument: object) -> None:
        nonlocal steps
        steps += 1
        # Not as a generator is closed, where Python would swallow the exception.
        if steps > MOST_PDF_STEPS and event == "c_call":
            raise _TooMuchWork

    sys.setprofile(count)
    try:
        yield
    except _TooMuchWork:
        raise over_the_limit(
            "Reading this PDF takes more work", f"{MOST_PDF_STEPS:,} steps"
        ) from None
    finally:
        sys.setprofile(before)


def pdf_text(data: bytes) -> str:
    import pypdf
    from pypdf import errors

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it reports each flaw that it mends
    streams = ("zlib", "lzw", "run_length", "brotli", "array_based_stream")
    limits = {f"{kind}_maximum_output_length": LARGEST_MARKUP for kind in streams}
    with library_faults("PDF"), pypdf.apply_configuration(None, **limits), _counting_steps():
        try:
            reader = pypdf.PdfReader(io.BytesIO(data))
            if len(reader.pages) > MOST_PAGES:
                raise over_the_limit("This PDF is longer", f"{MOST_PAGES} pages")
            pages = [page.extract_text() for page in reader.pages]
        except (errors.FileNotDecryptedError, errors.DependencyError):
            raise Unreadable(*PASSWORD) from None
        except errors.LimitReachedError:
            limit = f"{LARGEST_MARKUP // MEGABYTE} MB"
            raise over_the_limit("This PDF's content is larger or more tangled", limit) from None
    if not "".join(pages).strip():
        message = "This PDF holds no text. It may be a scan or a photo, which ExmoR cannot read."
        raise Unreadable(message, HAND_IN)
    check_markup(sum(map(len, pages)))
    lines = _unwrapped(_without_margins(pages))
    return "\n".join(re.sub(r"^\s*([0-9]+)[.)](?![0-9])", rf"\1{LABEL}", line) for line in lines)


def _without_margins(pages: list[str]) -> list[str]:
    """All lines, but for page numbers, and for headers and footers that would part the rules."""
    split = [[line for line in page.split("\n") if line.strip()] for page in pages]

    def form(line: str) -> str:
        return re.sub("[0-9]+", "0", line)

    at_edges = Counter(each for lines in split for each in set(map(form, lines[:2] + lines[-2:])))

    def is_margin(line: str) -> bool:
        if len(pages) == 1:
            return line.strip() == "1"
        is_repeated = at_edges[form(line)] == len(pages) and not _CODE.search(line)
        return is_repeated or bool(_PAGE_NUMBER.fullmatch(line))

    return [
        line
        for lines in split
        for index, line in enumerate(lines)
        if 2 <= index < len(lines) - 2 or not is_margin(line)
    ]


def _unwrapped(lines: list[str]) -> list[str]:
    """The lines, with those joined that only the edge of the page has parted."""
    joined: list[list[str]] = []
    above, in_comment = "", False
    for line in lines:
        # Code never joins a comment, where it would be lost; and words never join code.
        is_code = bool(re.search(r"[;=<>]|^\s*[0-9]+\s*(?:#|pass)", line))
        is_tail = bool(re.match(r"\s*(?:[-+*/]\s*[\w(]|(?:mm|cm|deg|rad)\b)", line))
        is_full = len(above) + len(line.split()[0]) >= _SHORTEST_WRAPPED
        is_cut = not re.search(r"\s", above[-_SHORTEST_WRAPPED:])  # in the middle of a word
        if in_comment:
            goes_on = not is_code and not line.lstrip().startswith(("END_", "*"))
        else:
            goes_on = bool(re.search("[;=<>]", above)) and (is_code or is_tail)
            goes_on &= not re.match(r"(?i)\s*(?:rule|term|range|method|default)\b", line)
        if joined and is_full and goes_on and not _STATEMENT.match(line):
            joined[-1].append(line if is_cut else f" {line}")
        else:
            joined.append([line])
            in_comment = False
        in_comment |= bool(re.search(r"//|#(?!\s*[0-9])", line))
        above = line
    return ["".join(parts) for parts in joined]
