"""Undoes what mail, chat, web pages and word processors do to rules that pass through them."""

import html
import re

from exmor.text.source import Source

_GREEK = {"α": "alpha", "β": "beta", "ρ": "rho", "φ": "phi", "ϕ": "phi", "θ": "theta"}
_DEFINED_LETTER = re.compile(r"(?im)^[ \t]*(?:var[ \t]+)?(\w)[ \t]*=")
_ESCAPES = (
    r"&(?:amp;)?(?:lt|gt|le|ge|ne|nbsp|deg|minus|ndash|times|quot|#0*(?:6[012]|160)|#x3[CcDdEe]);"
    r"|\\[-_*#<>=+]"
    r"|←|(?<=[0-9])(?:¡|Â°)|\x1a"
)
# Autocorrect makes the arrow of `alpha<-10`. The others are a degree sign in the wrong code page.
_MEANT = {"←": "<-", "¡": "°", "Â°": "°", "\x1a": "", **_GREEK}

_NUMBER = r"[0-9]+[ \t]*:"
_PLAIN_RULE = re.compile(rf"(?m)^[ \t]*{_NUMBER}(?![0-9]{{2}}\b[^;=<>\n]*$)")  # and no time of day
_QUOTED_RULE = re.compile(rf"(?m)^[ \t]*((?:>[ \t]*)++)(?:[^\w\s#/]++[ \t]*)?{_NUMBER}")
_BULLET = r"[ \t]*+(?:[-+][ \t]++|[*•◦▪■●○‣⁃\uf0a7\uf0b7][ \t]*+)?"
_DRESSED = re.compile(rf'{_BULLET}(?:"(?P<cell>[^"]*)"[,;\s]*|`*+(?P<code>.*))')
_STATEMENT = re.compile(r"var\s|[\w.]+\s*=|//")


def source_of(text: str, name: str) -> Source:
    """The source of a rule file, in whose plain form escapes and Greek letters are spelt out."""
    # A letter that the file defines is a name of its own.
    defined = {letter.lower() for letter in _DEFINED_LETTER.findall(Source(text).plain)}
    letters = [rf"(?<![^\W\d]){each}(?!\w)" for each in _GREEK if each not in defined]
    escapes = re.compile("|".join([_ESCAPES, *letters]))
    return Source(text, name, escapes=(escapes, _meant))


def _meant(escape: str) -> str:
    if escape.startswith("&"):
        return html.unescape(escape.replace("amp;", ""))
    return _MEANT.get(escape, escape[1:])


def undressed(text: str) -> str:
    """The text with spaces in place of mail quoting, bullets, backticks and a cell's quotes."""
    # Beside plain rules, a quoted one may be an old version, and `- 5` may go on with a sum.
    is_mixed = bool(_PLAIN_RULE.search(text))
    if not is_mixed and (quoted := _QUOTED_RULE.search(text)):
        marks = rf"(?m)^(?:[ \t]*>){{1,{quoted[1].count('>')}}}"
        text = re.sub(marks, lambda found: " " * len(found[0]), text)
    return "\n".join(_bare(line, is_mixed) for line in text.split("\n"))


def _bare(line: str, is_mixed: bool) -> str:
    found = _DRESSED.fullmatch(line)
    assert found
    part = "code" if found["cell"] is None else "cell"
    inner = found[part]
    has_code = bool(re.match("[^#/]*[;=<>]", inner))
    if re.match(_NUMBER, inner):
        is_statement = has_code or (not is_mixed and bool(re.search("#|pass", inner)))
    else:
        is_statement = not is_mixed and bool(_STATEMENT.match(inner))
    if is_statement:
        line = (" " * found.start(part) + inner).ljust(len(line))
    if (is_statement or has_code) and "//" not in line and line.rstrip().endswith("`"):
        line = line.rstrip().rstrip("`").ljust(len(line))
    return line
