"""Levels 3 and 5 in the window."""

import numpy as np
import pytest
from rooms import odd_room

from exmor import api
from exmor.analysis.observing import latest_map, mapper_for
from exmor.formats.rosmap import read_ros_map
from exmor.levels import Level
from exmor.mapping.options import MapOptions, Method
from exmor.sim.noise import Noise
from helpers import written
from student import answering


def current_map(student):
    maps = student.workspace.maps
    student.until(lambda: maps.is_up_to_date and maps.raster)
    return maps.raster


def test_exploring_shows_its_step_and_the_three_maps_with_their_scores(student):
    student.choose(student.window.controls.level, "5 Explore")
    student.step(2)
    assert student.advice.startswith("Step 1 of the paper")
    panel = student.panel("Maps")
    assert student.run_to_the_end()[0] == "explored"
    student.until(lambda: all(picture.caption() for picture in panel.pictures.values()))
    assert all(picture.score.on_a_wall > 0.95 for picture in panel.pictures.values())
    student.drag(*[panel.pictures[Method.ELFES].rect().center()] * 2, panel.pictures[Method.ELFES])
    panel.cell.setValue(20)
    assert current_map(student) is student.workspace.maps.rasters[Method.ELFES]
    assert current_map(student).cell == 20


def test_the_map_follows_a_rewind(student):
    student.choose(student.window.controls.level, "3 Map")
    student.step(100)
    early = current_map(student).beliefs
    student.step(120)
    assert current_map(student).beliefs.size > early.size
    student.player.seek(100)
    np.testing.assert_array_equal(current_map(student).beliefs, early)


def test_saving_the_map(student, tmp_path):
    student.menu("File", "Save the map")
    assert "no map yet" in student.advice
    student.choose(student.window.controls.level, "3 Map")
    student.step(220)
    shown = current_map(student)
    for name in ("m.yaml", "m.png"):
        with answering(tmp_path / name):
            student.menu("File", "Save the map")
    assert (read_ros_map(tmp_path / "m.yaml").cells == shown.as_occupancy().cells).all()
    assert (tmp_path / "m.png").read_bytes().startswith(b"\x89PNG")


def test_a_detour_is_chosen_from_the_menu(student):
    with answering(3):
        student.menu("World", "Random maze")
    student.menu("Run", "Detour", "Plan")
    assert student.run_to_the_end()[0] == "reached"


def test_daylight_changes_the_readings(student):
    student.drag((120, 90), (120, 50))
    dark = student.run.inputs["right"]
    student.menu("World", "Light", "Daylight")
    student.menu("World", "Wall colour", "White")
    assert student.run.inputs["right"] < dark - 3
    student.menu("World", "Light", "Darkness")
    student.menu("World", "Wall colour", "Black")
    assert student.run.inputs["right"] > dark + 10


def legend(student):
    return [caption for _sample, caption in student.view.map_key()]


def test_rules_in_the_tab_of_level_5_take_over_and_pass_hands_back(student):
    assert legend(student) == []
    student.choose(student.window.controls.level, "5 Explore")
    student.step(5)
    current_map(student)
    assert {"Occupied", "To visit", "Unreachable"} <= set(legend(student))
    student.write("0: v=slow, phi=3*way_angle")
    student.step(200)
    assert student.session.lookahead.verdict.rule == 0
    assert "Way to an unvisited place" in legend(student)
    then = dict(student.run.inputs)
    student.step(100)
    student.player.seek(205)
    assert student.run.inputs == then
    student.write("0: pass")
    student.step(1)
    assert student.advice.startswith("Step")


def test_level_3_drives_with_level_2_until_it_has_rules(student):
    student.choose(student.window.controls.level, "2 Move")
    student.write("0: v=unknown_ahead")
    assert "only levels 3 and 5" in student.workspace.document.first_error.message
    student.write("0: v=24")
    student.choose(student.window.controls.level, "3 Map")
    assert student.session.lookahead.verdict.outputs["v"] == 24
    student.write("0: unknown_ahead>50; v=48; v=8")
    assert student.session.lookahead.verdict.outputs["v"] == 48
    offers = student.workspace.document.assistant.completions("1: unk", 1)
    assert len(offers) == 3


@pytest.mark.parametrize(("title", "level"), [("9 Map", Level.MAP), ("10 An", Level.EXPLORE)])
def test_the_exercises_open_in_their_own_tabs_and_check_them(student, title, level):
    student.menu("Class", title)
    course = student.workspace.course
    assert student.workspace.document.level is level is student.run.setup.driving_level
    student.write("0: way_angle>0; v=0; v=0")
    student.menu("Class", "Check my solution")
    student.until(lambda: course.entry, 120)
    assert course.entry.submission.text == student.text and not course.entry.times


def test_a_teachers_level_4_starter_drives_the_papers_explorer(student, tmp_path):
    student.menu("Examples", "Level 5: an explorer")
    assert student.run.setup.driving_level is Level.EXPLORE
    student.open(written(tmp_path / "e.toml", 'level = "explore"\nstarter = "park"\n'))
    assert student.workspace.document.level is student.run.setup.driving_level is Level.APPROACH


def test_with_noise_the_window_ends_with_the_map_drawn_anew_as_a_script_gets_it(student):
    student.choose(student.window.controls.level, "5 Explore")
    student.menu("Run", "Noise", "Worn")
    student.run_to_the_end()
    options = {"world": "arena", "noise": "worn", "seed": student.run.setup.seed}
    cells = api.run(student.run.setup.driver.text, level=5, mapping="himm", **options).report[
        "map"
    ]["occupied_cells"]
    assert len(current_map(student).occupied) == pytest.approx(cells, rel=0.02)
    mapper = mapper_for(student.run, MapOptions())
    for tick in range(student.run.ticks):
        mapper.observe(student.session.timeline.history.inputs_at(tick))
    as_driven, shown = mapper.raster().occupied.tolist(), current_map(student).occupied.tolist()
    assert shown == latest_map(student.run, mapper).occupied.tolist() != as_driven


def test_a_robot_that_is_unsure_of_its_map_says_so_at_level_3(student):
    student.workspace.world.load(odd_room(2))
    student.choose(student.window.controls.level, "3 Map")
    student.session.choose(noise=Noise.HARSH, time_limit=120)
    student.run_to_the_end()
    assert student.advice.startswith("The robot") and "its place" in student.advice
