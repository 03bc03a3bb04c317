"""Each kind of plug-in, from the manual's own examples."""

import re
import subprocess
import sys
from random import Random

import numpy as np
import pytest

from exmor import api
from exmor.api import Circle, Controller, ExmorError, Polygon, Pose, Scene, World, run
from exmor.labs import kit
from helpers import PROJECT, exmor, exmor_json, fcl, write_python_examples, written
from lines import Bench


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    write_python_examples(tmp_path)
    monkeypatch.chdir(tmp_path)


def spoil(path, old, new):
    """Gives the number of the line."""
    text = path.read_text()
    assert text.count(old) == 1
    path.write_text(text.replace(old, new))
    return text[: text.index(old)].count("\n") + 1


def test_the_examples_do_their_jobs():
    assert exmor_json("run", "steer.py", "--goal", "-300,200,90")["outcome"] == "reached"
    mapped = exmor_json("run", "--level", "map", "--map-method", "echoes.py")["map"]
    assert (mapped["method"], mapped["on_a_wall"] > 0.95) == ("Echoes", True)
    toured = exmor_json("run", "--strategy", "tour.py", "--world", "room", "--record", "r.exmor")
    assert (toured["outcome"], toured["survey"]["wall_sensed"] > 0.7) == ("explored", True)
    assert exmor_json("replay", "r.exmor")["pose"] == toured["pose"]
    docked = exmor_json("lab", "dock.py", "--trials", 5, "--jobs", 1)
    assert (docked["trials"], docked["succeeded"], docked["collisions"]) == (5, 5, 0)
    assert exmor_json("lab", "dock.py", "--trials", 5, "--jobs", 2) == docked
    printed = subprocess.run([sys.executable, "gains.py"], capture_output=True, text=True).stdout
    assert printed.count("reached") == 3 and "['solved', 'solved']" in printed


def test_a_script_gets_what_the_command_gets():
    result = run("steer.py", goal=(300, 200), noise="harsh", seed=3, mapping="elfes", world="room")
    told = exmor_json(
        *[
            "run",
            "steer.py",
            "--goal",
            "300,200",
            "--noise",
            "harsh",
            "--seed",
            "3",
            "--world",
            "room",
        ]
    )
    assert (result.outcome, result.time) == (told["outcome"], told["time_s"])
    assert result.pose == pytest.approx(told["pose"], abs=0.001)
    assert len(result.ticks) == told["steps"] and {"alpha", "v", "t"} < result.ticks[0].keys()
    with pytest.raises(ExmorError, match="Did you mean realistic"):
        run(noise="realistc")


def test_each_run_has_its_own_object_and_senses_what_it_names():
    class Counting(Controller):
        ticks = 0

        def decide(self, inputs):
            self.ticks += 1
            return {"v": 80 * (self.ticks <= 20) * (inputs[f"light{0}"] == np.int64(500))}

    assert [round(run(Counting, world="open", time_limit=3).pose.x) for _ in range(2)] == [80, 80]


@pytest.mark.parametrize(
    ("file", "old", "command"),
    [
        ("steer.py", 'alpha = inputs["alpha"]', "run steer.py --goal 100,0"),
        ("steer.py", "from exmor.api import Controller", "run steer.py --goal 100,0"),
        ("echoes.py", "return self.hits", "run --level map --map-method echoes.py --time-limit 1"),
        ("tour.py", "self.corners.pop(0)", "run --strategy tour.py --world room"),
        ("dock.py", "self.succeed()", "lab dock.py --trials 1"),
        ("dock.py", 'return {"v": 0.5 * (inputs["ahead"] - 20)}', "lab dock.py --trials 1"),
        ("dock.py", 'return {"creep": creep}', "lab dock.py"),
        ("dock.py", "distances, _ = scene", "lab dock.py --trials 1"),
    ],
)
def test_a_plug_in_that_raises_is_shown_its_own_line(file, old, command, tmp_path):
    line = spoil(tmp_path / file, old, f"__import__('json').loads('x'); {old}")
    told = exmor(*command.split(), status=1).stderr
    assert f"{file}:{line}:" in told and "JSONDecodeError" in told and "loads('x')" in told


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("def decide(inputs:\n", "SyntaxError in line 1"),
        ("x = 1", "has no controller"),
        ("def decide(inputs): return 5", "returned 5"),
        ("def decide(inputs): return {'speed': 5}", "numbers for v and phi"),
        ("def decide(inputs): return {'v': float('nan')}", "nan"),
        ("def decide(inputs): inputs['front'] = 50", "TypeError in line 1"),
        ("def decide(inputs): exit()", "SystemExit"),
    ],
)
def test_a_faulty_controller(text, words, tmp_path):
    with pytest.raises(ExmorError, match=words):
        run(written(tmp_path / "c.py", text))


def test_a_controller_that_raises_stops_a_real_robot_and_its_prints_spoil_no_json(tmp_path):
    text = "def decide(i):\n    print('now', i['t'])\n    return {'v': 50 / (i['t'] < 0.2)}"
    with Bench(real_time=True) as bench:
        result = exmor_json("run", written(tmp_path / "c.py", text), "--port", bench.port, status=1)
        assert "D,6,6" in bench.heard and not bench.is_driving
    assert "ZeroDivisionError in line 3" in result["message"]


def test_plug_ins_of_an_installed_package(tmp_path, monkeypatch):
    (tmp_path / "mine-1.dist-info").mkdir()
    written(tmp_path / "mine-1.dist-info" / "METADATA", "Name: mine\nVersion: 1\n")
    written(
        tmp_path / "mine-1.dist-info" / "entry_points.txt",
        "[exmor.labs]\nquay = dock:Dock\nbroken = gone:Lab\n"
        "[exmor.controllers]\nhelm = steer:Steer\n"
        "[exmor.mapping_methods]\npings = echoes:Echoes\n[exmor.strategies]\nround = tour:Tour\n",
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    (elsewhere := tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(elsewhere)
    assert re.search(r"(?s)broken .*gone.*quay +Docking", exmor("list", "labs").stdout)
    assert exmor_json("lab", "quay", "--trials", 2)["succeeded"] == 2
    result = exmor_json(
        *["run", "helm", "--strategy", "round", "--map-method", "pings", "--world", "room"]
    )
    assert (result["outcome"], result["map"]["method"]) == ("explored", "Echoes")


def test_rules_fuzzy_and_python_are_ranked_in_a_lab(tmp_path):
    (folder := tmp_path / "class").mkdir()
    written(folder / "ann.rules", "0: v=0.6*(ahead-20)")
    written(folder / "bob.py", "def decide(inputs): return {'v': 500}")
    context = {"ahead": "TERM near := (20, 1) (1020, 0);", "v": "TERM no := 0; TERM go := 400;"}
    written(
        folder / "cy.fcl",
        fcl("IF ahead IS near THEN v IS no; IF ahead IS NOT near THEN v IS go", **context),
    )
    written(folder / "dee.rules", "0: v=fast, phi=1")
    options = ["--lab", "dock.py", "--set", "farthest=900", "--trials", 3, "--html", "r.html"]
    rows = exmor_json("compare", folder, "--allow-python", *options)["ranking"]
    assert [(row["name"], row["reached"]) for row in rows] == [
        ("ann", 3),
        ("cy", 3),
        ("bob", 0),
        ("dee", 0),
    ]
    assert "hit the buffer" in rows[2]["message"] and "phi" in rows[3]["message"]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("lab mase", 1, "Did you mean maze"),
        ("lab dock.py --set fartest=3", 2, "Did you mean farthest"),
        ("lab dock.py --set farthest=nan", 2, "from 200 to 1900"),
        ("lab dock.py crep", 1, "Did you mean creep"),
        ("lab steer.py", 1, "has no lab"),
        ("check steer.py", 1, "would run it"),
    ],
)
def test_wrong_calls(arguments, status, words):
    done = exmor(*arguments.split(), status=status)
    assert words in done.stdout + done.stderr


def scene_with(*obstacles):
    return Scene(World("", Pose(0, 0, 0), obstacles=obstacles), Random(0))


def test_rays_give_distances_and_slants():
    scene = scene_with(Polygon.box((100, -500), (110, 500)), Circle(-300, 30, 60))
    distances, slants = scene.cast((0, 0), [0, 60, 180, 90], 1000)
    assert distances == pytest.approx([100, 200, 300 - 2700**0.5, 1000])
    assert slants[:3] == pytest.approx([0, 60, 30], abs=1e-4)


def test_no_speed_takes_a_long_robot_through_a_thin_wall():
    scene = scene_with(Polygon.box((1000, -500), (1001, 500)))
    robot = api.Robot("", 100, kit.WheeledDrive(50_000, 90), [], length=600)
    for _ in range(5):
        scene.move(robot, api.Velocity(50_000), 0.05)
    assert (scene.collisions, 675 <= scene.pose.x <= 700) == (1, True)


def test_suppression_replaces_and_inhibition_silences():
    layers = kit.Subsumption("flee", "roam", "rest")
    assert layers.suppress(("flee", None), ("roam", 0), ("rest", 2)) == 0
    assert layers.inhibit(5, "rest", is_on=False) == 5
    assert [lamp.is_lit for lamp in layers.draw()] == [False, True, False]
    assert layers.inhibit(5, "rest", is_on=True) is None and "rest" in layers.active


def test_the_manual_names_all_that_is_public():
    manual = (PROJECT / "docs" / "python.md").read_text(encoding="utf-8")
    types = {"Command", "Inputs", "Point", "Result", "Shape"}
    assert [name for name in {*api.__all__, *kit.__all__} - types if name not in manual] == []
