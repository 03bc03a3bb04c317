"""Fuzzy controllers: FCL and FIS files, and the inference that runs them."""

import re

_FCL = re.compile(r"(?im)^[ \t]*(?:function_block|var_input|var_output|(?:de)?fuzzify|ruleblock)\b")
_FIS = re.compile(r"(?im)^[ \t]*\[[ \t]*(?:system|input[ \t]*1)[ \t]*\]")


def is_fis(plain_text: str) -> bool:
    return bool(_FIS.search(plain_text))


def is_fuzzy(plain_text: str) -> bool:
    """By its content, as a file may have any extension. It needs none of the heavy modules."""
    return bool(_FCL.search(plain_text)) or is_fis(plain_text)
