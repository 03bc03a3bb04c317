"""Starts the window."""

import signal
import sys
import traceback
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from exmor.diagnostics import ExmorError
from exmor.experiment.settings import read_settings, user_folder, user_settings_path
from exmor.textfile import write_text
from exmor.values import ValueChanges

from .i18n import _
from .widgets import ask, describe_fault
from .window import Window


def launch(path: Path | None) -> int:
    application = QApplication(["exmor"])
    application.setApplicationName("ExmoR")
    # Qt would sit on Ctrl+C. Unsaved work is in the draft, and is offered at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(path)
    sys.excepthook = partial(report_bug, window)
    return application.exec()


def open_window(path: Path | None = None) -> Window:
    QApplication.setStyle("Fusion")  # the one style that follows our palette on every system
    settings, fault = _load_settings()
    window = Window(settings)
    window.show()
    if fault:
        ask(
            window, _("Your named values could not be read, so the defaults apply."), fault, _("OK")
        )
    window.files.offer_drafts(window.drafts)
    if path:
        window.files.open(path)
    return window


def report_bug(
    window: Window, kind: type[BaseException], fault: BaseException, trace: TracebackType | None
) -> None:
    """A fault of ours must cost the student no work, and show no traceback."""
    log = user_folder() / "last-error.txt"
    with suppress(OSError, ExmorError):
        log.parent.mkdir(parents=True, exist_ok=True)
        write_text(log, "".join(traceback.format_exception(kind, fault, trace)))
    with suppress(Exception):
        window.drafts.save()
        window.controls.halt()
    text = _("ExmoR ran into a fault of its own. Save your work, and please report {file}")
    window.workspace.told.emit(text.format(file=log))


def _load_settings() -> tuple[ValueChanges, str]:
    path = user_settings_path()
    try:
        return (read_settings(path) if path.is_file() else ValueChanges()), ""
    except ExmorError as fault:
        return ValueChanges(), describe_fault(fault)
