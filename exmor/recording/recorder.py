"""Writes a run down as it happens: a line of JSON for each tick, so that a crash loses none.

A recording holds what happened, and not only how to make it happen again. So it stays true when a
later ExmoR would decide otherwise.
"""

import json
import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from math import isfinite
from pathlib import Path

from exmor.behaviours.behaviour import Verdict
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.result import rounded
from exmor.experiment.setup import Setup
from exmor.recording.standin import robot_items, shape_items
from exmor.robot.profile import profile_items
from exmor.sim.world import World
from exmor.sim.worldfile import world_text
from exmor.text.textfile import appending, write_text

FORMAT_OF_COUNTS = 1  # holds the raw counts of a robot with a profile
FORMAT = 2  # holds the named inputs of any other robot
KIND = "ExmoR recording"
SUFFIX = ".exmor"


class Recorder:
    """Turns a run into lines of JSON.

    Call `write_changes` before the first tick, and after anything that the user did to the run.
    """

    def __init__(self, write_line: Callable[[str], object]) -> None:
        self.write_line = write_line
        self._setup: Setup | None = None
        self._moment: dict[str, object] = {}
        self._sights: dict[str, object] = {}

    def write_changes(self, run: Experiment) -> None:
        setup, moment = run.setup, _moment(run)
        if self._setup is None:
            self._write(
                _header(setup) | {"task": _task(setup)} | moment | self._changed_drawings(run)
            )
        elif setup is not self._setup:
            self._write({"task": _task(setup)} | moment | self._changed_drawings(run))
        elif moment != self._moment:
            self._write(moment | self._changed_drawings(run))
        self._setup, self._moment = setup, moment

    def write_tick(self, run: Experiment, verdict: Verdict) -> None:
        """Write what was decided, and where that led."""
        self._moment = _moment(run)
        outputs = {name: round(value, 3) for name, value in verdict.outputs.items()}
        decided = {"level": verdict.level, "rule": verdict.rule, "why": verdict.why}
        self._write(decided | {"outputs": outputs} | self._moment | self._changed_drawings(run))

    def write_end(self, run: Experiment) -> None:
        reason = run.fault.summary if run.fault else run.reason
        rest = {} if run.time_taken == run.time else {"rested_at": run.time_taken}
        self._write({"outcome": run.outcome or Outcome.FINISHED, "reason": reason, **rest})

    def _changed_drawings(self, run: Experiment) -> dict[str, object]:
        """The world and the drawings, each only if it has changed since it was last written."""
        world, news = run.vehicle.changed_world, {}
        if world is None:
            return {}
        scene, senses = run.vehicle.drawing()
        sights = {"world": world, "scene": shape_items(scene), "senses": shape_items(senses)}
        for key, sight in sights.items():
            if sight != self._sights.get(key):
                news[key] = _world_items(world) if key == "world" else sight
        self._sights = sights
        return news

    def _write(self, line: dict[str, object]) -> None:
        self.write_line(json.dumps(line, separators=(",", ":"), default=float) + "\n")


@contextmanager
def recording_to(path: Path, run: Experiment) -> Iterator[Recorder]:
    """A recorder that writes to a file. The first line replaces the old file, which then grows."""
    recorder = Recorder(partial(write_text, path))
    recorder.write_changes(run)
    with appending(path) as recorder.write_line:
        yield recorder
        recorder.write_end(run)


def _header(setup: Setup) -> dict[str, object]:
    platform = setup.context.platform
    return {
        "kind": KIND,
        "format": FORMAT_OF_COUNTS if platform.profile else FORMAT,
        "noise": setup.noise,
        "seed": setup.seed,
        "robot": profile_items(platform.profile) if platform.profile else robot_items(platform),
        "world": _world_items(setup.world),
    }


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
    if setup.tolerance is not None:
        task["tolerance"] = setup.tolerance
    if isfinite(setup.speed_cap):
        task["speed_cap"] = setup.speed_cap
    return task


def _moment(run: Experiment) -> dict[str, object]:
    moment = run.vehicle.readings() | {"odometry": rounded(run.odometry.pose)}
    if truth := run.truth:
        moment |= {"pose": rounded(truth.pose), "collisions": truth.collisions}
        moment["path_mm"] = round(truth.path_length, 3)
    return moment


def _world_items(world: World) -> object:
    return tomllib.loads(world_text(world))
