"""The simulated robot, behind the same interface as a real one."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from exmor.robot.calibration import FULL_SCALE, Curve
from exmor.robot.interface import Readings
from exmor.robot.profile import Profile, ProximitySensor
from exmor.sim.body import Body
from exmor.sim.light import light_counts
from exmor.sim.lighting import in_daylight
from exmor.sim.noise import Noise, NoiseSource
from exmor.sim.rays import RayCaster
from exmor.sim.walls import Walls
from exmor.sim.world import World
from exmor.text.diagnostics import ExmorError, error

# Kept, as many runs in a row use the same robot and world.
_ray_caster = lru_cache(maxsize=4)(RayCaster)
_walls = lru_cache(maxsize=4)(Walls)


def check_start(world: World, radius: float) -> None:
    if problem := world.obstruction(world.start[:2], radius):
        message = f'In the world "{world.name}", the robot at its start {problem}.'
        hint = f"Move the start to at least {radius:g} mm from every wall."
        hint += " If all is too narrow, give the world a larger scale."
        raise ExmorError(error(message, hint))


class Simulator:
    """A simulated robot with a profile, in a world.

    `body` is the truth. It is for drawing and judging; controllers get only `sense()`.
    """

    def __init__(self, world: World, profile: Profile, noise: Noise, seed: int) -> None:
        check_start(world, profile.radius)
        self._world = world
        self._profile = profile
        self._rays = _ray_caster(profile.sensors)
        self._walls = _walls(world, max(self._rays.horizon, 2 * profile.radius))
        self._proximity_noise = NoiseSource(noise, seed, "proximity")
        self._light_noise = NoiseSource(noise, seed, "light")
        self._curves = [self._curve(sensor) for sensor in profile.sensors]
        self._floors = [min(profile.full_scale, round(s.curve.floor)) for s in profile.sensors]
        self._microseconds = 0  # whole, so that time does not gather rounding errors
        self.body = Body(profile, world.start, self._walls, NoiseSource(noise, seed, "wheels"))

    def sense(self) -> Readings:
        body, counts, full = self.body, self._floors, self._profile.full_scale
        nearby = self._walls.near(body.x, body.y)
        if nearby[0] or nearby[1]:
            counts = counts.copy()
            for index, distance in self._rays.cast(body.x, body.y, body.angle, nearby).items():
                count = round(self._curves[index].counts(distance))
                counts[index] = count if count < full else full
        if self._world.daylight:
            counts = [min(full, in_daylight(count, self._world.daylight)) for count in counts]
        noise = self._proximity_noise
        if noise.is_worn:
            flicker = noise.flicker()
            counts = [noise.reading(count + flicker, full) for count in counts]
        elif noise.strength:
            counts = [noise.reading(count, full) for count in counts]
        return Readings(self._microseconds / 1e6, counts, body.encoders())

    def sense_light(self) -> Sequence[int]:
        pose, lamps, full = self.body.pose, self._world.lamps, self._profile.full_scale
        sensors = (sensor for sensor in self._profile.sensors if sensor.light)
        counts = (light_counts(sensor, pose, lamps, self._walls) for sensor in sensors)
        return [self._light_noise.reading(count * full / FULL_SCALE, full) for count in counts]

    def drive(self, steps: Sequence[int]) -> None:
        self.body.set_speeds(steps)

    def wait(self, seconds: float) -> None:
        self._microseconds += round(seconds * 1e6)
        self.body.advance(seconds)

    def _curve(self, sensor: ProximitySensor) -> Curve:
        """This robot's own sensor, which differs from the profile's."""
        variation = self._proximity_noise.sensor_gain()
        gain = sensor.curve.gain * self._world.reflectance * variation
        return replace(sensor.curve, gain=gain)
