"""Fuzzy controllers: FCL and FIS files, and the inference that runs them."""

import re

_FCL = re.compile(r"(?im)^[ \t]*(?:function_block|var_input|var_output|(?:de)?fuzzify|ruleblock)\b")
_FIS = re.compile(r"(?im)^[ \t]*\[[ \t]*(?:system|input[ \t]*1)[ \t]*\]")
# A title above rules may begin with one of FCL's words, but has none of its blocks or statements.
_RULE, _FCL_BODY = re.compile(r"(?m)^[ \t]*\d+[ \t]*:"), re.compile(r"(?im)^[ \t]*(?:end_|term\b)")


def is_fis(plain_text: str) -> bool:
    return bool(_FIS.search(plain_text))


def is_fuzzy(plain_text: str) -> bool:
    """Whether a text is FCL or FIS. It goes by the content, and needs none of the heavy modules."""
    is_rules = _RULE.search(plain_text) and not _FCL_BODY.search(plain_text)
    return bool(_FCL.search(plain_text) and not is_rules) or is_fis(plain_text)
