"""Drives a run to its end, and keeps what is wanted: trace, recording, pictures and maps."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, replace
from pathlib import Path

from exmor.analysis.survey import GroundTruth
from exmor.analysis.wanted import Wanted
from exmor.behaviours.explore import Explorer
from exmor.experiment.loop import Experiment
from exmor.formats.rosmap import write_ros_map
from exmor.geometry import Point
from exmor.levels import Level
from exmor.mapping.mapper import Mapper, Raster
from exmor.mapping.options import MapOptions, Method
from exmor.recording.recorder import recording_to
from exmor.recording.trace import Tick, observed_step, trace_file
from exmor.robot.interface import RobotFault
from exmor.text.diagnostics import ExmorError, error

Observer = Callable[[Tick], object]
Scores = dict[str, dict[str, object]]

_LEAST_SHIFT = 3.0  # mm, for a map to be drawn anew while the run goes on


class Interrupted(ExmorError):
    """The user has broken a run off."""


def run_observed(
    run: Experiment,
    wanted: Wanted,
    watchers: Sequence[Observer] = (),
    stop: Callable[[], object] = lambda: None,
) -> tuple[Scores, Raster | None]:
    """Drive the run and write its files. Gives the scores of survey and map, and the map itself.

    `watchers` are called after each tick, and `stop` as soon as the driving is over.
    """
    mappers, observers = _mappers(run, wanted), list(watchers)
    is_scored = bool(mappers) or run.setup.level is Level.EXPLORE
    path: list[Point] = []

    def survey(tick: Tick) -> None:
        path.append(tick.pose[:2])
        for mapper in mappers:
            mapper.observe(tick.inputs)

    if is_scored:
        observers.append(survey)
    if wanted.plot:
        from exmor.analysis.plot import PathPlot  # matplotlib is slow to load

        picture = PathPlot()
        observers.append(picture.write)
    with ExitStack() as files:
        if wanted.trace:
            observers.append(files.enter_context(trace_file(wanted.trace, run)).write)
        if wanted.record:
            recorder = files.enter_context(recording_to(wanted.record, run))
            observers.append(lambda tick: recorder.write_tick(run, tick.verdict))
        _drive(run, observers)
        stop()
    maps = [(str(mapper.options.method), latest_map(run, mapper)) for mapper in mappers]
    chosen = maps[0][1] if maps else None
    if wanted.plot:
        picture.save(wanted.plot, run, chosen)
    if wanted.save_map and chosen:
        write_ros_map(wanted.save_map, chosen.as_occupancy())
    scores = _score(run, [*path, run.pose[:2]], maps, wanted.compare_maps) if is_scored else {}
    return scores, chosen


def _drive(run: Experiment, observers: list[Observer]) -> None:
    """Step to the end. A run that is broken off ends as an error, and what it gave is kept."""
    try:
        if not observers:
            run.run()
        while run.outcome is None:
            tick = observed_step(run)
            for observe in observers:
                observe(tick)
    except RobotFault as fault:
        run.fail(fault)
    except KeyboardInterrupt:
        run.fail(Interrupted(error("The run was interrupted.")))


def _score(
    run: Experiment, path: list[Point], maps: list[tuple[str, Raster]], comparison: Path | None
) -> Scores:
    setup, explorer = run.setup, run.stack.navigator
    truth = GroundTruth(setup.world, setup.context.profile, path) if run.truth else None
    scores: Scores = {}
    if setup.level is Level.EXPLORE:
        scores["survey"] = asdict(truth.survey(setup.routing.sector)) if truth else {}
    if isinstance(explorer, Explorer):
        scores["survey"]["walls_circled"] = explorer.loops
    scored = [(name, raster, truth.score(raster) if truth else None) for name, raster in maps]
    if scored:
        name, raster, score = scored[0]
        figures = asdict(score) if score else {"occupied_cells": len(raster.occupied)}
        scores["map"] = {"method": name, **figures}
    if comparison:
        from exmor.analysis.plot import save_maps

        save_maps(comparison, setup.world, scored)
    return scores


def _mappers(run: Experiment, wanted: Wanted) -> list[Mapper]:
    """A mapper for each map that is needed, with the chosen method first."""
    setup = run.setup
    shows_map = wanted.plot and setup.level is Level.EXPLORE
    if not (setup.level is Level.MAP or wanted.mapping or shows_map):
        return []
    chosen = wanted.mapping or MapOptions()
    methods = dict.fromkeys([chosen.method, *(Method if wanted.compare_maps else ())])
    return [mapper_for(run, replace(chosen, method=each)) for each in methods]


def mapper_for(run: Experiment, options: MapOptions) -> Mapper:
    """An empty map, to be built beside the run from its inputs."""
    return Mapper(run.setup.context.profile, options, run.setup.world.start[:2])


def latest_map(run: Experiment, mapper: Mapper) -> Raster:
    """The map, drawn along the path as the robot now believes it was."""
    if run.localiser:
        mapper.follow(run.localiser.path(), 0 if run.outcome else _LEAST_SHIFT)
    return mapper.raster()
