"""A row for each tick: where the robot was, what it sensed there, and what was decided."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from exmor.behaviours.behaviour import Verdict
from exmor.control import GOAL_SIGNALS, Inputs
from exmor.experiment.loop import Experiment
from exmor.geometry import Pose
from exmor.text.diagnostics import as_cell
from exmor.text.textfile import replacing


class Tick(NamedTuple):
    """On a real robot, `pose` is the odometry's."""

    time: float
    pose: Pose
    odometry: Pose
    inputs: Inputs
    verdict: Verdict


def observed_step(experiment: Experiment) -> Tick:
    before = experiment.time, experiment.pose, experiment.odometry.pose
    inputs = dict(experiment.inputs)
    return Tick(*before, inputs, experiment.step())


class TraceWriter:
    def __init__(self, file: io.TextIOBase, run: Experiment) -> None:
        setup, self._has_truth = run.setup, run.truth is not None
        profile = setup.context.profile
        self._outputs = list(profile.drive.outputs({}))
        self._inputs = [sensor.name for sensor in profile.sensors]
        self._inputs += [signal.name for signal in GOAL_SIGNALS] if setup.goal else []
        self._csv = csv.writer(file, lineterminator="\n")
        poses = ["x", "y", "heading", "odo_x", "odo_y", "odo_heading"]
        self._csv.writerow(["t", *poses, *self._outputs, "level", "rule", *self._inputs, "why"])

    def write(self, tick: Tick) -> None:
        verdict = tick.verdict
        outputs = [verdict.outputs[name] for name in self._outputs]
        numbers = list(map(plain_number, (tick.time, *tick.pose, *tick.odometry, *outputs)))
        if not self._has_truth:
            numbers[1:4] = "", "", ""
        inputs = [plain_number(tick.inputs[n]) if n in tick.inputs else "" for n in self._inputs]
        self._csv.writerow(
            [*numbers, verdict.level or "manual", verdict.rule, *inputs, as_cell(verdict.why)]
        )


@contextmanager
def trace_file(path: Path, run: Experiment) -> Iterator[TraceWriter]:
    with replacing(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", newline="")
        try:
            yield TraceWriter(text, run)
        finally:
            text.detach()  # flushes, and leaves the closing to `replacing`


def plain_number(value: float) -> str:
    return f"{round(value, 3) + 0.0:.12g}"
