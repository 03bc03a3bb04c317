"""Exercises, their trials, and the built-in course."""

import pytest

from exmor.classroom.feedback import shortfall
from exmor.classroom.marking import mark
from exmor.classroom.ranking import Entry
from exmor.classroom.students import Submission
from exmor.course.bound import least_time
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.course.wording import conditions
from exmor.data import EXERCISES
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text
from helpers import example, exmor, exmor_json, written


def lesson_of(name, trials=None, seed=None):
    return Exam.of(read_exercise(EXERCISES.find(str(name))), trials, seed)


def entry(text, exam):
    submission = Submission("", "", text)
    return Entry(submission, mark(submission, exam, lambda: None))


@pytest.mark.parametrize("seed", [None, 71])
@pytest.mark.parametrize("name", EXERCISES.paths())
def test_the_starter_fails_and_the_solution_passes(name, seed):
    exam = lesson_of(name, seed=seed)
    exercise = exam.exercise
    starter, solution = (entry(read_text(p), exam) for p in (exercise.starter, exercise.solution))
    assert starter.mark.results and not starter.mark.diagnostics
    assert shortfall(starter, exercise)
    assert shortfall(solution, exercise) == ""


@pytest.mark.parametrize("name", ["paper", "any-goal"])
def test_nobody_wins_by_raising_a_speed_or_redefining_a_name(name):
    rules = "0: alpha>10; phi={left}; #1\n1: alpha<-10; phi={right}; v={v}"
    honest = rules.format(left="hard_left", right="hard_right", v="fast")
    raised = rules.format(left=360, right=-360, v=1000)
    texts = [honest, raised] + [f"fast = 900\nhard_left = 300\n{honest}"] * (name != "paper")
    assert len({entry(text, lesson_of(name, 5)).mean_time for text in texts}) == 1


def test_trials_follow_from_the_seed_and_more_keep_the_earlier_ones():
    few, many, unseen = (lesson_of("parking", *each).trials for each in ((3, 1), (9, 1), (3, 2)))
    assert few == many[:3]
    assert {t.world.goal for t in many}.isdisjoint(t.world.goal for t in unseen)
    assert {(t.world.goal.x > 0, t.world.goal.y > 0) for t in many} == {
        *((x, y) for x in (True, False) for y in (True, False))
    }


def test_drawn_worlds_starts_and_goals_can_all_be_driven(tmp_path):
    text = 'world = "room:any"\nstart = "random"\ndetour = "bug2"\n'
    text += "[random_goals]\ndistance = [300, 900]"
    exam = lesson_of(written(tmp_path / "e.toml", text))
    assert len({trial.world.boundary for trial in exam.trials}) == 10
    assert len(entry(example("curve-to-goal"), exam).times) == 10


def test_no_controller_beats_the_lower_bound_and_a_good_one_comes_near():
    exam = lesson_of("any-goal", 40)
    bounds = [least_time(exam.exercise, exam.context, trial.world) for trial in exam.trials]
    either_way = (
        "0: abs(alpha)<90; v=96, phi=50*alpha; #1\n"
        "1: alpha>0; v=-96, phi=50*(alpha-180); v=-96, phi=50*(alpha+180)"
    )
    pairs = list(zip(entry(either_way, exam).mark.results, bounds, strict=True))
    assert all(result.time >= bound for result, bound in pairs)
    assert min(result.time / bound for result, bound in pairs) < 1.08


def test_the_truth_and_not_the_odometry_decides(tmp_path):
    text = 'goal = [3000, 0]\nnoise = "harsh"\n[success]\ntolerance = 15'
    results = entry(example("curve-to-goal"), lesson_of(written(tmp_path / "e.toml", text)))
    assert any("mm from the goal" in result.problem for result in results.mark.results)


def test_driving_in_circles_does_not_count_as_roaming():
    assert (
        "squares, not 20"
        in entry("0: v=20, phi=70", lesson_of("avoider", 1)).mark.results[0].problem
    )


def test_what_it_takes_to_pass(tmp_path):
    text = "goals = [[200, 0], [0, 200]]\n[success]\nshare = 0.5\nrules = 1\ntime = 3"
    exam = lesson_of(written(tmp_path / "e.toml", text))
    verdicts = {
        "0: v=96": "",
        "0: v=40": "may take 3 s",
        "0: t<99; v=96; #1\n1: v=0": "may have 1",
        "0: v=0": "It solved 0 of 2. In trial 1 it got stuck",
    }
    for rules, words in verdicts.items():
        found = shortfall(entry(rules, exam), exam.exercise)
        assert words in found if words else not found
    assert "solve 50% of the trials, take at most 3 s" in conditions(exam.exercise)[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('goal = [1, 1]\nnoise = "harsh"', "needs a tolerance"),
        ("goal = [1, 1]\ngoals = [[2, 2]]", "stands beside goal"),
        ("goals = [1, 1]", "must be [[x, y]"),
        ("[random_goals]\ndistance = [9, 1]", "near to far"),
        ('world = "room"\n[random_goals]\ndistance = [5000, 6000]', "no room for a random goal"),
        ("goal = [1, 1]\ntrials = 2.5", "whole number"),
        ("goal = [1, 1]\n[success]\nsquares = 5", "levels avoid"),
        ("goal = [1, 1]\n[success]\ntolerence = 5", "tolerance"),
        ('level = "avoid"\nworld = "open"\n[success]\nwall = 0.5', "no outer wall"),
        ('name = "No goal"', "has no goal"),
        ('goal = [1, 1]\nstarter = "missing.rules"', "cannot be found"),
    ],
)
def test_a_faulty_exercise_names_its_fault(text, words, tmp_path):
    with pytest.raises(ExmorError) as raised:
        lesson_of(written(tmp_path / "e.toml", text))
    assert words in str(raised.value)


def test_an_exercise_opens_without_its_solution(tmp_path):
    task = written(tmp_path / "e.toml", 'goal = [300, 0]\nsolution = "secret.rules"')
    assert lesson_of(task).exercise.solution is None


def test_one_trial_can_be_run_by_itself():
    options = ["--exercise", "parking", "--seed", 5]
    ranked = exmor_json("compare", "park", *options, "--trials", 3)["ranking"][0]
    alone = exmor_json("run", "park", *options, "--trial", 3)
    assert (alone["solved"], alone["time_s"]) == (True, ranked["results"][2]["time_s"])
    assert (
        "squares, not 20" in exmor("run", "first-steps", "--exercise", "avoider", status=1).stderr
    )
