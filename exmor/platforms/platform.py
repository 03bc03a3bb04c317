"""A kind of robot with what can be done with it. All other code asks this, never what kind it is.

Vehicles are imported late, as checking a rule file needs no simulator.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Any

from exmor.control import GOAL_INPUTS, MAP_SIGNALS, ODOMETRY_SIGNALS, Signal
from exmor.data import ROBOTS
from exmor.immutable import Immutable
from exmor.levels import FIVE_LEVELS, Level
from exmor.plugins.lab import Lab, Option, Row, options_of
from exmor.plugins.usercode import UserCode
from exmor.robot.interface import Hardware
from exmor.robot.profile import Profile, read_profile
from exmor.sim.noise import Noise

if TYPE_CHECKING:
    from exmor.platforms.vehicle import Vehicle
    from exmor.plugins.scene import Robot, Scene
    from exmor.sim.world import World

DEFAULT_ROBOT = "khepera"


class Platform(Immutable):
    """What a kind of robot offers. Unless told otherwise, it has one task in worlds of its own.

    Attributes:
        robot: Its name, its size, and its inputs and outputs.
        levels: Those that it can run at; the first is the default.
        profile: Its wheels and proximity sensors. Maps and a serial line need one.
        goal_inputs: The inputs that a run's goal gives it.
        sets_world: Whether its trials make their world and noise, which the user cannot change.
        can_simulate: False if it can only play a recording.
        values: The named values that suit it, such as "speed.fast".
        starter: A file of rules to begin with.
        options: What the user can set on it.
        compared: How many of its own controllers are run, unless some are named.
    """

    robot: "Profile | Robot"
    levels: Sequence[Level] = (Level.TASK,)
    profile: Profile | None = None
    goal_inputs: frozenset[str] = frozenset()
    sets_world = True
    can_simulate = True
    values: Mapping[str, float] = {}
    starter: Path | None = None
    options: Sequence[Option] = ()
    compared = 1

    @property
    def kind(self) -> object:
        """What stays the same when only its options are changed."""
        return self

    @property
    def sides(self) -> Mapping[str, tuple[str, ...]]:
        """The inputs that are each the nearest reading of some others."""
        return self.profile.sides if self.profile else {}

    @property
    def has_odometry(self) -> bool:
        return ODOMETRY_SIGNALS[0] in self.robot.inputs().values()

    @cached_property
    def map_signals(self) -> Mapping[str, Signal]:
        """Its inputs from the map. A sensor of the same name keeps that name."""
        taken = self.robot.inputs()
        return {each.name: each for each in MAP_SIGNALS if self.profile and each.name not in taken}

    def sensed(self) -> list[Signal]:
        """The inputs that come from its sensors."""
        return [each for each in self.robot.inputs().values() if each not in ODOMETRY_SIGNALS]

    def controllers(self) -> Mapping[str, Callable[[], Any] | Path]:
        """Its own controllers by name, the best first."""
        return {}

    def with_option(self, name: str, value: object) -> "Platform":
        raise KeyError(name)

    def scene(self, trial: int, seed: int) -> "Scene | None":
        """The scene in which a trial begins, if it makes its own."""
        return None

    def summary(self, figures: Sequence[Row]) -> Row:
        """What it has to say of a controller, given the figures of each trial."""
        return {}

    def start(
        self, world: "World", noise: Noise, seed: int, trial: int, hardware: Hardware | None
    ) -> "Vehicle":
        """Put a robot at the world's start. With no `hardware`, it is a simulated one."""
        raise NotImplementedError


@dataclass
class WheeledPlatform(Platform):
    """A robot with a profile, such as the Khepera. It has all five levels, in any world."""

    robot: Profile
    levels = FIVE_LEVELS
    goal_inputs = GOAL_INPUTS
    sets_world = False

    def __post_init__(self) -> None:
        self.profile = self.robot

    @classmethod
    def read(cls, path: Path | None = None) -> "WheeledPlatform":
        """Read it from the file of its profile; by default, the Khepera's."""
        return cls(read_profile(path or ROBOTS.paths()[DEFAULT_ROBOT]))

    def sensed(self) -> list[Signal]:
        inputs = self.robot.inputs()
        return [inputs[sensor.name] for sensor in self.robot.sensors]

    def start(
        self, world: "World", noise: Noise, seed: int, trial: int, hardware: Hardware | None
    ) -> "Vehicle":
        from exmor.platforms.wheeled import WheeledVehicle

        return WheeledVehicle(self.robot, world, noise, seed, hardware)


@dataclass
class LabPlatform(Platform):
    """A lab's robot and task."""

    lab: Lab

    def __post_init__(self) -> None:
        lab = self.lab
        self.values, self.starter, self.compared = lab.values, lab.starter, lab.compared
        with UserCode():
            self.robot, self.options = lab.robot(), options_of(lab)

    @property
    def kind(self) -> object:
        return type(self.lab)

    def __reduce__(self) -> tuple[Any, ...]:
        return LabPlatform, (self.lab,)  # a worker process builds the robot anew

    def controllers(self) -> Mapping[str, Callable[[], Any] | Path]:
        with UserCode():
            return dict(self.lab.controllers())

    def with_option(self, name: str, value: object) -> Platform:
        return LabPlatform(replace(self.lab, **{name: value}))

    def scene(self, trial: int, seed: int) -> "Scene":
        with UserCode():
            return self.lab.scene(trial, Random(f"scene {seed}"))

    def summary(self, figures: Sequence[Row]) -> Row:
        with UserCode():
            return dict(self.lab.summary(figures))

    def start(
        self, world: "World", noise: Noise, seed: int, trial: int, hardware: Hardware | None
    ) -> "Vehicle":
        from exmor.platforms.assembled import AssembledVehicle

        with UserCode():
            return AssembledVehicle(self.lab.robot(), self.scene(trial, seed), world.start)
