"""No work is lost."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from exmor.levels import Level
from exmor_ui.app import report_bug
from exmor_ui.model.drafts import DraftFolder
from helpers import example, written
from student import LEFT, answering

TYPES_AND_WAITS = """
import sys
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from exmor_ui.app import open_window

application = QApplication([])
window = open_window(Path(sys.argv[1]))
QTest.keyClicks(window.editor.page.text, "0: v=12 // mine ")
window.files.new_world()
window.workspace.world.edits.resetClean()
application.exec()
"""


@pytest.fixture
def rules(tmp_path):
    return written(tmp_path / "Κανόνες & <b>.rules", "0: v=slow\n")


def test_a_draft_is_offered_after_the_process_is_killed(start, qtbot, home, rules):
    process = subprocess.Popen([sys.executable, "-c", TYPES_AND_WAITS, rules])
    try:
        qtbot.waitUntil(lambda: any(home.glob("drafts/*/draft.toml")), timeout=60_000)
        with answering():
            start()  # the other window is alive, so its draft is not on offer
    finally:
        process.kill()
        process.wait()
    with answering("Later"):
        start()
    with answering("Restore") as asked:
        student = start()
    assert rules.name in asked[0]
    assert student.text == "0: v=12 // mine 0: v=slow\n"
    assert (student.workspace.document.path, rules.read_text()) == (rules, "0: v=slow\n")
    assert student.session.lookahead.verdict.outputs["v"] == 12
    assert student.workspace.world.name == "My world"
    assert len(list(home.glob("drafts/*/draft.toml"))) == 1  # now this window's own

    with answering("Save", "Don't save"):
        assert student.window.close()
    assert rules.read_text() == "0: v=12 // mine 0: v=slow\n"
    assert list((home / "drafts").iterdir()) == []


def test_an_unreadable_draft_is_named_and_kept(start, home):
    (home / "drafts" / "x").mkdir(parents=True)
    draft = written(home / "drafts" / "x" / "draft.toml", "format = 99")
    with answering("OK") as asked:
        start()
    assert "Update ExmoR" in asked[0]
    assert draft.exists()


def test_closing_or_replacing_unsaved_work_asks_first(student, rules):
    student.write("0: v=rho")
    for attempt in (student.window.close, lambda: student.menu("Examples", "Level 4: face")):
        with answering("Cancel") as asked:
            attempt()
        assert "Save the changes" in asked[0]
        assert (student.window.isVisible(), student.text) == (True, "0: v=rho")
    with answering("Don't save"):
        student.menu("Examples", "Level 4: face")
    assert student.text == example("turn-then-drive")


def test_new_rules_do_not_keep_the_old_files_name(start, rules, tmp_path):
    student = start(rules)
    student.press("Ctrl+N")
    with answering(tmp_path / "second"):
        student.press("Ctrl+S")
    assert rules.read_text() == "0: v=slow\n"
    assert (tmp_path / "second.rules").read_text() == student.text


def test_a_failed_save_says_why_and_keeps_the_work(start, tmp_path):
    (tmp_path / "stick").mkdir()
    path = written(tmp_path / "stick" / "a.rules", "0: v=1")
    student = start(path)
    student.write("0: v=2")
    (tmp_path / "stick").rename(tmp_path / "unplugged")
    with answering("Save", "OK") as asked:
        assert not student.window.close()
    assert "cannot be saved: no such file" in asked[1]
    assert ((tmp_path / "unplugged" / "a.rules").read_text(), student.text) == ("0: v=1", "0: v=2")


def test_a_file_saved_by_another_editor_is_loaded_but_never_over_unsaved_work(start, rules):
    student = start(rules)
    written(rules, "0: v=33")
    student.until(lambda: student.session.lookahead.verdict.outputs["v"] == 33)
    assert not student.workspace.document.is_modified
    student.write("0: v=44")
    written(rules, "0: v=555")
    student.until(lambda: student.workspace.document.is_in_conflict)
    assert student.text == "0: v=44"
    student.click("Load theirs")
    assert student.text == "0: v=555"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.rules", "{\\rtf1 x}", "rich text"),
        ("w.toml", "start = [0, 0]\n[[obstacle]]\ncircle = [0, 0, 9]", "at its start"),
    ],
)
def test_a_file_that_cannot_be_opened_changes_nothing(student, tmp_path, name, text, cause):
    before = student.text, student.session.choices
    assert cause in student.open(written(tmp_path / name, text), "OK")[0]
    assert (student.text, student.session.choices) == before


def test_dropped_files_open_and_become_recent(start, rules, tmp_path):
    student, dropped = start(), QMimeData()
    world = written(tmp_path / "w.toml", "start = [5, 6, 7]")
    dropped.setUrls([QUrl.fromLocalFile(path) for path in (rules, world)])
    how = Qt.DropAction.CopyAction, dropped, LEFT, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(student.editor.viewport(), QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(student.editor.viewport(), QDropEvent(QPointF(9, 9), *how))
    student.until(lambda: student.run.truth.pose[:2] == (5, 6))
    assert (student.text, student.session.choices.level) == ("0: v=slow\n", Level.AVOID)

    later = start()
    later.menu("File", "Open recent", str(tmp_path / "Κανόνες"))
    assert later.workspace.document.path == rules


def test_an_example_brings_its_level_and_world(student):
    student.menu("Examples", "Level 1: drive to the lamp")
    assert (student.session.choices.level, student.workspace.world.name) == (Level.AVOID, "Lamp")


def test_a_fault_of_our_own_costs_no_work(student, home):
    student.write("0: v=77")
    report_bug(student.window, ValueError, ValueError("oops"), None)
    assert "v=77" in next(home.glob("drafts/*/draft.toml")).read_text()
    assert "oops" in (home / "last-error.txt").read_text()
    assert "fault of its own" in student.advice


def test_a_restored_draft_does_not_silently_overwrite_a_newer_file(start, rules, home):
    student = start(rules)
    student.write("0: v=44")
    written(rules, "0: v=555")
    student.until(lambda: student.workspace.document.is_in_conflict)
    student.window.drafts.save()
    later = start()
    later.window.drafts.restore(DraftFolder(next(home.glob("drafts/*/draft.toml")).parent).read())
    with answering("Cancel") as asked:
        later.press("Ctrl+S")
    assert "Another program has saved" in asked[0]
    assert (later.text, rules.read_text()) == ("0: v=44", "0: v=555")


def test_a_faulty_file_does_not_drive_with_the_rules_of_the_one_before(start, rules, tmp_path):
    student = start(rules)
    student.open(written(tmp_path / "b.rules", "0: frnt<near; v=0; v=back"))
    student.step(5)
    assert student.run.truth.path_length == 0
    assert "stands still" in student.advice
    assert "(error)" in student.window.editor.tabText(0)


def test_the_tutorials_first_steps_work_as_written(student):
    student.choose(student.window.controls.level, "1 Avoid")
    student.menu("File", "New rules")
    student.type("0: v=fast")
    assert student.session.lookahead.verdict.outputs["v"] == 96
    student.choose(student.window.controls.level, "4 Approach")
    student.write("0: v=200, phi=3*alpha")
    assert "holds the speed down to 96" in student.advice
