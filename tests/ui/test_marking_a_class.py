"""From the platform's archive back into its gradebook, in the window alone."""

import csv
import shutil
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


def type_points(room, text):
    room.students.points.selectAll()
    QTest.keyClicks(room.students.points, text)
    QTest.keyClick(room.students.points, Qt.Key.Key_Return)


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
    type_points(room, "8.5")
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
    type_points(room, "4")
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


def test_points_are_taken_as_typed_or_refused(start, archive, tmp_path):
    student, room = opened(start, archive)
    room.load([written(tmp_path / "sheet.csv", WORKSHEET)])
    marked(student, room)
    choose(room, "Ida Imm")
    for typed, taken in (("7,5", "7.5"), ("12.25", "12.25")):
        type_points(room, typed)
        assert points(room)["Ida Imm"] == taken
    for typed in ("25", "-1", "7x", "1,005"):
        with answering("OK") as asked:
            type_points(room, typed)
        assert "from 0 to 20" in asked[0]
        assert points(room)["Ida Imm"] == room.students.points.text() == "12.25"
    choose(room, "Lou Los")
    type_points(room, "0")
    assert points(room)["Lou Los"] == "0"


def corrected(start, archive):
    """Each of the three students gets another kind of correction."""
    student, room = opened(start, archive)
    room.seed.setValue(77)
    marked(student, room)
    choose(room, "Ida Imm")
    type_points(room, "3")
    choose(room, "Kay Kurz")
    assert "may be meant. first.rules solves 3 of 3." in room.students.details.text()
    QTest.keyClick(room.students.file, Qt.Key.Key_Down)
    student.until(lambda: room.work.results)
    choose(room, "<b>Jon Jux")
    with answering(lambda dialogue: (dialogue.text.setPlainText(GOOD), dialogue.accept())):
        student.click("Mend…", room)
    student.until(lambda: room.work.results)
    return student, room


def test_corrections_and_the_seed_follow_a_copy_of_the_archive(start, archive):
    student, room = corrected(start, archive)
    student.choose(room.exercise, "Parking")
    assert room.seed.value() != 77
    student = start(shutil.move(archive, archive.with_name("week (1).zip")))
    room = student.window.classroom
    assert (room.trials.value(), room.seed.value()) == (3, 77)
    marked(student, room)
    assert points(room) == {"<b>Jon Jux": "10", "Ida Imm": "3", "Kay Kurz": "10"}


def test_a_correction_does_not_count_for_a_new_hand_in(start, archive):
    student, room = corrected(start, archive)
    with zipfile.ZipFile(archive) as old:
        files = {name: old.read(name) for name in old.namelist()}
    archive.write_bytes(packed({n: b if "Kay" in n else "0: v=0*rho" for n, b in files.items()}))
    marked(student, room)
    assert points(room) == {"<b>Jon Jux": "0", "Ida Imm": "0", "Kay Kurz": "10"}
    assert "<b>Jon Jux and Ida Imm handed in has changed" in room.warnings.text()
    choose(room, "<b>Jon Jux")
    type_points(room, "1")  # and the old mended text does not come back with it
    choose(room, "Ida Imm")
    student.click("Back to the rubric", room)
    assert points(room) == {"<b>Jon Jux": "1", "Ida Imm": "0", "Kay Kurz": "10"}
    assert column(room, 2)[0] == "0/3" and not room.warnings.text()


def test_a_mended_text_is_called_so_and_its_path_is_not_shown(start, archive, tmp_path):
    _, room = corrected(start, archive)
    assert room.students.file.currentText() == "mended by the teacher – counts"
    save(room, "Table", tmp_path / "table.csv")
    assert "mended.rules" not in (tmp_path / "table.csv").read_text("utf-8")
    save(room, "A feedback page", tmp_path / "pages.zip")
    with zipfile.ZipFile(tmp_path / "pages.zip") as pages:
        for name in pages.namelist():
            page = pages.read(name).decode()
            assert ("teacher mended" in page) == ("Jon" in name) != ("What you handed in" in page)


def test_a_class_list_can_be_closed_and_does_not_stay_for_another_class(start, archive, tmp_path):
    student, room = opened(start, archive)
    sheet, other = written(tmp_path / "sheet.csv", WORKSHEET), tmp_path / "other.zip"
    other.write_bytes(packed({"Xaver Xu_1_assignsubmission_file/goal.rules": GOOD}))
    room.load([sheet])
    room.load([other])
    assert room.work.roster is None and "another class's" in room.status.text()
    room.load([sheet])
    assert "Number 1 is Ida Imm on the list, but Xaver Xu" in room.warnings.text()
    student.click("Close the list", room)
    assert room.work.roster is None and not room.warnings.text()


def test_dialogues_start_in_the_folder_last_used(start, archive):
    student, room = opened(start, archive)
    seen = []
    for caption in ("Files…", "Class list…"):
        with answering(
            lambda dialogue: (seen.append(dialogue.directory().path()), dialogue.reject())
        ):
            student.click(caption, room)
    assert seen == [archive.parent.as_posix()] * 2


def test_only_the_ranking_speaks_of_the_one_above(start, tmp_path):
    texts = {
        f"{n}/goal.rules": f"0: v=fast*max(0, 1-abs(alpha)/{w}), phi={k}*alpha"
        for n, w, k in (("Ann Lee", 60, 4), ("Bo Wu", 60, 4.1), ("Cy Ott", 60.5, 3.95))
    }
    (tmp_path / "near.zip").write_bytes(packed(texts))
    student, room = opened(start, tmp_path / "near.zip")
    marked(student, room)
    assert any("the one above" in row.verdict for row in room.work.results.rows)
    assert "the one above" not in str(column(room, 4))
