"""Calibrating the wheels of a simulated robot, as one would those of a real one."""

from dataclasses import replace

from exmor.geometry import Pose
from exmor.robot.drive import Wheels
from exmor.robot.profile import Profile
from exmor.robot.wheelcalibrating import WheelCalibration
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator


def measure_wheels(profile: Profile, noise: Noise, seed: int) -> Wheels:
    """Put the robot of that noise and seed against a wall, and let it measure its wheels."""
    world = replace(load_world("wall").world, start=Pose(-profile.radius - 0.1, 0, 0))
    robot = Simulator(world, profile, noise, seed)
    return WheelCalibration(robot, profile, lambda _share: None).run()
