"""`exmor run`: from what was asked for to a setup, a run and its report."""

from dataclasses import dataclass, replace
from pathlib import Path

from exmor.behaviours.routing import Detour, Routing
from exmor.classroom.exercise import Exercise
from exmor.cli import options, output
from exmor.cli.observing import Wanted, run_observed
from exmor.control import GOAL_INPUTS, Controller
from exmor.data import EXAMPLES, WORLDS
from exmor.diagnostics import WrongCall, counted, error
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.result import branch_counts, describe_outcome, miss_distance, result_as_json
from exmor.experiment.setup import Setup
from exmor.experiment.terms import Terms
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise

_MOST_BRANCHES_SHOWN = 60
_FOUR_HOURS = 14_400.0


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
    detour: Detour | None = None
    sector: float | None = None
    is_uncorrected: bool = False
    reflectance: float | None = None
    daylight: float | None = None

    def within(self, exercise: Exercise) -> "Request":
        return replace(
            self,
            level=self.level or exercise.level,
            world=self.world or exercise.world,
            scale=self.scale or exercise.scale,
            goal=self.goal or exercise.goal,
            detour=self.detour or exercise.detour,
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
        world = replace(
            world,
            reflectance=self.reflectance or world.reflectance,
            daylight=world.daylight if self.daylight is None else self.daylight,
        )
        goal = self.goal.seen_from(world.start) if self.goal else None
        is_read = level is not Level.EXPLORE and any(
            c.reads & GOAL_INPUTS for c in controllers.values()
        )
        if seeks_goal or is_read:
            goal = goal or world.goal
        routing = self._routing(level)
        finds_its_way = level is Level.EXPLORE or routing.detour is not Detour.NONE
        time_limit = self.time_limit or (
            _FOUR_HOURS if finds_its_way else 120.0 if seeks_goal else 60.0
        )
        noise = self.noise or Noise.OFF
        return Setup(
            world, self.terms, level, controllers, goal, noise, self.seed, time_limit, routing
        )

    def _routing(self, level: Level) -> Routing:
        if self.detour not in (None, Detour.NONE) and level is not Level.APPROACH:
            raise WrongCall(
                error("--detour is for the level approach.", "Give a --goal, or --level approach.")
            )
        if (self.sector or self.is_uncorrected) and level is not Level.EXPLORE:
            raise WrongCall(
                error("--sector and --uncorrected are for exploring.", "Add --level explore.")
            )
        if self.goal and level is Level.EXPLORE:
            raise WrongCall(error("The level explore chooses its own goals.", "Leave out --goal."))
        return Routing(
            self.detour or Detour.NONE, self.sector or Routing.sector, not self.is_uncorrected
        )

    def _controllers(self) -> tuple[Level, dict[Level, Controller]]:
        level, files = (
            self.level
            or (Level.APPROACH if self.goal or self.detour not in (None, Detour.NONE) else None),
            {},
        )
        if self.file is not None:
            checked, level = self.terms.check_file(EXAMPLES.find(self.file), level)
            files[level.driver] = checked
        level = level or Level.AVOID
        controllers = {level.driver: self.terms.default_controller(level, alone=True)}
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


def carry_out(request: Request, wanted: Wanted, as_json: bool) -> None:
    experiment = Experiment(request.setup())
    goal, world = experiment.setup.goal, experiment.setup.world
    if goal and (problem := world.obstruction(goal[:2], 0)):
        output.tell(f"The goal, at {goal.x:.0f}, {goal.y:.0f} in the world, {problem}.")
    if experiment.setup.level is Level.APPROACH and GOAL_INPUTS.isdisjoint(experiment.stack.reads):
        output.tell("These rules never read rho or alpha, so they do not know where the goal is.")
    findings = run_observed(experiment, wanted)
    if experiment.fault:
        output.print_diagnostics(experiment.fault.diagnostics)
    elif experiment.ticks and not any(experiment.truth.encoders()):
        step = experiment.setup.terms.profile.drive.speed_step
        output.tell(f"The wheels never turned. Their speed comes in steps of {step:g} mm/s.")
    if as_json:
        output.print_json(result_as_json(experiment) | findings)
    else:
        _print_report(experiment, findings)
    if experiment.outcome not in (Outcome.REACHED, Outcome.EXPLORED, Outcome.FINISHED):
        raise SystemExit(output.FAULT)


def _print_report(experiment: Experiment, findings: dict[str, dict[str, object]]) -> None:
    setup, miss = experiment.setup, miss_distance(experiment)
    rule_count = setup.controllers[setup.level.driver].rule_count
    print(describe_outcome(experiment))
    facts = {
        "level": f"{setup.level}, {counted(rule_count, 'rule')}",
        "world": f"{setup.world.name}, noise {setup.noise}, seed {setup.seed}",
        "path": f"{experiment.truth.path_length:.0f} mm",
        "collisions": str(experiment.truth.collisions),
        "pose": _pose(experiment.truth.pose),
        "odometry": _pose(experiment.odometry.pose),
    }
    output.print_columns((facts | ({} if miss is None else {"to goal": f"{miss:.1f} mm"})).items())
    for title, figures in findings.items():
        print(f"\nThe {title}, against the true world:")
        output.print_columns(
            (key.replace("_", " "), _figure(value)) for key, value in figures.items()
        )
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


def _figure(value: object) -> str:
    return f"{value:.1%}" if isinstance(value, float) else "none" if value is None else str(value)
