"""What a seed changes, and which trials are the same run."""

import pytest
import shapely

from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.data import EXERCISES
from exmor.sim.floor import area_of
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text
from helpers import exam_from, marked, sample

OBSTACLES = read_exercise(EXERCISES.find("obstacles"))


@pytest.mark.parametrize("name", EXERCISES.paths())
def test_the_built_in_exercises_draw_their_trials(name):
    exercise = read_exercise(EXERCISES.find(name))
    own, other = Exam.of(exercise), Exam.of(exercise, 40, 5)
    is_drawn = name not in ("paper", "first-steps")
    assert (own.seed_matters, other.seed_matters, own.warnings) == (is_drawn, is_drawn, [])
    assert len(other.distinct_trials) == (40 if is_drawn else 1)
    assert len(other.warnings) == (0 if is_drawn else 2)
    assert is_drawn == {t.world for t in own.trials}.isdisjoint(t.world for t in other.trials)


def test_the_own_seed_of_obstacles_gives_its_known_goals():
    exam = Exam.of(OBSTACLES, 12)
    goals = [(400, 400), (660, 100), (860, 350), (260, 900), (620, 620), (880, 880)]
    assert [trial.world.goal[:2] for trial in exam.trials] == goals * 2
    assert exam.distinct_trials == list(range(6))
    (warning,) = exam.warnings
    assert "only 6 different runs" in warning and "another seed" in warning


def test_on_other_seeds_the_goals_are_hidden_and_only_the_solution_passes():
    passes = {OBSTACLES.solution: 0, OBSTACLES.starter: 0}
    for seed in range(1, 31):
        exam = Exam.of(OBSTACLES, seed=seed)
        for world in (trial.world for trial in exam.trials):
            way = shapely.LineString([world.start[:2], world.goal[:2]])
            assert any(way.intersects(area_of(each)) for each in world.obstacles)
        for path in passes:
            passes[path] += all(each.is_solved for each in marked(read_text(path), exam).results)
    assert passes[OBSTACLES.solution] >= 29 and passes[OBSTACLES.starter] == 0


def test_memorised_goals_pass_only_on_the_own_seed():
    rules = read_text(sample("faults/ranking/blind-memorised.rules"))
    exams = (Exam.of(OBSTACLES, seed=seed) for seed in range(8))
    passed = [all(each.is_solved for each in marked(rules, exam).results) for exam in exams]
    assert passed == [True] + [False] * 7


def test_another_noise_is_another_run(tmp_path):
    text = "goals = [[90, 0], [0, 90], [90, 0]]\n{}\n[success]\ntolerance = 30"
    quiet, noisy = (exam_from(tmp_path, text.format(n), 4, 9) for n in ("", 'noise = "harsh"'))
    assert (quiet.seed_matters, quiet.distinct_trials) == (False, [0, 1])
    assert "The seed 9 changes nothing" in quiet.warnings[0]
    assert (noisy.seed_matters, noisy.distinct_trials, noisy.warnings) == (True, [0, 1, 2, 3], [])


def test_hidden_goals_need_something_to_hide_behind(tmp_path):
    with pytest.raises(ExmorError, match="no room for a random goal behind an obstacle"):
        exam_from(tmp_path, "[random_goals]\ndistance = [100, 200]\nhidden = true")
