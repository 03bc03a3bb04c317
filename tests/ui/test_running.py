"""The clock, the timeline, the preview and the arena."""

from math import dist

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from exmor.levels import COLOURS, Level
from helpers import exmor_json


def previews(student):
    latest = student.workspace.previewer
    student.until(
        lambda: latest.latest and latest.latest.experiment.setup is student.session.timeline.setup
    )
    return [caption for _, (_, caption) in student.view.previews()]


def scrub_to_the_middle(student):
    slider = student.window.arena.timebar.slider
    y = slider.height() // 2
    student.drag(QPoint(slider.width() - 5, y), QPoint(slider.width() // 2, y), slider)


def test_the_first_screen_is_calm_and_one_click_from_a_moving_robot(student):
    assert not any(dock.isVisible() for dock in student.window.docks.values())
    assert student.advice.startswith("Press Run")
    student.click("Run")
    student.until(lambda: student.run.truth.path_length > 10)
    student.click("Pause")
    assert not student.player.is_running


def test_a_run_is_the_same_at_any_speed_after_reset_after_a_rewind_and_from_the_command(student):
    student.menu("Run", "Noise", "Harsh")
    first = student.run_to_the_end()
    for speed in ("10×", "5×", "2×"):
        student.click("Reset")
        assert student.run_to_the_end(speed) == first
    for speed in ("1×", "0.5×", "0.25×", "0.1×"):
        student.press(*["Shift+F10"] * 3)
        assert student.run_to_the_end(speed) == first
    scrub_to_the_middle(student)
    assert 0.4 < student.run.time / first[1] < 0.6
    assert student.run_to_the_end() == first

    printed = exmor_json("run", "curve-to-goal", "--world", "arena", "--noise", "harsh")
    assert (printed["outcome"], printed["time_s"]) == first[:2]
    assert printed["pose"] == pytest.approx(first[2], abs=0.001)


def test_rewind_change_a_rule_and_resume(student):
    _, before, _ = student.run_to_the_end()
    scrub_to_the_middle(student)
    history, turning_point = student.session.timeline.history, student.run.ticks
    early = history.places(0, turning_point + 1).copy()
    student.retype("v=fast, phi=0", "v=200")
    outcome, after, _ = student.run_to_the_end()
    assert outcome == "reached"
    assert turning_point / 20 < after < before - 1
    assert (history.places(0, turning_point + 1) == early).all()


def test_the_preview_foretells_the_run_beside_the_previous_edit(student):
    (first,) = previews(student)
    student.retype("v=fast, phi=0", "v=160")
    latest, previous = previews(student)
    assert previous == first.replace("Preview", "Previous edit")
    foretold = student.workspace.previewer.latest.points
    _, time, pose = student.run_to_the_end()
    assert (latest, foretold[-1]) == (f"Preview: goal at {time:.2f} s", pose[:2])


def test_a_click_sets_the_goal_and_its_knob_the_heading(student):
    student.click_at((400, 300))
    goal = student.session.timeline.setup.goal
    assert dist(goal[:2], (400, 300)) < 3
    student.drag((goal.x + 26 / student.view.camera.scale, goal.y), (goal.x, goal.y + 100))
    student.drag(goal[:2], (350, 380))
    student.click_at((780, 500))
    assert "cannot get there" in student.advice
    _, _, pose = student.run_to_the_end()
    assert dist(pose[:2], (350, 380)) < 13
    assert pose.heading == pytest.approx(90, abs=5.1)


def test_dragging_the_robot_moves_the_start_only_before_a_run(student):
    student.drag((120, 90), (400, 400))
    start = student.run.truth.pose
    assert dist(start[:2], (400, 400)) < 3
    student.step(2)
    student.drag(student.run.truth.pose[:2], (900, 100))
    assert dist(student.run.odometry.pose[:2], (900, 100)) < 3
    student.drag((900, 100), (999, 100))
    assert student.run.truth.x <= 1000 - 27.5
    student.click("Reset")
    assert student.run.truth.pose == start


def test_the_trail_has_each_levels_colour_and_tells_what_was_decided_there(student):
    student.choose(student.window.controls.level, "2 Move")
    student.menu("View", "Preview")
    student.step(260)
    picture = student.view.grab().toImage()
    corner = student.session.timeline.history.places(185, 186)[0].tolist()
    for level, point in ((Level.MOVE, (500, 90)), (Level.AVOID, corner)):
        across = [student.pixel(point) + QPoint(0, dy) for dy in (-1, 0, 1)]
        assert COLOURS[level] in [picture.pixelColor(pixel).name() for pixel in across]

    student.click_at((500, 90))
    assert student.run.truth.x == pytest.approx(500, abs=4)
    student.until(lambda: student.window.docks["decision"].panel)
    report = student.window.docks["decision"].panel.report.toPlainText()
    assert all(words in report for words in ("2 Move", "v=fast, phi=0", "ir0 50.0"))


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(student):
    view, whole = student.view, student.view.camera
    at = QPointF(student.pixel((780, 500)))
    under_it = pytest.approx(whole.to_world(at))
    no_keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = QWheelEvent(
        at, at, QPoint(), QPoint(0, 360), *no_keys, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(view, turn)
    assert view.camera.scale > 1.5 * whole.scale
    assert view.camera.to_world(at) == under_it
    student.drag(at.toPoint(), at.toPoint() + QPoint(-60, 30), view)
    assert view.camera.to_world(at + QPointF(-60, 30)) == under_it
    student.press("Ctrl+0")
    assert view.camera == whole


def test_arrow_keys_drive_while_they_are_held(student):
    student.view.setFocus()
    QTest.keyPress(student.view, Qt.Key.Key_Down)
    student.until(lambda: student.run.truth.x < 115)
    QTest.keyRelease(student.view, Qt.Key.Key_Down)
    assert (student.player.is_running, student.run.manual) == (False, None)
    assert student.run.truth.pose[1:] == (90, 0)


@pytest.mark.parametrize("where", ["editor", "completion", "options", "arrow key", "menu"])
def test_escape_stops_the_robot_wherever_the_focus_is(student, where):
    student.click("Run")
    if where == "completion":
        student.press("Ctrl+End", "Ctrl+Space")
    elif where == "options":
        student.press("Ctrl+,")
        student.until(student.window.options.isActiveWindow)
    elif where == "arrow key":
        student.view.setFocus()
        QTest.keyPress(student.view, Qt.Key.Key_Up)
    elif where == "menu":
        student.window.menuBar().actions()[0].menu().popup(QPoint(50, 50))
    assert student.player.is_running
    student.press("Esc")
    assert (student.player.is_running, student.run.manual) == (False, None)


def test_a_division_by_zero_stops_the_robot_and_names_the_rule(student):
    student.write("7: t<1; v=fast; v=1/(t-t)")
    assert student.run_to_the_end()[0] == "error"
    assert "Rule 7 divided by zero" in student.advice


def test_every_level_runs_in_every_world(student):
    controls = student.window.controls
    for world in [controls.world.itemText(i) for i in range(controls.world.count())]:
        student.choose(controls.world, world)
        for level in ("1 Avoid", "2 Move", "3 Map", "4 Approach", "5 Explore"):
            student.choose(controls.level, level)
            student.click("Reset")
            student.step(60)
            student.window.grab()
            assert student.run.truth.path_length > 0, (world, level)


def test_a_preview_with_no_end_stays_ahead_of_the_robot(student):
    student.choose(student.window.controls.level, "2 Move")
    previews(student)
    student.step(410)
    student.until(lambda: student.workspace.previewer.latest.experiment.time > 30)
