"""Arriving, coming to rest within the tolerance, and the time that nobody can beat."""

from dataclasses import replace

import pytest

from exmor import api
from exmor.course.bound import least_time
from exmor.recording.reader import read_recording
from exmor.recording.replay import Replay
from helpers import exam_from, example, exmor_json, marked, written

STOPS = "0: rho<30; v=0; v=80"


def trial(rules, folder, goal="[200, 0]", tolerance=40, more=""):
    exam = exam_from(folder, f"goal = {goal}\n{more}\n[success]\ntolerance = {tolerance}")
    return marked(rules, exam).results[0]


@pytest.mark.parametrize(
    ("rules", "more", "duration"),
    [
        (STOPS, "", 3.5),
        (STOPS, "time_limit = 2.6", 2.6),
        ("0: rho<30 and t<999; v=0; v=80", "time_limit = 9", 9),
        (STOPS, 'detour = "bug2"\ntime_limit = 9', 9),
    ],
)
def test_the_time_is_when_it_came_to_rest(rules, more, duration, tmp_path):
    # 170 mm at 80 mm/s and the lag make 2.16 s. It brakes at 2.2 s, and stands a tick later.
    result = trial(rules, tmp_path, more=more)
    assert (result.problem, result.time, result.duration) == ("", 2.25, duration)


@pytest.mark.parametrize(
    ("rules", "goal", "words"),
    [
        ("0: v=80", "[200, 25]", "ran out of time"),
        ("0: rho<45; v=0; v=80", "[201, 0]", "mm from the goal"),
        ("0: rho<30; phi=40; v=80", "[200, 0]", "never at rest"),
        (STOPS, "[200, 0, 20]", "20° off the goal's heading"),
        ("0: rho<30 and t<8; v=0; v=80", "[200, 25]", "ran out of time"),
        ("var n = 0\n0: rho<30 and n<99; n=n+1, v=0; v=80", "[200, 25]", "ran out of time"),
    ],
)
def test_passing_through_or_pausing_is_not_resting(rules, goal, words, tmp_path):
    assert words in trial(rules, tmp_path, goal).problem


def test_being_inside_when_the_time_is_up_is_not_resting(tmp_path):
    assert "ran out of time" in trial("0: v=8", tmp_path, "[60, 0]", more="time_limit = 4").problem


def test_python_may_pause_and_go_on(tmp_path):
    class Waits:
        ticks = 0

        def decide(self, inputs):
            self.ticks += 1
            return {"v": 0 if inputs["rho"] < 30 and self.ticks < 200 else 80}

    task = written(tmp_path / "e.toml", "goal = [200, 0]\n[success]\ntolerance = 40")
    assert api.run(Waits, exercise=task).time == api.run(Waits, goal=(200, 0)).time > 10


@pytest.mark.parametrize(
    "rules",
    [
        "0: rho<30 and t<8; v=0; v=80, phi=5*alpha",
        "0: abs(alpha)>20; phi=20; v=40",
        example("curve-to-goal"),
    ],
)
def test_a_run_that_arrives_takes_as_long_as_with_no_exercise(rules, tmp_path):
    result = trial(rules, tmp_path, "[200, 12, 90]")
    assert (result.problem, result.time) == ("", api.run(rules, goal=(200, 12, 90)).time)


@pytest.mark.parametrize("tolerance", [1, 3, 9.9, 10])
def test_a_small_tolerance_is_driven_to_and_then_the_last_turn_is_made(tolerance, tmp_path):
    text = f"[random_goals]\ndistance = [50, 400]\nheading = true\n[success]\n{tolerance = }"
    rules = "0: abs(alpha)>20; phi=3*alpha; v=min(96, 8+2*rho), phi=5*alpha"
    results = marked(rules, exam_from(tmp_path, text, 30)).results
    assert [result.problem for result in results] == [""] * 30


def test_a_recording_ends_as_its_run_did(tmp_path):
    task = written(tmp_path / "e.toml", "goal = [200, 0]\n[success]\ntolerance = 40")
    rules, record = written(tmp_path / "a.rules", STOPS), tmp_path / "run.exmor"
    printed = exmor_json("run", rules, "--exercise", task, "--record", record)
    replay = Replay(read_recording(record))
    assert (replay.run(), replay.time_taken, replay.setup.tolerance) == ("reached", 2.25, 40)
    assert exmor_json("replay", record)["time_s"] == printed["time_s"] == 2.25


@pytest.mark.parametrize("noise", ["off", "realistic", "harsh"])
@pytest.mark.parametrize("tolerance", [4, 15, 60])
# At 92.1 mm/s, rounding to the wheels' steps gives nearly all that the bound allows for it.
@pytest.mark.parametrize("top", [92.1, 400])
def test_nobody_beats_the_bound_by_stopping_at_the_edge(noise, tolerance, top, tmp_path):
    text = f'noise = "{noise}"\ntime_limit = 8\n[random_goals]\ndistance = [70, 500]\n'
    text += f"[success]\n{tolerance = }\n[limits]\nv = {top}\nphi = 70"
    exam, ratios = exam_from(tmp_path, text, 25, seed=tolerance), []
    exam = replace(exam, exercise=replace(exam.exercise, has_avoider=False))
    for brakes_at in (tolerance, tolerance + top / 30):
        rules = (
            f"0: rho<{brakes_at}; v=0; #1\n1: abs(alpha)<90; v={top}, phi=15*alpha; #2\n"
            f"2: alpha>0; v=-{top}, phi=15*(alpha-180); v=-{top}, phi=15*(alpha+180)"
        )
        for each, result in zip(exam.trials, marked(rules, exam).results, strict=True):
            if result.is_solved:
                ratios.append(result.time / least_time(exam.exercise, exam.context, each.world))
    assert 1 <= min(ratios) < (1.15 if noise == "off" else 1.4)
