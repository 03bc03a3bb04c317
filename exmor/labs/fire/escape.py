"""Getting out of a tight spot between a cylinder and a wall (section 6.4.2)."""

from math import dist

from exmor.api import Command, Inputs, Point, Pose
from exmor.labs.fire.steering import bearing, gap_ahead

_LEAST_PROGRESS, _FREE_AGAIN, _SAME_PLACE = 30.0, 60.0, 150.0  # mm
_TIGHT_SECONDS, _STALLED_SECONDS = 0.8, 2.5
_SPIN = 120.0  # degrees a second
_LEAST_CONTOUR, _MOST_CONTOUR = 200.0, 1200.0  # mm


class Escape:
    """Frees a stuck robot: it turns on the spot, and then drives round the obstacle.

    These are the turn module, and the contour module that it wakes. A side is 1 for left, -1 for
    right.
    """

    def __init__(self, middle: Point) -> None:
        self._middle = middle
        self._stuck_at: Point | None = None
        self._side = 0
        self.reset()

    def reset(self) -> None:
        self.contour_side, self._is_turning, self._driven = 0, False, 0.0
        self._anchor: tuple[Point, float] | None = None  # where and when it last made progress

    @property
    def has_gone_round(self) -> bool:
        return self._driven > _LEAST_CONTOUR

    def end_contour(self) -> None:
        self.contour_side, self._driven = 0, 0.0

    def turn(self) -> Command | None:
        """The turn module's command, or None while it is silent."""
        return {"phi": -self._side * _SPIN} if self._is_turning else None

    def watch(self, inputs: Inputs, pose: Pose) -> None:
        """Check the robot's progress, and start or end the turn and the contour. Once a tick."""
        here, now, free = pose[:2], inputs["t"], gap_ahead(inputs)
        place, since = self._anchor = self._anchor or (here, now)
        # In a pocket no way is that free, so with each round it makes do with half.
        rounds = (now - since) * _SPIN // 360
        if self._is_turning and free > _FREE_AGAIN / 2**rounds:
            self._is_turning, self.contour_side, self._anchor = False, self._side, (here, now)
        elif (moved := dist(here, place)) > _LEAST_PROGRESS:
            self._anchor = here, now
            self._driven += moved if self.contour_side else 0.0
            if self._driven > _MOST_CONTOUR:
                self.end_contour()
        elif not self._is_turning and now - since > _seconds_until_stuck(free):
            self._is_turning, self._anchor = True, (here, now)
            if not self.contour_side:
                self._choose_side(pose)

    def _choose_side(self, pose: Pose) -> None:
        """Turn towards the middle, which has more room; if that led back here, the other way."""
        if self._stuck_at and dist(self._stuck_at, pose[:2]) < _SAME_PLACE:
            self._side = -self._side
        else:
            self._side = -1 if bearing(pose, self._middle) > 0 else 1
        self._stuck_at = pose[:2]


def _seconds_until_stuck(free: float) -> float:
    """Seconds on one spot before it is stuck. With room ahead, it may only be turning round."""
    return _TIGHT_SECONDS if free < _FREE_AGAIN else _STALLED_SECONDS
