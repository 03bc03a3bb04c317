"""Writes a run down as it happens: a line of JSON for each tick, so that a crash loses none.

A recording holds what happened, and not only how to make it happen again. So it stays true when a
later ExmoR would decide otherwise.
"""

import json
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from math import isfinite
from pathlib import Path

from exmor.behaviours.behaviour import Verdict
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.setup import Setup
from exmor.robot.profile import profile_items
from exmor.sim.worldfile import world_text
from exmor.text.textfile import appending, write_text

FORMAT = 1
KIND = "ExmoR recording"
SUFFIX = ".exmor"


class Recorder:
    """`take_note` comes before the first tick, and after anything that the user did to the run."""

    def __init__(self, write_line: Callable[[str], object]) -> None:
        self.write_line = write_line
        self._setup: Setup | None = None
        self._moment: dict[str, object] = {}

    def take_note(self, run: Experiment) -> None:
        setup, moment = run.setup, _moment(run)
        if self._setup is None:
            header = {"kind": KIND, "format": FORMAT, "noise": setup.noise, "seed": setup.seed}
            world, robot = (
                tomllib.loads(world_text(setup.world)),
                profile_items(setup.context.profile),
            )
            self._write(header | {"robot": robot, "world": world, "task": _task(setup)} | moment)
        elif setup is not self._setup:
            self._write({"task": _task(setup)} | moment)
        elif moment != self._moment:
            self._write(moment)
        self._setup, self._moment = setup, moment

    def write_tick(self, run: Experiment, verdict: Verdict) -> None:
        """What was decided, and where that led."""
        self._moment = _moment(run)
        outputs = {name: round(value, 3) for name, value in verdict.outputs.items()}
        decided = {"level": verdict.level, "rule": verdict.rule, "why": verdict.why}
        self._write(decided | {"outputs": outputs} | self._moment)

    def write_end(self, run: Experiment) -> None:
        reason = run.fault.summary if run.fault else run.reason
        self._write({"outcome": run.outcome or Outcome.FINISHED, "reason": reason})

    def _write(self, line: dict[str, object]) -> None:
        self.write_line(json.dumps(line, separators=(",", ":")) + "\n")


@contextmanager
def recording_to(path: Path, run: Experiment) -> Iterator[Recorder]:
    """The old file is replaced by the first line, and the new one grows with the run."""
    recorder = Recorder(partial(write_text, path))
    recorder.take_note(run)
    with appending(path) as recorder.write_line:
        yield recorder
        recorder.write_end(run)


def _task(setup: Setup) -> dict[str, object]:
    """All that can change while a run goes on."""
    context, routing = setup.context, setup.routing
    task: dict[str, object] = {
        "level": setup.level,
        "controllers": {level: each.text for level, each in setup.controllers.items()},
        "settings": context.settings.as_toml(),
        "values": context.fixed.as_toml(),
        "limits": dict(context.limits),
        "detour": routing.detour,
        "sector": routing.sector,
        "correction": "on" if routing.corrects_drift else "off",
    }
    if routing.strategy:
        task["strategy"] = getattr(routing.strategy, "__name__", "own")
    if context.bindings:
        task["bindings"] = context.bindings
    if setup.goal:
        task["goal"] = [number for number in setup.goal if number is not None]
    if isfinite(setup.speed_cap):
        task["speed_cap"] = setup.speed_cap
    return task


def _moment(run: Experiment) -> dict[str, object]:
    readings, truth = run.wheeled.perception.readings, run.truth
    moment: dict[str, object] = {
        "t": readings.time,
        "proximity": list(readings.proximity),
        "encoders": list(readings.encoders),
        "odometry": _rounded(run.odometry.pose),
    }
    if run.wheeled.reads_light:
        moment["light"] = [run.inputs[name] for name in run.setup.context.profile.light_inputs]
    if truth:
        moment |= {"pose": _rounded(truth.pose), "collisions": truth.collisions}
        moment["path_mm"] = round(truth.path_length, 3)
    return moment


def _rounded(numbers: Iterable[float]) -> list[float]:
    return [round(number, 3) for number in numbers]
