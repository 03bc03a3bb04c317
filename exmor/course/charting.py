"""The sectors and the map that an exercise asks for, against the true world."""

from dataclasses import replace
from statistics import fmean

from exmor.analysis.observing import latest_map, mapper_for
from exmor.analysis.survey import GroundTruth, sector_at
from exmor.behaviours.navigation.routing import Routing
from exmor.course.exercise import Success
from exmor.experiment.loop import Experiment
from exmor.levels import Level
from exmor.mapping.options import MapOptions, OwnMethod

SECTOR = Routing.sector  # whatever the run's own are: larger ones would be easier to visit
LEAST_ON_A_WALL = 0.6  # of the occupied cells, or a map could show every wall by being all red

_LEAST_OF_THE_SENSED = 0.5  # of the wall, for a user's method where the exercise asks for no map
_SECONDS_BETWEEN_LOOKS = 1.0
_PATIENCE = 0.02  # the share of its time so far that a run waits, once its map has fallen short


def judges_a_method(run: Experiment, mapping: MapOptions | None) -> bool:
    """Whether a user's own mapping method is on trial, so that its whole map counts."""
    is_own = mapping is not None and isinstance(mapping.method, OwnMethod)
    return is_own and run.setup.level in (Level.MAP, Level.EXPLORE)


class Charting:
    """How much of the world a run has truly visited and mapped, and how much it should.

    Sectors are counted at every tick. The map is costly to score, so it is looked at once a
    second, and only when nothing else is missing.
    """

    def __init__(self, run: Experiment, success: Success, mapping: MapOptions | None) -> None:
        self._run, self._success = run, success
        self._truth = GroundTruth(run.setup.world, run.setup.context.profile, [run.pose[:2]])
        self._sectors = self._truth.reachable_sectors(SECTOR)
        self._unvisited = self._sectors - {sector_at(run.pose[:2], SECTOR)}
        # The scores forgive two cells, so larger cells would be easier too.
        options = replace(mapping or MapOptions(), cell=MapOptions.cell)
        self._judges_a_method = judges_a_method(run, mapping)
        has_a_map = success.mapped or self._judges_a_method
        self._mapper = mapper_for(run, options) if has_a_map else None
        self._inputs, self._path = dict(run.inputs), [run.pose[:2]]
        self._visited_at_first = self._visited
        self._next_look = 0.0
        self._mapped = self._on_a_wall = 0.0
        self._wanted = success.mapped or 0.0

    @property
    def _visited(self) -> float:
        """The share of the reachable sectors that the robot has been in."""
        return (len(self._sectors) - len(self._unvisited)) / max(1, len(self._sectors))

    def figures(self) -> dict[str, float]:
        """The shares, by the names that the results give them."""
        shares = {"mapped": self._mapped, "on_a_wall": self._on_a_wall} if self._mapper else {}
        return {"sectors": round(self._visited, 4), **shares}

    def watch(self) -> None:
        """Take in the tick that has just been driven."""
        run = self._run
        self._unvisited.discard(sector_at(run.pose[:2], SECTOR))
        if self._mapper:
            self._mapper.observe(self._inputs)
            self._inputs = dict(run.inputs)
            self._path.append(run.pose[:2])

    def is_done(self) -> bool:
        """Whether the targets hold, as far as it is time to look."""
        run = self._run
        if self._visited < (self._success.sectors or 0):
            return False
        if not self._mapper:
            return True
        if (self._judges_a_method or run.time < self._next_look) and not run.outcome:
            return False
        self._next_look = run.time + _SECONDS_BETWEEN_LOOKS
        if self._wall_sensed() < self._wanted:
            return False
        self._next_look = max(self._next_look, run.time * (1 + _PATIENCE))
        self.score_the_map()
        return not self.missing()

    def score_the_map(self) -> None:
        """Compare the map so far with the true walls."""
        if self._mapper:
            sensed = self._wall_sensed()
            score = self._truth.score(latest_map(self._run, self._mapper))
            self._mapped = round(sensed * (score.wall_mapped or 0), 4)
            self._on_a_wall = score.on_a_wall or 0.0
            self._wanted = self._success.mapped or max(0.01, _LEAST_OF_THE_SENSED * sensed)

    def missing(self) -> str:
        """The first target that is not met, in words; nothing if all are."""
        sectors, mapped = self._success.sectors, self._wanted
        if sectors and self._visited < sectors:
            return f"visited {_percent(self._visited)} of the sectors, not {sectors:.0%}"
        if mapped and self._mapped and self._on_a_wall < LEAST_ON_A_WALL:
            return (
                f"drew walls where there are none: {_percent(self._on_a_wall)} of its occupied "
                f"cells lie on a wall, not {LEAST_ON_A_WALL:.0%}"
            )
        if mapped and self._mapped < mapped:
            return f"mapped {_percent(self._mapped)} of the wall, not {mapped:.0%}"
        return ""

    def progress(self) -> float:
        """From 0 for standing at the start to 1 for meeting every target."""
        sectors, mapped, first = self._success.sectors, self._wanted, self._visited_at_first
        shares = []
        if sectors and sectors > first:
            shares.append(min(1.0, (self._visited - first) / (sectors - first)))
        if mapped:
            trust = min(1.0, self._on_a_wall / LEAST_ON_A_WALL)
            shares.append(min(1.0, self._mapped / mapped) * trust)
        return fmean(shares or [1.0])

    def _wall_sensed(self) -> float:
        self._truth.extend(self._path)
        self._path = []
        return self._truth.wall_sensed or 0.0


def _percent(share: float) -> str:
    """Rounded down, so that a near miss does not read as the target."""
    return f"{int(round(100 * share, 6))}%"
