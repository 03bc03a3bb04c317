"""Driving from square to square, for algorithms that choose at each junction."""

from collections.abc import Sequence

from exmor.api import Command, Controller, Inputs, Point, Pose
from exmor.labs.maze import pico

Square = tuple[int, int]

_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_QUARTERS = {"front": 0, "right": -1, "left": 1}
_ARRIVED = 80.0  # braking from top speed takes it the rest of the way
_ALIGNED, _SETTING_OFF = 6.0, 25.0  # degrees
_TURN_GAIN, _PLACE_GAIN = 3.0, 3.0  # per second
_FURTHEST_LANDMARK, _LARGEST_CORRECTION, _CORRECTION_GAIN = 2000.0, 300.0, 0.08
_OPENED = pico.BELL_RANGE


class Walker(Controller):
    """Drives from square to square, and lets a subclass choose the next one.

    Squares are a corridor wide, and counted from the start along the compass's axes.

    Odometry carries its place on, and the walls in its beams correct it.
    """

    def __init__(self) -> None:
        self.square: Square = (0, 0)  # where it is, or is going
        self.previous: Square | None = None
        self._facing = 0  # in quarter turns to the left
        self._pose = Pose(0, 0, 0)
        self._odometry: Pose | None = None
        self._is_at_dead_end = False
        self._ringing_since: float | None = None

    def choose(self, ways: Sequence[Square], inputs: Inputs) -> Square:
        """Pick one of `ways`: the open squares ahead, right, left and behind, in that order."""
        raise NotImplementedError

    def decide(self, inputs: Inputs) -> Command:
        self._locate(inputs)
        if self._ringing_since is not None:
            if inputs["front"] < _OPENED and inputs["t"] - self._ringing_since < pico.DOOR_WAIT:
                self.doing = "rings, and waits"
                return {"bell": 1}
            self._ringing_since = None
            self._go_on(inputs)
        elif abs(self._to_turn()) < _ALIGNED:
            self._is_at_dead_end |= bool(inputs["at_door"])
            ahead, left = self._to_go()
            if ahead < _ARRIVED and abs(left) < _ARRIVED:
                if self._is_at_dead_end:
                    self._ringing_since = inputs["t"]
                else:
                    self._go_on(inputs)
        return self._drive(inputs)

    def in_odometry(self, in_squares: Point) -> Point:
        """A point that is given in squares, in mm in the odometry's frame, for drawing."""
        seen = self._pose.from_world((in_squares[0] * pico.PITCH, in_squares[1] * pico.PITCH))
        return (self._odometry or self._pose).to_world(*seen)

    def _go_on(self, inputs: Inputs) -> None:
        self._is_at_dead_end = False
        ways = {
            self._beside(quarters): quarters
            for beam, quarters in _QUARTERS.items()
            if inputs[beam] > pico.PITCH
        }
        if self.previous is not None:
            ways[self.previous] = 2
        if not ways:  # it started with its back to the only way
            self._facing += 1
            return
        chosen = self.choose(list(ways), inputs)
        self.previous, self.square = self.square, chosen
        self._facing += ways[chosen]

    def _drive(self, inputs: Inputs) -> Command:
        ahead, left = self._to_go()
        to_turn = self._to_turn()
        if self.previous is None:
            ahead *= _PLACE_GAIN
        elif abs(to_turn) > _SETTING_OFF:
            ahead = _PLACE_GAIN * (ahead - pico.PITCH)
        else:
            ahead = pico.TOP_SPEED if ahead > _ARRIVED else _PLACE_GAIN * ahead
        speed, side = Pose(0, 0, to_turn).to_world(ahead, _PLACE_GAIN * left)
        self.doing = "turns" if abs(to_turn) > _SETTING_OFF else "drives to the next square"
        return {
            "v": speed + inputs["push_ahead"],
            "side": side + inputs["push_left"],
            "phi": _TURN_GAIN * to_turn,
        }

    def _locate(self, inputs: Inputs) -> None:
        now, heading = Pose(inputs["x"], inputs["y"], inputs["theta"]), inputs["heading"]
        place = list(self._pose.to_world(*(self._odometry or now).from_world(now[:2])))
        is_aligned = abs(inputs["skew"]) < _ALIGNED
        for beam, quarters in _QUARTERS.items():
            way = (round(heading / 90) + quarters) % 4
            axis, sign = way % 2, sum(_STEPS[way])
            # A wall's face lies half a corridor beyond the middle of some square.
            middle = sign * place[axis] + inputs[beam] - pico.CORRIDOR / 2
            error = middle - round(middle / pico.PITCH) * pico.PITCH
            if (
                is_aligned
                and inputs[beam] < _FURTHEST_LANDMARK
                and abs(error) < _LARGEST_CORRECTION
            ):
                place[axis] -= _CORRECTION_GAIN * sign * error
        self._pose, self._odometry = Pose(place[0], place[1], heading), now

    def _to_turn(self) -> float:
        return 90 * self._facing - self._pose.heading

    def _to_go(self) -> Point:
        """The way to the square's middle: along the heading to take, and to the left of that."""
        middle = self.square[0] * pico.PITCH, self.square[1] * pico.PITCH
        return self._pose._replace(heading=90 * self._facing).from_world(middle)

    def _beside(self, quarters: int) -> Square:
        dx, dy = _STEPS[(self._facing + quarters) % 4]
        return self.square[0] + dx, self.square[1] + dy
