"""The text of an RTF file."""

import re

from exmor.classroom.documents.reading import LABEL, check_markup, library_faults

# striprtf would keep deleted text and lose text boxes, and it searches links and fonts in
# more than linear time. So these control words are swapped first; `\*` hides the rest of a group.
_RTF_WORDS = {
    **dict.fromkeys(("deleted", "fonttbl"), r"\*\hidden"),
    **dict.fromkeys(("field", "shp", "shpinst"), r"\shown"),
    **dict.fromkeys(("cell", "nestcell"), r"\tab"),
    "shptxt": r"\line",
}


def rtf_text(text: str) -> str:
    from striprtf.striprtf import rtf_to_text

    text = re.sub(r"(?m)^[0-9a-fA-F]{64,}+\r?\n|[0-9a-fA-F]{256,}+", "", text)  # pictures
    check_markup(len(text))
    text = re.sub(r"\{\\(?:listtext|pntext)\b([^{}]{0,300})\}", rf"{{\1{LABEL}}}", text)
    text = re.sub(
        r"\\\\|(?:\\\*)?\\([a-z]+)(?![a-z0-9])",
        lambda word: _RTF_WORDS.get(word[1], word[0]),
        text,
    )
    with library_faults("rich text (RTF)"):
        return str(rtf_to_text(text, errors="replace"))  # type: ignore[no-untyped-call]
