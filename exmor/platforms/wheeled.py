"""A two-wheeled robot with a profile during one run: simulated, real or recorded."""

from exmor.control import GOAL_INPUTS, Outputs
from exmor.geometry import Pose
from exmor.platforms.vehicle import TICK, Vehicle
from exmor.robot.drive import Throttle
from exmor.robot.interface import Hardware
from exmor.robot.perception import Perception
from exmor.robot.profile import Profile
from exmor.sim.body import Body
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from exmor.sim.world import World


class WheeledVehicle(Vehicle):
    """Turns commands into wheel steps, and raw counts into inputs. No `hardware` is a simulator."""

    truth: Body | None = None

    def __init__(
        self, profile: Profile, world: World, noise: Noise, seed: int, hardware: Hardware | None
    ) -> None:
        if hardware is None:
            hardware = Simulator(world, profile, noise, seed)
            self.truth = hardware.body
        self._profile, self._hardware = profile, hardware
        self._perception = Perception(profile, world.start, hardware.sense())
        self.inputs, self.odometry = self._perception.inputs, self._perception.odometry
        self.drifts = noise is not Noise.OFF or profile.drive.measured is not None

    @property
    def has_rolled(self) -> bool:
        return any(self._perception.readings.encoders)

    def prepare(self, limits: Outputs, speed_cap: float, reads: frozenset[str]) -> None:
        self.throttle = Throttle(self._profile.drive, limits, speed_cap)
        self.reads_light = not reads.isdisjoint(self._profile.light_inputs)
        for name in (*self._profile.light_inputs, *GOAL_INPUTS):
            self.inputs.pop(name, None)
        if self.reads_light:
            self._perception.update_light(self._hardware.sense_light())

    def limited(self, wanted: Outputs) -> Outputs:
        return self.throttle.limited(wanted)

    def would_move(self, command: Outputs) -> bool:
        return any(self.throttle.steps(command))  # a small command is lost in the rounding

    def tick(self, command: Outputs) -> None:
        self._hardware.drive(self.throttle.steps(command))
        self._hardware.wait(TICK)
        self.sense()

    def sense(self) -> None:
        self._perception.update(self._hardware.sense())
        if self.reads_light:
            self._perception.update_light(self._hardware.sense_light())

    def place(self, pose: Pose) -> None:
        if self.truth:
            self.truth.place(pose)
        self.odometry.place(pose)
        self._perception.update(self._hardware.sense())

    def correct(self, pose: Pose) -> None:
        self._perception.correct(pose)

    def readings(self) -> dict[str, object]:
        raw = self._perception.readings
        counts: dict[str, object] = {"proximity": list(raw.proximity)}
        counts["encoders"] = list(raw.encoders)
        if self.reads_light:
            counts["light"] = [self.inputs[name] for name in self._profile.light_inputs]
        return {"t": raw.time, **counts}
