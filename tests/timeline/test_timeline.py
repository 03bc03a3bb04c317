from dataclasses import replace

import pytest

from exmor.geometry import Pose
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.timeline.lookahead import Breakpoints
from exmor.timeline.preview import Preview
from exmor.timeline.timeline import Timeline
from helpers import example, experiment, tree


@pytest.fixture
def setup():
    return experiment(example("wander"), place="corners", noise=Noise.REALISTIC).setup


def drive(timeline, ticks):
    poses = {}
    for _ in range(ticks):
        timeline.step()
        poses[timeline.now] = timeline.experiment.truth.pose
    return poses


def with_rules(setup, text):
    return replace(setup, controllers={Level.AVOID: tree(text)})


def test_any_moment_comes_back_exactly_whatever_the_user_did(setup):
    timeline = Timeline(setup)
    poses = drive(timeline, 130)
    timeline.revise(with_rules(setup, "0: v=slow, phi=to_left"))
    poses |= drive(timeline, 70)
    timeline.steer({"v": -40.0, "phi": 0.0})
    poses |= drive(timeline, 15)
    timeline.steer(None)
    timeline.place(Pose(100, 700, 0))
    poses |= {215: Pose(100, 700, 0)} | drive(timeline, 100)
    for tick in reversed(poses):
        timeline.seek(tick)
        assert timeline.experiment.truth.pose == poses[tick]
    stretches = list(timeline.history.stretches(0, 315))
    assert stretches == [(Level.AVOID, 0, 200), (None, 200, 214), (Level.AVOID, 215, 315)]


def test_going_on_with_no_edit_repeats_the_future_and_keeps_it(setup):
    timeline = Timeline(setup)
    poses = drive(timeline, 500)
    timeline.seek(123)
    again = drive(timeline, 10)
    assert timeline.history.end == 500
    assert (again | drive(timeline, 367)).items() <= poses.items()


def test_going_on_from_before_an_edit_uses_the_edited_rules(setup):
    timeline = Timeline(setup)
    drive(timeline, 50)
    timeline.revise(with_rules(setup, "0: v=back"))
    drive(timeline, 50)
    timeline.seek(20)
    preview = Preview(timeline.branch())
    preview.work_for(60)
    poses = drive(timeline, 400)
    assert set(timeline.history.series("v", 20, 420)) == {-40}
    assert preview.points[1:] == [pose[:2] for pose in poses.values()]


def test_only_the_recent_past_is_kept(setup):
    timeline = Timeline(setup, kept_ticks=500)
    poses = drive(timeline, 6000)
    first = timeline.history.first
    assert 4500 <= first <= 5500
    timeline.seek(0)
    assert timeline.experiment.truth.pose == poses[first]
    assert timeline.history.places(5990, 5991)[0] == pytest.approx(poses[5990][:2])


def test_a_breakpoint_is_hit_when_its_rule_is_reached_or_changes_its_answer():
    run, breakpoints, hits = experiment("0: t<1; v=1; #1\n1: t<2; v=2; v=3"), Breakpoints(), []
    breakpoints.toggle(Level.AVOID, 1)
    while run.time < 3:
        hits += [run.time] if breakpoints.hit(run) else []
        run.step()
    assert hits == [1, 2]


@pytest.mark.parametrize("moment", [0, 40])
def test_an_edit_in_the_past_keeps_the_recording_until_the_run_goes_on(setup, moment):
    timeline = Timeline(setup)
    poses = drive(timeline, 100)
    timeline.seek(moment)
    timeline.revise(with_rules(setup, "0: v=back"))
    assert timeline.experiment.peek()[0].outputs["v"] == -40
    timeline.seek(100)
    assert timeline.experiment.truth.pose == poses[100]
    timeline.seek(moment)
    drive(timeline, 5)
    assert list(timeline.history.series("v", moment, 100)) == [-40] * 5


def test_seeking_past_the_end_stops_at_the_last_tick(setup):
    timeline = Timeline(setup)
    poses = drive(timeline, 30)
    timeline.seek(1000)
    assert (timeline.now, timeline.experiment.truth.pose) == (30, poses[30])


def test_while_the_user_steers_a_branch_shows_what_the_rules_would_do(setup):
    timeline = Timeline(with_rules(setup, "0: v=fast"))
    timeline.steer({"v": -40.0, "phi": 0.0})
    drive(timeline, 2)
    assert timeline.branch().step().outputs["v"] == 96
    assert timeline.experiment.peek()[0].outputs["v"] == -40
