"""The text of one handed-in file, told by its content: plain, HTML, docx, odt, RTF or PDF."""

import io
import re
import zipfile

from exmor.classroom.documents.office import is_office, office_text
from exmor.classroom.documents.pdf import pdf_text
from exmor.classroom.documents.reading import (
    CELL,
    HAND_IN,
    LABEL,
    PASSWORD,
    ROW,
    RULE_NUMBER,
    SAVE_AGAIN,
    Unreadable,
    library_faults,
    over_the_limit,
)
from exmor.classroom.documents.richtext import rtf_text
from exmor.classroom.documents.webpage import html_text, is_html
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import MEGABYTE, decoded, text_of, with_newlines

LARGEST_DOCUMENT = 30 * MEGABYTE  # with its pictures

_OTHER_KINDS = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0"
    rb"|....ftyp(?:hei|mif1|avif)": "a picture, and ExmoR cannot read text from pictures",
    rb"....ftyp|\x1aE\xdf\xa3|RIFF....(?:AVI |WAVE)|OggS\0": "a video or a sound recording",
    rb"\xd0\xcf\x11\xe0": "an old Word or Office document (.doc), which ExmoR cannot read",
    rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b|PK\x05\x06": "an archive, not a document",
}

_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4"}


def text_in(data: bytes, name: str) -> str:
    """The text that a file holds, whatever its ending. `name` is for the ExmorError, if any."""
    try:
        text = _read(data, name)
        if len(text) > MEGABYTE:
            raise over_the_limit("The text in this document is larger", "1 MB")
        if not text.strip():
            raise Unreadable(
                "This file is empty, or holds only pictures.", f"Type the rules as text. {HAND_IN}"
            )
    except Unreadable as fault:
        message, hint = fault.args
        raise ExmorError(error(message, hint, name)) from None
    return text


def is_document(data: bytes) -> bool:
    """Whether the bytes are a zip that is an office document, and so no archive to unpack."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        with library_faults("document"), zipfile.ZipFile(io.BytesIO(data)) as package:
            return is_office(set(package.namelist()))
    except Unreadable:
        return False


def _read(data: bytes, name: str) -> str:
    for magic, kind in _OTHER_KINDS.items():
        if re.match(magic, data, re.DOTALL):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise Unreadable(*PASSWORD)
            raise Unreadable(f"This is {kind}.", SAVE_AGAIN if "Word" in kind else HAND_IN)
    if len(data) > LARGEST_DOCUMENT:
        raise over_the_limit("The file is larger", f"{LARGEST_DOCUMENT // MEGABYTE} MB")
    if data.startswith(b"PK\x03\x04"):
        return _finished(office_text(data))
    if re.match(rb"(?:\xef\xbb\xbf)?\s*%PDF-", data):
        return _finished(pdf_text(data))
    text = decoded(data)
    if text[:100].lstrip().startswith("{\\rtf"):
        return _finished(rtf_text(text))
    if is_html(text[:MEGABYTE]):
        return _finished(html_text(text))
    return text_of(data, name)


def _finished(text: str) -> str:
    """The text with a table's row on one line, and with what automatic formatting took."""
    # Only a cell that begins a rule of its own begins a line.
    text = re.sub(rf"(?<!\n)\n*+{CELL}\n*+(?={RULE_NUMBER})", "\n", text)
    text = re.sub(rf"(?<!\n)\n*+{CELL}\n*+", "\t", text).replace(CELL, "\t").replace(ROW, "\n")
    text = re.sub(r"(?<![\d.])(?<!\d )[½¼¾]", lambda found: _FRACTIONS[found[0]], text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").replace("\0", "")
    lines = [_numbered(line).rstrip() for line in with_newlines(text).split("\n")]
    return "\n".join(lines).strip("\n") + "\n"


def _numbered(line: str) -> str:
    """The line with a list's label as its rule number, if it is a rule that has none."""
    label, _, rest = line.rpartition(LABEL)
    number = re.fullmatch(r"[\s(]*([0-9]+)[\s.):]*", label)
    is_rule = re.match(r"\s*+(?:#\s*[0-9]+\s*$|pass\b|(?:v|phi)\s*=|[^/#:;]*;\s*\S)", rest, re.I)
    if number and is_rule:
        return f"{number[1]}: {rest.lstrip()}"
    return rest if not label or rest.strip() else ""
