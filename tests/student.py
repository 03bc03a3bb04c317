"""Uses the window as a student does: with keys and clicks."""

from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QFileDialog,
    QInputDialog,
    QLineEdit,
)

LEFT = Qt.MouseButton.LeftButton


class Student:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.workspace, self.view = window.workspace, window.arena.view
        self.session, self.player = window.workspace.session, window.workspace.player
        self.refocus()

    @property
    def editor(self):
        return self.window.editor.page.text

    @property
    def text(self):
        return self.workspace.document.text

    @property
    def run(self):
        return self.session.experiment

    @property
    def advice(self):
        return self.window.coach.text()

    def until(self, condition, seconds=30):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=seconds * 1000)

    def refocus(self):
        """As a window manager does, once a dialogue has closed."""
        self.window.activateWindow()
        self.until(lambda: QApplication.activeWindow() is self.window)

    def click(self, caption, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = [b for b in buttons if b.text().replace("&", "") == caption and b.isVisible()]
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))

    def menu(self, *captions):
        actions = self.window.menuBar().actions()
        for caption in captions:
            named = {a.text().replace("&", ""): a for a in actions}
            (action,) = (
                [named[caption]]
                if caption in named
                else [a for text, a in named.items() if text.startswith(caption)]
            )
            if menu := action.menu():
                menu.aboutToShow.emit()
                actions = menu.actions()
        action.trigger()

    def press(self, *keys):
        for key in keys:
            target = QApplication.activePopupWidget() or QApplication.focusWidget() or self.window
            combination = QKeySequence(key)[0]
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def type(self, text):
        for character in text:
            target = QApplication.activePopupWidget() or self.editor
            QTest.keyClick(target, Qt.Key.Key_Return if character == "\n" else character)
        if popup := QApplication.activePopupWidget():
            popup.hide()

    def write(self, text):
        self.editor.setFocus()
        self.press("Ctrl+A")
        self.type(text)

    def retype(self, old, new):
        self.editor.setFocus()
        self.press("Ctrl+Home")
        assert self.editor.find(old)
        self.type(new)

    def choose(self, box, caption):
        box.setFocus()
        QTest.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(caption)):
            QTest.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == caption

    def set_speed(self, caption):
        self.choose(self.window.arena.timebar.speed, caption)

    def run_to_the_end(self, speed="Full speed"):
        self.set_speed(speed)
        self.click("Run")
        self.until(lambda: not self.player.is_running, 90)
        return self.run.outcome, self.run.time, self.run.truth.pose

    def step(self, ticks):
        self.press(*["F10"] * ticks)

    def pixel(self, point):
        QApplication.processEvents()
        return self.view.camera.to_screen(point).toPoint()

    def click_at(self, point):
        QTest.mouseClick(self.view, LEFT, pos=self.pixel(point))

    def drag(self, start, end, widget=None):
        if widget is None:
            widget, start, end = self.view, self.pixel(start), self.pixel(end)
        QTest.mousePress(widget, LEFT, pos=start)
        QTest.mouseMove(widget, (start + end) / 2)
        QTest.mouseMove(widget, end)
        QTest.mouseRelease(widget, LEFT, pos=end)

    def panel(self, title):
        self.menu("View", title)
        (dock,) = [dock for dock in self.window.docks.values() if dock.windowTitle() == title]
        self.until(lambda: dock.panel)
        self.qtbot.wait(20)  # for the rest of the window to make room
        return dock.panel

    def open(self, path, *answers):
        with answering(path, *answers) as asked:
            self.menu("File", "Open…")
        self.refocus()
        return asked


@contextmanager
def answering(*answers):
    """Answers the dialogues that come up: with a path, a number, a caption or a function."""
    waiting, asked, timer = list(answers), [], QTimer(interval=5)

    def answer():
        dialogue = QApplication.activeModalWidget()
        if dialogue is None:
            return
        if not waiting:
            asked.append("unexpected")
            dialogue.reject()
        elif callable(waiting[0]):
            waiting.pop(0)(dialogue)
        elif isinstance(dialogue, QFileDialog):
            dialogue.findChild(QLineEdit, "fileNameEdit").setText(str(waiting.pop(0)))
            dialogue.accept()
        elif isinstance(dialogue, QInputDialog):
            dialogue.findChild(QAbstractSpinBox).setValue(waiting.pop(0))
            dialogue.accept()
        else:
            asked.append(dialogue.text())
            caption = waiting.pop(0)
            buttons = [button for button in dialogue.buttons() if button.text() == caption]
            QTest.mouseClick(buttons[0], LEFT) if buttons else dialogue.reject()

    timer.timeout.connect(answer)
    timer.start()
    try:
        yield asked
    finally:
        timer.stop()
    assert not waiting and "unexpected" not in asked, (waiting, asked)
