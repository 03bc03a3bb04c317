"""The path that the robot would take from here. It is worked out a slice at a time."""

from functools import cached_property
from time import perf_counter

import shapely

from exmor.experiment.loop import Experiment
from exmor.geometry import Point
from exmor.levels import Level
from exmor.platforms.vehicle import TICKS_PER_SECOND

_OUTLINE_TOLERANCE = 0.3  # mm
SECONDS_AHEAD = 20
SECONDS_AHEAD_TO_A_GOAL = 60


class Preview:
    """The predicted path of a run.

    `experiment` must be a copy: it is driven on. Once done, it tells how the path ends.
    """

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.points: list[Point] = [experiment.pose[:2]]
        self.bumps: list[Point] = []
        seeks_goal = experiment.setup.level is Level.APPROACH
        seconds = SECONDS_AHEAD_TO_A_GOAL if seeks_goal else SECONDS_AHEAD
        self._last_tick = experiment.ticks + seconds * TICKS_PER_SECOND

    @property
    def is_done(self) -> bool:
        return self.experiment.outcome is not None or self.experiment.ticks >= self._last_tick

    @cached_property
    def outline(self) -> list[Point]:
        """The finished path, in no more points than drawing it needs."""
        line = shapely.LineString([self.points[0], *self.points])
        return [
            (x, y) for x, y in line.simplify(_OUTLINE_TOLERANCE, preserve_topology=False).coords
        ]

    def work_for(self, seconds: float) -> None:
        deadline, truth = perf_counter() + seconds, self.experiment.truth
        assert truth, "only a simulated robot can drive ahead"
        while not self.is_done and perf_counter() < deadline:
            collisions = truth.collisions
            self.experiment.step()
            self.points.append(truth.pose[:2])
            if truth.collisions > collisions:
                self.bumps.append(self.points[-1])
