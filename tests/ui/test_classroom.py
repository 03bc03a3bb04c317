"""Exercises and comparing in the window."""

import json
import multiprocessing

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from exmor.controllers.settings import read_settings, user_settings_path, write_settings
from exmor.controllers.valuechanges import ValueChanges
from exmor.data import EXERCISES
from helpers import example, written
from student import LEFT, answering


def checked(student):
    panel = student.window.docks["exercise"].panel
    student.click("Check my solution")
    student.until(lambda: student.workspace.course.marker.marking is None)
    return panel


def test_a_student_checks_opens_a_failed_trial_and_passes(student):
    student.menu("Class", "5 Parking")
    student.write("0: alpha>10; phi=70; v=fast")
    panel = checked(student)
    assert "each goal has a heading" in panel.task.text() and "It solved" in panel.verdict.text()
    results = student.workspace.course.entry.mark.results
    row = panel.trials.topLevelItem(1)
    result = results[int(row.text(0)) - 1]
    QTest.mouseClick(panel.trials.viewport(), LEFT, pos=panel.trials.visualItemRect(row).center())
    _, time, pose = student.run_to_the_end()
    assert (result.is_solved, result.time) == (False, time)
    assert result.pose_at(time)[:2] == pytest.approx(pose[:2], abs=0.01)

    student.workspace.document.replace_text(student.workspace.course.exercise.solution.read_text())
    assert panel.verdict.text().startswith("Before your last edit")
    assert checked(student).verdict.text().startswith("Passed!")


def test_each_exercise_opens_and_ones_own_values_wait_until_it_is_left(start):
    write_settings(user_settings_path(), ValueChanges({"sensor.near": 33.0}))
    student = start()
    for number in range(1, len(EXERCISES.paths()) + 1):
        student.menu("Class", f"{number} ")
        assert student.text == student.workspace.course.exercise.starter.read_text()
        assert student.run.setup.context.settings == ValueChanges()
        student.step(2)
        student.window.grab()
    student.menu("Class", "Leave")
    setup = student.run.setup
    assert (setup.context.settings, setup.context.limits, setup.time_limit) == (
        read_settings(user_settings_path()),
        {},
        None,
    )


def test_rules_that_a_classic_exercise_refuses_leave_the_robot_standing(student, tmp_path):
    student.menu("Class", "3")
    student.open(written(tmp_path / "mine.rules", example("curve-to-goal")))
    student.step(5)
    assert ("stands still" in student.advice, student.run.truth.path_length) == (True, 0)
    student.menu("Class", "8")
    assert student.workspace.document.checked.controller


def test_unsaved_rules_are_asked_about_and_a_teachers_text_stays_text(student, tmp_path):
    student.write("0: v=7")
    text = 'name = "<b>x"\ntask = "<img src=a>"\ngoal = [99, 0]\nstarter = "curve-to-goal"'
    student.open(written(tmp_path / "e.toml", text), "Cancel")
    assert (student.text, student.workspace.course.exam) == ("0: v=7", None)
    student.open(tmp_path / "e.toml", "Don't save")
    labels = student.window.docks["exercise"].panel.findChildren(QLabel)
    assert "<img src=a>" in [each.text() for each in labels]
    assert {each.textFormat() for each in labels} == {Qt.TextFormat.PlainText}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "class").mkdir()
    texts = {"Ann": example("curve-to-goal"), "Bo": example("fuzzy-approach"), "Cy": "0: v=x+"}
    for name, text in (texts | {"D & e": "0: v=96, phi=rho"}).items():
        written(tmp_path / "class" / f"{name}.txt", text)
    return tmp_path / "class"


def test_a_teacher_compares_races_hides_names_and_saves(student, folder, tmp_path):
    student.menu("Class", "Mark")
    room = student.window.classroom
    room.trials.setValue(3)
    room.seed.setValue(77)
    with answering(folder):
        student.click("Folder…", room)
    student.click("Mark", room)
    student.until(lambda: room.work.results)
    table, race = room.standings.table, room.race
    assert [table.topLevelItem(i).text(1) for i in range(4)] == ["Bo", "Ann", "D & e", "Cy"]
    for tab in (3, 4, 2):
        room.tabs.setCurrentIndex(tab)
        room.grab()

    race.speed.setCurrentText("5×")
    student.click("Start", room)
    student.until(lambda: len(race.view.arrivals()) == 2)
    student.click("Hide names", room)
    assert [name for name, _ in race.view.runners] == ["Robot 1", "Robot 2", "Robot 3"]
    assert "fuzzy" not in room.standings.feedback.toPlainText()
    room.grab()
    student.click("Hide names", room)
    for action, name in zip(
        room.save.menu().actions()[3:], ("r.html", "r.csv", "r.json"), strict=True
    ):
        with answering(tmp_path / name):
            action.trigger()
        assert "Ann" in (tmp_path / name).read_text("utf-8")
    assert json.loads((tmp_path / "r.json").read_text())["seed"] == 77

    room.tabs.setCurrentIndex(1)
    student.click("Open in the editor", room)
    student.refocus()
    assert student.run_to_the_end()[1] == room.work.results.ranking.entries[0].mark.results[0].time


def test_cancel_ends_the_workers(start, folder):
    student = start(folder)
    room = student.window.classroom
    room.trials.setValue(1000)
    student.click("Mark", room)
    student.until(lambda: room.work.marker.marking.progress > 0)
    student.click("Cancel", room)
    assert (room.work.marker.marking, room.work.results, multiprocessing.active_children()) == (
        None,
        None,
        [],
    )
