"""From the platform's archive back into its gradebook, in the window alone."""

import csv
import zipfile

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog, QLabel

from helpers import example, written
from packing import packed
from student import answering

GOOD, SLIP = example("curve-to-goal"), "0: v=fast*max(0, 1-abs(alpah)/60), phi=4*alpha\n"
WORKSHEET = (
    "Identifier,Full name,Status,Grade,Maximum grade,Grade can be changed,Last modified (grade)\n"
    "Participant 1,Ida Imm,Submitted for grading,,20.00,Yes,-\n"
    "Participant 2,<b>Jon Jux,Submitted for grading,,20.00,Yes,-\n"
    "Participant 3,Kay Kurz,Submitted for grading,,20.00,Yes,-\n"
    "Participant 4,Lou Los,No submission,,20.00,Yes,-\n"
)


@pytest.fixture
def archive(tmp_path):
    files = {
        "Ida Imm_1_assignsubmission_file/goal.rules": GOOD,
        "<b>Jon Jux_2_assignsubmission_file/goal.rules": SLIP,
        "Kay Kurz_3_assignsubmission_file/first.rules": GOOD,
        "Kay Kurz_3_assignsubmission_file/final.rules": "0: v=0*rho\n",
    }
    (tmp_path / "week.zip").write_bytes(packed(files))
    return tmp_path / "week.zip"


def opened(start, path):
    student = start(path)
    student.window.classroom.trials.setValue(3)
    return student, student.window.classroom


def marked(student, room):
    student.click("Mark", room)
    student.until(lambda: room.work.results)


def column(room, index):
    table = room.students.table
    return [table.topLevelItem(row).text(index) for row in range(table.topLevelItemCount())]


def choose(room, name):
    table = room.students.table
    table.setCurrentItem(table.topLevelItem(column(room, 0).index(name)))


def points(room):
    return dict(zip(column(room, 0), column(room, 3), strict=True))


def save(room, caption, *answers):
    (entry,) = [each for each in room.save.menu().actions() if each.text().startswith(caption)]
    with answering(*answers) as asked:
        entry.trigger()
    return asked


def test_what_was_found_is_shown_before_anything_is_marked(start, archive):
    _, room = opened(start, archive)
    assert sorted(column(room, 0)) == ["<b>Jon Jux", "Ida Imm", "Kay Kurz"]
    assert "Found 3 students (Moodle)" in room.status.text() and "may be meant" in str(
        column(room, 4)
    )
    assert (room.work.marker.marking, room.save.isEnabled()) == (None, False)
    assert all(each.textFormat().name == "PlainText" for each in room.findChildren(QLabel))


def test_a_teacher_corrects_three_marks_and_gives_them_back(start, archive, tmp_path):
    student, room = opened(start, archive)
    marked(student, room)
    assert points(room) == {"<b>Jon Jux": "0", "Ida Imm": "10", "Kay Kurz": "0"}

    choose(room, "Kay Kurz")
    QTest.keyClick(room.students.file, Qt.Key.Key_Down)
    assert room.students.file.currentText().startswith("first.rules")
    student.until(lambda: room.work.results and points(room)["Kay Kurz"] == "10")

    def mend(dialogue):
        assert "Line 1" in dialogue.problem.text() and "alpah" in dialogue.problem.text()
        dialogue.text.setPlainText(SLIP.replace("alpah", "alpha"))
        assert dialogue.problem.text() == "No errors."
        dialogue.accept()

    choose(room, "<b>Jon Jux")
    with answering(mend):
        student.click("Mend…", room)
    assert len(room.work.marker.marking._submissions) == 1  # the others keep their marks
    student.until(lambda: room.work.results)
    room.students.points.setValue(8.5)
    assert points(room) == {"<b>Jon Jux": "8.5", "Ida Imm": "10", "Kay Kurz": "10"}

    save(room, "Grades", written(tmp_path / "sheet.csv", WORKSHEET), tmp_path / "filled.csv")
    rows = csv.DictReader((tmp_path / "filled.csv").read_text("utf-8-sig").splitlines())
    assert [row["Grade"] and float(row["Grade"]) for row in rows] == [20, 17, 20, ""]
    assert points(room)["Lou Los"] == "" and "Handed in nothing." in column(room, 4)
    assert "overwritten" in save(room, "Add to the course", archive.with_name("sheet.csv"), "OK")[0]
    save(room, "A feedback page", tmp_path / "pages.zip")
    assert len(zipfile.ZipFile(tmp_path / "pages.zip").namelist()) == 3
    for _again in range(2):  # with no question whether to replace it
        save(room, "Add to the course", tmp_path / "course.xlsx")

    student, room = opened(start, archive)  # another day
    marked(student, room)
    assert points(room) == {"<b>Jon Jux": "8.5", "Ida Imm": "10", "Kay Kurz": "10"}
    choose(room, "<b>Jon Jux")
    student.click("Back to the rubric", room)
    assert points(room)["<b>Jon Jux"] == "10"


def test_marks_of_other_trials_or_another_exercise_cannot_be_saved(start, archive):
    student, room = opened(start, archive)
    marked(student, room)
    room.seed.setValue(5)
    assert not room.save.isEnabled() and set(column(room, 3)) == {""}
    marked(student, room)
    student.choose(room.exercise, "Parking")
    assert not room.save.isEnabled() and len(column(room, 0)) == 3


def test_the_assignment_is_asked_for_and_the_folder_level_can_be_chosen(start, tmp_path):
    files = {
        f"Submitted files/{who}/{week}/Version 1/goal.rules": text
        for who in ("Ida Imm", "Jon Jux")
        for week, text in (("Week 1", GOOD), ("Week 2", SLIP))
    }
    (tmp_path / "teams.zip").write_bytes(packed(files))
    student, room = opened(start, tmp_path / "teams.zip")

    def first_week(dialogue):
        assert isinstance(dialogue, QInputDialog)
        dialogue.setTextValue("Week 1")
        dialogue.accept()

    with answering(first_week):
        marked(student, room)
    assert points(room) == {"Ida Imm": "10", "Jon Jux": "10"}
    room.students.points.setValue(4)
    with answering("Cancel"):
        QTest.keyClick(room.students.level, Qt.Key.Key_Down)
    assert points(room) == {"Ida Imm": "4", "Jon Jux": "10"}
    with answering("Find them anew"):
        QTest.keyClick(room.students.level, Qt.Key.Key_Down)
    assert column(room, 0) == ["Submitted files"]


def test_hidden_names_are_nowhere_in_the_window(start, archive):
    student, room = opened(start, archive)
    student.click("Hide names", room)
    assert not room.students.isVisible()
    marked(student, room)
    shown = [each.text() for each in room.findChildren(QLabel) if each.isVisible()]
    assert room.standings.isVisible() and not room.students.isVisible()
    assert "Kay" not in str([shown, room.standings.feedback.toPlainText()])
    student.click("Hide names", room)
    room.tabs.setCurrentIndex(0)
    assert room.students.isVisible()


def test_a_teachers_own_exercise_is_checked(start, archive, tmp_path):
    student, room = opened(start, archive)
    room.load([written(tmp_path / "mine.toml", 'goal = [200, 0]\nstarter = "curve-to-goal"')])
    with answering("OK") as asked:
        student.click("Check the exercise", room)
    assert "starter" in asked[0] and "limit" in asked[0]
