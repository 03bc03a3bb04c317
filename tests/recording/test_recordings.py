"""`exmor run --record` and `exmor replay`."""

import json
import subprocess
import sys
import time

import pytest

from exmor.recording.reader import read_recording
from exmor.recording.replay import Replay
from exmor.text.diagnostics import ExmorError
from helpers import exmor, exmor_json, written


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    path = tmp_path_factory.mktemp("recorded") / "run.exmor"
    exmor("run", "curve-to-goal", "--world", "arena", "--record", path)
    return path.read_text()


@pytest.mark.parametrize(
    "options",
    [
        "--level explore --world room --noise realistic --seed 4",
        "fuzzy-approach --world maze:3x3:1 --detour bug2 --robot e-puck",
        "turn-then-drive --exercise paper",
        "seek-light --world lamp --time-limit 10",
    ],
)
def test_a_replay_tells_what_the_run_told(options, tmp_path):
    arguments = options.split()
    first = exmor_json("run", *arguments, "--record", "r.exmor", "--trace", "a.csv", cwd=tmp_path)
    again = exmor_json("replay", "r.exmor", "--trace", "b.csv", cwd=tmp_path)
    first.pop("solved", None)  # an exercise's verdict is not part of the run
    assert again == first | {"complete": True}
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()


def test_a_recording_is_mapped_again_by_another_method(tmp_path):
    run = ["run", "--level", "map", "--time-limit", 30, "--noise", "realistic"]
    exmor(*run, "--record", "r.exmor", cwd=tmp_path)
    exmor(*run, "--map-method", "elfes", "--save-map", "a.yaml", cwd=tmp_path)
    exmor("replay", "r.exmor", "--map-method", "elfes", "--save-map", "b.yaml", cwd=tmp_path)
    assert (tmp_path / "a.pgm").read_bytes() == (tmp_path / "b.pgm").read_bytes()


def test_the_recording_of_a_killed_run_opens(tmp_path):
    path = tmp_path / "r.exmor"
    command = [sys.executable, "-m", "exmor", "run", "--time-limit", "1e6", "--record", path]
    with subprocess.Popen(command) as run:
        while run.poll() is None and not (path.exists() and path.stat().st_size > 50_000):
            time.sleep(0.01)
        run.kill()
    result = exmor_json("replay", path)
    assert (result["complete"], result["steps"]) == (False, path.read_text().count("\n") - 1)


@pytest.mark.parametrize(
    "tail",
    ["", '{"level":"appr', "\0" * 500, "[]", '{"outputs":1}', "[" * 10**5, '{"outcome":"won"}'],
    ids=lambda tail: repr(tail[:12]),
)
def test_it_opens_up_to_its_last_whole_tick(recorded, tail, tmp_path):
    text = "".join(recorded.splitlines(keepends=True)[:41]) + tail
    replay = Replay(read_recording(written(tmp_path / "r", text)))
    assert (replay.run(), replay.time) == ("finished", 2)


@pytest.mark.parametrize("spoilt", ["NaN", "1e999", '"x"', "null", "5000", "-1"])
def test_an_absurd_reading_ends_it_there(recorded, spoilt, tmp_path):
    lines = recorded.splitlines()
    lines[11] = lines[11].replace('"proximity":[3,', f'"proximity":[{spoilt},')
    assert len(read_recording(written(tmp_path / "r", "\n".join(lines))).verdicts) == 10


def test_it_stays_true_when_its_rules_would_now_decide_otherwise(recorded, tmp_path):
    def ticks(text):
        replay, seen = Replay(read_recording(written(tmp_path / "r", text))), []
        while not replay.outcome:
            seen.append((replay.step(), replay.pose, replay.odometry.pose, replay.outcome))
        return seen

    first, rest = recorded.split("\n", 1)
    header = json.loads(first)
    for rules in ("0: v=1/(t-t)", "no rules at all"):
        header["task"]["controllers"]["approach"] = rules
        assert ticks(f"{json.dumps(header)}\n{rest}") == ticks(recorded)


def test_what_is_no_recording_or_a_newer_one_is_named(recorded, tmp_path):
    for text, words in {
        "0: v=fast": "not an ExmoR recording",
        "": "not an ExmoR recording",
        recorded.replace('"seed":0', '"seed":1e999', 1): "first line is damaged",
        recorded.replace('"format":1', '"format":3', 1): "up to format 2",
    }.items():
        with pytest.raises(ExmorError, match=words):
            read_recording(written(tmp_path / "r", text))
