"""The inputs from the map, and a student's own explorer."""

import csv
from dataclasses import replace

import pytest

from exmor import api
from exmor.controllers.context import Context
from exmor.course.loading import load_exercise
from exmor.course.trials import Exam
from exmor.experiment.loop import Experiment
from exmor.experiment.preparation import make_setup
from exmor.experiment.request import Request
from exmor.geometry import Pose
from exmor.levels import Level
from exmor.recording.reader import read_recording
from exmor.recording.replay import Replay
from exmor.sim.world import Polygon, World
from exmor.text.diagnostics import ExmorError
from helpers import example, exmor, exmor_json, marked, written

NAMES = "unknown_ahead", "unknown_left", "unknown_right", "way_angle", "way_distance"
STRAIGHT = "0: unknown_ahead>50; v=80; v=79\n"


def started(controller, **options):
    return Experiment(make_setup(Request(Context(), controller, **options)))


def stepped(run, ticks):
    for _ in range(ticks):
        run.step()
    return run


def from_map(run):
    return [run.inputs[name] for name in NAMES]


def box(width, height, start):
    corners = (0, 0), (width, 0), (width, height), (0, height)
    return World(name="box", start=start, boundary=Polygon(corners))


def test_what_a_known_wall_hides_is_not_unknown():
    run = stepped(started(STRAIGHT, world=box(3000, 3000, Pose(500, 50, 0)), avoid=False), 100)
    assert run.inputs["unknown_left"] == 100
    assert run.inputs["unknown_right"] < 40


def test_floor_that_was_driven_over_is_known():
    there_and_about = "0: t<6; v=80; #1\n1: abs(theta)<178; phi=36; v=0*unknown_ahead*1mm/s\n"
    run = stepped(started(there_and_about, world="open"), 100)
    assert run.inputs["unknown_ahead"] == 100
    assert stepped(run, 140).inputs["unknown_ahead"] < 60


@pytest.mark.parametrize(("heading", "angle"), [(0, 0), (20, -20), (110, -20), (-20, 20)])
def test_the_way_leads_to_the_middle_of_the_next_sector(heading, angle):
    run = started("explorer", world=box(2000, 2000, Pose(1000, 1000, heading)))
    assert from_map(run)[3:] == pytest.approx([angle, 80])


@pytest.mark.parametrize("controller", ["explorer", "fuzzy-explore"])
@pytest.mark.parametrize("world", ["room:301", "room:302", "room:303", "maze:4x4:304"])
def test_the_examples_explore(controller, world):
    report = api.run(controller, world=world).report
    assert (report["level"], report["outcome"], report["collisions"]) == ("explore", "explored", 0)
    assert report["survey"]["sectors_visited"] >= 0.97 * report["survey"]["sectors_reachable"]
    assert "walls_circled" not in report["survey"]


@pytest.mark.parametrize(
    "rules", ["0: way_angle>0; v=0; v=0", "0: way_angle>0; phi=70; phi=60", STRAIGHT]
)
def test_rules_that_do_not_explore_are_stuck(rules):
    assert api.run(rules + "\n", level="explore", world="room:5").report["outcome"] == "stuck"


def test_a_wide_curve_does_not_circle_one_sector_for_ever():
    run = stepped(started("0: v=slow, phi=way_angle\n", world="arena"), 1200)
    assert len(run.stack.navigator.plan.visited) > 5


def test_python_explores_too():
    def follow(inputs):
        angle = inputs["way_angle"]
        return {"v": 90 * (abs(angle) < 25), "phi": 4 * angle}

    assert api.run(follow, world="room:4").report["outcome"] == "explored"
    with pytest.raises(ExmorError, match="only levels 3 and 5"):
        api.run(follow, level="move")


def test_a_level_4_controller_still_drives_the_papers_explorer():
    report = exmor_json("run", "curve-to-goal", "--level", "explore", "--world", "room:4")
    assert report["survey"]["walls_circled"] == 2


def test_an_exercise_can_keep_the_papers_explorer_out():
    exercise = load_exercise({"exercise": "explore"})
    for own_rules in (True, False):
        exam = Exam.of(replace(exercise, own_rules=own_rules), 1, 1)
        (trial,) = marked(example("curve-to-goal"), exam).results
        assert trial.is_solved != own_rules


def test_no_map_is_kept_unless_it_is_read():
    run = stepped(started("0: v=fast\n", level="map"), 5)
    assert run.stack.navigator is None and run.inputs.keys().isdisjoint(NAMES)


def test_a_copy_goes_on_alike_and_leaves_the_run_alone():
    run, untouched = (stepped(started("explorer", noise="realistic"), 400) for _ in range(2))
    twin = stepped(run.copy(), 600)
    for each in (run, untouched):
        assert (from_map(stepped(each, 600)), each.pose) == (from_map(twin), twin.pose)


def test_a_replay_gives_the_inputs_of_the_trace(tmp_path):
    record, trace = tmp_path / "r.exmor", tmp_path / "t.csv"
    exmor("run", "explorer", "--time-limit", 40, "--record", record, "--trace", trace, status=1)
    replay = Replay(read_recording(record))
    assert replay.setup.driving_level is Level.EXPLORE
    for row in csv.DictReader(trace.read_text().splitlines()):
        assert from_map(replay) == pytest.approx([float(row[name]) for name in NAMES], abs=0.01)
        replay.step()
    assert replay.ticks == 800


@pytest.mark.parametrize("name", ["explorer", "fuzzy-explore"])
@pytest.mark.parametrize(
    "options", [("{}", "--level", "move"), ("--level", "map", "--avoid", "{}")]
)
def test_other_levels_say_where_the_map_can_be_read(name, options):
    done = exmor("run", *(each.format(name) for each in options), status=1)
    assert "way_angle comes from the map, so only levels 3 and 5" in done.stderr


@pytest.mark.parametrize("level", [(), ("--level", "map")])
def test_an_older_file_keeps_its_own_names(level, tmp_path):
    text = "way_distance = 80\nvar unknown_left = 0\n0: unknown_left=1, v=way_distance\n"
    file = written(tmp_path / "old.rules", text)
    report = exmor_json("run", file, "--world", "open", "--time-limit", 10, *level)
    assert report["level"] == ("map" if level else "avoid")
    assert report["path_mm"] == pytest.approx(800, abs=15)
