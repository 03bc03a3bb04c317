"""The one control loop. The caller owns the clock, and calls `step()` once for each tick."""

from copy import deepcopy
from enum import StrEnum
from math import inf

from exmor.behaviours.approach import add_goal_inputs, has_arrived
from exmor.behaviours.avoid import HINDERED, SLOWED
from exmor.behaviours.behaviour import STANDSTILL, Verdict
from exmor.behaviours.mapreader import MapReader
from exmor.behaviours.navigation.navigator import Navigator
from exmor.behaviours.stack import Stack
from exmor.control import Outputs
from exmor.experiment.rest import Rest
from exmor.experiment.setup import Setup
from exmor.experiment.wiring import localiser_for, navigator_for, set_pace, stack_for, task_of
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.localising.localiser import Localiser
from exmor.platforms.vehicle import TICK, Truth
from exmor.platforms.wheeled import WheeledVehicle
from exmor.plugins.controller import PythonController
from exmor.robot.interface import Hardware
from exmor.robot.standstill import Standstill
from exmor.sim.world import World
from exmor.text.diagnostics import ControlFault, ExmorError

STUCK_RADIUS = 30.0
STUCK_SECONDS = 20

_SECONDS_OF_HINDRANCE = 4  # of those, held back by the avoider, to lay the blame on it
_ROUNDING = 1e-7  # seconds


class Outcome(StrEnum):
    """How a run ended. The last two are for a task that has a judge of its own."""

    REACHED = "reached"
    EXPLORED = "explored"
    FINISHED = "finished"
    TIMEOUT = "timeout"
    STUCK = "stuck"
    ERROR = "error"
    SOLVED = "solved"
    FAILED = "failed"


class Experiment:
    """One run. Between two steps, `inputs` is what the robot senses where it now stands.

    All its state is plain, so `copy()` gives a run that goes on exactly as this one would.
    With no `hardware` it drives a simulated robot, and only then does it have a `truth`.
    """

    def __init__(self, setup: Setup, hardware: Hardware | None = None) -> None:
        platform = setup.context.platform
        self.vehicle = platform.start(setup.world, setup.noise, setup.seed, setup.trial, hardware)
        self.truth: Truth | None = self.vehicle.truth
        self.inputs, self.odometry = self.vehicle.inputs, self.vehicle.odometry
        self.ticks = 0
        self.manual: Outputs | None = None
        self.outcome: Outcome | None = None
        self.fault: ExmorError | None = None
        self.reason = ""  # for being stuck, or failing
        self.localiser: Localiser | None = None
        self._wire(setup, stack_for(setup), None)

    @property
    def time(self) -> float:
        return self.inputs["t"]

    @property
    def time_taken(self) -> float:
        """The time that counts. For a run that ended at rest, it is when the robot stopped."""
        is_resting = self.outcome is Outcome.REACHED and self.rested_at is not None
        return (self.rested_at or 0.0) if is_resting else self.time

    @property
    def pose(self) -> Pose:
        """Where to draw the robot."""
        return (self.truth or self.odometry).pose

    @property
    def world(self) -> World:
        """The world as it is now. A door may have opened since the start."""
        return self.vehicle.changed_world or self.setup.world

    @property
    def wheeled(self) -> WheeledVehicle:
        """The vehicle of a robot with a profile, for what needs raw readings or wheel steps."""
        assert isinstance(self.vehicle, WheeledVehicle)
        return self.vehicle

    def step(self) -> Verdict:
        """Decide, drive for one tick, and sense. The verdict's outputs are within the limits."""
        try:
            verdict = self._decide(self.stack)
        except ControlFault as fault:
            self.fail(fault)
            standstill = self.vehicle.limited(STANDSTILL)
            verdict = Verdict(self.setup.level, "its controller failed", standstill)
        try:
            if self.localiser:
                self._tick_and_localise(self.localiser, verdict.outputs)
            else:
                self.vehicle.tick(verdict.outputs)
            self._navigate()
        except ControlFault as fault:  # of a plug-in
            self.fail(fault)
        self.ticks += 1
        if verdict.level is Level.AVOID or verdict.why == SLOWED:
            self._ticks_avoiding += 1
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
        is_same_task = task_of(setup) == task_of(self.setup)
        self._wire(setup, stack, self.stack.navigator if is_same_task else None)

    def place(self, pose: Pose) -> None:
        """Lift the robot, put it down elsewhere, and tell its odometry so."""
        self.vehicle.place(pose)
        if self.localiser:
            self.localiser.place(pose)
        if self.stack.navigator:
            self.stack.navigator.interrupt()
        self.revise(self.setup)

    def sense_again(self) -> None:
        """Read the sensors without a tick, for a real robot that has stood waiting."""
        self.wheeled.sense()
        if not self.outcome:
            self._check_finished()

    def _wire(self, setup: Setup, stack: Stack, navigator: Navigator | None) -> None:
        self.setup, self.stack = setup, stack
        self.localiser = localiser_for(setup, self.localiser, self.odometry.pose, self.time)
        stack.navigator = navigator or navigator_for(setup, self.localiser)
        if stack.navigator:
            set_pace(stack.navigator, setup)
        self.outcome = self.fault = None
        self.vehicle.prepare(setup.context.limits, setup.speed_cap, stack.reads)
        if navigator is None:
            try:
                self._navigate()
            except ControlFault as fault:
                self.fail(fault)
        goal, tolerance = setup.goal, setup.tolerance
        self._rest = Rest(goal, tolerance) if goal and tolerance is not None else None
        self.rested_at: float | None = None  # since when it has stood within the tolerance
        self._arrival_distance = setup.arrival_distance
        self._has_an_end = setup.level.has_an_end
        self._deadline = inf if setup.time_limit is None else setup.time_limit - _ROUNDING
        self._ticks_avoiding = 0  # since the robot came to this spot
        self._standstill = Standstill(STUCK_RADIUS, self.odometry.pose[:2], self.time)
        self._check_finished()

    def _decide(self, stack: Stack) -> Verdict:
        if self.manual is None:
            verdict = stack.decide(self.inputs)
        else:
            verdict = Verdict(None, "driven by hand", self.manual)
        verdict.outputs = self.vehicle.limited(verdict.outputs)
        return verdict

    def _tick_and_localise(self, localiser: Localiser, command: Outputs) -> None:
        before, revision = self.odometry.pose, localiser.revision
        self.vehicle.tick(command)
        localiser.follow(before, self.inputs)
        if self.stack.navigator and localiser.revision != revision:
            self.stack.navigator.carry(self.odometry.pose, localiser.pose)
        self.vehicle.correct(localiser.pose)

    def _navigate(self) -> None:
        navigator = self.stack.navigator
        if navigator is None:
            return
        navigator.observe(self.inputs)
        if isinstance(navigator, MapReader):
            self.inputs.update(navigator.inputs)
        if self.manual is not None:
            navigator.interrupt()

    def _check_finished(self) -> None:
        """Complete the inputs, and see whether the run is over."""
        if self.setup.goal:
            add_goal_inputs(self.setup.goal, self.inputs)
        navigator = self.stack.navigator
        if self._has_an_end and self.manual is None and not self.outcome:
            self.outcome = self._end(navigator)
            rest, driven = self._rest, (self.truth or self.odometry).path_length
            if rest and driven >= rest.far_until and self.outcome is not Outcome.REACHED:
                self._check_rest(rest, driven)
        if self.inputs["t"] >= self._deadline and not self.outcome:
            self.outcome = Outcome.TIMEOUT if self._has_an_end else Outcome.FINISHED
        if navigator and navigator.waypoint:
            add_goal_inputs(Goal(*navigator.waypoint), self.inputs)

    def _end(self, navigator: Navigator | None) -> Outcome | None:
        if judgement := self.vehicle.judgement:
            if judgement.problem is None:
                return None
            self.reason = judgement.problem
            return Outcome.FAILED if judgement.problem else Outcome.SOLVED
        if self.setup.level is Level.APPROACH and self._has_arrived():
            self.rested_at = None
            return Outcome.REACHED
        if navigator and navigator.ending:
            is_success, self.reason = navigator.ending
            if is_success and self.localiser and (trouble := self.localiser.trouble()):
                is_success, self.reason = False, trouble
            return Outcome.EXPLORED if is_success else Outcome.STUCK
        seconds = self._standstill.update((self.odometry.x, self.odometry.y), self.time)
        if not seconds:
            self._ticks_avoiding = 0
        elif seconds >= STUCK_SECONDS - _ROUNDING:
            self.reason = f"it stayed in one spot for {STUCK_SECONDS} s"
            if navigator and self._ticks_avoiding * TICK > _SECONDS_OF_HINDRANCE:
                self.reason += f", {HINDERED}"
            return Outcome.STUCK
        return None

    def _has_arrived(self) -> bool:
        if not has_arrived(self.inputs, self._arrival_distance):
            return False
        # The encoders' rounding must not end a run a hair outside the tolerance.
        return not self._rest or self.vehicle.drifts or self._rest.is_near(self.pose)

    def _check_rest(self, rest: Rest, driven: float) -> None:
        """Reach the goal by resting there: if the run is over anyway, or nothing can wake it."""
        time = self.inputs["t"]
        self.rested_at = rest.began(self.pose, time, driven)
        if self.rested_at is not None and (
            self.outcome or time >= self._deadline or rest.is_for_good(self._grounds(), time)
        ):
            self.outcome, self.reason = Outcome.REACHED, ""

    def _grounds(self) -> object:
        """All that the next decision follows from. Python and navigators may be waiting unseen."""
        if self.stack.navigator or any(
            isinstance(each, PythonController) for each in self.setup.controllers.values()
        ):
            return self.time
        memories = [dict(each.memory) for each in self.stack.behaviours.values()]
        return {name: self.inputs[name] for name in self.stack.reads}, memories
