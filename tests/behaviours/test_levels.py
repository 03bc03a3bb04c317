"""Levels 1, 2 and 4, and who gets the wheels."""

from dataclasses import replace
from math import dist

import pytest

from exmor import api
from exmor.controllers.context import default_text
from exmor.geometry import Goal, Pose, wrap
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.text.diagnostics import WrongCall
from helpers import example, experiment, finished, tree, world

CURVE = "0: v=80, phi=40"
APPROACH = default_text(Level.APPROACH)


@pytest.mark.parametrize(
    ("avoider", "level", "v", "phi"),
    [
        ("0: pass", Level.MOVE, 80, 40),
        ("0: v=200, phi=8.9", Level.MOVE, 80, 40),
        ("0: v=20", Level.MOVE, 20, 10),
        ("0: v=200, phi=-9", Level.AVOID, 200, -9),
        ("0: v=0", Level.AVOID, 0, 0),
        ("0: v=back", Level.AVOID, -40, 0),
    ],
)
def test_avoid_yields_limits_the_speed_or_takes_the_wheels(avoider, level, v, phi):
    verdict = experiment(CURVE, Level.MOVE, avoid=avoider).step()
    assert (verdict.level, verdict.outputs) == (level, {"v": v, "phi": phi})


@pytest.mark.parametrize("level", [Level.AVOID, Level.MOVE])
def test_the_robot_stops_if_the_chosen_level_passes(level):
    run = finished("0: pass", level, time_limit=1)
    assert (run.outcome, run.truth.pose) == ("finished", (0, 0, 0))


@pytest.mark.parametrize("name", ["turn-then-drive", "park"])
@pytest.mark.parametrize("heading", [-170, -90, 0, 45, 180])
def test_the_robot_arrives_with_the_goals_heading(name, heading):
    run = finished(example(name), Level.APPROACH, goal=Goal(-200, 100, heading), time_limit=60)
    assert run.outcome == "reached"
    assert dist(run.truth.pose[:2], (-200, 100)) <= 10.1
    assert abs(wrap(run.truth.pose.heading - heading)) <= 5.1


def test_a_controller_that_reads_beta_keeps_the_wheels_at_the_goal():
    def outcome(text):
        return finished(text, Level.APPROACH, goal=Goal(0, 0, 90), time_limit=60).outcome

    assert outcome("0: rho>0; v=0; phi=0, v=0") == "reached"
    assert outcome("0: beta>0; v=0; phi=0, v=0") == "stuck"


def test_a_goal_may_face_a_wall():
    goal = Goal(400, 45, -90)
    place = world("room", start=Pose(200, 45, 0))
    run = finished(APPROACH, Level.APPROACH, place, "default", goal=goal, time_limit=60)
    assert (run.outcome, run.truth.collisions) == ("reached", 0)


def test_stuck_after_twenty_seconds_and_timeout_at_the_limit():
    stuck = finished("0: phi=to_left", Level.APPROACH, goal=Goal(500, 0), time_limit=60)
    late = finished("0: v=back", Level.APPROACH, goal=Goal(500, 0), time_limit=30)
    assert [(run.outcome, run.time) for run in (stuck, late)] == [("stuck", 20), ("timeout", 30)]


def test_rules_that_read_a_goal_need_one():
    with pytest.raises(WrongCall, match="read alpha, but there is no goal"):
        api.run(APPROACH, level="move", world="open")


def test_a_division_by_zero_stops_the_run():
    run = finished("0: t<1; v=fast; v=1/(t-t)", time_limit=5)
    assert (run.outcome, run.time) == ("error", 1.05)
    assert "Rule 0 divided by zero" in run.fault.summary


def test_an_edit_takes_effect_on_the_next_tick_and_memory_lasts_by_name():
    run = experiment("var n = 0\n0: n=n+1, v=fast")
    for _ in range(5):
        run.step()
    edited = tree("var other = 7\nvar n = 100\n0: v=n, phi=other")
    run.revise(replace(run.setup, controllers={Level.AVOID: edited}))
    assert run.step().outputs == {"v": 5, "phi": 7}
    assert run.ticks == 6


def test_a_copy_goes_on_exactly_as_the_original_and_a_peek_changes_nothing():
    def noisy():
        return experiment(example("wander"), place="corners", noise=Noise.HARSH, time_limit=40)

    run, undisturbed = noisy(), noisy()
    for _ in range(300):
        assert run.peek()[0] == run.step()
    twin = run.copy()
    for each in (twin, run, undisturbed):
        each.run()
    assert twin.truth.pose == run.truth.pose == undisturbed.truth.pose
