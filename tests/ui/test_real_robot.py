"""The window with an emulated robot on a line, and with recordings."""

from math import dist

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from exmor.data import ROBOTS
from exmor.emulator.faults import Fault, FaultKind
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor_ui.app import report_bug
from exmor_ui.model.connection import Status
from helpers import PROJECT, exmor, exmor_json, written
from lines import Bench, profile
from student import answering


@pytest.fixture
def bench():
    with Bench("open", baud=38400, real_time=True) as made:
        yield made


def connect(student, bench):
    panel = student.panel("Link")
    panel.port.setEditText(bench.port)
    student.click("Connect")
    student.until(lambda: student.workspace.connection.status is Status.READY)
    return panel


def drive(student, bench):
    student.click("Run")
    student.until(lambda: bench.is_driving and student.run.ticks > 3)


def banner(student):
    return student.window.arena.source._text.text()


def test_rules_are_edited_while_the_real_robot_drives(student, bench):
    panel = connect(student, bench)
    student.click_at((320, 110))
    drive(student, bench)
    student.retype("v=fast, phi=0", "v=500")
    student.until(lambda: not student.player.is_running)
    assert (student.run.outcome, "D,16,16" in bench.heard) == ("reached", True)
    student.until(lambda: not bench.is_driving)
    assert dist(bench.body.pose[:2], (200, 20)) < 25
    assert "ticks a second" in banner(student)
    student.until(lambda: "< n,3,3" in panel.traffic.toPlainText())
    student.click("Back to the simulator")
    assert student.run_to_the_end()[0] == "reached"


@pytest.mark.parametrize(
    "way", ["Pause", "Stop", "Reset", "Disconnect", "Esc", "breakpoint", "faulty", "bug", "close"]
)
def test_every_way_out_stops_the_wheels(student, bench, way, monkeypatch):
    monkeypatch.setattr("exmor.link.driver._WATCHDOG_SECONDS", 1000)  # it would hide a lapse
    connect(student, bench)
    drive(student, bench)
    if way == "Esc":
        student.press("Esc")
    elif way == "breakpoint":
        student.session.breakpoints.toggle(Level.APPROACH, 0)
    elif way == "faulty":
        student.workspace.document.replace_text("0: v=rho/(t-t)")
    elif way == "bug":
        report_bug(student.window, ValueError, ValueError(), None)
    elif way == "close":
        student.window.close()
        assert not bench.is_driving
    else:
        student.click(way)
    student.until(lambda: not (bench.is_driving or student.player.is_running))


def test_a_step_and_an_arrow_key_move_it_and_stop_it(student, bench):
    connect(student, bench)
    student.press("F10")
    student.until(lambda: student.run.ticks == 1 and not bench.is_driving)
    assert bench.body.path_length > 0
    student.view.setFocus()
    QTest.keyPress(student.view, Qt.Key.Key_Down)
    student.until(lambda: bench.motors.speeds == [-5, -5])
    QTest.keyRelease(student.view, Qt.Key.Key_Down)
    student.until(lambda: not bench.is_driving)


def test_the_readings_stay_fresh_while_it_stands(student):
    with Bench("wall", real_time=True) as bench:
        connect(student, bench)
        assert student.run.inputs["front"] < 3
        bench.body.place(bench.body.pose._replace(x=-47.5))
        student.until(lambda: 19 < student.run.inputs["front"] < 22)


def test_rewinding_only_looks(student, bench):
    connect(student, bench)
    drive(student, bench)
    student.until(lambda: student.run.ticks > 10)
    student.click("Pause")
    history = student.session.timeline.history
    end, trail = history.end, history.places(0, history.end).copy()
    student.press(*["Shift+F10"] * 6, "F10")
    student.retype("v=fast, phi=0", "v=slow")
    assert "only be looked at" in student.advice
    assert student.run.ticks == end - 5
    assert student.run.pose[:2] == pytest.approx(trail[end - 5])
    drive(student, bench)
    student.until(lambda: student.run.ticks > end)
    assert (history.places(0, end) == trail).all()


def test_unplugging_loses_nothing_and_the_run_goes_on_after_reconnecting(student, bench, tmp_path):
    connect(student, bench)
    student.retype("v=fast, phi=0", "v=slow")
    drive(student, bench)
    with answering("OK") as asked:
        bench.unplug()
        student.until(lambda: asked)
    student.refocus()
    assert "MAY STILL BE DRIVING" in asked[0] and "is lost" in banner(student)
    ticks, place = student.run.ticks, student.run.pose[:2]
    with Bench(real_time=True, counters=12345, port=int(bench.port.rpartition(":")[2])) as again:
        student.click("Reconnect")
        student.until(lambda: student.workspace.connection.status is Status.READY)
        assert (student.run.ticks, student.run.pose[:2]) == (ticks, place)
        drive(student, again)
        student.until(lambda: student.run.ticks > ticks + 3)
        with answering(tmp_path / "class.exmor"):
            student.menu("File", "Save the run")
        student.refocus()
        student.click("Disconnect")
        student.until(lambda: not again.is_driving)
    assert "v=slow" in student.text
    assert exmor_json("replay", tmp_path / "class.exmor")["steps"] > ticks + 3


def test_the_window_answers_while_a_silent_port_is_searched(student):
    with Bench(faults=[Fault(FaultKind.SILENCE, 0)]) as bench:
        panel = student.panel("Link")
        panel.port.setEditText(bench.port)
        student.click("Connect")
        student.retype("v=fast, phi=0", "v=slow")
        assert student.workspace.connection.status is Status.CONNECTING
        student.until(lambda: "No robot answers" in panel.status.text())
    assert student.run_to_the_end()[0] == "reached"


def test_calibrating(student, start, tmp_path, monkeypatch):
    with Bench("wall", baud=9600) as bench:
        monkeypatch.setattr("exmor.link.driver.Clock", lambda: bench.clock)
        connect(student, bench)
        with answering("Start", "Save and use", tmp_path / "number 7.toml") as asked:
            student.menu("Robot", "Calibrate the sensors")
            student.until(lambda: student.session.choices.context.profile.name == "number 7", 90)
        assert "ir7: 3 in free space" in asked[1]
        student.until(lambda: student.workspace.connection.status is Status.READY)
        student.workspace.use_simulator()
    assert start().session.choices.context.profile.name == "number 7"


def test_calibrating_the_wheels(student, start, tmp_path, monkeypatch):
    with Bench("wall", noise=Noise.WORN, seed=1) as bench:
        monkeypatch.setattr("exmor.link.driver.Clock", lambda: bench.clock)
        connect(student, bench)
        with answering("Start", "Save and use", tmp_path / "number 7.toml") as asked:
            student.menu("Robot", "Calibrate the wheels")
            student.until(lambda: student.session.choices.context.profile.name == "number 7", 90)
        assert ("60 cm" in asked[0], "% larger than" in asked[1]) == (True, True)
        student.until(lambda: student.workspace.connection.status is Status.READY)
        assert not bench.is_driving
        student.workspace.use_simulator()
    wheels = start().session.choices.context.profile.drive.measured
    assert abs(wheels.mismatch) == pytest.approx(0.0025, abs=0.0007)


def test_a_calibration_of_the_wheels_with_no_wall_offers_nothing_to_save(student, bench):
    said = []
    student.workspace.message_shown.connect(said.append)
    connect(student, bench)
    with answering("Start"):
        student.menu("Robot", "Calibrate the wheels")
        student.until(lambda: any("saw no wall" in each for each in said))
    assert student.workspace.connection.status is Status.READY


def test_a_student_calibrates_the_simulated_worn_robot(student, start, tmp_path):
    said = []
    student.workspace.message_shown.connect(said.append)
    student.menu("Robot", "Calibrate the wheels")
    assert "Noise > Worn" in said[-1]
    student.menu("Run", "Noise", "Worn")
    with answering("Save and use", tmp_path / "worn.toml"):
        student.menu("Robot", "Calibrate the wheels")
    setup = student.run.setup
    assert (setup.noise, setup.seed) == (Noise.WORN, 0)
    assert abs(setup.context.profile.drive.measured.mismatch) == pytest.approx(0.0025, abs=0.001)
    assert start().session.choices.context.profile.name == "Khepera I"


def test_a_real_robot_keeps_its_profile_in_an_exercise(student):
    student.menu("Robot", "Model", "e-puck")
    student.menu("Class", "4")
    assert student.run.setup.context.profile.name == "Khepera I"
    with Bench(robot=profile("e-puck"), real_time=True) as bench:
        connect(student, bench)
        assert (student.run.setup.context.profile.name, student.run.setup.context.limits["v"]) == (
            "e-puck",
            96,
        )
        student.workspace.use_simulator()


def test_another_model_with_other_sensors(student, tmp_path):
    for title in ("Plots", "Maps", "Sensors"):
        student.panel(title)
    student.step(5)
    student.menu("Robot", "Model", "e-puck")
    assert student.session.choices.context.profile == profile("e-puck")
    text = ROBOTS.paths()["khepera"].read_text().replace("ir0", "whisker")
    student.open(written(tmp_path / "odd.toml", text))
    assert "Mend the error in 1 Avoid" in student.advice
    student.step(5)
    student.window.grab()
    assert student.window.docks["maps"].panel.sensors[0].text() == "whisker"


def test_a_saved_run_plays_with_its_edits_and_its_lifts(student, start, tmp_path):
    student.menu("Run", "Noise", "Harsh")
    student.step(30)
    student.retype("v=fast, phi=0", "v=150")
    student.step(10)
    student.drag(student.run.pose[:2], (500, 400))
    outcome, time, pose = student.run_to_the_end()
    with answering(tmp_path / "run.exmor"):
        student.menu("File", "Save the run")
    teacher = start(tmp_path / "run.exmor")
    assert banner(teacher) == "Recording run.exmor" and "v=150" not in teacher.text
    played = teacher.run_to_the_end()
    assert (played[:2], played[2]) == ((outcome, time), pytest.approx(pose, abs=0.001))
    assert "v=150" in teacher.text
    teacher.retype("v=150", "v=0")
    assert teacher.run_to_the_end() == played
    teacher.click("Back to the simulator")
    assert teacher.run_to_the_end()[0] == "stuck"


def test_stepping_to_the_end_of_a_recording_with_a_breakpoint(start):
    student = start(PROJECT / "tests" / "saved" / "run.exmor")
    student.session.breakpoints.toggle(Level.APPROACH, 0)
    student.step(9)
    assert (student.run.ticks, student.run.outcome) == (6, "finished")


def test_a_recording_is_mapped_in_the_window(student, tmp_path):
    exmor("run", "--level", "map", "--time-limit", 20, "--record", tmp_path / "r.exmor")
    student.open(tmp_path / "r.exmor")
    panel = student.panel("Maps")
    student.run_to_the_end()
    student.until(lambda: all(picture.caption() for picture in panel.pictures.values()))
