"""`exmor run`: from what was asked for to a setup, and its run."""

from dataclasses import dataclass, replace
from math import inf
from pathlib import Path

from exmor.behaviours.routing import Detour, Routing
from exmor.classroom.exercise import Exercise
from exmor.cli import options, output
from exmor.cli.connecting import connected
from exmor.cli.observing import Wanted, run_observed
from exmor.cli.report import print_report
from exmor.control import GOAL_INPUTS, Controller
from exmor.data import EXAMPLES, WORLDS
from exmor.diagnostics import WrongCall, error
from exmor.experiment.loop import Experiment, Outcome
from exmor.experiment.setup import Setup
from exmor.experiment.terms import Terms
from exmor.experiment.wiring import stack_for
from exmor.geometry import Goal
from exmor.levels import Level
from exmor.link.driver import SPEED_CAP
from exmor.robot.calibrating import UNCALIBRATED, is_boxed_in
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise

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
    uncorrected: bool = False
    reflectance: float | None = None
    daylight: float | None = None
    port: str | None = None
    baud: int | None = None
    speed_cap: float | None = None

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
        default_world = WORLDS.paths()["open" if seeks_goal or self.port is not None else "arena"]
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
        cap = self.speed_cap or (inf if self.port is None else SPEED_CAP)
        return Setup(
            world, self.terms, level, controllers, goal, noise, self.seed, time_limit, routing, cap
        )

    def _routing(self, level: Level) -> Routing:
        if self.detour not in (None, Detour.NONE) and level is not Level.APPROACH:
            raise WrongCall(
                error("--detour is for the level approach.", "Give a --goal, or --level approach.")
            )
        if (self.sector or self.uncorrected) and level is not Level.EXPLORE:
            raise WrongCall(
                error("--sector and --uncorrected are for exploring.", "Add --level explore.")
            )
        if self.goal and level is Level.EXPLORE:
            raise WrongCall(error("The level explore chooses its own goals.", "Leave out --goal."))
        return Routing(
            self.detour or Detour.NONE, self.sector or Routing.sector, not self.uncorrected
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
    setup = request.setup()
    if setup.goal and (problem := setup.world.obstruction(setup.goal[:2], 0)):
        output.tell(f"The goal, at {setup.goal.x:.0f}, {setup.goal.y:.0f} in the world, {problem}.")
    reads_goal = any(each.reads & GOAL_INPUTS for each in setup.controllers.values())
    if setup.level is Level.APPROACH and not reads_goal:
        output.tell("These rules never read rho or alpha, so they do not know where the goal is.")
    if request.port is None:
        run = Experiment(setup)
        print_report(run, run_observed(run, wanted), as_json)
    else:
        stack_for(setup)  # a wrong call is told before the robot is troubled
        with connected(request.port, request.baud, setup.terms.profile) as robot:
            run = Experiment(setup, robot)
            if is_boxed_in(setup.terms.profile, run.inputs):
                output.tell(UNCALIBRATED)
            findings = run_observed(run, wanted, robot.stop)
            link: dict[str, object] = {"baud": robot.baud, "bad_replies": robot.bad_replies}
            rate = round(run.ticks / run.time, 1) if run.time else None
            link |= {"ticks_per_second": rate, "stop_confirmed": not robot.may_be_moving}
            print_report(run, findings | {"link": link}, as_json)
    if run.outcome not in (Outcome.REACHED, Outcome.EXPLORED, Outcome.FINISHED):
        raise SystemExit(output.FAULT)
