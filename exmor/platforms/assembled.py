"""A robot that is put together from a drive and sensors, during one run in its scene."""

from types import MappingProxyType

from exmor.control import Outputs
from exmor.geometry import Pose
from exmor.platforms.vehicle import TICK, TICKS_PER_SECOND, Judgement, Vehicle
from exmor.plugins.scene import Robot, Scene
from exmor.plugins.sketch import Shape
from exmor.plugins.usercode import UserCode
from exmor.sim.motion import DriftingOdometry, Velocity
from exmor.sim.world import World
from exmor.text.diagnostics import ControlFault

_SLIP_A_TICK = 5.0  # as a multiple of the robot's drift


class AssembledVehicle(Vehicle):
    """Calls the robot's parts and its scene in turn. Any of them may be a user's code."""

    odometry: DriftingOdometry
    truth: Scene

    def __init__(self, robot: Robot, scene: Scene, start: Pose) -> None:
        self._robot, self.truth = robot, scene
        self._ticks = 0
        self.inputs, self.drifts = {}, bool(robot.drift)
        slip = _SLIP_A_TICK if robot.drift else 0
        self.odometry = DriftingOdometry(start, robot.drift or 0, slip, scene.random)
        self.place(start)

    @property
    def judgement(self) -> Judgement:
        return Judgement(self.truth.problem, self.truth.marked_time, self.truth.figures)

    @property
    def changed_world(self) -> World:
        return self.truth.world

    def prepare(self, limits: Outputs, speed_cap: float, reads: frozenset[str]) -> None:
        self._outputs = [(s.name, s.low, s.high) for s in self._robot.outputs(limits).values()]

    def limited(self, wanted: Outputs) -> Outputs:
        return {name: max(low, min(top, wanted.get(name, 0.0))) for name, low, top in self._outputs}

    def tick(self, command: Outputs) -> None:
        scene, robot = self.truth, self._robot
        with UserCode(ControlFault):
            velocity = robot.drive.move(command, scene.velocity, TICK)
            self.odometry.follow(velocity, TICK * scene.move(robot, velocity, TICK))
            self._ticks += 1
            scene.time = self._ticks / TICKS_PER_SECOND
            scene.update(dict(command))
            self._sense(reads_all=False)

    def place(self, pose: Pose) -> None:
        self.truth.pose, self.truth.velocity = pose, Velocity()
        self.odometry.place(pose)
        with UserCode():
            self._sense(reads_all=True)

    def drawing(self) -> tuple[list[Shape], list[Shape]]:
        inputs, robot = MappingProxyType(self.inputs), self._robot
        with UserCode(ControlFault):
            seen = [shape for part in robot.sensors for shape in part.draw(inputs)]
            seen += [shape for part in robot.perceivers for shape in part.draw(inputs)]
            return list(self.truth.draw()), seen

    def readings(self) -> dict[str, object]:
        names = [name for name in self._robot.inputs() if name in self.inputs]
        return {"inputs": {name: float(self.inputs[name]) for name in names}}

    def _sense(self, *, reads_all: bool) -> None:
        inputs, robot = self.inputs, self._robot
        inputs["t"] = self.truth.time
        if robot.drift is not None:
            inputs["x"], inputs["y"], inputs["theta"] = self.odometry.pose
        for sensor in robot.sensors:
            if reads_all or self._ticks % max(1, round(sensor.period / TICK)) == 0:
                inputs.update(sensor.read(self.truth))
        for perceiver in robot.perceivers:
            inputs.update(perceiver.perceive(MappingProxyType(inputs)))
