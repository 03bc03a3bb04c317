"""Levels 3 and 5 in the window."""

import numpy as np

from exmor.formats.rosmap import read_ros_map
from exmor.mapping.options import Method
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
