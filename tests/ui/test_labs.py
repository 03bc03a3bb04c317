"""Labs and other plug-ins in the window."""

import pytest

from exmor.api import run_lab
from exmor.plugins.loading import PluginKind, installed
from helpers import write_python_examples, written
from student import answering


@pytest.fixture(autouse=True)
def examples(tmp_path):
    write_python_examples(tmp_path)


@pytest.mark.parametrize("name", installed(PluginKind.LAB))
def test_each_lab_runs_with_each_of_its_controllers_and_every_panel(student, name):
    student.menu("Class", "Labs", name.capitalize())
    for dock in student.window.docks.values():
        dock.open()
        student.step(1)
        student.window.grab()
    panel = student.window.docks["lab"].panel
    for index in range(panel.controller.count()):
        panel.controller.activated.emit(index)
        student.step(12)
        student.window.grab()
        assert student.run.fault is None and student.session.sketch
    student.menu("Class", "Leave")
    assert student.window.controls.level.isEnabled()
    student.choose(student.window.controls.level, "4 Approach")
    student.click("Reset")
    assert student.run_to_the_end()[0] == "reached"


def test_a_lab_is_edited_rewound_and_checked(student, tmp_path):
    student.open(tmp_path / "dock.py", "Run it")
    expected = run_lab(str(tmp_path / "dock.py"), trials=1)[0]
    assert student.run_to_the_end() == ("solved", expected.time, expected.pose)
    student.player.seek(30)
    assert student.run_to_the_end() == ("solved", expected.time, expected.pose)
    student.write("0: ahead>9; v=500; v=0")
    student.click("Use the rules")
    student.click("Reset")
    assert student.run_to_the_end()[0] == "failed"
    assert "hit the buffer" in student.advice
    student.window.docks["lab"].open()
    student.window.docks["lab"].panel.fields["farthest"].setValue(300)
    student.write("0: v=0.6*(ahead-20)")
    student.press("F6")
    student.until(lambda: student.workspace.course.entry)
    results = student.workspace.course.entry.mark.results
    assert all(result.is_solved and result.points()[0][0] >= 1700 for result in results)


def test_python_runs_only_after_a_yes(student, tmp_path):
    spy = written(tmp_path / "spy.py", f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    student.open(spy, "Cancel")
    assert not (tmp_path / "ran").exists()
    assert "no controller" in student.open(spy, "Run it", "OK")[1]


def test_a_controller_a_mapping_method_and_a_strategy(student, tmp_path):
    student.open(tmp_path / "steer.py", "Run it")
    student.step(2)
    assert student.advice == "steer.py: turns"
    assert student.run_to_the_end()[0] == "reached"
    student.choose(student.window.controls.world, "Empty room")
    student.open(tmp_path / "tour.py", "Run it")
    student.open(tmp_path / "echoes.py", "Run it")
    assert student.run_to_the_end()[0] == "explored"
    maps = student.workspace.maps
    student.until(lambda: maps.is_up_to_date and maps.raster)
    assert len(maps.raster.occupied) > 50 and not (maps.raster.beliefs < 0).any()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return {'v': 80 / (inputs['t'] < 1)}", "ZeroDivisionError in line 3"),
        ("self.steps = (n for n in ())", "cannot be copied"),
    ],
)
def test_a_fault_in_python_stops_the_robot(student, tmp_path, body, words):
    file = written(tmp_path / "c.py", f"class C:\n    def decide(self, inputs):\n        {body}")
    student.open(file, "Run it")
    student.step(2)
    student.press("Shift+F10", "F10", "F10")
    student.session.timeline.place(student.run.pose)
    student.player.seek(3)
    assert student.run_to_the_end()[0] == "error"
    assert words in student.advice


@pytest.mark.parametrize("name", installed(PluginKind.LAB))
def test_a_labs_run_is_saved_and_played_with_every_panel(student, name, tmp_path):
    student.menu("Class", "Labs", name.capitalize())
    student.step(15)
    pose, inputs = student.run.pose, dict(student.run.inputs)
    with answering(tmp_path / "run.exmor"):
        student.menu("File", "Save the run")
    student.refocus()
    student.menu("Class", "Leave")
    student.open(tmp_path / "run.exmor")
    for dock in student.window.docks.values():
        dock.open()
        student.step(1)
        student.window.grab()
    student.player.seek(15)
    assert student.run.pose == pytest.approx(pose, abs=0.001) and student.session.sketch
    assert student.run.inputs.items() <= {k: v for k, v in inputs.items() if k != "scan"}.items()
    student.click("Back to the simulator")
    assert student.run.setup.context.robot.name == "Khepera I"
    student.step(3)
    assert student.run.truth.path_length > 0


def test_a_lab_leaves_the_kheperas_rules_alone(student):
    student.choose(student.window.controls.level, "1 Avoid")
    student.write("0: v=12")
    student.menu("Class", "Labs", "Maze")
    assert student.window.controls.level.currentText() == "" and "ring" in student.text
    student.menu("Class", "Leave")
    assert (student.text, student.session.lookahead.verdict.outputs["v"]) == ("0: v=12", 12)


def test_an_exercise_in_a_lab_is_opened_and_checked(student, tmp_path):
    text = 'lab = "corridor"\nname = "Slowly"\ntrials = 1\n[limits]\nv = 600'
    student.open(written(tmp_path / "slowly.toml", text))
    outcome, time, _pose = student.run_to_the_end()
    student.press("F6")
    student.until(lambda: student.workspace.course.entry)
    assert (outcome, student.workspace.course.entry.times) == ("solved", [time])
    assert time > 13_200 / 600


def test_a_labs_unsaved_rules_come_back_after_a_crash(start):
    first = start()
    first.menu("Class", "Labs", "Corridor")
    first.write("0: steer=3")
    first.window.drafts.save()
    first.window.drafts._own.release()
    with answering("Restore"):
        second = start()
    editor = second.window.editor
    assert second.text == "0: steer=3" and editor.isTabVisible(editor.currentIndex())
    second.menu("Class", "Labs", "Corridor")
    assert second.session.lookahead.verdict.outputs["steer"] == 3 and second.text == "0: steer=3"


def test_the_task_is_shown_when_a_lab_opens_and_when_it_is_checked(student):
    student.menu("Class", "Labs", "Corridor")
    task = student.window.docks["exercise"]
    student.until(lambda: task.panel and not task.panel.visibleRegion().isEmpty())
    task.hide()
    student.press("F6")
    assert task.isVisible()
    student.menu("Class", "Leave")
    assert student.run.setup.level == "approach" and not student.window.docks["lab"].isVisible()
