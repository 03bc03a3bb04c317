"""Runs one trial, and judges it by the simulator's truth."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil, dist, floor

import shapely

from exmor.course.blame import Blame
from exmor.course.exercise import Success
from exmor.experiment.loop import Experiment, Outcome
from exmor.geometry import Point, Pose, wrap
from exmor.levels import Level
from exmor.platforms.vehicle import TICK, Judgement
from exmor.text.diagnostics import Diagnostic, counted

SQUARE = 100.0  # mm; the side of those that an exercise counts

_TICKS_PER_SAMPLE = 4
_WALL_SPACING = 20.0


@dataclass(frozen=True)
class TrialResult:
    """How one trial went. `problem` says why it is not solved.

    `track` is x, y and heading, five times a second.
    `time` is what counts, and `duration` what the clock said. A lab may give a bonus.
    `shortfall` is how far it was from being solved, from 0 (solved) to 1 (got nowhere).
    """

    problem: str
    time: float
    collisions: int
    track: "array[float]"
    duration: float
    figures: Mapping[str, float | str] = field(default_factory=dict)
    fault: tuple[Diagnostic, ...] = ()
    shortfall: float = 0.0
    blame: Blame | None = None

    @property
    def is_solved(self) -> bool:
        return not self.problem

    def points(self, until: float = float("inf")) -> list[Point]:
        count = len(self.track) if until >= self.duration else 3 * self._sample_at(until) + 3
        return list(zip(self.track[0:count:3], self.track[1:count:3], strict=True))

    def pose_at(self, time: float) -> Pose:
        index = self._sample_at(time)
        before, after = (Pose(*self.track[3 * i : 3 * i + 3]) for i in (index, index + 1))
        began = index * _TICKS_PER_SAMPLE * TICK
        span = min(_TICKS_PER_SAMPLE * TICK, self.duration - began)
        share = min(1.0, (time - began) / span) if span > 0 else 1.0
        x, y = (a + share * (b - a) for a, b in zip(before[:2], after[:2], strict=True))
        return Pose(x, y, before.heading + share * wrap(after.heading - before.heading))

    def _sample_at(self, time: float) -> int:
        return min(int(time / (_TICKS_PER_SAMPLE * TICK)), len(self.track) // 3 - 2)


class Judge:
    """Judges a run as it goes. At a level with no end, it ends the run once the task is done."""

    def __init__(self, run: Experiment, success: Success) -> None:
        assert run.truth, "only a simulated run can be judged"
        self._run, self._truth, self._success = run, run.truth, success
        self._has_a_target = any((success.distance, success.squares, success.wall))
        self._track = array("f", run.truth.pose)
        self._farthest = 0.0
        self._squares: set[tuple[int, int]] = set()
        world, self._reach = run.setup.world, 0.0
        self._unseen_wall: list[Point] = []
        if success.wall and world.boundary:
            self._reach = run.setup.context.profile.sensing_radius
            ring = shapely.LinearRing(world.boundary.corners).segmentize(_WALL_SPACING)
            self._unseen_wall = [(x, y) for x, y in ring.coords[1:]]
        self._wall_points = len(self._unseen_wall)

    def watch(self) -> None:
        """Look at the run. Call it after each tick."""
        run = self._run
        if run.ticks % _TICKS_PER_SAMPLE == 0:
            self._track.extend(self._truth.pose)
        if self._has_a_target:
            here = self._truth.pose[:2]
            self._farthest = max(self._farthest, dist(here, run.setup.world.start[:2]))
            self._squares.add((floor(here[0] / SQUARE), floor(here[1] / SQUARE)))
            self._unseen_wall = [p for p in self._unseen_wall if dist(p, here) > self._reach]
            if not (self._shortfall() or run.fault):
                run.outcome = Outcome.FINISHED

    def result(self) -> TrialResult:
        run, truth = self._run, self._truth
        self._track.extend(truth.pose)
        _, score, figures = run.vehicle.judgement or Judgement(None, None, {})
        time = round(run.time if score is None else score, 3)
        fault = run.fault.diagnostics if run.fault else ()
        problem = self._problem()
        return TrialResult(
            problem, time, truth.collisions, self._track, run.time, figures, fault, bool(problem)
        )

    def _problem(self) -> str:
        run, truth, success = self._run, self._truth, self._success
        miss = dist(truth.pose[:2], run.setup.goal[:2]) if run.setup.goal else 0.0
        if run.fault:
            return f"stopped by an error: {run.fault.summary}"
        if run.outcome is Outcome.FAILED:
            return run.reason
        if truth.collisions > success.collisions:
            return f"had {counted(truth.collisions, 'collision')}"
        if run.outcome is Outcome.STUCK:
            return f"got stuck: {run.reason}"
        if run.outcome is Outcome.TIMEOUT:
            where = f", {miss:.0f} mm from the goal" if run.setup.goal else ""
            return f"ran out of time{where}"
        if run.setup.level is Level.APPROACH and miss > success.tolerance:
            return f"stopped {ceil(10 * miss) / 10:g} mm from the goal"
        if not (truth.path_length or run.outcome in (Outcome.REACHED, Outcome.SOLVED)):
            return self._shortfall() or "never moved"
        return self._shortfall()

    def _shortfall(self) -> str:
        success, seen = self._success, self._wall_points - len(self._unseen_wall)
        if success.distance and self._farthest < success.distance:
            return f"got {int(self._farthest)} mm from the start, not {success.distance:g}"
        if success.squares and len(self._squares) < success.squares:
            return f"entered {counted(len(self._squares), 'square')}, not {success.squares}"
        if success.wall and seen < success.wall * self._wall_points:
            return f"passed {100 * seen // self._wall_points}% of the wall, not {success.wall:.0%}"
        return ""


def judged(run: Experiment, success: Success) -> TrialResult:
    judge = Judge(run, success)
    while run.outcome is None:
        run.step()
        judge.watch()
    return judge.result()
