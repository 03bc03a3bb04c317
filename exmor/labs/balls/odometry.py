"""Poses and places by an odometry that starts at zero, wherever the robot was put."""

from math import atan2, degrees, hypot

from exmor.api import Inputs, Point, Pose


def reckoned(inputs: Inputs) -> Pose:
    return Pose(inputs["x"], inputs["y"], inputs["theta"])


def polar(point: Point) -> tuple[float, float]:
    """The distance and the bearing of a point that is given as ahead and left."""
    return hypot(*point), degrees(atan2(point[1], point[0]))
