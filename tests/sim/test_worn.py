"""The worn robot has the faults that the manual gives it."""

from math import radians
from statistics import correlation, mean

import pytest

from exmor.api import Polygon, Pose, World
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from helpers import KHEPERA, finished

OPEN = World("open", Pose(0, 0, 0))


def facing_a_wall(gap):
    wall = Polygon.box((27.5 + gap, -500), (50 + gap, 500))
    return World("wall", Pose(0, 0, 0), obstacles=(wall,))


def test_the_wheels_are_a_quarter_per_cent_apart_and_the_seed_says_which_is_larger():
    def mismatch(seed):
        robot = Simulator(OPEN, KHEPERA, Noise.WORN, seed)
        robot.drive([10, 10])
        for _ in range(10_000):  # short steps, so that the slip averages out, to 0.014 %
            robot.wait(0.005)
        return radians(robot.body.pose.heading) * 52 / robot.body.path_length

    found = list(map(mismatch, range(10)))
    assert list(map(abs, found)) == pytest.approx([0.0025] * 10, abs=0.0005)
    assert min(found) < 0 < max(found)


def test_the_best_sensors_are_over_three_times_as_strong_as_the_weakest():
    def echo(noise, seed):
        robot = Simulator(facing_a_wall(8), KHEPERA, noise, seed)
        return mean(robot.sense().proximity[2] for _ in range(100)) - 3

    gains = [echo(Noise.WORN, seed) / echo(Noise.OFF, 0) for seed in range(100)]
    assert [min(gains), max(gains)] == pytest.approx([3.2**-0.5, 3.2**0.5], rel=0.06)


@pytest.mark.parametrize(("noise", "together"), [(Noise.REALISTIC, 0), (Noise.WORN, 8 / 12)])
def test_flicker_moves_all_sensors_together(noise, together):
    # A wave of 4 counts has a variance of 8, and each sensor's own noise one of about 4.
    robot = Simulator(OPEN, KHEPERA, noise, 1)
    counts = [robot.sense().proximity for _ in range(2000)]
    first, *_, last = zip(*counts, strict=True)
    assert correlation(first, last) == pytest.approx(together, abs=0.08)


@pytest.mark.parametrize(("noise", "overshoot"), [(Noise.REALISTIC, 0), (Noise.WORN, 80 * 0.05)])
def test_only_a_worn_robot_counts_a_way_that_it_never_went_at_a_bump(noise, overshoot):
    options = {"place": facing_a_wall(20), "noise": noise, "time_limit": 2}
    runs = [finished("0: v=80", seed=seed, **options) for seed in range(40)]
    assert {run.truth.collisions for run in runs} == {1}
    assert mean(run.odometry.x - run.truth.x for run in runs) == pytest.approx(overshoot, abs=0.7)
    worst_turn = max(abs(run.odometry.heading - run.truth.pose.heading) for run in runs)
    assert (worst_turn > 3) == (noise is Noise.WORN)
