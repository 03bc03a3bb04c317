"""The test for a robot that gets nowhere."""

from math import dist

from exmor.geometry import Point


class Standstill:
    """Measures how long a robot has stayed in one spot. Trembling or spinning is not driving.

    Args:
        radius: How far the robot must get, in mm, to have left the spot.
        place: Where it is at first.
        time: The time at first, in seconds. Default: 0.
    """

    def __init__(self, radius: float, place: Point, time: float = 0.0) -> None:
        self._radius, self._spot, self._since = radius, place, time

    def update(self, place: Point, time: float) -> float:
        """Note that the robot is at `place` at `time`, and give the seconds that it has stayed."""
        if dist(place, self._spot) > self._radius:
            self._spot, self._since = place, time
        return time - self._since
