"""Real processes in real time: however a command ends, the wheels stop."""

import json
import signal
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

from exmor.cli.calibrate import calibrate
from exmor.emulator.faults import Fault, FaultKind
from exmor.robot.profile import read_profile
from helpers import exmor, exmor_json, written
from lines import Bench, emulator_process, needs_terminal, profile


def start(*arguments):
    command = [sys.executable, "-m", "exmor", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_driven_and_stands(bench):
    return bench.body.path_length > 0 and bench.heard[-1] == "D,0,0" and not bench.is_driving


@needs_terminal
def test_the_two_commands_together(tmp_path):
    with emulator_process("--baud", 38400) as port:
        result = exmor_json(
            "run", "--goal", "150,20", "--port", port, "--trace", tmp_path / "t.csv"
        )
    assert (result["outcome"], result["pose"], result["miss_mm"]) == ("reached", None, None)
    assert (result["link"]["baud"], result["link"]["stop_confirmed"]) == (38400, True)
    assert result["odometry"][0] == pytest.approx(150, abs=10)
    assert (tmp_path / "t.csv").read_text().splitlines()[1].startswith("0,,,,0,0,0,")


@pytest.mark.parametrize(
    ("rules", "status", "words"),
    [("0: v=500", 0, "Drove"), ("0: t<0.3; v=500; v=1/(t-t)", 1, "divided by zero")],
)
def test_the_end_of_a_run_and_a_faulty_controller(rules, status, words, tmp_path):
    with Bench(real_time=True) as bench:
        file = written(tmp_path / "a.rules", rules)
        done = exmor("run", file, "--port", bench.port, "--time-limit", 1, status=status)
        assert words in done.stdout + done.stderr
        assert has_driven_and_stands(bench)
        assert {each for each in bench.heard if each[0] == "D"} == {"D,0,0", "D,16,16"}


def test_the_speed_cap_can_be_raised(tmp_path):
    with Bench(real_time=True) as bench:
        file = written(tmp_path / "a.rules", "0: v=500")
        exmor("run", file, "--port", bench.port, "--time-limit", 0.2, "--speed-cap", 240)
        assert "D,30,30" in bench.heard


def test_a_fault_of_our_own():
    spoil = (
        "import exmor.experiment.loop as l; l.Experiment._navigate = lambda e: 1 / (5 - e.ticks)"
    )
    with Bench(real_time=True) as bench:
        program = f"{spoil}; from exmor.cli.main import main; main()"
        command = [sys.executable, "-c", program, "run", "--port", bench.port]
        assert b"ZeroDivisionError" in subprocess.run(command, capture_output=True).stderr
        assert has_driven_and_stands(bench)


@needs_terminal
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP"])
def test_a_signal_stops_the_robot_and_keeps_the_recording(name, tmp_path):
    with Bench(kind="pty", baud=9600, real_time=True) as bench:
        run = start("run", "--port", bench.port, "--record", tmp_path / "r.exmor", "--json")
        until(lambda: bench.body.path_length > 20)
        number = getattr(signal, name)

        def signal_again(request):  # impatiently, while the stop waits for its answer
            if request == "D,0,0":
                del bench.before_reply
                run.send_signal(number)

        bench.before_reply = signal_again
        run.send_signal(number)
        printed, told = run.communicate(timeout=60)
        assert has_driven_and_stands(bench)
    result = json.loads(printed)
    assert (run.returncode, result["outcome"], "DRIVING" in told) == (1, "error", False)
    again = exmor_json("replay", tmp_path / "r.exmor")
    assert (again["complete"], again["message"]) == (True, "The run was interrupted.")


@needs_terminal
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_to_the_window_or_to_a_calibration(name, tmp_path):
    window = (
        "import sys; import exmor_ui.app as app; opened = app.open_window\n"
        "def driving(path):\n"
        "    window = opened(path); space = window.workspace\n"
        "    space.connection.changed.connect(space.player.run); space.connect_robot(sys.argv[1])\n"
        "    return window\n"
        "app.open_window = driving; app.launch(None)"
    )
    for arguments in (["-c", window], ["-m", "exmor", "calibrate", "-y", "--port"]):
        with Bench(real_time=True) as bench:
            run = subprocess.Popen([sys.executable, *arguments, bench.port], cwd=tmp_path)
            until(lambda: bench.is_driving and bench.body.path_length > 0)
            run.send_signal(getattr(signal, name))
            run.wait(60)
            assert has_driven_and_stands(bench)


@pytest.mark.parametrize("trouble", ["silence", "unplug"])
def test_a_stop_that_is_not_confirmed_is_told_loudly(trouble):
    with Bench(real_time=True, faults=[Fault(FaultKind(trouble), 20)]) as bench:
        done = exmor("run", "--port", bench.port, "--json", status=1)
        assert bench.is_driving == (trouble == "unplug")
    assert "THE ROBOT MAY STILL BE DRIVING" in done.stderr
    assert json.loads(done.stdout)["link"]["stop_confirmed"] is False


def test_a_robot_that_does_not_fit_its_profile_is_pointed_out():
    with Bench(robot=profile("khepera2"), real_time=True) as bench:
        assert "khepera2" in exmor("run", "--port", bench.port, "--time-limit", 0.1).stderr


def test_a_file_that_cannot_be_saved_is_told_before_the_robot_moves(tmp_path):
    with Bench(real_time=True) as bench:
        for command in (["run", "--plot", "no/p.png"], ["calibrate", "-o", "no/r.toml"]):
            done = exmor(*command, "--port", bench.port, cwd=tmp_path, status=1)
            assert "cannot be saved" in done.stderr
        assert bench.heard == []


def test_the_calibrate_command_saves_a_profile_that_the_simulator_takes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Bench("wall") as bench:  # in this process, where it need not take its minute
        monkeypatch.setattr("exmor.link.driver.Clock", lambda: bench.clock)
        result = json.loads(CliRunner().invoke(calibrate, ["--port", bench.port, "--json"]).stdout)
        assert has_driven_and_stands(bench)
    assert [sensor["floor"] for sensor in result["sensors"]] == [3] * 8
    for sensor in read_profile(tmp_path / "my-robot.toml").sensors:
        assert sensor.curve.distance(76) == pytest.approx(20, abs=1.5)
    assert exmor_json("run", "--robot", "my-robot.toml", cwd=tmp_path)["collisions"] == 0


def test_ports_and_wrong_calls():
    assert isinstance(exmor_json("ports")["ports"], list)
    assert "--port" in exmor("run", "--baud", 9600, status=2).stderr
    assert "--port" in exmor("calibrate", status=2).stderr
    assert "simulator" in exmor("run", "--port", "loop://", "--noise", "harsh", status=2).stderr
    assert "makes no sense" in exmor("run", "--port", "loop://", "--baud", 9600, status=1).stderr
