"""The text of an HTML page, such as a platform's online text."""

import html
import re

from exmor.classroom.documents.reading import CELL, LABEL, ROW, check_markup
from exmor.text.textfile import with_newlines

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


def is_html(text: str) -> bool:
    if _TAG.match(text.lstrip()):
        return True
    code = re.sub(r"(?m)(?://|(?:^|\s)#(?!\s*[0-9])).*", "", text)
    return bool(re.search(r"(?i)<br ?/?>|</(?:p|div|pre)>", code))


def html_text(page: str) -> str:
    page = re.sub(r"base64,[\w+/=]*", "", with_newlines(page))
    check_markup(len(page))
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
            pieces.append(f"{due}{LABEL}")
            lists[-1] = due + 1
        elif name in ("td", "th") and closes:
            pieces.append(CELL)
            is_fresh = True
        elif name == "tr" and closes:
            pieces.append(ROW)
    return "".join(pieces)
