"""What users have stored still opens, and what they have scripted still exists.

The files in `saved/` are never written again. A new format gets a new file beside the old one.
`saved/interface.txt` only ever gains lines.
"""

import inspect
import shutil
from dataclasses import fields, is_dataclass

import pytest

from exmor import api
from exmor.classroom.students import Corrections
from exmor.cli.main import exmor
from exmor.controllers.settings import read_settings
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import draw_trials
from exmor.labs import kit
from exmor.plugins.lab import load_lab, options_of
from exmor.plugins.loading import PluginKind, installed
from exmor.recording.reader import read_recording
from exmor.recording.replay import Replay
from exmor.robot.profile import read_profile
from exmor.sim.loading import load_world
from exmor_ui.model.corrections import CorrectionsFolder
from exmor_ui.model.drafts import DraftFolder
from exmor_ui.shell.preferences import Preferences
from helpers import PROJECT

SAVED = PROJECT / "tests" / "saved"


def test_a_world_and_a_map():
    maze = load_world(SAVED / "world.toml").world
    assert (maze.start, len(maze.obstacles), maze.bounds()) == ((90, 90, 90), 1, (6, 6, 354, 354))
    grid = load_world(SAVED / "map.yaml").original
    assert (grid.cells.shape, (grid.cells == 100).sum()) == ((14, 19), 31)


def test_a_robot_and_settings():
    robot = read_profile(SAVED / "robot.toml")
    assert (robot.radius, robot.sensors[7].curve.floor, robot.sensors[0].facing) == (35, 65, 90)
    assert read_settings(SAVED / "settings.toml").at("avoid") == {
        "speed.fast": 120,
        "sensor.near": 30,
    }


def test_a_robot_with_measured_wheels():
    drive = read_profile(SAVED / "robot-wheels.toml").drive
    assert (drive.wheel_base, drive.measured.mismatch, drive.measured.base) == (52, -0.00244, 52.3)
    assert read_profile(SAVED / "robot.toml").drive.measured is None


def test_an_exercise_still_gives_the_same_trials():
    exercise = read_exercise(SAVED / "exercise.toml")
    assert (exercise.success.tolerance, exercise.limits) == (40, {"v": 96})
    assert [trial.world.goal for trial in draw_trials(exercise)] == [
        (90, -334, 65),
        (894, 612, -175),
    ]


def test_an_exercise_with_a_rubric_and_hidden_goals():
    exercise = read_exercise(SAVED / "exercise-points.toml")
    assert (exercise.rubric.solved, exercise.rubric.late, exercise.rubric.size) == (5, 2, 12)
    assert [trial.world.goal[:2] for trial in draw_trials(exercise)] == [(498, 345), (481, 300)]


def test_an_exercise_with_a_map_and_sectors():
    success = read_exercise(SAVED / "exercise-mapped.toml").success
    assert (success.mapped, success.sectors) == (0.8, 0.7)


def test_a_teachers_corrections():
    assert CorrectionsFolder(SAVED / "marking").read() == Corrections(
        *(2, "Week 3", "cp852", {"Ida Imm": "first.rules"}, {"Ida Imm": 0.85, "Jon Jux": 0}),
        *({"Ida Imm": "0a1b2c3d4e5f6071", "Jon Jux": "Jon Jux"}, 30, 0),
    )


def test_a_recording():
    replay = Replay(read_recording(SAVED / "run.exmor"))
    assert (replay.run(), replay.ticks) == ("finished", 6)
    assert replay.pose == pytest.approx((500.025, 403.054, 89.062), abs=0.01)
    assert replay.setup.controllers["approach"].text == "0: v=fast, phi=2*alpha\n"


def test_a_labs_recording():
    replay = Replay(read_recording(SAVED / "lab-run.exmor"))
    assert (replay.run(), replay.time, replay.setup.context.robot.name) == (
        "solved",
        20.05,
        "Suitcase",
    )
    assert replay.pose.x > 15000 and "inner_left" in replay.setup.driver.reads


def test_an_exercise_for_an_own_explorer():
    exercise = read_exercise(SAVED / "exercise-explorer.toml")
    assert (exercise.own_rules, exercise.success.sectors) == (True, 0.9)


def test_a_draft_and_the_windows_preferences(home):
    draft = DraftFolder(SAVED / "draft").read()
    assert (draft.texts[0].text, draft.world.lamps) == ("0: v=fast, phi=2*alpha\n", ((50, 60),))
    home.mkdir()
    shutil.copy(SAVED / "window.ini", home)
    kept = Preferences()
    assert (kept.theme, kept.text_size, kept.text("port")) == ("dark", 115, "COM10")


def interface():
    """A line for each thing that a script can rely on."""
    for name, command in exmor.commands.items():
        yield from (f"exmor {name} {flag}" for each in command.params for flag in each.opts)
    for module in (api, kit):
        for name in module.__all__:
            yield (path := f"{module.__name__}.{name}")
            yield from (f"{path}{detail}" for detail in details(getattr(module, name)))
    for name in installed(PluginKind.LAB):
        lab = load_lab(name)
        robot = lab.robot()
        yield from (f"lab {name} --set {option.name}" for option in options_of(lab))
        yield from (f"lab {name} controller {each}" for each in lab.controllers())
        yield from (f"lab {name} signal {each}" for each in {**robot.inputs(), **robot.outputs({})})


def details(thing):
    if inspect.isfunction(thing):
        for place, (name, parameter) in enumerate(inspect.signature(thing).parameters.items()):
            yield f"({name})" if parameter.kind is parameter.KEYWORD_ONLY else f"({place} {name})"
    elif inspect.isclass(thing) and thing.__module__.startswith("exmor"):
        names = (
            [f.name for f in fields(thing)]
            if is_dataclass(thing)
            else getattr(thing, "_fields", ())
        )
        yield from (f"({place} {name})" for place, name in enumerate(names))
        for name, member in vars(thing).items():
            if not name.startswith("_") or (name == "__init__" and not is_dataclass(thing)):
                yield f".{name}"
                yield from (f".{name}{detail}" for detail in details(member))


def test_the_public_interface_is_the_listed_one():
    listed, present = set((SAVED / "interface.txt").read_text().splitlines()), set(interface())
    assert sorted(listed - present) == [], "these were promised"
    assert sorted(present - listed) == [], "list these, if they are to be promised"
