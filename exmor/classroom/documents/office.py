"""The text of a Word or OpenDocument file."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from exmor.classroom.documents.reading import (
    CELL,
    HAND_IN,
    LABEL,
    LARGEST_MARKUP,
    PASSWORD,
    SAVE_AGAIN,
    Unreadable,
    check_markup,
    library_faults,
    over_the_limit,
)

DEEPEST_MARKUP = 100
# The part by which each kind of office document is known.
_TEXT_PARTS = ("word/document.xml", "word/document2.xml", "content.xml")
_OTHER_PARTS = {
    "xl/workbook.xml": "a spreadsheet",
    "xl/workbook.bin": "a spreadsheet",
    "ppt/presentation.xml": "a presentation",
    "Index/Document.iwa": "an Apple Pages, Numbers or Keynote file",
}
_OTHER_TYPES = {b"spreadsheet": "a spreadsheet", b"presentation": "a presentation"}
_UNSEEN = {"del", "moveFrom", "Fallback", "instrText", "pPr", "rPr"}
_UNSEEN |= {"tracked-changes", "annotation", "note", "title", "desc", "binary-data"}
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "line-break": "\n", "noBreakHyphen": "-"}
# Word keeps these in a picture font. Its autocorrect makes the arrows.
_SYMBOLS = {"F0A3": "≤", "F0B3": "≥", "F0B0": "°", "F0B4": "×", "F0DF": "<--", "F0E0": "-->"}


def is_office(parts: set[str]) -> bool:
    is_open_document = "mimetype" in parts and bool(parts & {"content.xml", "encrypted-package"})
    return is_open_document or bool(parts & {*_TEXT_PARTS[:2], *_OTHER_PARTS})


def office_text(data: bytes) -> str:
    with library_faults("document or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as package:
        parts = set(package.namelist())
        if not is_office(parts):
            raise Unreadable("This is an archive, not a document.", HAND_IN)
        kinds = [kind for part, kind in _OTHER_PARTS.items() if part in parts]
        kinds += [kind for word, kind in _OTHER_TYPES.items() if word in _part(package, "mimetype")]
        if kinds:
            raise Unreadable(f"This is {kinds[0]}, which ExmoR cannot read.", SAVE_AGAIN)
        if b"encryption-data" in _part(package, "META-INF/manifest.xml"):
            raise Unreadable(*PASSWORD)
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
        raise Unreadable(*PASSWORD)
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile  # no office program does this, and such a read has no bound
    with package.open(entry) as file:
        data = file.read(LARGEST_MARKUP + 1)
    check_markup(len(data))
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
            raise over_the_limit("This document is nested deeper", f"{DEEPEST_MARKUP} levels")
        builder.start(local(name), {local(key): value for key, value in attributes.items()})

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(local(name))

    def refuse(*_: object) -> None:
        message = "This document declares XML entities, which no word processor does."
        raise Unreadable(message, SAVE_AGAIN)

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
        yield node.attrib["label"] + LABEL
    yield " " if node.tag == "s" else _CHARACTERS.get(node.tag, "")
    in_paragraph |= is_paragraph
    has_text = node.tag == "t" or (all_is_text and in_paragraph)
    yield (node.text or "") if has_text else ""
    for index, child in enumerate(node):
        if index and child.tag == node[index - 1].tag and child.tag in ("tc", "table-cell"):
            yield CELL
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
