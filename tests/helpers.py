"""What many tests need: samples, controllers from text, runs, and the real command."""

import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from exmor.classroom.marking import mark
from exmor.classroom.students import Submission
from exmor.controllers.context import Context
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.data import EXAMPLES, WORLDS
from exmor.experiment.loop import Experiment
from exmor.experiment.setup import Setup
from exmor.levels import Level
from exmor.sim.worldfile import read_world
from exmor.text.diagnostics import Severity
from exmor.text.textfile import read_text

PROJECT = Path(__file__).resolve().parent.parent
SAMPLES = Path(os.environ.get("EXMOR_SAMPLES") or PROJECT.parent / "shared" / "samples")
CONTEXT = Context()
KHEPERA = CONTEXT.profile


def sample(name):
    """Other people's files are an extra, unless EXMOR_SAMPLES has said where they are."""
    if not SAMPLES.is_dir():
        if os.environ.get("EXMOR_SAMPLES"):
            pytest.fail(f"EXMOR_SAMPLES names {SAMPLES}, which is no folder")
        pytest.skip("other people's sample files are not in ../shared/samples")
    return SAMPLES.resolve() / name


def example(name):
    return read_text(EXAMPLES.paths()[name])


def world(name, **changes):
    return replace(read_world(WORLDS.paths()[name]), **changes)


def check(text, context=CONTEXT):
    return context.check(text, Level.APPROACH)


def check_with_the_map(text):
    """Check it at level 5, which has every input."""
    return CONTEXT.check(text, Level.EXPLORE)


def errors(text, context=CONTEXT):
    return [d for d in check(text, context).diagnostics if d.severity is Severity.ERROR]


def warnings(text):
    checked = check(text)
    assert checked.controller, checked.diagnostics
    return [d for d in checked.diagnostics if d.severity is Severity.WARNING]


def tree(text, context=CONTEXT):
    return check(text, context).require()


def decide(text, **inputs):
    """The command as (v, phi), or None for `pass`."""
    outputs = tree(text).decide(inputs, {}).outputs
    return outputs and (outputs["v"], outputs["phi"])


def experiment(
    text, level=Level.AVOID, place="open", avoid=None, context=CONTEXT, robot=None, **options
):
    """`avoid` is the text of an avoider, or "default"."""
    controllers = {level.driver: context.check(text, level).require()}
    if avoid == "default":
        controllers[Level.AVOID] = context.default_controller(Level.AVOID)
    elif avoid:
        controllers[Level.AVOID] = context.check(avoid, Level.AVOID).require()
    place = world(place) if isinstance(place, str) else place
    return Experiment(Setup(place, context, level, controllers, **options), robot)


def finished(*arguments, **options):
    run = experiment(*arguments, **options)
    run.run()
    return run


def exmor(*arguments, status=0, **options):
    """Runs the command. It must show no traceback, and end with `status` unless that is None."""
    command = [sys.executable, "-m", "exmor", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)
    assert "Traceback" not in done.stderr and "fault of its own" not in done.stderr, done.stderr
    assert status in (None, done.returncode), done.stdout + done.stderr
    return done


def exmor_json(*arguments, **options):
    return json.loads(exmor(*arguments, "--json", **options).stdout)


def written(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def write_python_examples(folder):
    """Those of the manual, each under the name in its first line."""
    manual = (PROJECT / "docs" / "python.md").read_text(encoding="utf-8")
    for name, text in re.findall(r"(?s)```python\n# (\S+)\n(.*?)```", manual):
        written(folder / name, text)


def fcl(rules, settings="", **terms):
    """A small FCL file. z, v and phi are outputs; with none of them given, z has one term."""
    outputs = [name for name in terms if name in ("z", "v", "phi")] or ["z"]
    terms = {**dict.fromkeys(outputs, "TERM one := 1;"), **terms}
    lines = ["FUNCTION_BLOCK test"]
    for name, statements in terms.items():
        side, block = ("OUTPUT", "DEFUZZIFY") if name in outputs else ("INPUT", "FUZZIFY")
        lines += [
            f"VAR_{side} {name} : REAL; END_VAR",
            f"{block} {name}",
            statements,
            f"END_{block}",
        ]
    numbered = [f"RULE {i} : {rule.strip()};" for i, rule in enumerate(rules.split(";"), 1)]
    return "\n".join(
        [*lines, "RULEBLOCK r", settings, *numbered, "END_RULEBLOCK", "END_FUNCTION_BLOCK"]
    )


def exam_from(folder, text, trials=None, seed=None):
    """The exam of an exercise with that text."""
    return Exam.of(read_exercise(written(folder / "task.toml", text)), trials, seed)


def marked(text, exam, file=""):
    return mark(Submission("", file, text), exam, lambda: None)
