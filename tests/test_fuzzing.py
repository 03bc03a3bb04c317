"""Every reader gets mangled files, and must work or name a cause. What it accepts is then used.

For a longer hunt, set EXMOR_FUZZ to a number of cases for each reader.
"""

import os
import re
import zipfile
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from click.testing import CliRunner
from hypothesis import given, note, settings
from hypothesis import strategies as st

from exmor.classroom.handins import collect
from exmor.classroom.marking import mark
from exmor.classroom.ranking import rank
from exmor.classroom.students import Submission
from exmor.cli.evaluate import evaluate
from exmor.controllers.context import Context, default_text
from exmor.controllers.settings import read_settings
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.course.wording import conditions
from exmor.data import EXAMPLES, EXERCISES, ROBOTS, WORLDS
from exmor.emulator.firmware import FIRMWARES
from exmor.experiment.result import result_as_json
from exmor.geometry import Goal
from exmor.levels import Level
from exmor.link import line
from exmor.link.driver import SerialRobot
from exmor.platforms.platform import WheeledPlatform
from exmor.recording.reader import read_recording
from exmor.robot.profile import read_profile
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from exmor.text.diagnostics import ExmorError
from exmor.timeline.readonly import ReplayTimeline
from helpers import CONTEXT, KHEPERA, PROJECT, example, experiment, sample, world
from lines import FastClock
from packing import KINDS, pack, packed

SAVED = PROJECT / "tests" / "saved"
INPUTS = PROJECT / "tests" / "inputs"
CASES = int(os.environ.get("EXMOR_FUZZ", 40))
NUMBERS = ["0", "-1", "0.5", "3", "999999", "1e-9", "1e-320", "1e308", "-1e308", "1e999"]
NUMBERS += ["nan", "NaN", "inf", "-inf", "9" * 400]
LITTER = [
    *"\n\0\"'[]{}(),;:=#.-",
    "true",
    "null",
    '""',
    "[]",
    "{}",
    "\ud800",
    "é",
    "²",
    "٣",
    "[" * 50,
]


def mangled(data, random):
    for _ in range(random.randint(1, 3)):
        place, kind = random.randrange(10**6), random.randrange(8)
        number, litter = random.choice(NUMBERS), random.choice(LITTER)
        pattern = (
            rb"(?<![\w.])-?[\d.]*\d" if kind < 3 else rb".*\n" if kind > 5 else rb'"[^"]*"|\w+|\W'
        )
        spots = list(re.finditer(pattern, data)) or [re.match(b"", data)]
        spot, litter = spots[place % len(spots)], litter.encode("utf-8", "surrogatepass")
        others = [litter, litter + spot[0], spots[place * 7 % len(spots)][0], b"", spot[0] * 2]
        data = (
            data[: spot.start()]
            + (number.encode() if kind < 3 else others[kind - 3])
            + data[spot.end() :]
        )
    return data


def drive(text=None, level=Level.EXPLORE, place="arena", **options):
    text = text or default_text(Level.APPROACH)
    run = experiment(text, level, place, "default", time_limit=1.5, **options)
    run.run()
    result_as_json(run)


def controller(path):
    checked, _ = CONTEXT.check_file(path, Level.APPROACH)
    checked.assistant()
    drive(checked.require().text, Level.APPROACH, goal=Goal(300, 200))
    checked.tidied()


def any_world(path):
    path.with_name("map.pgm").write_bytes((SAVED / "map.pgm").read_bytes())
    drive(place=load_world(path).world)


def picture(path):
    path.with_name("map.yaml").write_bytes((SAVED / "map.yaml").read_bytes())
    load_world(path.with_name("map.yaml"))


def exercise(path):
    task = read_exercise(path)
    conditions(task)
    exam, entry = (
        Exam.of(replace(task, time_limit=1), 2),
        Submission("", "", "0: t>0; v=9; v=8"),
    )
    assert (rank(exam, [entry], [mark(entry, exam, lambda: None)]).least_time or 0) >= 0


def table(path):
    CliRunner().invoke(
        evaluate, ["smooth-approach", "--table", path, "--json"], catch_exceptions=False
    )


class Port:
    """Answers each request with the next line of a file. No real port could be this quick."""

    port = "fuzz"

    def __init__(self, data):
        self._replies, self._unread = iter(data.splitlines(keepends=True)), b""

    in_waiting = property(lambda self: len(self._unread))

    def write(self, request):
        self._unread += next(self._replies, b"") if request.strip() else b""

    def read(self, count):
        data, self._unread = self._unread[:count], self._unread[count:]
        return data

    def close(self):
        pass


def replies(path):
    robot = SerialRobot(line.SerialLine(Port(path.read_bytes())), KHEPERA, [9600], FastClock())
    try:
        experiment("0: v=50", robot=robot, time_limit=0.15).run()
    finally:
        robot.close()


def requests(path):
    for kind in FIRMWARES.values():
        firmware = kind(Simulator(world("arena"), KHEPERA, Noise.OFF, 0))
        for request in path.read_bytes().decode("latin-1").split("\n"):
            "".join(firmware.answer(request)).encode("ascii")
            firmware.motors.run_for_a_period()


def archives(kind):
    """A class in that kind of archive, and a student's own of that kind in a zip."""
    files = {"Ann_1_assignsubmission_file_/a.rules": "0: v=fast", "Bö/b.txt": "0: v=fast"}
    own = packed({"Cy/a.rules": "0: v=1", "Di/work": pack(kind, files)}, zipfile.ZIP_STORED)
    return [pack(kind, files), own]


READINGS = b"n,3,4,5,6,7,8,9,1020\r\n"
READERS = {
    "a.rules": (
        controller,
        lambda: [example(n).encode() for n in ("wander", "park", "follow-wall")],
    ),
    "a.fcl": (controller, lambda: [EXAMPLES.paths()[n] for n in ("fuzzy-avoid", "fuzzy-approach")]),
    "a.fis": (controller, lambda: sorted(INPUTS.glob("fuzzy/*.fis"))),
    "sample.fis": (controller, lambda: sorted(sample("fuzzy/fis").glob("*.fis"))),
    "world.toml": (any_world, lambda: [WORLDS.paths()[n] for n in ("arena", "lamp", "wall")]),
    "maze.txt": (any_world, lambda: sorted(INPUTS.glob("worlds/*"))),
    "sample-maze.txt": (
        any_world,
        lambda: [sample(f"worlds/mazes/{n}") for n in ("04_test_01.maze", "twoByThree.maz")],
    ),
    "map.yaml": (any_world, lambda: [SAVED / "map.yaml"]),
    "map.pgm": (picture, lambda: [b"P2\n4 3\n255\n0 0 0 0\n0 254 254 205\n0 0 0 0\n"]),
    "exercise.toml": (
        exercise,
        lambda: [re.sub(rb"starter.*", b"", p.read_bytes()) for p in EXERCISES.paths().values()],
    ),
    "robot.toml": (
        lambda p: drive(context=Context(WheeledPlatform(read_profile(p))), noise=Noise.HARSH),
        lambda: ROBOTS.paths().values(),
    ),
    "settings.toml": (
        lambda p: drive(context=Context(settings=read_settings(p))),
        lambda: [SAVED / "settings.toml"],
    ),
    "run.exmor": (
        lambda p: result_as_json(ReplayTimeline(read_recording(p)).experiment),
        lambda: [SAVED / "run.exmor"],
    ),
    "table.csv": (table, lambda: [b"alpha,note\n12.5,a\n-3,b\n", b"alpha;x\r\n1,5;2\r\n7;3\r\n"]),
    "replies": (
        replies,
        lambda: [
            b"d\r\n"
            + READINGS
            + b"o"
            + READINGS[1:]
            + b"b,5.02,5.01\r\nh,0,0\r\n"
            + (READINGS + b"h,5,5\r\nd\r\n") * 5
        ],
    ),
    "requests": (
        requests,
        lambda: [b"J,20,64,20,64\nC,500,-500\nK\nG,1,2\nD,5,5\nI,1\nL,0,2\nP,3,4\nE\nH\n"],
    ),
    **{
        f"class.{kind}": (lambda path: collect([str(path)]), partial(archives, kind))
        for kind in KINDS
    },
}


@cache
def originals(name):
    return [each.read_bytes() if isinstance(each, Path) else each for each in READERS[name][1]()]


@pytest.fixture(autouse=True, scope="module")
def impatient_line():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(line, "SECONDS_FOR_A_REPLY", 0)
        patch.setattr(line, "_QUIET_SECONDS", 0.0002)
        yield


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", READERS)
@settings(max_examples=CASES)
@given(random=st.randoms(use_true_random=True))
def test_a_mangled_file_is_used_or_refused_with_a_cause(name, random):
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(mangled(random.choice(originals(name)), random))
        note(path.read_bytes()[:3000])
        try:
            READERS[name][0](path)
        except ExmorError as fault:
            assert fault.summary and str(fault)
