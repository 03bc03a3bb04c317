"""What one student's files may cost. Each student has a budget of their own."""

from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import MEGABYTE

MOST_STUDENTS = 2000
MOST_SUBMISSIONS = 10
DEEPEST_FOLDER = 40
DEEPEST_ARCHIVE = 3
LARGEST_INDEX = 32 * MEGABYTE

MOST_FILES = 1000
MOST_DOCUMENTS = 30
MOST_READ = 100 * MEGABYTE
MOST_TEXT = 20 * MEGABYTE
MOST_LISTED = 200_000
MOST_UNPACKED = 2000 * MEGABYTE


def over(limit: str, file: str = "") -> ExmorError:
    """The error for a limit that was passed, such as "10 files"."""
    message = f"This hand-in goes over the limit of {limit}."
    return ExmorError(error(message, "Hand in the rule file by itself.", file))


class Allowance:
    """One limit, and how much is left of it."""

    def __init__(self, most: int, what: str, unit: int = 1) -> None:
        self._left: float = most
        self._limit = f"{most // unit:,} {what}"

    def spend(self, amount: int = 1) -> None:
        """Take that much, or raise an ExmorError. What is refused costs nothing."""
        if amount > self._left:
            raise over(self._limit)
        self._left -= amount

    def lift(self) -> None:
        self._left = float("inf")


class Budget:
    """All allowances of one student. `scale` widens them, to list a whole class's archive."""

    def __init__(self, scale: int = 1) -> None:
        self.files = Allowance(MOST_FILES, "files to read")
        self.documents = Allowance(MOST_DOCUMENTS, "documents and PDFs")
        self.read = Allowance(MOST_READ, "MB to read", MEGABYTE)
        self.text = Allowance(MOST_TEXT, "MB of text", MEGABYTE)
        self.headers = Allowance(MOST_READ * scale, "MB for an archive's list of files", MEGABYTE)
        self.listed = Allowance(MOST_LISTED * scale, "entries in archives")
        self.unpacked = Allowance(MOST_UNPACKED * scale, "MB to unpack", MEGABYTE)
