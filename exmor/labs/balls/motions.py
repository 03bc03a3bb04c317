"""Motion commands in the odometry's frame. `step` gives a tick's outputs, or None at the end."""

from math import copysign

from exmor.api import Command, Inputs, Point, wrap
from exmor.labs.balls.known import RADIUS, TOP_SPEED, TOP_TURN
from exmor.labs.balls.odometry import polar, reckoned

_FRONT_GAP, _SIDE_GAP = 45.0, 28.0  # to an obstacle, at which a translation is aborted
_LEAST_SPEED = 70.0  # mm/s
_SPEED_GAIN, _TURN_GAIN = 3.0, 6.0  # per second
_NEAR_ENOUGH, _STRAIGHT_ENOUGH = 5.0, 1.5  # mm, and degrees
_STEERS_UNTIL = 60.0  # mm from the end, where the bearing begins to swing


class Motion:
    """A movement that takes many ticks. `is_aborted` tells whether an obstacle ended it."""

    is_aborted = False

    def step(self, inputs: Inputs) -> Command | None:
        """The outputs for this tick, or None once the motion has ended."""
        raise NotImplementedError


class TurnBy(Motion):
    """Turns on the spot by `angle` degrees, which may be more than a half turn."""

    def __init__(self, angle: float) -> None:
        self._to_go = angle
        self._heading: float | None = None

    def step(self, inputs: Inputs) -> Command | None:
        if self._heading is not None:
            self._to_go -= wrap(inputs["theta"] - self._heading)
        self._heading = inputs["theta"]
        return _turning(self._to_go)


class TurnTo(Motion):
    """Turns on the spot to `heading`, the shorter way round."""

    def __init__(self, heading: float) -> None:
        self._heading = heading

    def step(self, inputs: Inputs) -> Command | None:
        return _turning(wrap(self._heading - inputs["theta"]))


class Translate(Motion):
    """Drives `distance` mm straight ahead, unless an obstacle aborts it.

    It never reverses, as nothing senses what is behind.
    """

    def __init__(self, distance: float) -> None:
        self._distance = distance
        self._end: Point | None = None

    def step(self, inputs: Inputs) -> Command | None:
        pose = reckoned(inputs)
        self._end = self._end or pose.to_world(self._distance, 0)
        to_go, _ = pose.from_world(self._end)
        if to_go <= _NEAR_ENOUGH:
            return None
        front, side = inputs["front"] - RADIUS, min(inputs["left"], inputs["right"]) - RADIUS
        self.is_aborted |= front < _FRONT_GAP or side < _SIDE_GAP
        if self.is_aborted:
            return None
        return {"v": min(TOP_SPEED, max(_LEAST_SPEED, _SPEED_GAIN * min(to_go, front, side)))}


class GoTo(Motion):
    """A turn and a translation, to `short` mm before `goal`, which may be corrected meanwhile."""

    def __init__(self, goal: Point, short: float = 0.0) -> None:
        self.goal, self._short, self._is_aimed = goal, short, False

    def step(self, inputs: Inputs) -> Command | None:
        ahead, left = reckoned(inputs).from_world(self.goal)
        distance, bearing = polar((ahead, left))
        if distance <= _NEAR_ENOUGH:
            return None
        if not self._is_aimed and (turn := TurnTo(inputs["theta"] + bearing).step(inputs)):
            return turn
        self._is_aimed = True
        translation = Translate(distance - self._short if ahead > 0 else 0)
        command = translation.step(inputs)
        self.is_aborted = translation.is_aborted
        steering = _TURN_GAIN / 2 * bearing if distance > _STEERS_UNTIL else 0.0
        return {**command, "phi": steering} if command else None


def _turning(to_go: float) -> Command | None:
    if abs(to_go) <= _STRAIGHT_ENOUGH:
        return None
    return {"phi": copysign(min(TOP_TURN, _TURN_GAIN * abs(to_go)), to_go)}
