"""One run as the command line or a script asks for it, perhaps under an exercise."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from exmor.analysis.observing import Observer, Scores, run_observed
from exmor.analysis.wanted import Wanted
from exmor.course.exercise import Exercise, Success
from exmor.course.judge import Judge, TrialResult
from exmor.course.loading import load_context, set_by_the_trials
from exmor.course.trials import draw_trial
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.preparation import make_setup
from exmor.experiment.request import Request
from exmor.experiment.result import result_as_json
from exmor.geometry import Goal
from exmor.mapping.mapper import Raster
from exmor.sim.world import World
from exmor.text.diagnostics import WrongCall, error

# Each of these makes a run another than the exercise's trial, and so it is not judged.
_WORLD_OPTIONS = ("world", "scale", "reflectance", "daylight")
_TRIAL_OPTIONS = (*_WORLD_OPTIONS, "goal", "noise", "port", "level", "detour")
_TASK_OPTIONS = ("avoid", "time_limit")
_INPUT_FILES = ("controller", "avoid", "world", "exercise", "robot", "settings", "strategy")


@dataclass(frozen=True)
class Report:
    """A run that is over, with its scores and its map. `trial` is how an exercise judges it."""

    run: Experiment
    scores: Scores
    raster: Raster | None = None
    trial: TrialResult | None = None

    @property
    def is_a_success(self) -> bool:
        good = Outcome.REACHED, Outcome.EXPLORED, Outcome.FINISHED, Outcome.SOLVED
        return self.run.outcome in good and (self.trial is None or self.trial.is_solved)

    def as_json(self) -> dict[str, object]:
        solved = {"solved": self.trial.is_solved} if self.trial else {}
        return result_as_json(self.run) | self.scores | solved


class Job:
    """The setup of a run, and what to keep of it. `given` are the options of `exmor run`."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        given = {key: value for key, value in given.items() if value is not None}
        context, exercise = load_context(given)
        options = {each.name: given[each.name] for each in fields(Request) if each.name in given}
        request = Request(context, is_real="port" in given, **options)
        self.wanted = Wanted.of(given, context, map(given.get, _INPUT_FILES))
        self._success: Success | None = None
        if exercise:
            changed = [key for key in _TRIAL_OPTIONS if key in given]
            if exercise.platform.sets_world and (changed or "speed_cap" in given):
                raise set_by_the_trials(changed[0] if changed else "speed_cap")
            if not changed and given.keys().isdisjoint(_TASK_OPTIONS):
                self._success = exercise.success
            request = _under_exercise(request, options, exercise)
        elif request.trial:
            raise WrongCall(error("--trial is for an exercise.", "Add --exercise."))
        self.setup = make_setup(request)

    def observe(
        self,
        run: Experiment,
        watchers: Sequence[Observer],
        stop: Callable[[], object] = lambda: None,
    ) -> Report:
        """Drive a run of this setup to its end. `run_observed` tells of the other arguments."""
        judge = Judge(run, self._success, self.wanted.mapping) if self._success else None
        if judge:
            watchers = [lambda tick: judge.watch(tick.verdict), *watchers]
        scores, raster = run_observed(run, self.wanted, watchers, stop)
        return Report(run, scores, raster, judge.result() if judge else None)


def _under_exercise(request: Request, given: Mapping[str, Any], exercise: Exercise) -> Request:
    """The request of a trial. What the user has given beats the exercise."""
    trial = draw_trial(exercise, request.trial or 1, request.seed)
    options = {**trial.options(exercise), **given, "seed": trial.seed}
    if request.world:
        options.setdefault("scale", exercise.scale)
        options.setdefault("goal", _relative_goal(trial.world) if exercise.goals else None)
    elif request.scale:
        options.update(world=trial.world.scaled(request.scale / exercise.scale), scale=None)
    return replace(request, **options)


def _relative_goal(world: World) -> Goal | None:
    start, goal = world.start, world.goal
    if goal is None:
        return None
    heading = None if goal.heading is None else goal.heading - start.heading
    return Goal(*start.from_world(goal[:2]), heading)
