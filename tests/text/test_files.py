"""The one text reader, and the TOML formats on top of it."""

import os
from dataclasses import replace

import pytest

from exmor.controllers.settings import read_settings, write_settings
from exmor.controllers.valuechanges import ValueChanges
from exmor.course.exercisefile import read_exercise
from exmor.data import ROBOTS, WORLDS
from exmor.geometry import Goal
from exmor.levels import Level
from exmor.platforms.platform import WheeledPlatform
from exmor.robot.profile import read_profile
from exmor.sim.worldfile import read_world, write_world
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text, replacing, write_text
from helpers import CONTEXT, tree, world, written

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
START = "start = [0, 0, 0]\n"


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, line_end, tmp_path):
    text = "// Größe – 30°\n0: v=1\n"
    path = tmp_path / "Κανόνες.txt"
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    assert read_text(path) == text


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04\x14\x00", "Word"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Word"),
        (b"{\\rtf1\\ansi 0: v=1}", "RTF"),
        (b"<!DOCTYPE html><p>0: v=1", "web page"),
        (b"\x7fELF\x02\x01\x00 and more of the same kind", "binary"),
        pytest.param(b"/" * (2**20 + 1), "limit of 1 MB", id="large"),
    ],
)
def test_a_file_that_is_not_plain_text_is_named_for_what_it_is(data, cause, tmp_path):
    (tmp_path / "a.rules").write_bytes(data)
    with pytest.raises(ExmorError, match=cause):
        read_text(tmp_path / "a.rules")


def test_a_folder_and_a_hidden_extension_are_named(tmp_path):
    written(tmp_path / "mine.rules.txt", "0: v=1")
    with pytest.raises(ExmorError, match="a folder"):
        read_text(tmp_path)
    with pytest.raises(ExmorError, match=r"Did you mean .*mine\.rules\.txt"):
        read_text(tmp_path / "mine.rules")


def test_a_failed_save_keeps_the_old_file_and_leaves_nothing_behind(tmp_path):
    path = written(tmp_path / "a.rules", "old")
    with pytest.raises(ExmorError, match="no space left"), replacing(path) as file:
        file.write(b"half of the n")
        raise OSError(28, os.strerror(28))
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_save_goes_through_a_link(tmp_path):
    path, link = written(tmp_path / "a.rules", "old"), tmp_path / "link.rules"
    link.symlink_to(path)
    write_text(link, "new")
    assert (path.read_text(), link.is_symlink()) == ("new", True)


@pytest.mark.parametrize("name", WORLDS.paths())
def test_a_saved_world_opens_unchanged(name, tmp_path):
    original = replace(world(name), name='A "b" \\ é\n\x7f', goal=Goal(0.1, -1e-7, 33.3))
    write_world(tmp_path / "w.toml", original)
    assert read_world(tmp_path / "w.toml") == original


def test_a_world_pasted_from_a_slide_opens(tmp_path):
    place = read_world(written(tmp_path / "w.toml", "name = “Mine”\nstart\u00a0= [−5, 0, 90]"))
    assert (place.name, place.start) == ("Mine", (-5, 0, 90))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", None, "is empty"),
        ("format = 2\n" + START, 1, "reads world files up to format 1"),
        (START + "boundry = []", 2, "Did you mean boundary?"),
        ('name = "x"', None, "start is missing"),
        ('start = [0, "a"]', 1, "start must be [x, y, heading]"),
        ("start = [0, nan]", 1, "start must be"),
        ("start = (0, 0)", 1, "not a valid world file"),
        (START + "boundary = [[0, 0], [9, 9], [9, 0], [0, 9]]", 2, "crosses itself"),
        (START + "[obstacle]\ncircle = [1, 1, 1]", 2, "double brackets"),
        (START + "[[obstacle]]\ncircle = [1, 1, 1]\n[[obstacle]]\ncircle = [1, 1, 0]", 5, "radius"),
        (START + "[[obstacle]]\npolygon = [[0, 0], [1, 1]]", 3, "three different corners"),
    ],
)
def test_a_faulty_world_is_refused_at_its_line(text, line, words, tmp_path):
    with pytest.raises(ExmorError) as fault:
        read_world(written(tmp_path / "w.toml", text))
    assert words in fault.value.summary
    assert fault.value.diagnostics[0].line == line


def test_settings_are_saved_and_read_per_level(tmp_path):
    values = ValueChanges({"speed.fast": 120.0}, {Level.AVOID: {"turn.r_slow": 12.5}})
    write_settings(tmp_path / "new" / "settings.toml", values)
    assert read_settings(tmp_path / "new" / "settings.toml") == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[values]\nnear = 3", "sensor.near or goal.near"),
        ("[values]\nspeed.fsat = 3", "Did you mean fast?"),
        ("[values.aviod]\nspeed.fast = 3", "Did you mean avoid?"),
        ('level = "aproach"', "Did you mean approach?"),
        ('world = "areana"', "Did you mean arena?"),
        ("time_limit = 0", "must be a number from"),
    ],
)
def test_a_faulty_exercise_is_refused_with_what_to_try(text, words, tmp_path):
    with pytest.raises(ExmorError) as fault:
        read_exercise(written(tmp_path / "e.toml", text))
    assert words in fault.value.summary


def test_a_profile_brings_its_own_inputs(tmp_path):
    text = (
        read_text(ROBOTS.paths()["khepera"])
        + '[[sensor]]\nname = "sonar"\nplace = 0\nfacing = 0\nreach = 900'
    )
    context = replace(CONTEXT, platform=WheeledPlatform.read(written(tmp_path / "r.toml", text)))
    assert tree("0: sonar<800; v=0; v=1", context).reads == {"sonar"}
    with pytest.raises(ExmorError, match="already means something"):
        read_profile(written(tmp_path / "r.toml", text.replace('"sonar"', '"rho"')))
