"""`exmor run` at levels 3 and 5, and with a detour."""

import pytest
from PIL import Image

from helpers import exmor, exmor_json, written


def test_exploring_tells_its_progress_and_saves_maps(tmp_path):
    saves = ["--save-map", "m.yaml", "--plot", "p.png", "--compare-maps", "three.png"]
    done = exmor("run", "--level", "explore", "--world", "boxes", *saves, cwd=tmp_path)
    assert "Explored the world" in done.stdout
    assert all(f"step {step}:" in done.stderr for step in (2, 7, 8, 14))
    assert Image.open(tmp_path / "three.png").width > Image.open(tmp_path / "p.png").width
    again = exmor_json("world", tmp_path / "m.yaml")
    assert again["occupied"] > 400 and again["free"] > 5000


def test_level_3_scores_the_chosen_method():
    options = ["--map-method", "elfes", "--map-storage", "fixed", "--map-sensors", "2, ir3"]
    result = exmor_json("run", "--level", "map", *options)
    assert (result["outcome"], result["map"]["method"]) == ("finished", "elfes")
    assert result["map"]["on_a_wall"] > 0.95


def test_black_walls_spoil_a_map():
    white, black = (exmor_json("run", "--level", "map", "--reflectance", k) for k in (1, 0.15))
    assert black["map"]["wall_mapped"] < 0.5 < 0.9 < white["map"]["wall_mapped"]


def test_an_exercise_can_ask_for_a_detour(tmp_path):
    task = written(tmp_path / "t.toml", 'world = "maze:3x3:1"\ndetour = "plan"')
    assert exmor_json("run", "--exercise", task)["outcome"] == "reached"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--level move --detour bug2", "--detour is for the level approach"),
        ("--sector 100", "--level explore"),
        ("--level explore --goal 1,2", "its own goals"),
        ("--level explore --sector nan", "nan"),
        ("--level map --map-sensors 8", "from 0 to 7"),
        ("--level map --map-cell 0", "--map-cell"),
        ("--level map --save-map m.pgm", ".yaml"),
    ],
)
def test_a_wrong_call_names_its_cause(options, words):
    assert words in exmor("run", *options.split(), status=2).stderr
