"""What the ambient-light sensors read. Lower is brighter.

The two ends are a real Khepera's; how the light fades between them is our choice.
"""

from math import atan2, cos, dist, radians

from exmor.geometry import Point, Pose
from exmor.robot.profile import ProximitySensor
from exmor.sim.walls import Walls

DARK = 500.0
BRIGHT = 50.0
HALF_LIGHT_DISTANCE = 300.0


def light_counts(
    sensor: ProximitySensor, pose: Pose, lamps: tuple[Point, ...], walls: Walls
) -> float:
    """One sensor's reading of the lamps in its sight, from DARK down to BRIGHT."""
    eye = pose.to_world(sensor.x, sensor.y)
    facing = radians(pose.heading + sensor.facing)
    light = 0.0
    for lamp in lamps:
        slant = cos(atan2(lamp[1] - eye[1], lamp[0] - eye[0]) - facing)
        if slant > 0 and walls.in_sight(eye, lamp):
            light += slant / (1 + (dist(eye, lamp) / HALF_LIGHT_DISTANCE) ** 2)
    return DARK - (DARK - BRIGHT) * min(1.0, light)
