"""`mapped` and `sectors`: what earns them, and what does not."""

import pytest

from exmor.analysis.survey import GroundTruth
from exmor.api import run
from exmor.course.judge import judged
from exmor.course.wording import conditions
from exmor.data import ROBOTS
from exmor.robot.profile import read_profile
from exmor.text.diagnostics import ExmorError
from helpers import exam_from, example, exmor, exmor_json, marked, world, written

EXPLORE = 'level = "explore"\nworld = "arena"\ntime_limit = 400\n'
MAP = 'level = "map"\nworld = "room"\ntime_limit = 60\n[success]\n'
LAZY = """
class Lazy:
    def choose(self, inputs):
        return {"v": 50, "phi": 0} if inputs["t"] < 0.2 else None
"""


class Painter:
    """Calls all of the room occupied."""

    def __init__(self, cell):
        self.cell = cell

    def add(self, beam):
        pass

    def beliefs(self):
        return {(x, y): 1 for x in range(int(900 / self.cell)) for y in range(int(700 / self.cell))}


def test_a_strategy_that_stops_at_once_has_not_explored(tmp_path):
    call = "run", "--strategy", written(tmp_path / "lazy.py", LAZY), "--exercise"
    task = written(tmp_path / "task.toml", EXPLORE)
    assert exmor_json(*call, task, status=1)["solved"] is False
    done = exmor(*call, task, status=1)
    assert "Explored" not in done.stdout and " sectors." in done.stdout.splitlines()[0]
    assert "of the sectors, not 90%" in done.stderr


@pytest.mark.parametrize("share", [0.3, 0.9])
def test_exploring_ends_at_the_first_sector_that_makes_the_share(share, tmp_path):
    task = written(tmp_path / "task.toml", f"{EXPLORE}[success]\nsectors = {share}")
    report = run(exercise=task).report
    visited, reachable = (report["survey"][f"sectors_{key}"] for key in ("visited", "reachable"))
    assert report["solved"] and (visited - 1) / reachable < share <= visited / reachable


def test_mapping_ends_once_the_wall_is_on_the_map_and_marking_agrees(tmp_path):
    rules, exam = example("follow-wall"), exam_from(tmp_path, f"{MAP}mapped = 0.6")
    result, mark = run(rules, exercise=tmp_path / "task.toml"), marked(rules, exam).results[0]
    truth = GroundTruth(exam.trials[0].world, exam.context.profile, [p[:2] for p in result.path])
    share = truth.wall_sensed * result.report["map"]["wall_mapped"]
    assert result.report["solved"] and mark.is_solved and result.time == mark.time < 60
    assert 0.6 <= share < 0.65 and mark.figures["mapped"] == pytest.approx(share, abs=0.005)


def test_a_true_map_of_one_bit_of_wall_falls_short_by_the_rest(tmp_path):
    exam = exam_from(tmp_path, f"{MAP}mapped = 0.6")
    long, short, idle = (
        marked(rules, exam).results[0]
        for rules in ("0: t<25; v=80; v=0", "0: t<12; v=80; v=0", "0: v=0")
    )
    assert short.figures["on_a_wall"] == 1 and "of the wall, not 60%" in short.problem
    assert 0 < long.shortfall < short.shortfall < idle.shortfall


@pytest.mark.parametrize("target", ["mapped = 0.05", ""])
@pytest.mark.parametrize("cell", [10, 200])
def test_a_map_that_is_all_wall_earns_nothing(target, cell, tmp_path):
    task = written(tmp_path / "task.toml", MAP + target)
    assert run(exercise=task).report["solved"]
    assert not run(exercise=task, mapping=Painter, map_cell=cell).report["solved"]


def test_larger_sectors_do_not_make_the_task_easier(tmp_path):
    exam = exam_from(tmp_path, EXPLORE)
    result = run(exercise=tmp_path / "task.toml", sector=300)
    assert result.outcome == "explored" and not result.report["solved"]
    assert judged(exam.start(exam.trials[0], None), exam.exercise.success).is_solved


def test_a_path_in_pieces_senses_what_the_whole_one_does():
    path, profile = (
        [p[:2] for p in run(level="move", time_limit=40).path],
        read_profile(ROBOTS.paths()["khepera"]),
    )
    pieces = GroundTruth(world("arena"), profile, [])
    for first in range(0, len(path), 7):
        pieces.extend(path[first : first + 7])
    whole = GroundTruth(world("arena"), profile, path).survey(80)
    assert pieces.survey(80) == whole and 0 < whole.wall_sensed < 1


def test_the_conditions_name_the_targets(tmp_path):
    exercise = exam_from(tmp_path, f"{MAP}mapped = 0.8\nsectors = 0.5").exercise
    words = " ".join(conditions(exercise))
    assert "visit 50% of the sectors and get 80% of the wall onto the map" in words


@pytest.mark.parametrize(
    ("task", "words"),
    [
        (f"{MAP}mapped = 80", "mapped"),
        ("goal = [300, 0]\n[success]\nsectors = 0.5", "does not go with a goal"),
        ('level = "map"\nworld = "open"\n[success]\nmapped = 0.5', "no wall to map"),
        ('level = "explore"\nworld = "cell.toml"', "too small or too narrow"),
    ],
)
def test_targets_that_cannot_be_judged_are_refused(task, words, tmp_path):
    cell = "boundary = [[0, 0], [130, 0], [130, 130], [0, 130]]\nstart = [65, 65, 0]"
    written(tmp_path / "cell.toml", cell)
    with pytest.raises(ExmorError, match=words):
        exam_from(tmp_path, task)
