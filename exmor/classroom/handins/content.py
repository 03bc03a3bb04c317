"""Whether a text is a controller, by what it says. Nothing here runs it, or asks if it is good."""

import re

from exmor.fuzzy import is_fuzzy
from exmor.text.source import plain

_PYTHON = re.compile(r"(?i)\.py(\.txt)?$")
_DECIDES = re.compile(r"(?m)^[ \t]*+(?:def +decide\b|decide *=)")
_EXPLORES_OR_MAPS = re.compile(r"(?m)^[ \t]++def +(?:choose|beliefs) *\(")
_SETS = r"(?:\bv|\bphi|φ)[ \t]*+="
_NUMBER = r"^[ \t#>•*\"-]*+(?:[^\W\d]++ )?[0-9]++[ \t]*+"
# After a colon, any command will do. With a slip in its place, it takes one of the robot's.
_AFTER_A_COLON = r":(?![0-9]{2}\s)\s*+.{0,300}?(?:[\w ]=|;[ \t]*+(?:#|pass\b))"
_RULE = re.compile(rf"(?im){_NUMBER}(?:{_AFTER_A_COLON}|.{{0,300}}?{_SETS})")
_COMMAND = re.compile(rf"(?im)^(?:[^\n;]{{0,300}};)?[ \t]*+{_SETS}")
_COMMENT = re.compile(r"(?s)\(\*.*?(?:\*\)|\Z)|/\*.*?(?:\*/|\Z)|(?://|#(?![ \t]*+[0-9]))[^\n]*")
_WORDS = re.compile(r"(?m)^[ \t]*+(?:```.*|[^\W\d][^=;<>#*/+()\n]*+)$")


def is_python(name: str) -> bool:
    return bool(_PYTHON.search(name))


def decides(python: str) -> bool:
    return bool(_DECIDES.search(python))


def is_controller(text: str, name: str) -> bool:
    """Whether it can be marked. In Python, so can a strategy and a mapping method."""
    if is_python(name):
        return decides(text) or bool(_EXPLORES_OR_MAPS.search(text))
    text = plain(text)
    return bool(_RULE.search(text)) or is_fuzzy(text)


def is_a_try(text: str, name: str) -> bool:
    """Whether it is no controller, but was meant as one: a command with no number, perhaps."""
    if is_python(name):
        return False
    has_the_ending = re.search(r"(?i)\.(?:rules?|fcl|fis)(?:\.txt)?$", name)
    return bool((has_the_ending and code_of(text)) or _COMMAND.search(plain(text)))


def code_of(text: str) -> str:
    """The text without comments, case and layout."""
    return "".join(_COMMENT.sub("", plain(text)).lower().split())


def is_unchanged(text: str, starter: str) -> bool:
    """Whether it is the starter, but for comments, layout, and a greeting or a title."""
    if not starter.strip() or not text.strip():
        return False
    codes = [_COMMENT.sub("", plain(each)) for each in (text, starter)]
    mine, theirs = (code_of(_WORDS.sub("", code)) for code in codes)
    return code_of(text) == code_of(starter) or mine == theirs != ""
