"""A lab's robot in its scene, as a platform for the one loop."""

from dataclasses import dataclass
from math import hypot
from random import Random
from types import MappingProxyType
from typing import Any

from exmor.control import Outputs
from exmor.experiment.platform import TICK, TICKS_PER_SECOND
from exmor.experiment.setup import Setup
from exmor.geometry import Pose
from exmor.plugins.lab import Lab
from exmor.plugins.parts import Velocity
from exmor.plugins.scene import Scene, moved
from exmor.plugins.sketch import Shape, placed
from exmor.plugins.usercode import UserCode
from exmor.text.diagnostics import ControlFault

_SLIP_A_TICK = 5.0  # as a multiple of the robot's drift, which holds for the whole run


@dataclass
class _Odometry:
    pose: Pose
    path_length: float = 0.0


def scene_of(lab: Lab, number: int, seed: int) -> Scene:
    with UserCode():
        return lab.scene(number, Random(f"scene {seed}"))


class LabRobot:
    def __init__(self, setup: Setup, lab: Lab) -> None:
        self.truth = scene = scene_of(lab, setup.trial, setup.seed)
        with UserCode():
            self.robot = robot = lab.robot()
        self.inputs: dict[str, Any] = {}
        self._outputs = [(s.name, s.low, s.high) for s in robot.outputs({}).values()]
        self._ticks = 0
        self._errors = (1 + (robot.drift or 0) * scene.random.standard_normal(2)).tolist()
        self.odometry = _Odometry(setup.world.start)
        self.place(setup.world.start)

    def prepare(self, setup: Setup, reads: frozenset[str]) -> None:
        """All its sensors are always read."""

    def limited(self, wanted: Outputs) -> Outputs:
        return {
            name: max(low, min(high, wanted.get(name, 0.0))) for name, low, high in self._outputs
        }

    def would_move(self, command: Outputs) -> bool:
        return any(command.values())

    def tick(self, command: Outputs) -> None:
        scene, robot, command = self.truth, self.robot, self.limited(command)
        with UserCode(ControlFault):
            velocity = robot.drive.move(command, scene.velocity, TICK)
            self._reckon(velocity, TICK * scene.move(robot, velocity, TICK))
            self._ticks += 1
            scene.time = self._ticks / TICKS_PER_SECOND
            scene.update(command)
            self._sense(is_fresh=False)

    def place(self, pose: Pose) -> None:
        self.truth.pose = self.odometry.pose = pose
        self.truth.velocity = Velocity()
        with UserCode():
            self._sense(is_fresh=True)

    def correct(self, pose: Pose) -> None:
        self.odometry.pose = pose

    def sketch(self) -> list[Shape]:
        """In the world's frame."""
        inputs, robot = MappingProxyType(self.inputs), self.robot
        with UserCode(ControlFault):
            seen = [shape for part in robot.sensors for shape in part.draw(inputs)]
            seen += [shape for part in robot.perceivers for shape in part.draw(inputs)]
            return [*self.truth.draw(), *(placed(shape, self.truth.pose) for shape in seen)]

    def _reckon(self, velocity: Velocity, seconds: float) -> None:
        if drift := self.robot.drift:
            slips = (_SLIP_A_TICK * drift * self.truth.random.standard_normal(2)).tolist()
            way, turn = (error + slip for error, slip in zip(self._errors, slips, strict=True))
            velocity = Velocity(velocity.ahead * way, velocity.left * way, velocity.turn * turn)
        self.odometry.pose = moved(self.odometry.pose, velocity, seconds)
        self.odometry.path_length += hypot(velocity.ahead, velocity.left) * seconds

    def _sense(self, *, is_fresh: bool) -> None:
        inputs, robot = self.inputs, self.robot
        inputs["t"] = self.truth.time
        if robot.drift is not None:
            inputs["x"], inputs["y"], inputs["theta"] = self.odometry.pose
        for sensor in robot.sensors:
            if is_fresh or self._ticks % max(1, round(sensor.period / TICK)) == 0:
                inputs.update(sensor.read(self.truth))
        for perceiver in robot.perceivers:
            inputs.update(perceiver.perceive(MappingProxyType(inputs)))
