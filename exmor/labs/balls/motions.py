"""Motion commands in the odometry's frame. `step` gives a tick's outputs, or None at the end."""

from math import copysign

from exmor.api import Command, Inputs, Point, wrap
from exmor.labs.balls.known import RADIUS, TOP_SPEED, TOP_TURN
from exmor.labs.balls.odometry import polar, reckoned

_FRONT_GAP, _SIDE_GAP = 45.0, 28.0  # to an obstacle, at which a translation is aborted
_CRAWL = 70.0
_SPEED_GAIN, _TURN_GAIN = 3.0, 6.0  # a second
_NEAR_ENOUGH, _STRAIGHT_ENOUGH = 5.0, 1.5
_STEERS_UNTIL = 60.0  # mm from the end, where the bearing begins to swing


class Motion:
    is_aborted = False

    def step(self, inputs: Inputs) -> Command | None:
        raise NotImplementedError


class TurnBy(Motion):
    """It may be by more than a half turn."""

    def __init__(self, angle: float) -> None:
        self._to_go = angle
        self._heading: float | None = None

    def step(self, inputs: Inputs) -> Command | None:
        if self._heading is not None:
            self._to_go -= wrap(inputs["theta"] - self._heading)
        self._heading = inputs["theta"]
        return _turning(self._to_go)


class TurnTo(Motion):
    def __init__(self, heading: float) -> None:
        self._heading = heading

    def step(self, inputs: Inputs) -> Command | None:
        return _turning(wrap(self._heading - inputs["theta"]))


class Translate(Motion):
    """Forwards, as nothing senses what is behind. An obstacle aborts it."""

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
        return {"v": min(TOP_SPEED, max(_CRAWL, _SPEED_GAIN * min(to_go, front, side)))}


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
        return command and {**command, "phi": steering}


def _turning(to_go: float) -> Command | None:
    if abs(to_go) <= _STRAIGHT_ENOUGH:
        return None
    return {"phi": copysign(min(TOP_TURN, _TURN_GAIN * abs(to_go)), to_go)}
