"""What counts as solved, what the trials are, and what nobody can beat."""

from math import radians

import pytest

from exmor.classroom.marking import mark
from exmor.classroom.students import Submission
from exmor.course.bound import least_time
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.geometry import wrap
from helpers import written


@pytest.fixture
def exam_of(tmp_path):
    return lambda text: Exam.of(read_exercise(written(tmp_path / "task.toml", text)))


def results(rules, exam):
    return mark(Submission("", "", rules), exam, lambda: None).results


@pytest.mark.parametrize(("allowed", "problem"), [(0, "had 1 collision"), (1, "")])
def test_a_trial_may_have_just_the_collisions_that_are_allowed(allowed, problem, exam_of):
    task = f'level = "avoid"\nworld = "room"\ntime_limit = 5\n[success]\ncollisions = {allowed}'
    (result,) = results("0: v=400", exam_of(task))
    assert (result.collisions, result.problem) == (1, problem)


@pytest.mark.parametrize(("rules", "problem"), [("0: v=0", "never moved"), ("0: v=8", "")])
def test_standing_still_is_no_way_to_avoid_collisions(rules, problem, exam_of):
    (result,) = results(rules, exam_of('level = "avoid"\nworld = "open"\ntime_limit = 1'))
    assert result.problem == problem


def test_distance_is_from_the_start_and_not_along_the_path(exam_of):
    exam = exam_of('level = "avoid"\nworld = "open"\ntime_limit = 10\n[success]\ndistance = 200')
    # The wheels do 64 and 128 mm/s: a circle 52 * 192 / 64 = 156 mm across, twice round.
    (circling,), (straight,) = (results(rules, exam) for rules in ("0: v=96, phi=70", "0: v=96"))
    assert circling.problem in (f"got {mm} mm from the start, not 200" for mm in (155, 156))
    # 200 / 96 s and the lag make 2.11 s, and the trial ends with that tick.
    assert (straight.problem, straight.time) == ("", 2.15)


def test_a_replayed_robot_turns_the_short_way_through_180_degrees(exam_of):
    (result,) = results("0: phi=70", exam_of('level = "avoid"\nworld = "open"\ntime_limit = 4'))
    for time in (tick / 20 for tick in range(40, 70)):
        # Four steps of each wheel give 32 / 26 rad/s, or 70.5 deg/s.
        assert wrap(result.pose_at(time).heading - 70.5 * (time - 0.03)) == pytest.approx(
            0, abs=0.1
        )


@pytest.mark.parametrize("seed", range(3))
def test_each_trial_has_its_own_noise(seed, exam_of):
    task = f'level = "avoid"\nworld = "open"\nnoise = "harsh"\ntime_limit = 1\nseed = {seed}'
    ends = {result.points()[-1] for result in results("0: v=96", exam_of(task + "\ntrials = 4"))}
    assert len(ends) == 4


def test_the_lower_bound_allows_for_turning_to_the_goals_heading(exam_of):
    exam = exam_of("goal = [20, 0, 125]\n[limits]\nv = 96\nphi = 30")
    # It may stop 5 degrees short. Rounding to the wheels' steps can add 8 / 52 rad/s.
    turning = radians(120) / (radians(30) + 8 / 52)
    assert least_time(exam.exercise, exam.context, exam.trials[0].world) == pytest.approx(turning)
