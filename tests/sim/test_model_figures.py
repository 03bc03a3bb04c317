"""The figures that the manual gives for the simulated robot, measured on runs."""

from math import exp, radians
from statistics import mean, stdev

import pytest

from exmor import api
from exmor.api import Polygon, Pose, World
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from helpers import KHEPERA, experiment, finished

OPEN = World("open", Pose(0, 0, 0))
FACING_A_WALL = World("wall", Pose(0, 0, 0), obstacles=(Polygon.box((32.5, -500), (40, 500)),))
STRENGTHS = [(Noise.REALISTIC, 1), (Noise.HARSH, 3)]


@pytest.mark.parametrize("seconds", [0.05, 0.1, 1])
def test_the_motors_follow_with_a_time_constant_of_30_ms(seconds):
    # The integral of 96 * (1 - exp(-t / 0.03)).
    way = 96 * (seconds - 0.03 * (1 - exp(-seconds / 0.03)))
    assert api.run("0: v=96", world=OPEN, time_limit=seconds).pose.x == pytest.approx(way)


def test_the_way_back_adds_to_the_length_of_the_path():
    # 80 mm each way, with a rest after each, in which the lagging motors catch up.
    run = finished("0: t<1; v=80; #1\n1: t>=2, t<3; v=-80; v=0", time_limit=4)
    assert run.truth.pose.x == pytest.approx(0, abs=0.1)
    assert [run.truth.path_length, run.odometry.path_length] == pytest.approx([160, 160], abs=0.1)


@pytest.mark.parametrize(("noise", "strength"), STRENGTHS)
def test_each_robot_has_its_own_wheel_base(noise, strength):
    def turned(seed):
        robot = Simulator(OPEN, KHEPERA, noise, seed)
        robot.drive([-1, 1])
        for _ in range(100):
            robot.wait(0.05)
        return radians(robot.body.pose.heading) / (2 * 8 * 4.97 / 52)

    # 0.3 % for the base. The slip of 1 % averages out over 200 draws, to 0.07 %.
    assert stdev(map(turned, range(150))) == pytest.approx(0.0031 * strength, rel=0.17)


@pytest.mark.parametrize(("noise", "strength"), STRENGTHS)
def test_each_sensor_has_its_own_gain(noise, strength):
    def level(seed):
        robot = Simulator(FACING_A_WALL, KHEPERA, noise, seed)
        return mean(robot.sense().proximity[2] for _ in range(25))

    # 5 % for the gain. The 5 % of each reading average out to 1 %.
    levels = list(map(level, range(150)))
    assert stdev(levels) / mean(levels) == pytest.approx(0.051 * strength, rel=0.17)


@pytest.mark.parametrize("seed", range(5))
def test_noise_never_takes_a_count_below_zero(seed):
    # With nothing in sight, the count is 3 give or take 6.
    robot = Simulator(OPEN, KHEPERA, Noise.HARSH, seed)
    assert min(count for _ in range(20) for count in robot.sense().proximity) == 0


def test_a_straight_wall_hides_a_lamp():
    def light(*obstacles):
        place = World("lit", Pose(0, 0, 0), obstacles=obstacles, lamps=((300, 0),))
        return experiment("0: v=light2", place=place).inputs["light2"]

    assert light(Polygon.box((150, -60), (151, 60))) == 500
    assert light(Polygon.box((150, 60), (151, 180))) == light() < 500
