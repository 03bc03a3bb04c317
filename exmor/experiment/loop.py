"""The one control loop. The caller owns the clock, and calls `step()` once for each tick."""

from copy import deepcopy
from enum import StrEnum
from math import dist, inf
from typing import Protocol

from exmor.behaviours.approach import has_arrived, sight_goal
from exmor.behaviours.behaviour import STANDSTILL, Verdict
from exmor.behaviours.navigator import Navigator
from exmor.behaviours.stack import Stack
from exmor.control import GOAL_INPUTS, ControlFault, Outputs
from exmor.diagnostics import ExmorError
from exmor.experiment.setup import Setup
from exmor.experiment.wiring import navigator_for, set_pace, stack_for, task_of
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.robot.drive import Throttle
from exmor.robot.interface import Readings, Robot
from exmor.robot.perception import Perception
from exmor.sim.body import Body
from exmor.sim.simulator import Simulator

TICKS_PER_SECOND = 20
TICK = 1 / TICKS_PER_SECOND
STUCK_RADIUS = 30.0
STUCK_SECONDS = 20

_ROUNDING = 1e-7  # seconds


class Outcome(StrEnum):
    REACHED = "reached"
    EXPLORED = "explored"
    FINISHED = "finished"
    TIMEOUT = "timeout"
    STUCK = "stuck"
    ERROR = "error"


class Truth(Protocol):
    """What only a simulator knows. It is for drawing and judging."""

    @property
    def pose(self) -> Pose: ...

    @property
    def collisions(self) -> int: ...

    @property
    def path_length(self) -> float: ...


class Experiment:
    """One run. Between two steps, `inputs` is what the robot senses where it now stands.

    All its state is plain, so `copy()` gives a run that goes on exactly as this one would.
    With no `robot` given it drives a simulated one, and only then does it have a `truth`.
    """

    def __init__(self, setup: Setup, robot: Robot | None = None) -> None:
        profile = setup.terms.profile
        self.truth: Truth | None = None
        if robot is None:
            robot = Simulator(setup.world, profile, setup.noise, setup.seed)
            self.truth = robot.body
        self._robot = robot
        self._perception = Perception(profile, setup.world.start, robot.sense())
        self.inputs = self._perception.inputs
        self.odometry = self._perception.odometry
        self.ticks = 0
        self.manual: Outputs | None = None
        self.outcome: Outcome | None = None
        self.fault: ExmorError | None = None
        self.reason = ""  # for being stuck
        self._wire(setup, stack_for(setup), None)

    @property
    def time(self) -> float:
        return self.inputs["t"]

    @property
    def pose(self) -> Pose:
        """Where to draw the robot."""
        return (self.truth or self.odometry).pose

    @property
    def readings(self) -> Readings:
        return self._perception.readings

    def step(self) -> Verdict:
        """Decide, drive for one tick, and sense. The verdict's outputs are within the limits."""
        try:
            verdict = self._decide(self.stack)
        except ControlFault as fault:
            self.fail(fault)
            verdict = Verdict(self.setup.level, "its controller failed", STANDSTILL)
        robot = self._robot
        robot.drive(self._throttle.steps(verdict.outputs))
        robot.wait(TICK)
        self._perception.update(robot.sense())
        self.ticks += 1
        self._navigate()
        self._take_stock()
        return verdict

    def run(self) -> Outcome:
        while self.outcome is None:
            self.step()
        return self.outcome

    def fail(self, fault: ExmorError) -> None:
        self.outcome, self.fault = Outcome.ERROR, fault

    def copy(self) -> "Experiment":
        return deepcopy(self)

    def peek(self) -> tuple[Verdict, Stack]:
        """What the next step will decide, and a stack that holds each level's `latest` answer."""
        trial = stack_for(self.setup)
        trial.navigator = self.stack.navigator  # deciding leaves it as it is
        for level, behaviour in trial.behaviours.items():
            behaviour.memory = deepcopy(self.stack.behaviours[level].memory)
        return self._decide(trial), trial

    def wheel_steps(self, verdict: Verdict) -> tuple[int, int]:
        """A small command is lost when it is rounded to the wheels' steps."""
        return self._throttle.steps(verdict.outputs)

    def revise(self, setup: Setup) -> None:
        """Go on under other controllers, values, level or goal. World, robot and noise stay."""
        stack = stack_for(setup)
        stack.take_over(self.stack)
        self._wire(
            setup, stack, self.stack.navigator if task_of(setup) == task_of(self.setup) else None
        )

    def place(self, pose: Pose) -> None:
        """Lift the robot, put it down elsewhere, and tell its odometry so."""
        if isinstance(self.truth, Body):
            self.truth.place(pose)
        self.odometry.place(pose)
        self._perception.update(self._robot.sense())
        if self.stack.navigator:
            self.stack.navigator.interrupt()
        self.revise(self.setup)

    def sense_again(self) -> None:
        """For a real robot that has stood waiting."""
        self._perception.update(self._robot.sense())
        if not self.outcome:
            self._take_stock()

    def _wire(self, setup: Setup, stack: Stack, navigator: Navigator | None) -> None:
        self.setup, self.stack = setup, stack
        stack.navigator = navigator or navigator_for(setup)
        if stack.navigator:
            set_pace(stack.navigator, setup)
        if navigator is None:
            self._navigate()
        self.outcome = self.fault = None
        profile = setup.terms.profile
        self._throttle = Throttle(profile.drive, setup.terms.limits, setup.speed_cap)
        self.reads_light = not stack.reads.isdisjoint(profile.light_inputs)
        self._has_an_end = setup.level in (Level.APPROACH, Level.EXPLORE)
        self._deadline = inf if setup.time_limit is None else setup.time_limit - _ROUNDING
        self._lingering_at, self._lingering_since = (self.odometry.x, self.odometry.y), self.time
        for name in (*GOAL_INPUTS, *profile.light_inputs):
            self.inputs.pop(name, None)
        self._take_stock()

    def _decide(self, stack: Stack) -> Verdict:
        if self.manual is None:
            verdict = stack.decide(self.inputs)
        else:
            verdict = Verdict(None, "driven by hand", self.manual)
        verdict.outputs = self._throttle.limited(verdict.outputs)
        return verdict

    def _navigate(self) -> None:
        navigator = self.stack.navigator
        if navigator is None:
            return
        navigator.observe(self.inputs)
        if self.manual is not None:
            navigator.interrupt()
        elif navigator.pose != self.odometry.pose:
            self._perception.correct(navigator.pose)

    def _take_stock(self) -> None:
        """Complete the inputs, and see whether the run is over."""
        if self.reads_light:
            self._perception.update_light(self._robot.sense_light())
        if self.setup.goal:
            sight_goal(self.setup.goal, self.inputs)
        navigator = self.stack.navigator
        if self._has_an_end and self.manual is None and not self.outcome:
            self.outcome = self._end(navigator)
        if self.inputs["t"] >= self._deadline and not self.outcome:
            self.outcome = Outcome.TIMEOUT if self._has_an_end else Outcome.FINISHED
        if navigator and navigator.waypoint:
            sight_goal(Goal(*navigator.waypoint), self.inputs)

    def _end(self, navigator: Navigator | None) -> Outcome | None:
        if self.setup.level is Level.APPROACH and has_arrived(self.inputs):
            return Outcome.REACHED
        if navigator and navigator.ending:
            self.reason = navigator.ending.reason
            return Outcome.EXPLORED if navigator.ending.is_success else Outcome.STUCK
        if self._has_lingered():
            self.reason = f"it stayed in one spot for {STUCK_SECONDS} s"
            return Outcome.STUCK
        return None

    def _has_lingered(self) -> bool:
        here = self.odometry.x, self.odometry.y
        if dist(here, self._lingering_at) > STUCK_RADIUS:
            self._lingering_at, self._lingering_since = here, self.time
        return self.time - self._lingering_since >= STUCK_SECONDS - _ROUNDING
