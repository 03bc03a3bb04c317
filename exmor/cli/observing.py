"""Drives a run to its end, and keeps what is wanted: trace, recording, pictures and maps."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from exmor.analysis.survey import GroundTruth
from exmor.behaviours.explore import Explorer
from exmor.cli import options, output
from exmor.cli.mapoptions import map_options
from exmor.experiment.loop import Experiment
from exmor.formats.rosmap import write_ros_map
from exmor.geometry import Point
from exmor.levels import Level
from exmor.mapping.mapper import Mapper, Raster
from exmor.mapping.options import MapOptions, Method, OwnMethod
from exmor.recording.recorder import recording_to
from exmor.recording.trace import Tick, observed_step, trace_file
from exmor.robot.interface import RobotFault
from exmor.robot.profile import Profile
from exmor.text.diagnostics import ExmorError, WrongCall, error
from exmor.text.textfile import check_writable

Findings = dict[str, dict[str, object]]

_PROGRESS_STEPS = 10


@dataclass(frozen=True)
class Wanted:
    """With `mapping` None, a map is built only at level 3 or for a file."""

    trace: Path | None
    plot: Path | None
    map_file: Path | None
    map_comparison: Path | None
    mapping: MapOptions | None
    recording: Path | None

    @classmethod
    def of(cls, given: dict[str, Any], profile: Profile, sources: list[str | None]) -> "Wanted":
        """Files are checked now, as a real robot's run cannot be had again."""
        files = [given.get(key) for key in ("trace", "plot", "save_map", "compare_maps", "record")]
        trace, plot, map_file, comparison, recording = files
        options.check_picture(plot)
        options.check_picture(comparison)
        if map_file and map_file.suffix.lower() not in (".yaml", ".yml"):
            raise WrongCall(
                error(f"--save-map cannot save {map_file}.", "End its name with .yaml.")
            )
        options.refuse_overwriting(files, sources)
        for path in filter(None, files):
            check_writable(path)
        return cls(trace, plot, map_file, comparison, map_options(given, profile), recording)


class Progress:
    """Tells how far an exploration has come, whenever that is news."""

    def __init__(self) -> None:
        self._told: object = None

    def tell(self, time: float, explorer: Explorer) -> None:
        marked, left = len(explorer.sectors.states), len(explorer.sectors.unmarked)
        has_array = explorer.sectors.floor is not None
        news = explorer.step, _PROGRESS_STEPS * marked // (marked + left) if has_array else 0
        if news != self._told:
            self._told = news
            count = f"; {marked} of {marked + left} sectors marked" if has_array else ""
            output.tell(f"{time:7.1f} s  step {explorer.step}: {explorer.why}{count}")


def run_observed(
    run: Experiment,
    wanted: Wanted,
    stop: Callable[[], object] = lambda: None,
    watch: Callable[[], object] | None = None,
) -> Findings:
    """Gives the survey and the map's score.

    `watch` is called after each tick, and `stop` as soon as the driving is over.
    """
    mappers, explorer = _mappers(run, wanted), run.stack.navigator
    observers: list[Callable[[Tick], object]] = [lambda _tick: watch()] if watch else []
    path: list[Point] = []
    explores = run.setup.level is Level.EXPLORE
    if mappers or explores:
        observers.append(lambda tick: path.append(tick.pose[:2]))
    observers += [partial(_map_tick, mapper) for mapper in mappers]
    if isinstance(explorer, Explorer):
        progress = Progress()
        observers.append(lambda _tick: progress.tell(run.time, explorer))
    if wanted.plot:
        from exmor.analysis.plot import PathPlot

        picture = PathPlot()
        observers.append(picture.write)
    with ExitStack() as files:
        if wanted.trace:
            observers.append(files.enter_context(trace_file(wanted.trace, run)).write)
        if wanted.recording:
            recorder = files.enter_context(recording_to(wanted.recording, run))
            observers.append(lambda tick: recorder.write_tick(run, tick.verdict))
        _drive(run, observers)
        stop()
    rasters = {mapper.options.method: mapper.raster() for mapper in mappers}
    chosen = next(iter(rasters.values()), None)
    if wanted.plot:
        picture.save(wanted.plot, run, chosen)
    if wanted.map_file and chosen:
        write_ros_map(wanted.map_file, chosen.as_occupancy())
    if not rasters and not explores:
        return {}
    return _judge(run, [*path, run.pose[:2]], rasters, wanted.map_comparison)


def _map_tick(mapper: Mapper, tick: Tick) -> None:
    mapper.observe(tick.inputs)


def _drive(run: Experiment, observers: list[Callable[[Tick], object]]) -> None:
    """A run that is broken off ends as an error, and what it gave so far is kept."""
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
        run.fail(ExmorError(error("The run was interrupted.")))


def _judge(
    run: Experiment,
    path: list[Point],
    rasters: dict[Method | OwnMethod, Raster],
    comparison: Path | None,
) -> Findings:
    setup, explorer = run.setup, run.stack.navigator
    ground = GroundTruth(setup.world, setup.context.profile, path) if run.truth else None
    findings: Findings = {}
    if setup.level is Level.EXPLORE:
        findings["survey"] = asdict(ground.survey(setup.routing.sector)) if ground else {}
    if isinstance(explorer, Explorer):
        findings["survey"]["walls_circled"] = explorer.loops
    scores = {
        method: ground.score(raster) if ground else None for method, raster in rasters.items()
    }
    for method, score in list(scores.items())[:1]:
        figures = asdict(score) if score else {"occupied_cells": len(rasters[method].occupied)}
        findings["map"] = {"method": str(method), **figures}
    if comparison:
        from exmor.analysis.plot import save_maps

        save_maps(
            comparison, setup.world, [(str(each), rasters[each], scores[each]) for each in rasters]
        )
    return findings


def _mappers(experiment: Experiment, wanted: Wanted) -> list[Mapper]:
    """The chosen method first."""
    setup = experiment.setup
    shows_map = wanted.plot and setup.level is Level.EXPLORE
    if not (
        setup.level is Level.MAP
        or wanted.mapping
        or wanted.map_file
        or wanted.map_comparison
        or shows_map
    ):
        return []
    chosen = wanted.mapping or MapOptions()
    methods = dict.fromkeys([chosen.method, *(Method if wanted.map_comparison else ())])
    return [
        Mapper(setup.context.profile, replace(chosen, method=each), setup.world.start[:2])
        for each in methods
    ]
