"""Starts the window."""

import signal
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from exmor.controllers.settings import log_bug, read_settings, user_settings_path
from exmor.controllers.valuechanges import ValueChanges
from exmor.link.driver import STOP_ALARM
from exmor.link.signals import catch_exit_signals
from exmor.text.diagnostics import ExmorError

from .common.i18n import _
from .common.widgets import ask, describe_fault
from .shell.menus import add_menus
from .window import Window


def launch(path: Path | None) -> int:
    application = QApplication(["exmor"])
    application.setApplicationName("ExmoR")
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window(path)
    catch_exit_signals(partial(note_signal, window))
    sys.excepthook = partial(report_bug, window)
    return application.exec()


def open_window(path: Path | None = None) -> Window:
    QApplication.setStyle("Fusion")  # the one style that follows our palette on every system
    settings, fault = _load_settings()
    window = Window(settings)
    add_menus(window)
    window.show()
    if fault:
        message = _("Your named values could not be read, so the defaults apply.")
        ask(window, message, fault, _("OK"))
    window.files.offer_drafts(window.drafts)
    if path:
        window.open(path)
    return window


def note_signal(window: Window, number: int, _frame: object) -> None:
    """Queue a signal from the system, as it may have come in the middle of anything."""
    signal.signal(number, signal.SIG_IGN)
    QTimer.singleShot(0, window, partial(obey_signal, window, number))


def obey_signal(window: Window, number: int) -> None:
    """Stop the robot first. Unsaved work goes into the draft, and is offered at the next start."""
    connection = window.workspace.connection
    window.controls.halt()
    if not connection.hang_up_and_wait():
        print(STOP_ALARM, file=sys.stderr)
    window.drafts.save()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    signal.signal(number, partial(note_signal, window))  # it was only suspended


def report_bug(
    window: Window, kind: type[BaseException], fault: BaseException, trace: TracebackType | None
) -> None:
    """Save the student's work after a fault of ours, and tell of it with no traceback."""
    with suppress(Exception):
        window.controls.halt()
    with suppress(Exception):
        window.drafts.save()
    text = _("ExmoR ran into a fault of its own. Save your work, and please report {file}")
    window.workspace.message_shown.emit(text.format(file=log_bug(fault)))


def _load_settings() -> tuple[ValueChanges, str]:
    path = user_settings_path()
    try:
        return (read_settings(path) if path.is_file() else ValueChanges()), ""
    except ExmorError as fault:
        return ValueChanges(), describe_fault(fault)
