"""The real driver against the emulator: whole runs, the line's pitfalls, and calibration."""

import errno
import socket
import time
from dataclasses import replace
from math import dist
from pathlib import Path
from random import Random
from statistics import median
from threading import Thread

import pytest
import serial
import serial.rfc2217

from exmor.analysis.survey import GroundTruth
from exmor.controllers.context import Context, default_text
from exmor.course.exercisefile import read_exercise
from exmor.data import EXERCISES
from exmor.emulator.faults import Fault, FaultKind
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.link.driver import SPEED_CAP, SerialRobot
from exmor.link.ports import explain, open_port
from exmor.platforms.platform import WheeledPlatform
from exmor.robot.calibrating import Calibration, calibrated
from exmor.robot.calibration import Curve
from exmor.robot.interface import RobotFault
from exmor.robot.perception import Perception
from exmor.robot.profile import read_profile, write_profile
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text
from helpers import KHEPERA, example, experiment, sample, world
from lines import Bench, needs_terminal, profile

PAPER = read_exercise(EXERCISES.paths()["paper"])
KINDS = [pytest.param("pty", marks=needs_terminal), "tcp"]


def run_on(bench, text, level=Level.APPROACH, context=None, place="open", **options):
    options = {"avoid": "default", "speed_cap": SPEED_CAP, "time_limit": 600} | options
    if level is Level.APPROACH:
        options.setdefault("goal", Goal(200, 100))
    context = context or Context(WheeledPlatform(bench.profile))
    return experiment(text, level, place, context=context, robot=bench.connect(), **options)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("baud", [None, 9600])
@pytest.mark.parametrize(
    ("name", "seconds"),
    # The first time is worked out in tests/cli/test_run.py.
    [("turn-then-drive", 7.8), ("goal-1", 7.7), ("goal-2", 6.8)],
)
def test_classic_goal_trees_arrive(kind, baud, name, seconds):
    is_published = name.startswith("goal")
    text = read_text(sample(f"rules/published/{name}.rules")) if is_published else example(name)
    with Bench(kind=kind, baud=baud) as bench:
        run = run_on(bench, text, context=PAPER.context(), goal=PAPER.goals[0])
        assert run.run() == "reached"
        assert run.time == pytest.approx(seconds, abs=0.3)
        assert dist(bench.body.pose[:2], PAPER.goals[0][:2]) < 11


@pytest.mark.parametrize(
    ("kind", "robot"),
    [pytest.param("pty", "khepera", marks=needs_terminal), ("tcp", "khepera2"), ("tcp", "e-puck")],
)
def test_an_exploration_completes_at_9600_baud(kind, robot):
    with Bench("arena", profile(robot), kind, 9600) as bench:
        run, path = run_on(bench, default_text(Level.APPROACH), Level.EXPLORE), []
        while run.outcome is None:
            run.step()
            path.append(bench.body.pose[:2])
            if run.stack.navigator.sectors.floor is None:  # a slow start has shorter commands
                ticks, time = run.ticks, run.time
    survey = GroundTruth(world("arena"), bench.profile, path).survey(80)
    assert (run.outcome, bench.body.collisions, survey.obstacles_found) == ("explored", 0, 3)
    assert survey.wall_sensed > 0.95
    # The line, and not the tick, sets the pace.
    assert 12 < (run.ticks - ticks) / (run.time - time) < 17.5


@pytest.mark.parametrize("robot", ["khepera", "e-puck"])
@pytest.mark.parametrize(
    ("name", "level"),
    [
        ("wander", Level.AVOID),
        ("fuzzy-avoid", Level.AVOID),
        ("fuzzy-move", Level.MOVE),
        ("fuzzy-move", Level.MAP),
    ],
)
def test_the_lower_levels_drive_about(name, level, robot):
    with Bench("room", profile(robot), baud=38400) as bench:
        avoid = None if level is Level.AVOID else "default"
        assert run_on(bench, example(name), level, avoid=avoid, time_limit=20).run() == "finished"
    assert (bench.body.collisions, bench.body.path_length > 800) == (0, True)


@pytest.mark.parametrize("robot", ["khepera", "e-puck"])
@pytest.mark.parametrize("way", [1, -1])
def test_odometry_is_right_across_a_roll_over(robot, way):
    limit = 2**31 if robot == "khepera" else 2**15
    with Bench(robot=profile(robot), counters=way * (limit - 300)) as bench:
        run = run_on(bench, f"0: v={80 * way}", Level.MOVE, time_limit=2)
        run.run()
        assert bench.motors.counters[0] * way < 0
        assert run.odometry.x == pytest.approx(bench.body.x, abs=0.2) != 0


def test_the_robots_time_stands_still_from_a_stop_to_the_next_drive():
    with Bench() as bench:
        robot = bench.connect()
        robot.drive((1, 1))
        robot.stop()
        stopped = robot.sense().time
        bench.clock.sleep(60)
        assert robot.sense().time == stopped
        robot.drive((0, 0))
        bench.clock.sleep(2)
        assert robot.sense().time == pytest.approx(stopped + 2, abs=0.05)


def test_the_speed_cap_holds_for_each_wheel_and_keeps_the_curve():
    with Bench() as bench:
        run_on(bench, "0: v=800, phi=360", Level.MOVE, time_limit=0.05).run()
        assert bench.motors.speeds == [11, 16]


@pytest.mark.parametrize(
    "fault",
    [("junk", 37), ("half", 91), ("drop", 94), ("late", 100), ("reset", 70)],
    ids=lambda fault: fault[0],
)
def test_the_run_recovers_from(fault):
    with Bench(baud=9600, faults=[Fault(FaultKind(fault[0]), fault[1])]) as bench:
        run = run_on(bench, example("fuzzy-approach"), goal=Goal(400, 100))
        assert run.run() == "reached"
        assert bench.driver.bad_replies > 0
        # What the wheels did between the last reading and a reset is lost.
        assert dist(bench.body.pose[:2], (400, 100)) < (40 if fault[0] == "reset" else 11)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("trouble", "words"),
    [
        ("silence", "fallen silent(?s:.*)power"),
        ("babble", "no sense(?s:.*)cable"),
        ("unplug", "is lost(?s:.*)connect again"),
    ],
)
def test_a_line_that_fails_for_good_names_the_cause_and_raises_the_alarm(kind, trouble, words):
    with Bench(kind=kind, faults=[Fault(FaultKind(trouble), 30)]) as bench:
        with pytest.raises(RobotFault, match=words):
            run_on(bench, "0: v=80", Level.MOVE).run()
        assert bench.driver.may_be_moving
        assert bench.is_driving == (trouble == "unplug")


@needs_terminal
def test_a_port_that_was_unplugged_is_closed_at_once():
    with Bench(kind="pty") as bench:
        robot, before = bench.connect(), len(list(Path("/dev/fd").iterdir()))
        bench.unplug()
        with pytest.raises(RobotFault, match="is lost"):
            robot.sense()
        assert len(list(Path("/dev/fd").iterdir())) < before - 2  # those two are the emulator's


def test_a_robot_is_stopped_on_connecting_and_when_nobody_steers_it():
    with Bench() as bench:
        bench.motors.set_speeds([9, 9])
        robot = bench.connect()
        assert not bench.is_driving
        robot.drive((5, 5))
        assert "D,5,5" in bench.heard
        deadline = time.monotonic() + 30
        while robot.may_be_moving and time.monotonic() < deadline:
            time.sleep(0.05)
        assert not bench.is_driving


@needs_terminal
@pytest.mark.parametrize("baud", [19200, 115200])
def test_the_baud_rate_is_found_and_a_wrong_one_is_named(baud):
    with Bench(kind="pty", baud=baud) as bench:
        with pytest.raises(RobotFault, match=f"rate may be wrong: try .*{baud}"):
            bench.connect(baud=9600)
        assert bench.connect().baud == baud


@pytest.mark.parametrize(("trouble", "words"), [("babble", "without end"), ("silence", "power")])
def test_connecting_ends_even_if_the_line_never_answers_sensibly(trouble, words):
    with (
        Bench(faults=[Fault(FaultKind(trouble), 0)]) as bench,
        pytest.raises(RobotFault, match=words),
    ):
        bench.connect()


@needs_terminal
def test_a_second_program_is_kept_off_the_port():
    with Bench(kind="pty") as bench:
        first = bench.connect()
        with pytest.raises(RobotFault, match="in use by another program"):
            SerialRobot.connect(bench.port, KHEPERA)
        first.sense()
        assert first.bad_replies == 0


@needs_terminal
def test_a_port_that_cannot_be_opened(tmp_path):
    (tmp_path / "file").touch()
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        for name, words in {
            str(tmp_path / "COM10"): "does not exist",
            str(tmp_path / "file"): "cannot be opened as a serial port",
            f"socket://127.0.0.1:{unheard.getsockname()[1]}": "refuses the connection",
            "socket://127.0.0.1": "Write it like",
            "nonsense://": "Write it like",
        }.items():
            with pytest.raises(RobotFault, match=words):
                open_port(name, 9600)


def test_a_refusal_means_a_group_on_linux_and_a_busy_port_on_windows():
    """These are pyserial's own forms. Tests may run as root, whom nothing is refused."""
    on_linux = serial.SerialException(errno.EACCES, "could not open port /dev/ttyUSB0")
    on_windows = serial.SerialException("could not open port 'COM10': PermissionError(13, '...')")
    assert "dialout" in explain("/dev/ttyUSB0", on_linux, "linux")[1]
    assert "another program" in explain("COM10", on_windows, "win32")[0]


@pytest.mark.filterwarnings("ignore::DeprecationWarning:serial")
def test_a_port_behind_an_rfc2217_server():
    with Bench(real_time=True) as bench, socket.create_server(("127.0.0.1", 0)) as server:

        def bridge():
            client, _ = server.accept()
            client.settimeout(0.005)
            with client, serial.serial_for_url(bench.port, timeout=0.005) as port:
                manager = serial.rfc2217.PortManager(port, client.makefile("wb", buffering=0))
                while True:
                    try:
                        if not (data := client.recv(1000)):
                            return
                        port.write(b"".join(manager.filter(data)))
                    except TimeoutError:
                        client.sendall(port.read(1000))

        (thread := Thread(target=bridge, daemon=True)).start()
        robot = SerialRobot.connect(f"rfc2217://127.0.0.1:{server.getsockname()[1]}", KHEPERA)
        assert robot.sense().proximity == [3] * 8
        robot.close()
        thread.join()


def uneven_robot(seed):
    random, floors = Random(seed), [44, 152, 60, 133, 76, 118, 92, 104]
    random.shuffle(floors)
    curves = [
        Curve(floor, random.uniform(750, 1300), random.uniform(5, 8), random.uniform(1.5, 2.0))
        for floor in floors
    ]
    return replace(
        KHEPERA,
        sensors=tuple(replace(s, curve=c) for s, c in zip(KHEPERA.sensors, curves, strict=True)),
    )


def worst_error(truth, believed, seed):
    """Of the median of 20 readings, for each sensor at 5 to 30 mm from a wall."""
    simulator, errors = Simulator(world("wall"), truth, Noise.REALISTIC, seed), []
    perception = Perception(believed, Pose(0, 0, 0), simulator.sense())
    for sensor in truth.sensors:
        for distance in range(5, 31, 5):
            ahead = Pose(0, 0, -sensor.facing).to_world(sensor.x, sensor.y)[0]
            simulator.body.place(Pose(-distance - ahead, 0, -sensor.facing))
            readings = []
            for _ in range(20):
                perception.update(simulator.sense())
                readings.append(perception.inputs[sensor.name])
            errors.append(abs(median(readings) - distance))
    return max(errors)


@pytest.mark.parametrize("seed", range(4))
def test_calibration_gives_distances_within_5_mm(seed, tmp_path):
    truth = uneven_robot(seed)
    with Bench("wall", truth, baud=9600, noise=Noise.REALISTIC, seed=seed) as bench:
        fits = Calibration(bench.connect(KHEPERA), KHEPERA, lambda share: None).run()
        assert (bench.is_driving, bench.body.collisions) == (False, 0)
    write_profile(tmp_path / "mine.toml", measured := calibrated(KHEPERA, fits, "mine"))
    assert read_profile(tmp_path / "mine.toml") == measured
    assert worst_error(truth, measured, seed) < 5 < 15 < worst_error(truth, KHEPERA, seed)


def test_calibration_tells_of_a_missing_wall_and_of_a_dead_sensor():
    dead = replace(KHEPERA.sensors[4], curve=Curve(3, 1, 5, 2))
    broken = replace(KHEPERA, sensors=(*KHEPERA.sensors[:4], dead, *KHEPERA.sensors[5:]))
    for place, robot, words in (("open", KHEPERA, "saw no wall"), ("wall", broken, "by ir4")):
        simulator = Simulator(world(place), robot, Noise.OFF, 0)
        with pytest.raises(ExmorError, match=words):
            Calibration(simulator, KHEPERA, lambda share: None).run()
