"""A robot as the loop sees it: named outputs in, named inputs out."""

from typing import Protocol

from exmor.control import Outputs
from exmor.experiment.setup import Setup
from exmor.geometry import Pose
from exmor.robot.drive import Throttle
from exmor.robot.interface import Hardware
from exmor.robot.perception import Perception
from exmor.sim.body import Body
from exmor.sim.simulator import Simulator

TICKS_PER_SECOND = 20
TICK = 1 / TICKS_PER_SECOND


class Whereabouts(Protocol):
    @property
    def pose(self) -> Pose: ...

    @property
    def path_length(self) -> float: ...


class Truth(Whereabouts, Protocol):
    """What only a simulator knows. It is for drawing and judging."""

    @property
    def collisions(self) -> int: ...


class Platform(Protocol):
    inputs: dict[str, float]

    @property
    def truth(self) -> Truth | None: ...

    @property
    def odometry(self) -> Whereabouts: ...

    def prepare(self, setup: Setup, reads: frozenset[str]) -> None:
        """Before the first tick, and whenever the setup has changed."""

    def limited(self, wanted: Outputs) -> Outputs: ...

    def would_move(self, command: Outputs) -> bool: ...

    def tick(self, command: Outputs) -> None:
        """Drive, and sense."""

    def place(self, pose: Pose) -> None:
        """Lift the robot, put it down elsewhere, and tell its odometry so."""

    def correct(self, pose: Pose) -> None:
        """Only the odometry."""


class Wheeled:
    """A robot with a profile. With no `robot` given, it is a simulated one."""

    def __init__(self, setup: Setup, robot: Hardware | None = None) -> None:
        profile = setup.context.profile
        self.truth: Body | None = None
        if robot is None:
            robot = Simulator(setup.world, profile, setup.noise, setup.seed)
            self.truth = robot.body
        self._robot = robot
        self.perception = Perception(profile, setup.world.start, robot.sense())
        self.inputs, self.odometry = self.perception.inputs, self.perception.odometry

    def prepare(self, setup: Setup, reads: frozenset[str]) -> None:
        profile = setup.context.profile
        self.throttle = Throttle(profile.drive, setup.context.limits, setup.speed_cap)
        self.reads_light = not reads.isdisjoint(profile.light_inputs)
        for name in profile.light_inputs:
            self.inputs.pop(name, None)
        if self.reads_light:
            self.perception.update_light(self._robot.sense_light())

    def limited(self, wanted: Outputs) -> Outputs:
        return self.throttle.limited(wanted)

    def would_move(self, command: Outputs) -> bool:
        """A small command is lost when it is rounded to the wheels' steps."""
        return any(self.throttle.steps(command))

    def tick(self, command: Outputs) -> None:
        robot = self._robot
        robot.drive(self.throttle.steps(command))
        robot.wait(TICK)
        self.sense()

    def sense(self) -> None:
        self.perception.update(self._robot.sense())
        if self.reads_light:
            self.perception.update_light(self._robot.sense_light())

    def place(self, pose: Pose) -> None:
        if self.truth:
            self.truth.place(pose)
        self.odometry.place(pose)
        self.perception.update(self._robot.sense())

    def correct(self, pose: Pose) -> None:
        self.perception.correct(pose)
