"""Reads a recording, as far as it is whole. `recorder.py` writes them."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import dist, inf
from operator import index
from pathlib import Path
from typing import Any, NamedTuple

from exmor.behaviours.behaviour import Verdict
from exmor.behaviours.navigation.routing import LARGEST_SECTOR, SMALLEST_SECTOR, Detour, Routing
from exmor.control import CompiledController, InputValues
from exmor.controllers.context import Context
from exmor.controllers.valuechanges import ValueChanges
from exmor.experiment.loop import Outcome
from exmor.experiment.setup import Setup
from exmor.geometry import Point, Pose
from exmor.immutable import Immutable
from exmor.levels import Level
from exmor.platforms.platform import WheeledPlatform
from exmor.plugins.controller import PythonController
from exmor.recording.recorder import FORMAT, FORMAT_OF_COUNTS, KIND, SUFFIX
from exmor.recording.standin import RecordedPlatform, Snapshot, shapes_from
from exmor.robot.interface import Readings
from exmor.robot.profile import profile_from
from exmor.robot.tape import Frame, Tape
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.sim.worldfile import world_from
from exmor.text.diagnostics import ExmorError, error
from exmor.text.source import Source
from exmor.text.textfile import MEGABYTE, read_text
from exmor.text.tomlfile import Table

_LARGEST_FILE = 400 * MEGABYTE  # about a day of driving
_LARGEST_NUMBER = 1e12
_NO_RULES = "# This run was driven by Python, or by rules that cannot be read.\n"
_LIFTED_BY = 10.0  # mm between two notes of the same tick
_DAMAGE = ValueError, KeyError, TypeError, AttributeError, RecursionError, OverflowError


class RecordedTruth(NamedTuple):
    """The simulator's true state, as it was recorded."""

    pose: Pose
    collisions: int
    path_length: float


class Moment(NamedTuple):
    """The recorded state between two ticks."""

    setup: Setup
    odometry: Pose
    truth: RecordedTruth | None
    was_lifted: bool = False


@dataclass
class Recording(Immutable):
    """A run as it was read from its file.

    Each verdict leads from one moment to the next. With no outcome, it was cut short.
    """

    name: str
    tape: Tape
    moments: list[Moment]
    verdicts: list[Verdict]
    outcome: Outcome | None = None
    reason: str = ""
    rested_at: float | None = None


class _IdleStrategy:
    """Stands in for a user's strategy, as a recording never runs code."""

    def choose(self, inputs: InputValues) -> Point:
        return inputs["x"], inputs["y"]


def is_recording(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return KIND.encode() in file.read(100) or path.suffix.lower() == SUFFIX
    return False


def read_recording(path: Path) -> Recording:
    first, *lines = read_text(path, _LARGEST_FILE).strip().split("\n")
    try:
        recording = _begin(json.loads(first), path)
    except _DAMAGE:
        message = "This is not an ExmoR recording, or its first line is damaged."
        raise ExmorError(error(message, "Make one with exmor run --record.", str(path))) from None
    with suppress(*_DAMAGE, ExmorError):
        for line in filter(str.strip, lines):
            _read_line(json.loads(line), recording)
    return recording


def _begin(items: dict[str, Any], path: Path) -> Recording:
    if items["kind"] != KIND:
        raise ValueError
    header = Table(items, Source("", str(path)))
    header.check_format("recording", FORMAT)
    robot = header.table("robot")
    has_profile = header.number("format", FORMAT_OF_COUNTS) <= FORMAT_OF_COUNTS
    platform = (
        WheeledPlatform(profile_from(robot, "robot")) if has_profile else RecordedPlatform(robot)
    )
    noise = Noise(header.choice("noise", Noise, Noise.OFF))
    world, seed = _world(items, path.stem), index(items["seed"])
    stage = Setup(world, Context(platform), Level.MOVE, {}, noise=noise, seed=seed)
    setup = _with_task(stage, header.table("task"))
    recording = Recording(path.name, Tape(), [_moment(items, setup)], [])
    _keep_readings(items, setup, recording.tape, 0)
    return recording


def _read_line(items: dict[str, Any], recording: Recording) -> None:
    if "outcome" in items:
        recording.outcome, recording.reason = Outcome(items["outcome"]), str(items["reason"])
        if "rested_at" in items:
            (recording.rested_at,) = _numbers([items["rested_at"]], 1, 0)
        return
    last = recording.moments[-1]
    setup = last.setup
    if "task" in items:
        setup = _with_task(setup, Table(items, Source("")).table("task"))
    moment = _moment(items, setup)
    if (moment.truth is None) != (last.truth is None):
        raise ValueError
    verdict = _verdict(items, setup) if "outputs" in items else None
    _keep_readings(items, setup, recording.tape, len(recording.verdicts) + (verdict is not None))
    if verdict:
        recording.verdicts.append(verdict)
        recording.moments.append(moment)
    else:
        was_lifted = last.was_lifted or dist(moment.odometry[:2], last.odometry[:2]) > _LIFTED_BY
        recording.moments[-1] = moment._replace(was_lifted=was_lifted)


def _with_task(setup: Setup, task: Table) -> Setup:
    limits, texts = task.table("limits"), task.table("controllers")
    context = replace(
        setup.context,
        settings=ValueChanges.read(task.table("settings")),
        fixed=ValueChanges.read(task.table("values")),
        limits={name: limits.number(name, low=0) for name in limits},
        bindings=tuple(task.texts("bindings")) if "bindings" in task else (),
    )
    level = Level(task.choice("level", context.platform.levels, Level.MOVE))
    driver = level.driver_among([each for each in Level if each in texts])
    controllers = {
        each: _controller(texts.text(each), context, each)
        for each in context.platform.levels
        if each is driver or (each in texts and each is each.driver)
    }
    routing = Routing(
        Detour(task.choice("detour", Detour, Detour.NONE)),
        task.number("sector", Routing.sector, SMALLEST_SECTOR, LARGEST_SECTOR),
        task.choice("correction", ["on", "off"], "on") == "on",
        _IdleStrategy if "strategy" in task else None,
    )
    cap = task.number("speed_cap", low=0) if "speed_cap" in task else inf
    tolerance = task.optional_number("tolerance", low=0)
    setup = replace(
        setup, context=context, level=level, controllers=controllers, tolerance=tolerance
    )
    return replace(setup, goal=task.goal("goal"), routing=routing, speed_cap=cap)


def _controller(text: str, context: Context, level: Level) -> CompiledController:
    """The recorded controller. It only explains decisions, so Python gives way to a comment."""
    return context.check(text, level).controller or PythonController(
        lambda _inputs: None, context.vocabulary(level), "recorded", _NO_RULES
    )


def _keep_readings(items: dict[str, Any], setup: Setup, tape: Tape, tick: int) -> None:
    platform = setup.context.platform
    if not isinstance(platform, RecordedPlatform):
        tape[tick] = _frame(items, setup)
        return
    last = platform.views.get(tick) or platform.views.get(
        tick - 1, Snapshot({}, setup.world, [], [])
    )
    _numbers([items["inputs"]["t"]], 1, 0)
    platform.views[tick] = Snapshot(
        {name: float(items["inputs"].get(name, 0)) for name in platform.robot.inputs()},
        _world(items, "") if "world" in items else last.world,
        shapes_from(items["scene"]) if "scene" in items else last.scene,
        shapes_from(items["senses"]) if "senses" in items else last.senses,
    )


def _world(items: dict[str, Any], name: str) -> World:
    items["world"].pop("format", None)
    return world_from(Table(items, Source("")).table("world"), name)


def _frame(items: dict[str, Any], setup: Setup) -> Frame:
    profile = setup.context.profile
    lights = len(profile.light_inputs)
    proximity = _numbers(items["proximity"], len(profile.sensors), 0, profile.full_scale)
    light = _numbers(items.get("light", [profile.full_scale] * lights), lights)
    (time,), encoders = _numbers([items["t"]], 1, 0), _numbers(items["encoders"], 2)
    return Frame(Readings(time, _whole(proximity), _whole(encoders)), _whole(light))


def _moment(items: dict[str, Any], setup: Setup) -> Moment:
    truth = None
    if "pose" in items:
        collisions, path_length = _numbers([items["collisions"], items["path_mm"]], 2, 0)
        truth = RecordedTruth(Pose(*_numbers(items["pose"], 3)), int(collisions), path_length)
    return Moment(setup, Pose(*_numbers(items["odometry"], 3)), truth)


def _verdict(items: dict[str, Any], setup: Setup) -> Verdict:
    names, level, rule = setup.context.robot.outputs({}), items["level"], items["rule"]
    values = _numbers([items["outputs"][name] for name in names], len(names))
    return Verdict(
        None if level is None else Level(level),
        str(items["why"]),
        dict(zip(names, values, strict=True)),
        None if rule is None else int(str(rule)),
    )


def _numbers(
    values: Sequence[float],
    count: int,
    low: float = -_LARGEST_NUMBER,
    high: float = _LARGEST_NUMBER,
) -> Sequence[float]:
    if len(values) != count or not all(low <= value <= high for value in values):
        raise ValueError
    return values


def _whole(values: Sequence[float]) -> list[int]:
    return list(map(int, values))
