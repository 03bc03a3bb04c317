"""Each lab can be checked, evaluated, traced, recorded, replayed and set as an exercise."""

import csv
import json
import re
from pathlib import Path
from random import Random

import pytest

from exmor import api
from exmor.course.exercisefile import read_exercise
from exmor.labs import kit
from exmor.plugins.lab import load_lab
from exmor.plugins.loading import PluginKind, installed
from exmor.recording.reader import read_recording
from exmor.recording.replay import Replay
from helpers import exmor, exmor_json, write_python_examples, written

each_lab = pytest.mark.parametrize("name", installed(PluginKind.LAB))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exercise(text):
    return written(Path("exercise.toml"), f"format = 1\n{text}")


@each_lab
def test_its_rules_are_checked_tidied_and_evaluated(name):
    lab = load_lab(name)
    assert exmor_json("check", "--lab", name, lab.starter) == {"diagnostics": []}
    assert exmor("format", "--lab", name, lab.starter).stdout
    sensed, output = next(iter(lab.robot().inputs())), list(lab.robot().outputs({}))[-1]
    rules = written(Path("a.rules"), f"0: {sensed}<near; {output}=1; v=fast")
    near, far = (exmor_json("eval", "--lab", name, rules, f"{sensed}={mm}") for mm in (1, 9000))
    assert (near["outputs"][output], far["outputs"]["v"]) == (1, lab.values["speed.fast"])
    table = written(Path("in.csv"), f"{sensed}\n1\n")
    assert exmor("eval", "--lab", name, rules, "--table", table).stdout.split()[1].endswith(",1")


def test_our_own_pledge_rules_have_no_faults():
    assert "no faults" in exmor("check", "--lab", "maze", "pledge-rules").stdout


@each_lab
def test_its_first_trial_is_traced_recorded_and_replayed(name):
    files = ["--trace", "run.csv", "--record", "run.exmor"]
    (trial,) = exmor_json("lab", name, "--trials", 1, "--seed", 4, "--jobs", 1, *files)["results"]
    expected = api.run_lab(name, trials=1, seed=4)[0]
    replayed = exmor_json("replay", "run.exmor", "--trace", "again.csv", "--plot", "run.png")
    assert trial["solved"] and (replayed["outcome"], replayed["complete"]) == ("solved", True)
    assert replayed["branches"] == []  # it was driven by Python
    assert replayed["pose"] == pytest.approx(expected.pose, abs=0.001)
    assert Path("again.csv").read_text() == Path("run.csv").read_text()
    header, *rows = csv.reader(Path("run.csv").read_text().splitlines())
    robot = load_lab(name).robot()
    assert len(set(header)) == len(header) and len(rows) == replayed["steps"]
    assert {*robot.outputs({}), *(robot.inputs().keys() - {"theta"})} <= set(header)
    assert {row[header.index("level")] for row in rows} == {"task"}
    assert (rows[0][header.index("odo_x")] == "") == (robot.drift is None)


def test_a_replay_shows_the_door_open_and_counts_the_rules_as_the_run_did():
    task = exercise('lab = "maze"\n[options]\nsize = "small"')
    result = api.run("pledge-rules", exercise=task, record="run.exmor")
    replay = Replay(read_recording(Path("run.exmor")))
    walls = len(replay.world.obstacles)
    assert replay.run() == "solved" and result.figures["opened"]
    assert len(replay.world.obstacles) == walls - 1 and all(replay.vehicle.drawing())
    assert exmor_json("replay", "run.exmor")["branches"] == result.report["branches"]


def test_a_recording_of_ones_own_lab_opens_without_its_code(tmp_path):
    write_python_examples(tmp_path)
    exmor("lab", "dock.py", "--trials", 1, "--record", "run.exmor")
    Path("dock.py").unlink()
    assert exmor_json("replay", "run.exmor")["outcome"] == "solved"
    refusal = exmor("replay", "run.exmor", "--save-map", "m.yaml", status=2)
    assert "Wagon cannot build a map" in refusal.stderr


@pytest.mark.parametrize(
    "damage",
    [{"inputs": {}}, {"inputs": 3}, {"senses": [["line", 1, "x"]]}, {"scene": 5}, {"world": {}}],
)
def test_a_damaged_recording_is_read_as_far_as_it_is_whole(damage):
    api.run(exercise=exercise('lab = "corridor"\ntime_limit = 1'), record="run.exmor")
    lines = Path("run.exmor").read_text().splitlines()
    lines[8] = json.dumps(json.loads(lines[8]) | damage)
    replayed = exmor_json("replay", written(Path("run.exmor"), "\n".join(lines)))
    assert (replayed["steps"], replayed["complete"]) == (7, False)


@each_lab
def test_it_is_set_as_an_exercise(name):
    starter = load_lab(name).starter
    task = exercise(f'lab = "{name}"\ntrials = 2\nseed = 3\ntime_limit = 15')
    (entry,) = exmor_json("compare", starter, "--exercise", task, "--jobs", 1)["ranking"]
    second = exmor_json("run", starter, "--exercise", task, "--trial", 2, status=None)
    assert (entry["status"], entry["trials"]) == ("ok", 2)
    assert second["solved"] == entry["results"][1]["solved"] and 0 < second["time_s"] <= 15
    assert second["pose"] == api.run(starter, exercise=task, trial=2).report["pose"]
    assert exmor_json("check", starter, "--exercise", task) == {"diagnostics": []}


def test_an_exercise_sets_a_labs_options_limits_values_and_pass_mark():
    task = exercise(
        'lab = "maze"\ntrials = 1\nsolution = "pledge-rules"\n[options]\nsize = "small"\n'
        "[limits]\nv = 400\n[values]\nspeed.slow = 123\n[success]\nrules = 3"
    )
    ticks = api.run("0: t<1; v=slow; v=fast", exercise=task, time_limit=2).ticks
    assert (ticks[0]["v"], ticks[-1]["v"]) == (123, 400)
    still = written(Path("still.rules"), "0: v=0")
    best, worst = exmor_json("compare", still, "--exercise", task, "--with-solution")["ranking"]
    assert (best["reached"], best["passed"]) == (1, False) and "may have 3" in best["message"]
    assert "stood still" in worst["message"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('lab = "mase"', "Did you mean maze"),
        ('lab = "maze"\nworld = "arena"', "world does not go with a lab"),
        ('lab = "maze"\nlanguage = "classic"', "cannot be classic"),
        ('lab = "maze"\n[options]\nsise = "small"', "Did you mean size"),
        ('lab = "maze"\n[options]\nnoise = 99', "noise"),
        ('lab = "corridor"\n[limits]\nphi = 9', "Choose v or steer"),
        ('lab = "maze"\n[success]\nsquares = 9', "is for the levels avoid"),
        ("[options]\nsize = 1", "is for a lab"),
    ],
)
def test_a_faulty_lab_exercise_is_refused_with_what_to_try(text, words):
    with pytest.raises(api.ExmorError, match=re.escape(words)):
        read_exercise(exercise(text))


def test_opening_an_exercise_never_runs_python():
    written(Path("spy.py"), "open('ran', 'w').close()")
    assert "must not run" in exmor("run", "--exercise", exercise('lab = "spy.py"'), status=1).stderr
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    "flags",
    ["--world arena", "--robot e-puck", "--noise harsh", "--level 2", "--port x", "--sector 90"],
)
def test_what_a_lab_has_no_use_for_is_refused(flags):
    refusal = exmor("run", "--exercise", exercise('lab = "corridor"'), *flags.split(), status=2)
    assert flags.split()[0] in refusal.stderr


def test_a_labs_robot_stops_at_a_wall_and_counts_touches_as_the_khepera_does():
    """Into a wall, 0.8 mm back, in again, 4 mm back, and in again: that is two collisions."""
    world = api.World("", api.Pose(0, 0, 0), obstacles=(api.Polygon.box((100, -99), (101, 99)),))
    scene = api.Scene(world, Random(0))
    scene._walls = scene._scanner = "a user's own"
    robot, counts = api.Robot("", 27.5, kit.WheeledDrive(999, 90), []), []
    for way in (200, -0.8, 5, -4, 5):
        scene.move(robot, api.Velocity(way), 1)
        counts.append(scene.collisions)
    assert counts == [1, 1, 1, 1, 2]
    khepera = api.run("0: v=fast", world=world, time_limit=3)
    assert (scene.pose.x, khepera.pose.x) == pytest.approx((72.5, 72.5), abs=0.1)
