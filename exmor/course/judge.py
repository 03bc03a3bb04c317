"""Runs one trial, and judges it by the simulator's truth."""

from array import array
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import ceil, dist
from statistics import fmean

from exmor.behaviours.approach import ARRIVAL_ANGLE
from exmor.behaviours.behaviour import Verdict
from exmor.course.blame import Blame, Witness
from exmor.course.charting import Charting, judges_a_method
from exmor.course.exercise import Success
from exmor.course.progress import Targets, towards_goal
from exmor.experiment.loop import STUCK_RADIUS, Experiment, Outcome
from exmor.experiment.rest import heading_error
from exmor.geometry import Point, Pose, wrap
from exmor.levels import Level
from exmor.mapping.options import MapOptions
from exmor.platforms.vehicle import TICK, Judgement
from exmor.text.diagnostics import Diagnostic, counted

_TICKS_PER_SAMPLE = 4
_COST_OF_A_COLLISION = 0.25
_LEAST_SHORTFALL = 0.0001  # of a trial that is not solved


@dataclass(frozen=True)
class TrialResult:
    """How one trial went. `problem` says why it is not solved.

    `track` is x, y and heading, five times a second.
    `time` is what counts, and `duration` what the clock said. A lab may give a bonus.
    `shortfall` is how far it was from being solved, from 0 (solved) to 1 (got nowhere).
    `figures` are a lab's own, or else the shares of sectors and wall that the exercise asks for.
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

    @property
    def map_quality(self) -> float | None:
        """The share of the wall that is mapped, times that of the occupied cells on a wall."""
        if "on_a_wall" not in self.figures:
            return None
        return float(self.figures["mapped"]) * float(self.figures["on_a_wall"])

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
    """Judges a run as it goes, and ends it once the exercise's targets are met."""

    def __init__(
        self, run: Experiment, success: Success, mapping: MapOptions | None = None
    ) -> None:
        assert run.truth, "only a simulated run can be judged"
        self._run, self._truth, self._success = run, run.truth, success
        has_targets = any((success.distance, success.squares, success.wall))
        self._targets = Targets(run.setup, success) if has_targets else None
        is_charted = success.mapped or success.sectors or judges_a_method(run, mapping)
        self._charting = Charting(run, success, mapping) if is_charted else None
        self._track = array("f", run.truth.pose)
        self._witness = Witness(run)

    def watch(self, verdict: Verdict) -> None:
        """Look at the run. Call it after each tick, with that tick's verdict."""
        run, targets, charting = self._run, self._targets, self._charting
        self._witness.watch(verdict, self._truth.collisions)
        if run.ticks % _TICKS_PER_SAMPLE == 0:
            self._track.extend(self._truth.pose)
        if targets:
            targets.visit(self._truth.pose[:2])
        if charting:
            charting.watch()
        may_end = run.outcome or not self._success.waits_for_the_end
        if (targets or charting) and may_end and not run.fault and self._is_done():
            run.outcome = Outcome.EXPLORED if run.setup.level is Level.EXPLORE else Outcome.FINISHED

    def _is_done(self) -> bool:
        if self._targets and self._targets.missing():
            return False
        return not self._charting or self._charting.is_done()

    def _aims(self) -> list[Targets | Charting]:
        return [each for each in (self._targets, self._charting) if each]

    def result(self) -> TrialResult:
        run, truth = self._run, self._truth
        self._track.extend(truth.pose)
        _, score, figures = run.vehicle.judgement or Judgement(None, None, {})
        if self._charting:
            self._charting.score_the_map()
            figures = {**self._charting.figures()}
        time = round(run.time_taken if score is None else score, 3)
        fault = run.fault.diagnostics if run.fault else ()
        problem = self._problem()
        result = TrialResult(problem, time, truth.collisions, self._track, run.time, figures, fault)
        if not problem:
            return result
        return replace(result, shortfall=self._shortfall(), blame=self._blame())

    def _problem(self) -> str:
        run, truth, success = self._run, self._truth, self._success
        miss = dist(truth.pose[:2], run.setup.goal[:2]) if run.setup.goal else 0.0
        if run.fault:
            return f"stopped by an error: {run.fault.summary}"
        if run.outcome is Outcome.FAILED:
            return run.reason
        if truth.collisions > success.collisions:
            return f"had {counted(truth.collisions, 'collision')}"
        missing = next(filter(None, (each.missing() for each in self._aims())), "")
        so_far = f"; it {missing}" if missing else ""
        if run.outcome is Outcome.STUCK:
            return f"got stuck: {run.reason}{self._what_lacked(miss)}{so_far}"
        if run.outcome is Outcome.TIMEOUT:
            where = f", {miss:.0f} mm from the goal" if run.setup.goal else ""
            return f"ran out of time{where}{so_far}"
        if run.setup.level is Level.APPROACH and miss > success.tolerance:
            return f"stopped {ceil(10 * miss) / 10:g} mm from the goal"
        if not (truth.path_length or run.outcome in (Outcome.REACHED, Outcome.SOLVED)):
            return missing or "never moved"
        return missing

    def _what_lacked(self, miss: float) -> str:
        """Why a robot that is stuck near its goal has not solved the trial."""
        setup, tolerance = self._run.setup, self._success.tolerance
        if setup.level is not Level.APPROACH or not setup.goal or miss > tolerance + STUCK_RADIUS:
            return ""
        if miss > tolerance:
            return f", {ceil(10 * miss) / 10:g} mm from the goal"
        if (askew := heading_error(self._truth.pose, setup.goal)) > ARRIVAL_ANGLE:
            return f", near enough but {ceil(askew)}° off the goal's heading"
        return ", near enough but never at rest"

    def _shortfall(self) -> float:
        """Of a failed trial. Collisions shrink what was done, so standing still is never better."""
        too_many = max(0, self._truth.collisions - self._success.collisions)
        done = self._progress() / (1 + _COST_OF_A_COLLISION * too_many)
        return max(_LEAST_SHORTFALL, round(1 - done, 4))

    def _progress(self) -> float:
        run, setup, track = self._run, self._run.setup, self._track
        if aims := self._aims():
            return fmean(each.progress() for each in aims)
        poses = [Pose(*track[i : i + 3]) for i in range(0, len(track), 3)]
        if setup.level is Level.APPROACH and setup.goal:
            return towards_goal(poses, setup.goal, self._success.tolerance)
        if setup.level.has_an_end or not (self._truth.path_length and setup.time_limit):
            return 0.0
        # The task is only to keep driving, so what counts is how long that went well.
        return (self._blame() or run).time / setup.time_limit

    def _blame(self) -> Blame | None:
        if self._run.fault:
            return self._witness.of_the_error()
        if self._truth.collisions > self._success.collisions:
            return self._witness.collision
        return self._witness.of_the_end()


def judged(run: Experiment, success: Success, mapping: MapOptions | None = None) -> TrialResult:
    judge = Judge(run, success, mapping)
    while run.outcome is None:
        judge.watch(run.step())
    return judge.result()
