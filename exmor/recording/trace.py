"""A row for each tick: where the robot was, what it sensed there, and what was decided."""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from exmor.behaviours.behaviour import Verdict
from exmor.control import GOAL_SIGNALS, InputValues
from exmor.experiment.loop import Experiment
from exmor.geometry import Pose
from exmor.text.diagnostics import as_cell
from exmor.text.textfile import replacing

_POSE_COLUMNS = "t", "x", "y", "heading", "odo_x", "odo_y", "odo_heading"
_NO_POSE = None, None, None


class Tick(NamedTuple):
    """One decision, and the moment before it. A real robot's `pose` is its odometry's."""

    time: float
    pose: Pose
    odometry: Pose
    inputs: InputValues
    verdict: Verdict


def observed_step(experiment: Experiment) -> Tick:
    before = experiment.time, experiment.pose, experiment.odometry.pose
    inputs = dict(experiment.inputs)
    return Tick(*before, inputs, experiment.step())


class TraceWriter:
    """Writes a run as CSV. A pose that the robot cannot know is left empty."""

    def __init__(self, file: io.TextIOBase, run: Experiment) -> None:
        setup, robot = run.setup, run.setup.context.robot
        self._has_truth = run.truth is not None
        self._has_odometry = setup.context.platform.has_odometry
        self._outputs = list(robot.outputs({}))
        signals = [*setup.context.platform.sensed(), *(GOAL_SIGNALS if setup.goal else ())]
        self._inputs = [signal.name for signal in signals]
        self._inputs += [name for name in setup.context.platform.map_signals if name in run.inputs]
        own = [*_POSE_COLUMNS, *self._outputs, "level", "rule"]
        inputs = [f"input_{name}" if name in (*own, "why") else name for name in self._inputs]
        self._csv = csv.writer(file, lineterminator="\n")
        self._csv.writerow(map(as_cell, [*own, *inputs, "why"]))

    def write(self, tick: Tick) -> None:
        verdict = tick.verdict
        true = tick.pose if self._has_truth else _NO_POSE
        believed = tick.odometry if self._has_odometry else _NO_POSE
        numbers = [tick.time, *true, *believed, *(verdict.outputs[name] for name in self._outputs)]
        decided = verdict.level or "manual", verdict.rule
        inputs = map(_cell, map(tick.inputs.get, self._inputs))
        self._csv.writerow([*map(_cell, numbers), *decided, *inputs, as_cell(verdict.why)])


@contextmanager
def trace_file(path: Path, run: Experiment) -> Iterator[TraceWriter]:
    with replacing(path) as file:
        text = io.TextIOWrapper(file, encoding="utf-8", newline="")
        try:
            yield TraceWriter(text, run)
        finally:
            text.detach()  # flushes, and leaves the closing to `replacing`


def _cell(value: float | None) -> str:
    return "" if value is None else f"{round(float(value), 3) + 0.0:.12g}"
