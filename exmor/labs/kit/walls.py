"""Keeping to a wall."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WallFollower:
    """A spring to the wall, which rests within `slack` of `gap`; and a torsion spring along it."""

    gap: float
    stiffness: float
    alignment: float
    slack: float = 0.0

    def pull(self, distance: float) -> float:
        """Towards the wall; below 0, away from it."""
        error = distance - self.gap
        return self.stiffness * (error - max(-self.slack, min(self.slack, error)))

    def align(self, skew: float) -> float:
        """The turn, for a wall that runs `skew` degrees to the left of straight ahead."""
        return self.alignment * skew

    def steer(self, distance: float, skew: float, side: int) -> float:
        """Both as one turn, for a robot that cannot move sideways. `side` is 1 left, -1 right."""
        return side * self.pull(distance) + self.align(skew)
