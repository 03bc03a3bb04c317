"""The text of one handed-in file, told by its content: plain, HTML, docx, odt, RTF or PDF."""

import html
import io
import logging
import re
import sys
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import MEGABYTE, decoded, text_of, with_newlines

LARGEST_DOCUMENT = 30 * MEGABYTE  # with its pictures
LARGEST_MARKUP = 4 * MEGABYTE  # unpacked, and without pictures
DEEPEST_MARKUP = 100
MOST_PAGES = 50
MOST_PDF_STEPS = 20_000_000

_HAND_IN = "Hand in the rule file itself, as ExmoR saves it."
_SAVE_AGAIN = "Save it again as .docx, .odt or plain text, or hand in the rule file itself."
_PASSWORD = "This document is locked with a password.", "Save it without one, and hand it in again."
_OTHER_KINDS = {
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0"
    rb"|....ftyp(?:hei|mif1|avif)": "a picture, and ExmoR cannot read text from pictures",
    rb"....ftyp|\x1aE\xdf\xa3|RIFF....(?:AVI |WAVE)|OggS\0": "a video or a sound recording",
    rb"\xd0\xcf\x11\xe0": "an old Word or Office document (.doc), which ExmoR cannot read",
    rb"7z\xbc\xaf|Rar!\x1a|\x1f\x8b|PK\x05\x06": "an archive, not a document",
}
# The part by which each kind of office document is known.
_TEXT_PARTS = ("word/document.xml", "word/document2.xml", "content.xml")
_OTHER_PARTS = {
    "xl/workbook.xml": "a spreadsheet",
    "xl/workbook.bin": "a spreadsheet",
    "ppt/presentation.xml": "a presentation",
    "Index/Document.iwa": "an Apple Pages, Numbers or Keynote file",
}
_OTHER_TYPES = {b"spreadsheet": "a spreadsheet", b"presentation": "a presentation"}

# The readers mark these, and `_finished` turns them into text.
_CELL, _ROW, _LABEL = "\x1f", "\x1e", "\x1d"
_RULE_NUMBER = r"[ \xa0]*+[0-9]++[ \xa0]*+:"
_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4"}


class _Unreadable(Exception):
    """Holds a message and a hint, before the file's name is added."""


def text_in(data: bytes, name: str) -> str:
    """The text that a file holds, whatever its ending. `name` is for the ExmorError, if any."""
    try:
        text = _read(data, name)
        if len(text) > MEGABYTE:
            raise _over("The text in this document is larger", "1 MB")
        if not text.strip():
            raise _Unreadable(
                "This file is empty, or holds only pictures.", f"Type the rules as text. {_HAND_IN}"
            )
    except _Unreadable as fault:
        message, hint = fault.args
        raise ExmorError(error(message, hint, name)) from None
    return text


def is_document(data: bytes) -> bool:
    """Whether the bytes are a zip that is an office document, and so no archive to unpack."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    try:
        with _library("document"), zipfile.ZipFile(io.BytesIO(data)) as package:
            return _is_office(set(package.namelist()))
    except _Unreadable:
        return False


def _read(data: bytes, name: str) -> str:
    for magic, kind in _OTHER_KINDS.items():
        if re.match(magic, data, re.DOTALL):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise _Unreadable(*_PASSWORD)
            raise _Unreadable(f"This is {kind}.", _SAVE_AGAIN if "Word" in kind else _HAND_IN)
    if len(data) > LARGEST_DOCUMENT:
        raise _over("The file is larger", f"{LARGEST_DOCUMENT // MEGABYTE} MB")
    if data.startswith(b"PK\x03\x04"):
        return _finished(_office(data))
    if re.match(rb"(?:\xef\xbb\xbf)?\s*%PDF-", data):
        return _finished(_pdf(data))
    text = decoded(data)
    if text[:100].lstrip().startswith("{\\rtf"):
        return _finished(_rtf(text))
    if _is_html(text[:MEGABYTE]):
        return _finished(_html(text))
    return text_of(data, name)


def _over(what: str, limit: str) -> _Unreadable:
    return _Unreadable(f"{what} than the limit of {limit}.", _HAND_IN)


def _check_markup(size: int) -> None:
    if size > LARGEST_MARKUP:
        raise _over("This document's content is larger", f"{LARGEST_MARKUP // MEGABYTE} MB")


@contextmanager
def _library(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a broken file into one message."""
    try:
        yield
    except _Unreadable:
        raise
    except Exception:
        message = f"This {kind} is damaged or incomplete, and cannot be opened."
        raise _Unreadable(message, _SAVE_AGAIN) from None


def _finished(text: str) -> str:
    """The text with a table's row on one line, and with what automatic formatting took."""
    # Only a cell that begins a rule of its own begins a line.
    text = re.sub(rf"(?<!\n)\n*+{_CELL}\n*+(?={_RULE_NUMBER})", "\n", text)
    text = re.sub(rf"(?<!\n)\n*+{_CELL}\n*+", "\t", text).replace(_CELL, "\t").replace(_ROW, "\n")
    text = re.sub(r"(?<![\d.])(?<!\d )[½¼¾]", lambda found: _FRACTIONS[found[0]], text)
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").replace("\0", "")
    lines = [_numbered(line).rstrip() for line in with_newlines(text).split("\n")]
    return "\n".join(lines).strip("\n") + "\n"


def _numbered(line: str) -> str:
    """The line with a list's label as its rule number, if it is a rule that has none."""
    label, _, rest = line.rpartition(_LABEL)
    number = re.fullmatch(r"[\s(]*([0-9]+)[\s.):]*", label)
    is_rule = re.match(r"\s*+(?:#\s*[0-9]+\s*$|pass\b|(?:v|phi)\s*=|[^/#:;]*;\s*\S)", rest, re.I)
    if number and is_rule:
        return f"{number[1]}: {rest.lstrip()}"
    return rest if not label or rest.strip() else ""


# Word and OpenDocument

_UNSEEN = {"del", "moveFrom", "Fallback", "instrText", "pPr", "rPr"}
_UNSEEN |= {"tracked-changes", "annotation", "note", "title", "desc", "binary-data"}
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "line-break": "\n", "noBreakHyphen": "-"}
# Word keeps these in a picture font. Its autocorrect makes the arrows.
_SYMBOLS = {"F0A3": "≤", "F0B3": "≥", "F0B0": "°", "F0B4": "×", "F0DF": "<--", "F0E0": "-->"}


def _is_office(parts: set[str]) -> bool:
    is_open_document = "mimetype" in parts and bool(parts & {"content.xml", "encrypted-package"})
    return is_open_document or bool(parts & {*_TEXT_PARTS[:2], *_OTHER_PARTS})


def _office(data: bytes) -> str:
    with _library("document or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = set(package.namelist())
        if not _is_office(parts):
            raise _Unreadable("This is an archive, not a document.", _HAND_IN)
        kinds = [kind for part, kind in _OTHER_PARTS.items() if part in parts]
        kinds += [kind for word, kind in _OTHER_TYPES.items() if word in _part(package, "mimetype")]
        if kinds:
            raise _Unreadable(f"This is {kinds[0]}, which ExmoR cannot read.", _SAVE_AGAIN)
        if b"encryption-data" in _part(package, "META-INF/manifest.xml"):
            raise _Unreadable(*_PASSWORD)
        main = next(part for part in _TEXT_PARTS if part in parts)
        body = _xml(_part(package, main))
        if main == "content.xml":
            _label_odt_lists(body, _xml(_part(package, "styles.xml") or b"<none/>"))
        else:
            numbering, styles = (
                _xml(_part(package, f"word/{part}.xml") or b"<none/>")
                for part in ("numbering", "styles")
            )
            _label_docx_lists(body, numbering, styles)
        return "".join(_pieces(body, all_is_text=main == "content.xml"))


def _part(package: zipfile.ZipFile, name: str) -> bytes:
    if name not in package.namelist():
        return b""
    entry = package.getinfo(name)
    if entry.flag_bits & 1:
        raise _Unreadable(*_PASSWORD)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile  # no office program does this, and such a read has no bound
    with package.open(entry) as file:
        data = file.read(LARGEST_MARKUP + 1)
    _check_markup(len(data))
    return data


def _xml(data: bytes) -> Element:
    """The tree, with no prefixes in its names. A DTD is refused, so no entity can swell."""
    builder, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def local(name: str) -> str:
        return name.rpartition(":")[2]

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > DEEPEST_MARKUP:
            raise _over("This document is nested deeper", f"{DEEPEST_MARKUP} levels")
        builder.start(local(name), {local(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(local(name))

    def refuse(*_: object) -> None:
        message = "This document declares XML entities, which no word processor does."
        raise _Unreadable(message, _SAVE_AGAIN)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, refuse
    parser.Parse(data, True)
    return builder.close()


def _pieces(node: Element, *, all_is_text: bool, in_paragraph: bool = False) -> Iterator[str]:
    """The text that a reader sees. Word has it only in <t>, OpenDocument all over a paragraph."""
    if node.tag in _UNSEEN or node.find("trPr/del") is not None:
        return
    if node.tag == "sym":
        yield _SYMBOLS.get(node.get("char", "").upper(), "\ufffd")
    is_paragraph = node.tag in ("p", "h")
    if is_paragraph and in_paragraph:
        yield "\n"  # a text box
    if "label" in node.attrib:
        yield node.attrib["label"] + _LABEL
    yield " " if node.tag == "s" else _CHARACTERS.get(node.tag, "")
    in_paragraph |= is_paragraph
    has_text = node.tag == "t" or (all_is_text and in_paragraph)
    yield (node.text or "") if has_text else ""
    for index, child in enumerate(node):
        if index and child.tag == node[index - 1].tag and child.tag in ("tc", "table-cell"):
            yield _CELL
        yield from _pieces(child, all_is_text=all_is_text, in_paragraph=in_paragraph)
        yield (child.tail or "") if has_text else ""
    if is_paragraph and node.find("pPr/rPr/del") is None:
        yield "\n"


def _value(node: Element | None, path: str, default: str = "") -> str:
    found = None if node is None else node.find(path)
    return default if found is None else found.get("val", default)


def _label_docx_lists(body: Element, numbering: Element, styles: Element) -> None:
    """Give each paragraph of a numbered list the number that Word shows, as its `label`."""
    levels = {
        (kind.get("abstractNumId"), level.get("ilvl")): int(_value(level, "start", "0"))
        for kind in numbering.findall("abstractNum")
        for level in kind.findall("lvl")
        if _value(level, "numFmt", "decimal").startswith("decimal")
    }
    lists = {each.get("numId"): each for each in numbering.findall("num")}
    kinds = {key: _value(each, "abstractNumId") for key, each in lists.items()}
    restarts = {
        (key, level.get("ilvl")): int(start)
        for key, each in lists.items()
        for level in each.findall("lvlOverride")
        if (start := _value(level, "startOverride") or _value(level, "lvl/start"))
    }
    of_style = {each.get("styleId"): _value(each, "pPr/numPr/numId") for each in styles}
    unseen = {each for part in body.iter("Fallback") for each in part.iter("p")}
    due = dict(levels)
    for paragraph in body.iter("p"):
        key = _value(paragraph, "pPr/numPr/numId") or of_style.get(_value(paragraph, "pPr/pStyle"))
        level = _value(paragraph, "pPr/numPr/ilvl", "0")
        counter = kinds.get(key), level
        if counter in due and paragraph not in unseen and paragraph.find("pPr/rPr/del") is None:
            number = restarts.pop((key, level), due[counter])
            paragraph.set("label", str(number))
            due[counter] = number + 1
            if (below := (counter[0], str(int(level) + 1))) in levels:
                due[below] = levels[below]


def _label_odt_lists(body: Element, styles: Element) -> None:
    """Give the first paragraph of each numbered item the number that is shown, as its `label`."""
    starts = {
        (style.get("name"), int(level.get("level", "1"))): int(level.get("start-value", "1"))
        for style in (*styles.iter("list-style"), *body.iter("list-style"))
        for level in style.findall("list-level-style-number")
        if level.get("num-format") == "1"
    }
    due: dict[tuple[str | None, int], int] = {}

    def label(node: Element, style: str | None, level: int) -> None:
        if node.tag == "list":
            style, level = node.get("style-name", style), level + 1
            goes_on = node.get("continue-numbering") == "true" or node.get("continue-list")
            if (style, level) in starts and not (goes_on and (style, level) in due):
                due[style, level] = starts[style, level]
        elif node.tag == "list-item" and (style, level) in due:
            number = int(node.get("start-value", due[style, level]))
            due[style, level] = number + 1
            if len(node) and node[0].tag != "list":
                node[0].set("label", str(number))
        for child in node:
            if child.tag not in _UNSEEN:
                label(child, style, level)

    label(body, None, 0)


# Rich text

# striprtf would keep deleted text and lose text boxes, and it searches links and fonts in
# more than linear time. So these control words are swapped first; `\*` hides the rest of a group.
_RTF_WORDS = {
    **dict.fromkeys(("deleted", "fonttbl"), r"\*\hidden"),
    **dict.fromkeys(("field", "shp", "shpinst"), r"\shown"),
    **dict.fromkeys(("cell", "nestcell"), r"\tab"),
    "shptxt": r"\line",
}


def _rtf(text: str) -> str:
    from striprtf.striprtf import rtf_to_text

    text = re.sub(r"(?m)^[0-9a-fA-F]{64,}+\r?\n|[0-9a-fA-F]{256,}+", "", text)  # pictures
    _check_markup(len(text))
    text = re.sub(r"\{\\(?:listtext|pntext)\b([^{}]{0,300})\}", rf"{{\1{_LABEL}}}", text)
    text = re.sub(
        r"\\\\|(?:\\\*)?\\([a-z]+)(?![a-z0-9])",
        lambda word: _RTF_WORDS.get(word[1], word[0]),
        text,
    )
    with _library("rich text (RTF)"):
        return str(rtf_to_text(text, errors="replace"))  # type: ignore[no-untyped-call]


# Web pages

_BLOCKS = (
    "address|article|aside|blockquote|body|center|dd|details|div|dl|dt|fieldset|figcaption|figure"
    "|footer|form|h[1-6]|header|hr|html|li|main|nav|ol|p|pre|section|summary|table|textarea|tr|ul"
)
_HIDDEN = "del|head|noscript|script|style|svg|template|title"
_INLINE = (
    "a|abbr|b|bdi|big|br|button|caption|cite|code|col|colgroup|em|font|i|iframe|img|input|ins|kbd"
    "|label|link|mark|meta|nobr|s|samp|small|source|span|strike|strong|sub|sup|tbody|td|tfoot|th"
    r"|thead|tt|u|var|video|wbr|\w+:\w+"
)
# Only known names make a tag, so that a bare `rho<close` is kept.
_TAG = re.compile(
    r"(?is)<!--.*?(?:-->|\Z)|<[!?][^<>]*+>"
    rf"|<(/?)({_BLOCKS}|{_HIDDEN}|{_INLINE})(?=[\s/>])((?:\"[^\"<]*+\"|[^<>])*+)>"
)


def _is_html(text: str) -> bool:
    if _TAG.match(text.lstrip()):
        return True
    code = re.sub(r"(?m)(?://|(?:^|\s)#(?!\s*[0-9])).*", "", text)
    return bool(re.search(r"(?i)<br ?/?>|</(?:p|div|pre)>", code))


def _html(page: str) -> str:
    page = re.sub(r"base64,[\w+/=]*", "", with_newlines(page))
    _check_markup(len(page))
    keeps_lines = bool(re.search(r"white-space:\s*pre", page))
    pieces, at, hidden, in_pre, is_fresh = ["\n"], 0, "", False, True
    lists: list[int | None] = []  # the number that is due in each open list
    for tag in _TAG.finditer(page + "</html>"):
        text, at = html.unescape(page[at : tag.start()]), tag.end()
        closes, name = bool(tag[1]), (tag[2] or "").lower()
        if hidden:
            hidden = "" if (closes and name == hidden) or name == "body" else hidden
            continue
        if not in_pre and not keeps_lines:
            text = re.sub(r"\n(?![ \t]*[0-9]+[ \t]*:)", " ", text)
        if text.strip() or not is_fresh:
            pieces.append(text.lstrip(" ") if is_fresh else text)
            is_fresh = False
        if name == "br" or (re.fullmatch(_BLOCKS, name) and not is_fresh):
            pieces.append("\n")
            is_fresh = True
        number = re.search(r"(?i)\b(?:start|value)=[\"']?([0-9]{1,9})", tag[3] or "")
        if re.fullmatch(_HIDDEN, name) and not closes:
            hidden = name
        elif name in ("pre", "textarea"):
            in_pre = not closes
        elif name in ("ol", "ul") and closes:
            del lists[-1:]
        elif name in ("ol", "ul"):
            lists.append(None if name == "ul" else int(number[1]) if number else 1)
        elif name == "li" and not closes and lists and (due := lists[-1]) is not None:
            due = int(number[1]) if number else due
            pieces.append(f"{due}{_LABEL}")
            lists[-1] = due + 1
        elif name in ("td", "th") and closes:
            pieces.append(_CELL)
            is_fresh = True
        elif name == "tr" and closes:
            pieces.append(_ROW)
    return "".join(pieces)


# PDF

_SHORTEST_WRAPPED = 45  # characters
_CODE = re.compile(r"(?i)[;=<>#]|\bpass\b|^\s*(?:end_|var_|ruleblock|(?:de)?fuzzify)")
_PAGE_NUMBER = re.compile(
    r"(?i)[-– ]*(?:(?:p[aá]g\w+|seite) )?[0-9]+(?: ?(?:/|[^\W\d]+) ?[0-9]+)?[-– ]*"
)
_STATEMENT = re.compile(rf"(?i){_RULE_NUMBER}|\s*(?://|#|[0-9]+[.)]\s|var\s|[\w.]+\s*=[^;]*$)")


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
        raise _over("Reading this PDF takes more work", f"{MOST_PDF_STEPS:,} steps") from None
    finally:
        sys.setprofile(before)


def _pdf(data: bytes) -> str:
    import pypdf
    from pypdf import errors

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it reports each flaw that it mends
    streams = ("zlib", "lzw", "run_length", "brotli", "array_based_stream")
    limits = {f"{kind}_maximum_output_length": LARGEST_MARKUP for kind in streams}
    with _library("PDF"), pypdf.apply_configuration(None, **limits), _counting_steps():
        try:
            reader = pypdf.PdfReader(io.BytesIO(data))
            if len(reader.pages) > MOST_PAGES:
                raise _over("This PDF is longer", f"{MOST_PAGES} pages")
            pages = [page.extract_text() for page in reader.pages]
        except (errors.FileNotDecryptedError, errors.DependencyError):
            raise _Unreadable(*_PASSWORD) from None
        except errors.LimitReachedError:
            limit = f"{LARGEST_MARKUP // MEGABYTE} MB"
            raise _over("This PDF's content is larger or more tangled", limit) from None
    if not "".join(pages).strip():
        message = "This PDF holds no text. It may be a scan or a photo, which ExmoR cannot read."
        raise _Unreadable(message, _HAND_IN)
    _check_markup(sum(map(len, pages)))
    lines = _unwrapped(_without_margins(pages))
    return "\n".join(re.sub(r"^\s*([0-9]+)[.)](?![0-9])", rf"\1{_LABEL}", line) for line in lines)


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
