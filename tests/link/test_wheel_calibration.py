"""Calibrating the wheels: how much it helps, over a line, and each way that it can go wrong."""

import json
from dataclasses import replace
from math import dist
from statistics import fmean

import pytest
from click.testing import CliRunner

from exmor.cli.calibrate import calibrate
from exmor.geometry import Pose
from exmor.robot.drive import Wheels
from exmor.robot.odometry import WheelOdometry
from exmor.robot.profile import read_profile, write_profile
from exmor.robot.wheelcalibrating import WheelCalibration, with_wheels
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from exmor.sim.workshop import measure_wheels
from exmor.sim.world import Circle, Polygon
from exmor.text.diagnostics import ExmorError
from helpers import KHEPERA, exmor, exmor_json, world
from lines import Bench, needs_terminal, profile

WALL = world("wall")


def drift(believed, seed):
    """How far the odometry is off after 2 m, and where the robot truly is."""
    robot = Simulator(world("open"), believed, Noise.WORN, seed)
    for _ in range(3000):  # so that it does not slip just as it did in the calibration
        robot.wait(0.05)
    odometry = WheelOdometry(believed.drive, Pose(0, 0, 0), (0, 0))
    robot.drive((10, 10))
    for _ in range(500):
        robot.wait(0.05)
        odometry.update(robot.sense().encoders)
    return dist(odometry.pose[:2], robot.body.pose[:2]), robot.body.pose


class Altered(Simulator):
    """Its encoders count `scales` times its way, and jump at a `bump`: seconds, pulses."""

    def __init__(self, place=WALL, base=52, scales=(1, 1), bump=(0, 0)):
        built = replace(KHEPERA, drive=replace(KHEPERA.drive, wheel_base=base))
        super().__init__(place, built, Noise.OFF, 0)
        self.scales, self.bump = scales, bump

    def sense(self):
        readings = super().sense()
        left, right = readings.encoders
        jump = self.bump[1] if readings.time > self.bump[0] else 0
        return replace(
            readings, encoders=(round(left * self.scales[0]) + jump, round(right * self.scales[1]))
        )

    def measured(self):
        return WheelCalibration(self, KHEPERA, lambda share: None).run()


def test_it_cuts_the_drift_over_2_m_to_a_third_and_leaves_the_true_wheels_alone():
    before, after = [], []
    for seed in range(60):
        measured = with_wheels(KHEPERA, measure_wheels(KHEPERA, Noise.WORN, seed), "mine")
        (old, old_truth), (new, new_truth) = drift(KHEPERA, seed), drift(measured, seed)
        assert old_truth == new_truth
        before.append(old)
        after.append(new)
    assert fmean(before) == pytest.approx(0.0025 / 52 * 2000**2 / 2, rel=0.1)
    assert fmean(after) < fmean(before) / 3


@pytest.mark.parametrize("askew", [-15, 0, 15])
@pytest.mark.parametrize(("mismatch", "base"), [(0, 52), (0.01, 53.5), (-0.004, 50.5)])
def test_it_finds_known_wheels_even_from_a_careless_start(mismatch, base, askew):
    # A larger wheel counts fewer pulses for the same way.
    scales = 1 / (1 - mismatch / 2), 1 / (1 + mismatch / 2)
    robot = Altered(replace(WALL, start=Pose(-29, 30, askew)), base, scales)
    wheels = robot.measured()
    assert (wheels.mismatch, wheels.base) == (
        pytest.approx(mismatch, abs=0.0001),
        pytest.approx(base, abs=0.05),
    )
    assert robot.body.collisions == 0


def test_the_odometry_turns_by_the_measured_base():
    drive = with_wheels(KHEPERA, Wheels(0, 54), "mine").drive
    odometry = WheelOdometry(drive, Pose(0, 0, 0), (0, 0))
    odometry.update((-500, 500))
    assert odometry.heading == pytest.approx(80 / 54 * 57.296, abs=0.01)


@pytest.mark.parametrize("name", ["khepera2", "e-puck"])
def test_other_robots_and_a_second_calibration(name):
    first = measure_wheels(profile(name), Noise.WORN, 2)
    assert abs(first.mismatch) == pytest.approx(0.0025, abs=0.001)
    assert measure_wheels(with_wheels(profile(name), first, "mine"), Noise.WORN, 2) == first


def wall_of(*obstacles):
    return replace(WALL, obstacles=obstacles)


@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ({"place": world("open")}, "saw no wall"),
        ({"place": wall_of(Polygon.box((0, -100), (20, 100)))}, "lost the wall"),
        (
            {"place": wall_of(*WALL.obstacles, Polygon.box((-99, 150), (0, 170)))},
            "in the robot's way",
        ),
        ({"place": wall_of(Circle(2000, 0, 2000))}, "not straight"),
        *(({"bump": (seconds, 50)}, "bumped") for seconds in range(12, 100, 7)),
        ({"base": 55.5}, "too far from the profile"),
        ({"scales": (0, 0)}, "does not move"),
    ],
)
def test_what_goes_wrong_is_told(trouble, words):
    with pytest.raises(ExmorError, match=words):
        Altered(**trouble).measured()


def test_a_robot_with_no_sensor_to_the_side_is_refused():
    with pytest.raises(ExmorError, match="one to each side"):
        measure_wheels(replace(KHEPERA, sensors=KHEPERA.sensors[1:]), Noise.WORN, 0)


def over_a_terminal(place, path, monkeypatch):
    with Bench(place, kind="pty", baud=9600, noise=Noise.WORN, seed=5) as bench:
        monkeypatch.setattr("exmor.link.driver.Clock", lambda: bench.clock)
        call = ["--wheels", "--port", bench.port, "-o", str(path), "--json"]
        done = CliRunner().invoke(calibrate, call)
        assert (bench.is_driving, bench.body.collisions) == (False, 0)
        assert bench.body.path_length > 50
    return done


@needs_terminal
def test_the_command_measures_a_worn_robot_over_a_slow_line(tmp_path, monkeypatch):
    done = over_a_terminal("wall", path := tmp_path / "mine.toml", monkeypatch)
    measured = read_profile(path)
    assert Wheels(**json.loads(done.stdout)["wheels"]) == measured.drive.measured
    assert abs(measured.drive.measured.mismatch) == pytest.approx(0.0025, abs=0.0005)
    assert drift(measured, 5)[0] < drift(KHEPERA, 5)[0]


@needs_terminal
def test_a_calibration_that_fails_stops_the_robot_and_saves_nothing(tmp_path, monkeypatch):
    short = wall_of(Polygon.box((0, -100), (20, 100)))
    done = over_a_terminal(short, tmp_path / "mine.toml", monkeypatch)
    assert (done.exit_code, "lost the wall" in done.output) == (1, True)
    assert not list(tmp_path.glob("*.toml"))


def test_a_student_tries_it_in_the_simulator_and_replays_the_run(tmp_path):
    worn = "--noise", "worn", "--seed", 3
    assert "% larger than" in exmor("calibrate", "--wheels", *worn, cwd=tmp_path).stdout
    run = "run", "curve-to-goal", "--goal", "2000,0", *worn
    after = exmor_json(*run, "--robot", "my-robot.toml", "--record", "run.exmor", cwd=tmp_path)
    assert after["miss_mm"] < exmor_json(*run)["miss_mm"] / 2
    assert exmor_json("replay", "run.exmor", cwd=tmp_path)["odometry"] == after["odometry"]


def test_measured_sensors_are_not_lost_to_the_wheels(tmp_path):
    write_profile(path := tmp_path / "my-robot.toml", profile("khepera2"))
    assert path.read_text().startswith("format = 1")
    call = "calibrate", "--wheels", "--noise", "worn"
    assert "--robot my-robot.toml" in exmor(*call, cwd=tmp_path, status=2).stderr
    exmor(*call, "--robot", "my-robot.toml", cwd=tmp_path)
    assert read_profile(path).sensors == profile("khepera2").sensors
    assert path.read_text().startswith("format = 2")


def test_wrong_calls():
    for call in (["--wheels"], ["--noise", "worn"], ["--noise", "worn", "--port", "loop://"]):
        assert "--port" in exmor("calibrate", *call, status=2).stderr
