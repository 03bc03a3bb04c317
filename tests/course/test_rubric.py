"""What an exercise gives points for."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exmor.course.exercisefile import read_exercise
from exmor.course.rubric import Rubric, Work, describe_rubric
from exmor.text.diagnostics import ExmorError
from helpers import written

FULL = Rubric(solved=5, passed=2, runs=1, fast=1, small=1, late=2, time=8, size=12)


@pytest.mark.parametrize(
    ("solved", "trials", "points"), [(20, 20, 10), (19, 20, 6.7), (1, 3, 2.3), (999, 1000, 6.9)]
)
def test_the_default_is_seven_by_trials_and_three_for_passing(solved, trials, points):
    assert Rubric().award(Work(True, solved, trials, solved == trials)).points == points


def test_time_and_size_count_only_with_a_pass():
    assert FULL.award(Work(True, 4, 4, True, 8, 12)).points == 10
    assert FULL.award(Work(True, 4, 4, True, 8.01, 13)).points == 8
    assert FULL.award(Work(True, 2, 4, False, 1, 1)).points == 3.5


def test_being_late_costs_no_more_than_was_earned():
    assert FULL.award(Work(True, 4, 4, True, 8, 12, is_late=True)).points == 8
    points, reasons = FULL.award(Work(True, 0, 4, False, is_late=True))
    assert (points, reasons[-1]) == (0, "Minus 1: handed in late.")


def test_an_unchanged_starter_earns_nothing():
    points, (reason,) = FULL.award(Work(True, 3, 4, False, is_starter=True))
    assert points == 0 and "starter" in reason


@given(st.integers(1, 100_000), st.integers(0, 7))
def test_a_scaled_rubric_keeps_to_its_maximum(hundredths, solved):
    most = hundredths / 100
    rubric = Rubric(1, 1, 1).scaled_to(most)
    assert rubric.award(Work(True, 8, 8, True)).points == most
    assert 0 <= rubric.award(Work(True, solved, 8, False)).points <= most


def test_a_rubric_is_read_and_told(tmp_path):
    text = "[points]\nsolved=5\npassed=2\nruns=1\nfast=1\ntime=8\nsmall=1\nsize=12\nlate=2"
    assert read_exercise(written(tmp_path / "e.toml", text)).rubric == FULL
    assert describe_rubric(Rubric(late=1)) == (
        "Up to 10 points: 7 by the share of trials solved and 3 for passing; "
        "handing in late costs 1."
    )


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("fast = 2", "needs the time"),
        ("size = 9", "small = 2"),
        ("solved = 0\npassed = 0", "add up to 0"),
        ("late = -1", "from 0"),
        ("pased = 1", "Did you mean passed"),
    ],
)
def test_a_faulty_rubric_names_its_fault(tmp_path, lines, words):
    with pytest.raises(ExmorError, match=words):
        read_exercise(written(tmp_path / "e.toml", f"[points]\n{lines}"))
