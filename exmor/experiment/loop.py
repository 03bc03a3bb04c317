"""The one control loop. The caller owns the clock, and calls `step()` once for each tick."""

from copy import deepcopy
from enum import StrEnum
from math import dist, inf

from exmor.behaviours.approach import has_arrived, sight_goal
from exmor.behaviours.behaviour import STANDSTILL, Verdict
from exmor.behaviours.navigation.navigator import Navigator
from exmor.behaviours.stack import Stack
from exmor.control import GOAL_INPUTS, Outputs
from exmor.experiment.labrobot import LabRobot
from exmor.experiment.platform import Platform, Truth, Wheeled
from exmor.experiment.setup import Setup
from exmor.experiment.wiring import navigator_for, set_pace, stack_for, task_of
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.plugins.scene import Scene
from exmor.robot.interface import Hardware
from exmor.text.diagnostics import ControlFault, ExmorError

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
    SOLVED = "solved"  # these two are a lab's
    FAILED = "failed"


class Experiment:
    """One run. Between two steps, `inputs` is what the robot senses where it now stands.

    All its state is plain, so `copy()` gives a run that goes on exactly as this one would.
    With no `robot` given it drives a simulated one, and only then does it have a `truth`.
    """

    def __init__(self, setup: Setup, robot: Hardware | None = None) -> None:
        self.scene: Scene | None = None
        self.platform: Platform
        if setup.context.lab:
            self.platform = in_lab = LabRobot(setup, setup.context.lab)
            self.scene = in_lab.truth
        else:
            self.platform = Wheeled(setup, robot)
        self.truth: Truth | None = self.platform.truth
        self.inputs, self.odometry = self.platform.inputs, self.platform.odometry
        self.ticks = 0
        self.manual: Outputs | None = None
        self.outcome: Outcome | None = None
        self.fault: ExmorError | None = None
        self.reason = ""  # for being stuck, or failing
        self._wire(setup, stack_for(setup), None)

    @property
    def time(self) -> float:
        return self.inputs["t"]

    @property
    def pose(self) -> Pose:
        """Where to draw the robot."""
        return (self.truth or self.odometry).pose

    @property
    def wheeled(self) -> Wheeled:
        """For what needs raw readings or wheel steps, which a lab's robot does not have."""
        assert isinstance(self.platform, Wheeled)
        return self.platform

    def step(self) -> Verdict:
        """Decide, drive for one tick, and sense. The verdict's outputs are within the limits."""
        try:
            verdict = self._decide(self.stack)
        except ControlFault as fault:
            self.fail(fault)
            verdict = Verdict(self.setup.level, "its controller failed", STANDSTILL)
        try:
            self.platform.tick(verdict.outputs)
            self._navigate()
        except ControlFault as fault:  # of a plug-in
            self.fail(fault)
        self.ticks += 1
        self._check_finished()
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

    def revise(self, setup: Setup) -> None:
        """Go on under other controllers, values, level or goal. World, robot and noise stay."""
        stack = stack_for(setup)
        stack.take_over(self.stack)
        self._wire(
            setup, stack, self.stack.navigator if task_of(setup) == task_of(self.setup) else None
        )

    def place(self, pose: Pose) -> None:
        """Lift the robot, put it down elsewhere, and tell its odometry so."""
        self.platform.place(pose)
        if self.stack.navigator:
            self.stack.navigator.interrupt()
        self.revise(self.setup)

    def sense_again(self) -> None:
        """For a real robot that has stood waiting."""
        self.wheeled.sense()
        if not self.outcome:
            self._check_finished()

    def _wire(self, setup: Setup, stack: Stack, navigator: Navigator | None) -> None:
        self.setup, self.stack = setup, stack
        stack.navigator = navigator or navigator_for(setup)
        if stack.navigator:
            set_pace(stack.navigator, setup)
        self.outcome = self.fault = None
        self.platform.prepare(setup, stack.reads)
        if navigator is None:
            try:
                self._navigate()
            except ControlFault as fault:
                self.fail(fault)
        self._has_an_end = setup.level in (Level.APPROACH, Level.EXPLORE) or bool(self.scene)
        self._deadline = inf if setup.time_limit is None else setup.time_limit - _ROUNDING
        self._lingering_at, self._lingering_since = self.odometry.pose[:2], self.time
        for name in () if self.scene else GOAL_INPUTS:
            self.inputs.pop(name, None)
        self._check_finished()

    def _decide(self, stack: Stack) -> Verdict:
        if self.manual is None:
            verdict = stack.decide(self.inputs)
        else:
            verdict = Verdict(None, "driven by hand", self.manual)
        verdict.outputs = self.platform.limited(verdict.outputs)
        return verdict

    def _navigate(self) -> None:
        navigator = self.stack.navigator
        if navigator is None:
            return
        navigator.observe(self.inputs)
        if self.manual is not None:
            navigator.interrupt()
        elif navigator.pose != self.odometry.pose:
            self.platform.correct(navigator.pose)

    def _check_finished(self) -> None:
        """Complete the inputs, and see whether the run is over."""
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
        if self.scene:
            self.reason = self.scene.problem or ""
            return {None: None, "": Outcome.SOLVED}.get(self.scene.problem, Outcome.FAILED)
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
        here = self.inputs["x"], self.inputs["y"]
        if dist(here, self._lingering_at) > STUCK_RADIUS:
            self._lingering_at, self._lingering_since = here, self.time
        return self.time - self._lingering_since >= STUCK_SECONDS - _ROUNDING
