"""What `exmor run` does besides driving: traces, pictures, maps, progress and the survey."""

from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from exmor.behaviours.explore import Explorer
from exmor.cli import output
from exmor.experiment.loop import Experiment
from exmor.experiment.survey import Ground
from exmor.experiment.trace import observed_step, trace_file
from exmor.formats.rosmap import write_ros_map
from exmor.geometry import Point
from exmor.levels import Level
from exmor.mapping.mapper import Mapper
from exmor.mapping.options import MapOptions, Method

_PROGRESS_STEPS = 10


@dataclass(frozen=True)
class Wanted:
    """With `mapping` None, a map is built only at level 3 or for a file."""

    trace: Path | None
    plot: Path | None
    map_file: Path | None
    map_comparison: Path | None
    mapping: MapOptions | None


class Progress:
    """Tells how far an exploration has come, whenever that is news."""

    def __init__(self) -> None:
        self._told: object = None

    def tell(self, time: float, explorer: Explorer) -> None:
        marked, left = len(explorer.sectors.signs), len(explorer.sectors.unmarked)
        has_array = explorer.sectors.floor is not None
        news = explorer.step, _PROGRESS_STEPS * marked // (marked + left) if has_array else 0
        if news != self._told:
            self._told = news
            count = f"; {marked} of {marked + left} sectors marked" if has_array else ""
            output.tell(f"{time:7.1f} s  step {explorer.step}: {explorer.why}{count}")


def run_observed(experiment: Experiment, wanted: Wanted) -> dict[str, dict[str, object]]:
    """Drives to the end, saves what is wanted, and gives the survey and the map's score."""
    setup, explorer = experiment.setup, experiment.stack.navigator
    mappers = _mappers(experiment, wanted)
    if not (mappers or wanted.trace or wanted.plot or isinstance(explorer, Explorer)):
        experiment.run()
        return {}
    path: list[Point] = []
    with ExitStack() as files:
        observers = (
            [files.enter_context(trace_file(wanted.trace, setup)).write] if wanted.trace else []
        )
        if wanted.plot:
            from exmor.experiment.plot import PathPlot

            picture = PathPlot()
            observers.append(picture.write)
        progress = Progress()
        while experiment.outcome is None:
            tick = observed_step(experiment)
            path.append(tick.pose[:2])
            for observe in observers:
                observe(tick)
            for mapper in mappers:
                mapper.observe(tick.inputs)
            if isinstance(explorer, Explorer):
                progress.tell(experiment.time, explorer)
    path.append(experiment.truth.pose[:2])
    rasters = {mapper.options.method: mapper.raster() for mapper in mappers}
    chosen = next(iter(rasters.values()), None)
    if wanted.plot:
        picture.save(wanted.plot, experiment, chosen)
    if wanted.map_file and chosen:
        write_ros_map(wanted.map_file, chosen.as_occupancy())

    findings: dict[str, dict[str, object]] = {}
    ground = (
        Ground(setup.world, setup.terms.profile, path)
        if rasters or isinstance(explorer, Explorer)
        else None
    )
    if ground and isinstance(explorer, Explorer):
        findings["survey"] = asdict(ground.survey(setup.routing.sector)) | {
            "walls_circled": explorer.loops
        }
    if ground and rasters:
        scores = {method: ground.score(raster) for method, raster in rasters.items()}
        method, score = next(iter(scores.items()))
        findings["map"] = {"method": method, **asdict(score)}
        if wanted.map_comparison:
            from exmor.experiment.plot import save_maps

            save_maps(
                wanted.map_comparison,
                setup.world,
                [(each, rasters[each], scores[each]) for each in Method],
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
    options = wanted.mapping or MapOptions()
    methods = dict.fromkeys([options.method, *(Method if wanted.map_comparison else ())])
    return [
        Mapper(setup.terms.profile, replace(options, method=each), setup.world.start[:2])
        for each in methods
    ]
