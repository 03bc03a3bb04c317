"""When the loop ends a run, and what must not disturb one."""

import pytest

from exmor import api
from exmor.geometry import Goal
from exmor.levels import Level
from helpers import experiment


@pytest.mark.parametrize(("seconds", "outcome"), [(1.7, "stuck"), (2.1, "timeout")])
def test_stuck_means_within_30_mm_of_one_spot(seconds, outcome):
    # At 16 mm/s it stops after 27 mm, or after 34 mm. Leaving the spot starts the 20 s anew.
    result = api.run(f"0: t<{seconds}; v=16; v=0", goal=(500, 0), time_limit=21)
    assert result.outcome == outcome


def test_a_robot_that_is_driven_by_hand_does_not_arrive():
    run = experiment("0: v=0", Level.APPROACH, goal=Goal(50, 0))
    run.manual = {"v": 48.0, "phi": 0.0}
    for _ in range(21):
        run.step()
    assert (run.inputs["rho"] < 2, run.outcome) == (True, None)
    run.manual = None
    run.step()
    assert run.outcome == "reached"


def test_a_peek_leaves_the_rules_memory_alone():
    run = experiment("var n = 0\n0: n=n+1, v=n")
    speeds = [(run.peek()[0].outputs["v"], run.step().outputs["v"]) for _ in range(3)]
    assert speeds == [(1, 1), (2, 2), (3, 3)]
