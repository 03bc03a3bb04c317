"""ExmoR works away from its checkout, however it was installed."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from helpers import PROJECT

INSTALLED_AS = {
    "docs": "exmor_docs",
    "exmor": "exmor",
    "grammars": "exmor_grammars",
    "rules_examples": "exmor_examples",
    "ui": "exmor_ui",
}


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    """A copy to build from, as building leaves files behind."""
    copy = tmp_path / "source"
    for folder in INSTALLED_AS:
        shutil.copytree(
            PROJECT / folder, copy / folder, ignore=shutil.ignore_patterns("__py*", "*.png")
        )
    for file in ("setup.cfg", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(PROJECT / file, copy)
    return copy


def as_wheel(source):
    call(sys.executable, "-m", "build", "--wheel", "--no-isolation", source)
    return next((source / "dist").glob("*.whl"))


def as_git_url(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
        call(*git, *step)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_an_installed_copy_is_complete_and_runs_from_any_folder(packed, source, tmp_path):
    expected = {
        Path(name, file.relative_to(source / folder))
        for folder, name in INSTALLED_AS.items()
        for file in (source / folder).rglob("*")
        if file.is_file()
    }
    target = tmp_path / "installed"
    pip = ["pip", "install", "--no-deps", "--no-build-isolation", "--target", target]
    call(sys.executable, "-m", *pip, packed(source))
    assert {file for file in expected if not (target / file).is_file()} == set()

    # -S leaves out the editable install, so that only the new copy can be found.
    path = os.pathsep.join([str(target), sysconfig.get_path("purelib")])
    command = [sys.executable, "-S", "-m", "exmor", "run", "park", "--goal", "200,90", "--json"]
    printed = call(*command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path})
    assert json.loads(printed)["outcome"] == "reached"
