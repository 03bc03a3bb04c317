"""What `exmor check` tells a teacher about an exercise."""

import pytest

from exmor.classroom.review import review_exercise
from exmor.data import EXERCISES
from helpers import exmor, exmor_json, written

GOOD = """starter = "goal.rules"
solution = "curve-to-goal"
trials = 2
[random_goals]
distance = [100, 200]
[limits]
v = 96
phi = 70
"""
FIXED = GOOD.replace("[random_goals]\ndistance =", "goal =")


@pytest.mark.parametrize("name", EXERCISES.paths())
def test_the_built_in_exercises_are_sound(name):
    severities = [found.severity for found in review_exercise(EXERCISES.find(name))]
    assert severities == ["note"] * (name in ("paper", "first-steps"))


@pytest.mark.parametrize(
    ("text", "severity", "line", "words"),
    [
        (GOOD.replace("phi = 70", ""), "warning", 6, "no limit for phi"),
        (GOOD.partition("[limits]")[0], "warning", None, "no limit for v and phi"),
        (FIXED.replace("trials = 2", "seed = 2"), "warning", 3, "seed changes nothing"),
        (FIXED.replace("trials = 2", ""), "note", 4, "seed changes nothing"),
        (FIXED, "warning", 3, "all the same run"),
        (GOOD.replace("goal.rules", "curve-to-goal"), "warning", 1, "starter passes"),
        (GOOD.replace("curve-to-goal", "goal.rules"), "warning", 2, "solution fails. It solved 0"),
        (GOOD + "[success]\ntime = 0.1", "warning", 2, "may take 0.1 s"),
        (GOOD.replace("curve-to-goal", "lost.rules"), "warning", 2, "cannot be found"),
        (GOOD.replace("solution", "name"), "warning", None, "no solution"),
        (GOOD.replace("curve-to-goal", "mine.py"), "note", 2, "was not run"),
        (GOOD.replace("trials", "trails"), "error", 3, "not a known key"),
        ('name = "No goal"', "error", None, "has no goal"),
    ],
)
def test_each_fault_is_named_at_its_line(text, severity, line, words, tmp_path):
    written(tmp_path / "goal.rules", "0: v=0")
    written(tmp_path / "mine.py", "raise SystemExit")
    path = written(tmp_path / "task.toml", text)
    (found,) = (each for each in review_exercise(path) if words in each.message)
    assert (found.severity, found.line, found.file) == (severity, line, str(path)) and found.hint


def test_a_solution_that_knows_the_goals_is_found_out(tmp_path):
    written(tmp_path / "goal.rules", "0: v=0")
    written(tmp_path / "ahead.rules", "0: v=96")
    text = GOOD.replace("curve-to-goal", "ahead.rules")
    text = text.replace("[limits]", "known = [[100, 0], [200, 0]]\n[limits]")
    (found,) = review_exercise(written(tmp_path / "task.toml", text))
    assert "fails with the seed 1" in found.message


def test_the_command_takes_files_and_names_and_fails_only_for_errors(tmp_path):
    bare = written(tmp_path / "bare.toml", "goal = [90, 0]")
    found = exmor_json("check", bare, "paper", "follow-wall")["diagnostics"]
    assert [each["severity"] for each in found] == ["warning", "warning", "note", "note"]
    broken = written(tmp_path / "broken.toml", "goal = [90")
    assert "not a valid exercise file" in exmor("check", broken, status=1).stdout
