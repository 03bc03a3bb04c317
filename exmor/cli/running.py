"""`exmor run`: from what was asked for to a setup, a run and its report."""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from exmor.classroom.exercise import Exercise
from exmor.cli import options, output
from exmor.control import GOAL_INPUTS, Controller
from exmor.data import EXAMPLES, WORLDS
from exmor.diagnostics import WrongCall, counted, error
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.result import branch_counts, describe_outcome, miss_distance, result_as_json
from exmor.experiment.setup import Setup
from exmor.experiment.terms import Terms
from exmor.experiment.trace import observed_step, trace_file
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise

_MOST_BRANCHES_SHOWN = 60


@dataclass(frozen=True)
class Request:
    """What the user asked for; None leaves it to the exercise, or else to the default."""

    terms: Terms
    file: str | None
    level: Level | None
    avoid: str | None
    world: str | Path | None
    scale: float | None
    goal: Goal | None
    noise: Noise | None
    seed: int
    time_limit: float | None

    def within(self, exercise: Exercise) -> "Request":
        return replace(
            self,
            level=self.level or exercise.level,
            world=self.world or exercise.world,
            scale=self.scale or exercise.scale,
            goal=self.goal or exercise.goal,
            noise=self.noise or exercise.noise,
            time_limit=self.time_limit or exercise.time_limit,
        )

    def setup(self) -> Setup:
        level, controllers = self._controllers()
        seeks_goal = level is Level.APPROACH
        default_world = WORLDS.paths()["open" if seeks_goal else "arena"]
        world = load_world(
            default_world if self.world is None else self.world, self.scale or 1
        ).world
        goal = self.goal.seen_from(world.start) if self.goal else None
        if seeks_goal or any(c.reads & GOAL_INPUTS for c in controllers.values()):
            goal = goal or world.goal
        time_limit = self.time_limit or (120.0 if seeks_goal else 60.0)
        noise = self.noise or Noise.OFF
        return Setup(world, self.terms, level, controllers, goal, noise, self.seed, time_limit)

    def _controllers(self) -> tuple[Level, dict[Level, Controller]]:
        level, files = self.level or (Level.APPROACH if self.goal else None), {}
        if self.file is not None:
            checked, level = self.terms.check_file(EXAMPLES.find(self.file), level)
            files[level] = checked
        level = level or Level.AVOID
        controllers = {level: self.terms.default_controller(level, alone=True)}
        if level is Level.AVOID:
            if self.avoid not in (None, "none"):
                hint = "Give the avoider as FILE, or add --level move."
                raise WrongCall(error("--avoid is for the levels above avoid.", hint))
        elif self.avoid is None:
            controllers[Level.AVOID] = self.terms.default_controller(Level.AVOID)
        elif self.avoid != "none":
            files[Level.AVOID], _ = self.terms.check_file(EXAMPLES.find(self.avoid), Level.AVOID)
        options.refuse_stray_bindings(self.terms, list(files.values()))
        for each, checked in files.items():
            controllers[each] = checked.require()
            output.print_diagnostics(checked.diagnostics)
        return level, controllers


def carry_out(request: Request, trace: Path | None, plot: Path | None, as_json: bool) -> None:
    experiment = Experiment(request.setup())
    goal, world = experiment.setup.goal, experiment.setup.world
    if goal and (problem := world.obstruction(goal[:2], 0)):
        output.tell(f"The goal, at {goal.x:.0f}, {goal.y:.0f} in the world, {problem}.")
    if experiment.setup.level is Level.APPROACH and GOAL_INPUTS.isdisjoint(experiment.stack.reads):
        output.tell("These rules never read rho or alpha, so they do not know where the goal is.")
    if trace or plot:
        _run_observed(experiment, trace, plot)
    outcome = experiment.run()
    if experiment.fault:
        output.print_diagnostics(experiment.fault.diagnostics)
    elif experiment.ticks and not any(experiment.truth.encoders()):
        step = experiment.setup.terms.profile.drive.speed_step
        output.tell(f"The wheels never turned. Their speed comes in steps of {step:g} mm/s.")
    if as_json:
        output.print_json(result_as_json(experiment))
    else:
        _print_report(experiment)
    if outcome not in (Outcome.REACHED, Outcome.FINISHED):
        raise SystemExit(output.FAULT)


def _run_observed(experiment: Experiment, trace: Path | None, plot: Path | None) -> None:
    with ExitStack() as files:
        observers = (
            [files.enter_context(trace_file(trace, experiment.setup)).write] if trace else []
        )
        if plot:
            from exmor.experiment.plot import PathPlot

            picture = PathPlot()
            observers.append(picture.write)
        while experiment.outcome is None:
            tick = observed_step(experiment)
            for observe in observers:
                observe(tick)
    if plot:
        picture.save(plot, experiment)


def _print_report(experiment: Experiment) -> None:
    setup, miss = experiment.setup, miss_distance(experiment)
    print(describe_outcome(experiment))
    facts = {
        "level": f"{setup.level}, {counted(setup.controllers[setup.level].rule_count, 'rule')}",
        "world": f"{setup.world.name}, noise {setup.noise}, seed {setup.seed}",
        "path": f"{experiment.truth.path_length:.0f} mm",
        "collisions": str(experiment.truth.collisions),
        "pose": _pose(experiment.truth.pose),
        "odometry": _pose(experiment.odometry.pose),
    }
    output.print_columns((facts | ({} if miss is None else {"to goal": f"{miss:.1f} mm"})).items())
    counts = branch_counts(experiment)
    print("\nHow often each rule acted:")
    output.print_columns(
        (f"rule {c.rule}", c.branch, c.text, c.taken or "never")
        for c in counts[:_MOST_BRANCHES_SHOWN]
    )
    if len(counts) > _MOST_BRANCHES_SHOWN:
        print(f"  and {len(counts) - _MOST_BRANCHES_SHOWN} more; --json lists them all")


def _pose(pose: Pose) -> str:
    return f"x {pose.x:z.1f} mm, y {pose.y:z.1f} mm, heading {pose.heading:z.1f} deg"
