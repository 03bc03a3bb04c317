"""Every menu entry, in each state that the window can be in. pytest-qt fails on any exception."""

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from helpers import PROJECT


def entries(menu, path=()):
    for action in menu.actions():
        caption = (*path, action.text().replace("&", ""))
        if inner := action.menu():
            inner.aboutToShow.emit()
            yield from entries(inner, caption)
        elif not action.isSeparator():
            yield caption


GREYED_OUT_IN_A_LAB = {"World", "Detour", "Exploring", "Noise"}
STATES = {
    "first": lambda student: None,
    "exercise": lambda student: student.menu("Class", "3"),
    "lab": lambda student: student.menu("Class", "Labs", "Corridor"),
    "recording": lambda student: student.window.open(PROJECT / "tests" / "saved" / "run.exmor"),
    "lab recording": lambda student: student.window.open(PROJECT / "tests/saved/lab-run.exmor"),
}


def is_in(state, student):
    exam = student.workspace.course.exam
    return {
        "first": exam is None,
        "exercise": exam and "paper's experiment" in exam.exercise.name,
        "lab": exam and "orridor" in exam.exercise.name,
        "recording": not student.session.is_simulated,
        "lab recording": not student.session.choices.platform.can_simulate,
    }[state]


@pytest.mark.parametrize("state", STATES)
def test_every_entry_can_be_chosen(student, state):
    def dismiss():
        if dialogue := QApplication.activeModalWidget():
            discard = [b for b in getattr(dialogue, "buttons", list)() if b.text() == "Don't save"]
            discard[0].click() if discard else dialogue.reject()

    timer = QTimer(interval=5, timeout=dismiss)
    timer.start()
    captions = [each for each in entries(student.window.menuBar()) if each[-1] != "Quit"]
    assert len(captions) > 90
    if state != "first":  # one of each long list will do
        numbered = tuple("1234567")
        captions = [c for c in captions if c[0] != "Examples" and not c[1].startswith(numbered)]
        captions = [c for c in captions if c[1] != "Labs"] + [("Examples", "Level 2")]
    for caption in captions:
        if not is_in(state, student):
            student.workspace.course.leave()
            STATES[state](student)
        if not ("lab" in state and GREYED_OUT_IN_A_LAB.intersection(caption[:2])):
            student.menu(*caption)
        student.player.step()
        student.window.arena.grab()
        assert student.run.fault is None, caption
    timer.stop()
