"""Keeping to a wall."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WallFollower:
    """Keeps a robot beside a wall, by one spring to the wall and one that turns it parallel.

    gap: the wanted distance to the wall in mm.
    stiffness: the pull for each mm of error: in mm/s if it is used as a speed sideways, or in
        degrees a second if it is used as a turn.
    alignment: the turn in degrees a second for each degree between the robot and the wall.
    slack: mm to either side of `gap` within which there is no pull. Default: 0.
    """

    gap: float
    stiffness: float
    alignment: float
    slack: float = 0.0

    def pull(self, distance: float) -> float:
        """The pull towards a wall that is `distance` mm away. Below 0, it is a push."""
        error = distance - self.gap
        return self.stiffness * (error - max(-self.slack, min(self.slack, error)))

    def align(self, skew: float) -> float:
        """The turn in degrees a second, for a wall that runs `skew` degrees left of ahead."""
        return self.alignment * skew

    def steer(self, distance: float, skew: float, side: int) -> float:
        """`pull` and `align` as one turn, for a robot that cannot move sideways.

        `distance` is in mm and `skew` in degrees. `side` is 1 for a wall on the left, and -1 for
        one on the right.
        """
        return side * self.pull(distance) + self.align(skew)
