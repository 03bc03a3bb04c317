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
from exmor.experiment.setup import Setup
from exmor.geometry import Pose
from exmor.textfile import replacing


class Tick(NamedTuple):
    time: float
    pose: Pose
    odometry: Pose
    inputs: Inputs
    verdict: Verdict


def observed_step(experiment: Experiment) -> Tick:
    before = experiment.time, experiment.truth.pose, experiment.odometry.pose
    inputs = dict(experiment.inputs)
    return Tick(*before, inputs, experiment.step())


class TraceWriter:
    def __init__(self, file: io.TextIOBase, setup: Setup) -> None:
        profile = setup.terms.profile
        self._outputs = list(profile.drive.outputs({}))
        self._inputs = [sensor.name for sensor in profile.sensors]
        self._inputs += [signal.name for signal in GOAL_SIGNALS] if setup.goal else []
        self._csv = csv.writer(file, lineterminator="\n")
        poses = ["x", "y", "heading", "odo_x", "odo_y", "odo_heading"]
        self._csv.writerow(["t", *poses, *self._outputs, "level", "rule", *self._inputs, "why"])

    def write(self, tick: Tick) -> None:
        verdict = tick.verdict
        outputs = [verdict.outputs[name] for name in self._outputs]
        numbers = map(plain_number, (tick.time, *tick.pose, *tick.odometry, *outputs))
        inputs = [plain_number(tick.inputs[name]) for name in self._inputs]
        self._csv.writerow(
            [*numbers, verdict.level or "manual", verdict.rule, *inputs, verdict.why]
        )


@contextmanager
def trace_file(path: Path, setup: Setup) -> Iterator[TraceWriter]:
    with replacing(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", newline="")
        try:
            yield TraceWriter(text, setup)
        finally:
            text.detach()  # flushes, and leaves the closing to `replacing`


def plain_number(value: float) -> str:
    return f"{round(value, 3) + 0.0:.12g}"
