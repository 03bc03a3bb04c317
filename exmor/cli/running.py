"""`exmor run`: from what was asked for to a setup, and its run."""

from dataclasses import dataclass, replace
from math import inf
from pathlib import Path

from exmor.behaviours.navigation.routing import Detour, Routing
from exmor.cli import options, output
from exmor.cli.connecting import connected
from exmor.cli.observing import Wanted, run_observed
from exmor.cli.report import print_report
from exmor.control import GOAL_INPUTS, CompiledController
from exmor.controllers.context import Context
from exmor.controllers.sources import likely_level, python_controller
from exmor.course.exercise import Exercise, Success
from exmor.course.judge import Judge
from exmor.course.trials import draw_trial
from exmor.data import EXAMPLES, WORLDS
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.setup import Setup, default_time_limit, default_world
from exmor.experiment.wiring import stack_for
from exmor.geometry import Goal
from exmor.levels import Level
from exmor.link.driver import SPEED_CAP
from exmor.plugins.controller import PythonController
from exmor.plugins.loading import PluginKind, load
from exmor.robot.calibrating import UNCALIBRATED, is_boxed_in
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.text.assistance import Checked
from exmor.text.diagnostics import WrongCall, error


@dataclass(frozen=True)
class Request:
    """What the user asked for; None leaves it to the exercise, or else to the default."""

    context: Context
    file: str | None
    level: Level | None
    avoid: str | None
    world: str | Path | World | None
    scale: float | None
    goal: Goal | None
    noise: Noise | None
    seed: int | None
    time_limit: float | None
    detour: Detour | None = None
    sector: float | None = None
    uncorrected: bool = False
    reflectance: float | None = None
    daylight: float | None = None
    port: str | None = None
    baud: int | None = None
    speed_cap: float | None = None
    strategy: str | None = None
    success: Success | None = None

    def within(self, exercise: Exercise, number: int) -> "Request":
        """What the user gave beats the exercise, but then the run is not one of its trials."""
        trial = draw_trial(exercise, number, self.seed)
        own: list[object] = [self.level, self.world, self.scale, self.goal, self.detour, self.noise]
        own += [self.time_limit, self.avoid, self.port, self.reflectance, self.daylight]
        return replace(
            self,
            level=self.level or exercise.level,
            avoid=self.avoid or (None if exercise.has_avoider else "none"),
            world=self.world
            or (trial.world.scaled(self.scale / exercise.scale) if self.scale else trial.world),
            scale=self.scale or exercise.scale,
            goal=self.goal
            or (_relative_goal(trial.world) if self.world and exercise.goals else None),
            detour=self.detour or exercise.detour,
            noise=self.noise or exercise.noise,
            seed=trial.seed,
            time_limit=self.time_limit or exercise.time_limit,
            success=exercise.success if all(each is None for each in own) else None,
        )

    def setup(self) -> Setup:
        level, controllers = self._controllers()
        seeks_goal, world = level is Level.APPROACH, self.world
        if world is None:
            world = WORLDS.paths()[default_world(level) if self.port is None else "open"]
        if not isinstance(world, World):
            world = load_world(world, self.scale or 1).world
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
        time_limit = self.time_limit or default_time_limit(level, routing.detour)
        noise = self.noise or Noise.OFF
        cap = self.speed_cap or (inf if self.port is None else SPEED_CAP)
        return Setup(
            world,
            self.context,
            level,
            controllers,
            goal,
            noise,
            self.seed or 0,
            time_limit,
            routing,
            cap,
        )

    def _routing(self, level: Level) -> Routing:
        if self.detour not in (None, Detour.NONE) and level is not Level.APPROACH:
            raise WrongCall(
                error("--detour is for the level approach.", "Give a --goal, or --level approach.")
            )
        if (self.sector or self.uncorrected or self.strategy) and level is not Level.EXPLORE:
            raise WrongCall(
                error(
                    "--sector, --uncorrected and --strategy are for exploring.",
                    "Add --level explore.",
                )
            )
        if self.goal and level is Level.EXPLORE:
            raise WrongCall(error("The level explore chooses its own goals.", "Leave out --goal."))
        return Routing(
            self.detour or Detour.NONE,
            self.sector or Routing.sector,
            not self.uncorrected,
            load(PluginKind.STRATEGY, self.strategy) if self.strategy else None,
        )

    def _controllers(self) -> tuple[Level, dict[Level, CompiledController]]:
        seeks_goal = self.goal or self.detour not in (None, Detour.NONE)
        level = self.level or (
            Level.APPROACH if seeks_goal else Level.EXPLORE if self.strategy else None
        )
        loaded: dict[Level, Checked | PythonController] = {}
        if self.file is not None:
            first, level = self._load(self.file, level)
            loaded[level.driver] = first
        level = level or Level.AVOID
        controllers = {level.driver: self.context.default_controller(level, alone=True)}
        if level is Level.AVOID:
            if self.avoid not in (None, "none"):
                hint = "Give the avoider as FILE, or add --level move."
                raise WrongCall(error("--avoid is for the levels above avoid.", hint))
        elif self.avoid is None:
            controllers[Level.AVOID] = self.context.default_controller(Level.AVOID)
        elif self.avoid != "none":
            loaded[Level.AVOID], _ = self._load(self.avoid, Level.AVOID)
        texts = [each for each in loaded.values() if not isinstance(each, PythonController)]
        options.refuse_stray_bindings(self.context, texts)
        for each, file in loaded.items():
            if isinstance(file, PythonController):
                controllers[each] = file
            else:
                controllers[each] = file.require()
                output.print_diagnostics(file.diagnostics)
        return level, controllers

    def _load(self, name: str, level: Level | None) -> tuple[Checked | PythonController, Level]:
        if script := python_controller(name, self.context, level):
            return script, level or likely_level(script)
        return self.context.check_file(EXAMPLES.find(name), level)


def _relative_goal(world: World) -> Goal | None:
    start, goal = world.start, world.goal
    if goal is None:
        return None
    heading = None if goal.heading is None else goal.heading - start.heading
    return Goal(*start.from_world(goal[:2]), heading)


def carry_out(request: Request, wanted: Wanted, as_json: bool) -> None:
    setup = request.setup()
    if setup.goal and (problem := setup.world.obstruction(setup.goal[:2], 0)):
        output.tell(f"The goal, at {setup.goal.x:.0f}, {setup.goal.y:.0f} in the world, {problem}.")
    reads_goal = any(each.reads & GOAL_INPUTS for each in setup.controllers.values())
    if setup.level is Level.APPROACH and not reads_goal:
        output.tell("These rules never read rho or alpha, so they do not know where the goal is.")
    if request.port is None:
        run = Experiment(setup)
        judge = request.success and Judge(run, request.success)
        findings = run_observed(run, wanted, watch=judge.watch if judge else None)
        problem = judge.result().problem if judge else ""
        print_report(run, findings, as_json, **({"solved": not problem} if judge else {}))
        if problem:
            output.tell(f"This trial is not solved: the robot {problem.rstrip('.')}.")
            raise SystemExit(output.FAULT)
    else:
        stack_for(setup)  # a wrong call is told before the robot is troubled
        with connected(request.port, request.baud, setup.context.profile) as robot:
            run = Experiment(setup, robot)
            if is_boxed_in(setup.context.profile, run.inputs):
                output.tell(UNCALIBRATED)
            findings = run_observed(run, wanted, robot.stop)
            link: dict[str, object] = {"baud": robot.baud, "bad_replies": robot.bad_replies}
            rate = round(run.ticks / run.time, 1) if run.time else None
            link |= {"ticks_per_second": rate, "stop_confirmed": not robot.may_be_moving}
            print_report(run, findings | {"link": link}, as_json)
    if run.outcome not in (Outcome.REACHED, Outcome.EXPLORED, Outcome.FINISHED):
        raise SystemExit(output.FAULT)
