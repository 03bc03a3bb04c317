"""What the readers of all kinds of document share: limits, marks and messages."""

from collections.abc import Iterator
from contextlib import contextmanager

from exmor.text.textfile import MEGABYTE

LARGEST_MARKUP = 4 * MEGABYTE  # unpacked, and without pictures
HAND_IN = "Hand in the rule file itself, as ExmoR saves it."
SAVE_AGAIN = "Save it again as .docx, .odt or plain text, or hand in the rule file itself."
PASSWORD = "This document is locked with a password.", "Save it without one, and hand it in again."
RULE_NUMBER = r"[ \xa0]*+[0-9]++[ \xa0]*+:"
# The readers mark these, and `text.py` turns them into text.
CELL, ROW, LABEL = "\x1f", "\x1e", "\x1d"


class Unreadable(Exception):
    """Holds a message and a hint, before the file's name is added."""


def over_the_limit(what: str, limit: str) -> Unreadable:
    return Unreadable(f"{what} than the limit of {limit}.", HAND_IN)


def check_markup(size: int) -> None:
    if size > LARGEST_MARKUP:
        raise over_the_limit(
            "This document's content is larger", f"{LARGEST_MARKUP // MEGABYTE} MB"
        )


@contextmanager
def library_faults(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a broken file into one message."""
    try:
        yield
    except Unreadable:
        raise
    except Exception:
        message = f"This {kind} is damaged or incomplete, and cannot be opened."
        raise Unreadable(message, SAVE_AGAIN) from None
