"""One table of requests, put to the command line, the API, the window's model and a trial.

A way in is left out of a row only where it has no means to ask for that: an exercise has no key for
a sector or an avoider's file, and the window always has a level, and a goal where one is needed.
"""

import json
from dataclasses import replace

import pytest
import tomli_w

from exmor import api
from exmor.behaviours.navigation.routing import Detour
from exmor.classroom.marking import mark
from exmor.classroom.students import Submission
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.data import ROBOTS
from exmor.experiment.result import result_as_json
from exmor.geometry import Goal
from exmor.levels import Level
from exmor.robot.profile import read_profile
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor_ui.common.words import outcome_sentence
from helpers import example, exmor, written

TO_THE_GOAL, STRAIGHT = example("curve-to-goal"), "0: v=fast\n"
AVOIDS_NEAR_THE_GOAL = "0: rho<300; v=slow; #1\n1: front<near; v=0, phi=hard_left; pass\n"
USUAL = {"level": "approach", "world": "arena", "time_limit": 40}

RUNS = {
    "plain": {},
    "detour": {"detour": "bug2", "time_limit": 200},
    "plan, with noise": {"detour": "plan", "noise": "realistic", "seed": 7},
    "a goal with a heading": {"world": "open", "goal": (200, -90, 45)},
    "no avoider": {"avoid": False},
    "scale and robot": {"scale": 1.5, "robot": "e-puck"},
    "level 1": {"level": "avoid", "controller": example("wander"), "noise": "harsh", "seed": 3},
    "level 2": {"level": "move", "controller": STRAIGHT, "world": "corners"},
    "level 3": {"level": "map", "controller": STRAIGHT, "world": "room:4"},
    "level 5": {"level": "explore", "world": "room", "time_limit": 300},
    "fuzzy": {"controller": example("fuzzy-approach"), "world": "open", "goal": (-200, 300)},
    "an avoider that reads the goal": {
        "level": "move",
        "controller": STRAIGHT,
        "avoid": AVOIDS_NEAR_THE_GOAL,
    },
    "sectors": {"level": "explore", "world": "room", "sector": 120, "uncorrected": True},
    "light": {"reflectance": 0.5, "daylight": 0.5, "speed_cap": 60},
}
REFUSALS = {
    "The robot at its start": {"scale": 0.1},
    "no rule 7": {"controller": "0: #7\n"},
    "--detour is for the level approach": {"level": "explore", "detour": "bug0"},
    "are for exploring": {"sector": 100},
    "--sector cannot be 5": {"level": "explore", "sector": 5},
    "--time-limit cannot be -1": {"time_limit": -1},
    "--speed-cap cannot be 0": {"speed_cap": 0},
    '--noise cannot be "loud"': {"noise": "loud"},
}
EXERCISE_KEYS = {"level", "world", "scale", "robot", "goal", "detour", "noise", "seed"}


def asked(row):
    return {"controller": TO_THE_GOAL, **USUAL, **row}


def by_command(options, tmp_path):
    arguments = []
    for key, value in options.items():
        flag = f"--{key.replace('_', '-')}"
        if key == "controller":
            arguments += [written(tmp_path / "main.rules", value)]
        elif key == "avoid":
            arguments += [flag, written(tmp_path / "avoid.rules", value) if value else "none"]
        elif key == "goal":
            arguments += [flag, ",".join(map(str, value))]
        else:
            arguments += [flag] if value is True else [flag, value]
    return json.loads(exmor("run", *arguments, "--json", status=None).stdout)


def by_window(options, student):
    """Gives the finished run, or raises what the window would show."""
    workspace, options = student.workspace, dict(options)
    level = Level(options.pop("level"))
    world = load_world(options.pop("world"), options.pop("scale", 1)).world
    lighting = {key: options.pop(key) for key in ("reflectance", "daylight") if key in options}
    goal = Goal(*options.pop("goal")).seen_from(world.start) if "goal" in options else world.goal
    workspace.use_profile(read_profile(ROBOTS.find(options.pop("robot", "khepera"))))
    workspace.world.load(replace(world, goal=goal, **lighting))
    workspace.choose_level(level)
    if isinstance(options.get("avoid"), str):
        workspace.documents[Level.AVOID].load(options.pop("avoid"), "mine")
    workspace.documents[level.driver].load(options.pop("controller"), "mine")
    workspace.documents[level.driver].checked.require()
    for key, kind in (("detour", Detour), ("noise", Noise)):
        if options.get(key) in list(kind):
            options[key] = kind(options[key])
    workspace.session.choose(**options)
    while student.run.outcome is None:
        student.session.timeline.step()
    return student.run


def by_trial(options, tmp_path):
    """The mark, or None if an exercise cannot ask for this."""
    keys = {key: value for key, value in options.items() if key in {*EXERCISE_KEYS, "time_limit"}}
    if options.keys() - keys.keys() - {"controller", "avoid"} or options.get("avoid"):
        return None
    keys["avoider"] = "none" if "avoid" in options else "built-in"
    text = tomli_w.dumps({**keys, "trials": 1, "success": {"tolerance": 40}})
    exam = Exam.of(read_exercise(written(tmp_path / "exercise.toml", text)))
    return mark(Submission("", "", options["controller"]), exam, lambda: None)


@pytest.mark.parametrize("name", RUNS)
def test_every_way_in_gives_the_same_run(name, student, tmp_path):
    options = asked(RUNS[name])
    printed = by_command(options, tmp_path)
    assert printed["path_mm"] > 100
    assert json.loads(json.dumps(api.run(**options).report)) == printed
    shown = json.loads(json.dumps(result_as_json(by_window(options, student))))
    assert shown == {key: printed[key] for key in printed.keys() - {"map", "survey"}}
    if marked := by_trial(options, tmp_path):
        (trial,) = marked.results
        assert (trial.duration, trial.collisions) == (printed["time_s"], printed["collisions"])
        assert list(trial.track[-3:]) == pytest.approx(printed["pose"], abs=0.001)
    else:
        assert name in ("an avoider that reads the goal", "sectors", "light")


@pytest.mark.parametrize(("tolerance", "stops_at"), [(30, 25), (4, 0)])
def test_every_way_in_keeps_to_an_exercises_tolerance(tolerance, stops_at, student, tmp_path):
    rules = f"0: rho<{stops_at}; v=0; v=min(fast, 2*rho)\n"
    task = written(tmp_path / "e.toml", f"goal = [200, 0]\n[success]\ntolerance = {tolerance}")
    printed = by_command({"controller": rules, "exercise": task}, tmp_path)
    assert (printed["outcome"], printed["solved"]) == ("reached", True)
    assert tolerance - 10 < printed["miss_mm"] <= tolerance
    assert api.run(rules, exercise=task).time == printed["time_s"]
    exam = Exam.of(read_exercise(task))
    assert mark(Submission("", "", rules), exam, lambda: None).results[0].time == printed["time_s"]
    student.workspace.course.begin(exam)
    student.workspace.documents[Level.APPROACH].load(rules, "mine")
    student.run_to_the_end()
    assert outcome_sentence(student.run) == f"Reached the goal in {printed['time_s']:.2f} s."
    student.workspace.course.leave()
    assert student.run.setup.tolerance is None


@pytest.mark.parametrize("words", REFUSALS)
def test_every_way_in_refuses_alike(words, student, tmp_path):
    options = asked(REFUSALS[words])
    message = by_command(options, tmp_path)["message"]
    assert words.lower() in message.lower()
    for ask in (lambda: api.run(**options), lambda: by_window(options, student)):
        with pytest.raises(api.ExmorError) as refusal:
            ask()
        assert refusal.value.summary == message


@pytest.mark.parametrize("words", ["The robot at its start", "no rule 7"])
def test_a_trial_refuses_alike(words, tmp_path):
    options = asked(REFUSALS[words])
    with pytest.raises(api.ExmorError) as refusal:
        raise api.ExmorError(*by_trial(options, tmp_path).diagnostics)
    assert refusal.value.summary == by_command(options, tmp_path)["message"]


@pytest.mark.parametrize(("key", "value"), [("time_limit", -1), ("noise", "loud")])
def test_an_exercise_refuses_the_same_values_at_its_line(key, value, tmp_path):
    with pytest.raises(api.ExmorError, match=rf"exercise.toml:\d+:1: error: {key} "):
        by_trial(asked({key: value}), tmp_path)


def test_a_stored_exercise_keeps_working_with_a_detour_that_its_level_has_no_use_for(tmp_path):
    options = asked({"level": "explore", "time_limit": 5})
    assert by_trial(options | {"detour": "bug0"}, tmp_path) == by_trial(options, tmp_path)


def test_a_detour_from_the_menu_goes_to_its_level_and_waits_there(student):
    student.choose(student.window.controls.level, "2 Move")
    student.menu("Run", "Detour", "Bug 2")
    assert (student.run.setup.level, student.run.setup.routing.detour) == ("approach", "bug2")
    student.choose(student.window.controls.level, "2 Move")
    assert student.run.stack.navigator is None
    student.choose(student.window.controls.level, "4 Approach")
    assert student.run_to_the_end()[0] == "reached"
