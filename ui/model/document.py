"""One level's text: what it says, whether it is saved, and the last controller that it made."""

from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from exmor.control import CompiledController
from exmor.controllers.context import Context, default_text
from exmor.fuzzy import is_fuzzy
from exmor.levels import Level
from exmor.text.assistance import Checked
from exmor.text.diagnostics import Diagnostic, ExmorError, Severity
from exmor.text.source import plain
from exmor.text.textfile import read_text, with_newlines, write_text

from ..common.i18n import _

_LONGEST_CHECKED_AT_ONCE = 5000  # characters; a longer text would hold up the next key
_MILLISECONDS_AFTER_TYPING = 300


class TextState(NamedTuple):
    """A text, and where it belongs."""

    text: str
    saved_text: str
    name: str
    path: Path | None
    is_default: bool


class RuleDocument(QObject):
    """One level's text in the editor, with its file and the result of checking it.

    `checked` can lag behind a long text; `is_checked` tells whether it has caught up.
    A level has a tree and a fuzzy controller. The one that is not in use is `set_aside`.
    """

    loaded = Signal()
    rechecked = Signal()
    changed = Signal()  # its name, or how it stands to its file
    _checked_in_background = Signal(object, object)

    def __init__(self, level: Level, context: Context, parent: QObject) -> None:
        super().__init__(parent)
        self.level = level
        self.content = QTextDocument(self)
        self.content.setDocumentLayout(QPlainTextDocumentLayout(self.content))
        self.text = ""
        self.controller: CompiledController = context.default_controller(level)
        self.set_aside: TextState | None = None
        self._saved_text = ""
        # What another program has saved, until the user decides.
        self._text_on_disk: str | None = None
        self._stamp: tuple[int, int] | None = None
        self._context = context
        self._worker: Thread | None = None
        self._pause = QTimer(self, singleShot=True, interval=_MILLISECONDS_AFTER_TYPING)
        self._pause.timeout.connect(self._check_in_background)
        self._checked_in_background.connect(self._accept)
        self.content.contentsChanged.connect(self._on_edit)
        self.load_default(default_text(level))

    @property
    def is_modified(self) -> bool:
        return self.text != self._saved_text

    @property
    def is_in_conflict(self) -> bool:
        return self._text_on_disk is not None

    @property
    def is_fuzzy(self) -> bool:
        return is_fuzzy(plain(self.text))

    @property
    def unsaved_texts(self) -> list[TextState]:
        """The texts that differ from their files. The one in the editor comes last."""
        states = self.set_aside, self._state
        return [each for each in states if each and each.text != each.saved_text]

    @property
    def _state(self) -> TextState:
        return TextState(self.text, self._saved_text, self.name, self.path, self.is_default)

    @property
    def is_checked(self) -> bool:
        return self.checked.source.text == self.text

    @property
    def first_error(self) -> Diagnostic | None:
        return next((d for d in self.checked.diagnostics if d.severity is Severity.ERROR), None)

    def load(self, text: str, name: str, path: Path | None = None) -> None:
        """Replace the text. With no path, the first save asks for one."""
        self.name, self.is_default = name, False
        self.has_good_rules = text == self.text and bool(text and self.checked.controller)
        self._set_file(path, text)
        self.content.setPlainText(text)
        self.loaded.emit()
        self.changed.emit()

    def load_default(self, text: str) -> None:
        self.load(text, _("built in"))
        self.is_default = True
        self.changed.emit()

    def swap(self, built_in: str) -> None:
        """Set the text aside, and take the one that was set aside, or else the built-in one."""
        taken, self.set_aside = self.set_aside, self._state
        if taken is None or (taken.is_default and taken.text == taken.saved_text):
            self.load_default(built_in)
        else:
            self.resume(taken)

    def replace_text(self, text: str, *, continues: bool = False) -> None:
        """Change the text in one edit that can be undone; with `continues`, as part of the last.

        Only what differs is replaced, so that the cursor stays where it is.
        """
        old, start, end = self.text, 0, 0
        shorter = min(len(old), len(text))
        while start < shorter and old[start] == text[start]:
            start += 1
        while end < shorter - start and old[-1 - end] == text[-1 - end]:
            end += 1
        cursor = QTextCursor(self.content)
        cursor.setPosition(qt_length(old[:start]))
        cursor.setPosition(qt_length(old[: len(old) - end]), QTextCursor.MoveMode.KeepAnchor)
        if continues:
            cursor.joinPreviousEditBlock()
        else:
            cursor.beginEditBlock()
        cursor.insertText(text[start : len(text) - end])
        cursor.endEditBlock()

    def save(self, path: Path) -> None:
        write_text(path, self.text)
        self.name, self.is_default = path.name, False
        self._set_file(path, self.text)
        self.changed.emit()

    def look_at_file(self) -> None:
        """Take in what another program has saved; over unsaved work, only offer it."""
        if self.path is None or (stamp := _stamp(self.path)) == self._stamp:
            return
        self._stamp = stamp
        with suppress(ExmorError):  # gone or half written: the text here is all the more needed
            text = read_text(self.path)
            if text and text != self._saved_text:
                self._text_on_disk = text
                if self.is_modified and text != self.text:
                    self.changed.emit()
                else:
                    self.settle_conflict(takes_file=True)

    def settle_conflict(self, *, takes_file: bool) -> None:
        self._saved_text, self._text_on_disk = self._text_on_disk or self._saved_text, None
        if takes_file:
            self.replace_text(self._saved_text)
        self.changed.emit()

    def resume(self, state: TextState) -> None:
        """Go on with a text from earlier. Its file may have changed meanwhile."""
        self.load(state.saved_text, state.name, state.path)
        self.replace_text(state.text)
        self.is_default, self._stamp = state.is_default, None
        self.look_at_file()
        self.changed.emit()

    def use_context(self, context: Context) -> None:
        is_other_robot = context.platform != self._context.platform
        self._context = context
        if is_other_robot or not self.checked.controller:
            self.controller = self.controller_under(context)
        self._check()

    def controller_under(self, context: Context) -> CompiledController:
        """The last good rules, with the new values. Another robot may lack what they read."""
        again = context.check(self.controller.text, self.level).controller
        return again or context.standstill(self.level)

    def _set_file(self, path: Path | None, saved_text: str) -> None:
        self.path, self._saved_text, self._text_on_disk = path, saved_text, None
        self._stamp = _stamp(path) if path else None

    def _on_edit(self) -> None:
        # toPlainText would swap no-break spaces for plain ones, and so change the user's file.
        text = with_newlines(self.content.toRawText())
        if text != self.text:
            self.text = text
            self._check()
            self.changed.emit()

    def _check(self) -> None:
        if len(self.text) <= _LONGEST_CHECKED_AT_ONCE:
            self._accept(self._context.check(self.text, self.level), self._context)
        else:
            self._pause.start()

    def _check_in_background(self) -> None:
        if self._worker and self._worker.is_alive():
            self._pause.start()
            return
        text, context = self.text, self._context

        def check() -> None:
            checked = context.check(text, self.level)
            with suppress(RuntimeError):  # the window was closed meanwhile
                self._checked_in_background.emit(checked, context)

        self._worker = Thread(target=check, daemon=True)
        self._worker.start()

    def _accept(self, checked: Checked, context: Context) -> None:
        if checked.source.text == self.text and context is self._context:
            self.checked, self.assistant = checked, checked.assistant()
            if checked.controller:
                self.controller, self.has_good_rules = checked.controller, True
            elif not self.has_good_rules:  # the last good ones were another file's
                self.controller = context.standstill(self.level)
            self.rechecked.emit()


def qt_length(text: str) -> int:
    """The length of a text as Qt counts it: in UTF-16, where an emoji is two characters."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _stamp(path: Path) -> tuple[int, int] | None:
    with suppress(OSError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None
