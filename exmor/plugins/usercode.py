"""Turns whatever a user's Python raises into a message that shows the user's own line."""

import linecache
import sys
import traceback
from types import TracebackType

from exmor.text.diagnostics import Diagnostic, ExmorError, Severity, shortened

_USERS_FILES: set[str] = set()


def remember_file(file: str, text: str | None = None) -> None:
    """Note a file as the user's own code.

    `text` is for a file that is not on the disk, such as one in an archive.
    """
    _USERS_FILES.add(file)
    if text is not None:
        linecache.cache[file] = len(text), None, text.splitlines(keepends=True), file


class UserCode:
    """A context manager that turns what a user's code raises into an ExmorError.

    What is printed within goes to standard error, as it is no result.
    """

    def __init__(self, kind: type[ExmorError] = ExmorError) -> None:
        self._kind = kind

    def __enter__(self) -> None:
        self._stdout, sys.stdout = sys.stdout, sys.stderr

    def __exit__(
        self, _kind: object, fault: BaseException | None, trace: TracebackType | None
    ) -> None:
        sys.stdout = self._stdout
        if isinstance(fault, ExmorError) and not isinstance(fault, self._kind):
            raise self._kind(*fault.diagnostics) from None
        if isinstance(fault, Exception | SystemExit) and not isinstance(fault, ExmorError):
            raise self._kind(_described(fault, trace)) from fault


def _described(fault: BaseException, trace: TracebackType | None) -> Diagnostic:
    steps = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(trace)]
    file, line = ([step for step in steps if step[0] in _USERS_FILES] or steps)[-1]
    words = str(fault)
    if isinstance(fault, SyntaxError) and fault.filename in _USERS_FILES:
        file, line, words = fault.filename, fault.lineno or 1, fault.msg
    quote = linecache.getline(file, line).rstrip()
    message = f"Python raised {type(fault).__name__} in line {line}: {shortened(words, 200)}"
    column, length = len(quote) - len(quote.lstrip()) + 1, len(quote.strip())
    message = message.rstrip(": .") + "."
    return Diagnostic(Severity.ERROR, message, "", file, line, column, length, quote)
