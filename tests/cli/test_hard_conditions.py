"""Odd paths, a terminal that is not UTF-8, and disks that refuse."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import example, exmor, written

SAVING = {
    "run ж.rules --goal 99,0 --trace": "F.csv",
    "run ж.rules --goal 99,0 --plot": "F.png",
    "run --level map --time-limit 9 --save-map": "F.yaml",
    "compare ж.rules --trials 1 --csv": "F.csv",
    "world room:1 --output": "F.toml",
    "export fuzzy-move -o": "F.fcl",
}
posix_only = pytest.mark.skipif(os.name == "nt", reason="it needs POSIX's limits and locales")


@pytest.fixture
def folder(tmp_path):
    (made := tmp_path / "Übung 1 – 機器人").mkdir()
    written(made / "ж.rules", "// größer ≥\n" + example("curve-to-goal"))
    return made


@posix_only
def test_other_scripts_in_paths_and_a_terminal_that_has_only_ascii(folder):
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for number, (command, name) in enumerate(SAVING.items()):
        path = folder / f"χάρτης {number} {name}"
        exmor(*command.split(), path, cwd=folder, env=ascii_only)
        assert path.stat().st_size
    assert "occupied" in exmor("world", folder / "χάρτης 2 F.yaml", env=ascii_only).stdout
    assert "ж" in (folder / "χάρτης 3 F.csv").read_text("utf-8")
    written(folder / "ж.rules", "0: größe≥1; v=1; v=2")
    assert "unknown" in exmor("check", folder / "ж.rules", env=ascii_only, status=1).stdout


@posix_only
@pytest.mark.parametrize("command", [*SAVING, "run --record"])
def test_a_full_disk_costs_no_file(folder, command):
    import resource

    old = written(folder / SAVING.get(command, "F.exmor"), "what was there")
    before = sorted(folder.iterdir())

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    done = exmor(*command.split(), old, cwd=folder, preexec_fn=fill_the_disk, status=1)
    assert "cannot be saved" in done.stderr
    assert (old.read_text(), sorted(folder.iterdir())) == ("what was there", before)


@pytest.mark.skipif(not Path("/proc").is_dir(), reason="it needs a folder that refuses even root")
def test_a_folder_that_cannot_be_written_to(folder, monkeypatch):
    monkeypatch.setenv("EXMOR_HOME", "/proc/exmor")
    assert "Reached" in exmor("run", folder / "ж.rules", "--goal", "99,0", cwd="/proc").stdout
    assert "save elsewhere" in exmor("run", "--trace", "t.csv", cwd="/proc", status=1).stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a device that is always full")
def test_output_that_is_sent_to_a_full_disk():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "exmor", "list", "worlds"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n"), "room" in done.stderr) == (1, 1, True)
