"""Pledge's algorithm. `pledge.rules` says the same in the rule language."""

from exmor.api import Command, Controller, Inputs
from exmor.labs.maze import pico

_TURN_GAIN, _TURNED = 3.0, 4.0  # per second; degrees
_BRAKING_GAIN, _HALT = 2.5, 400.0  # per second; mm
_OPENED = pico.BELL_RANGE  # the free way ahead that shows an open door


class Pledge(Controller):
    """Drives one way until a wall stops it, and follows that until its turns add up to nothing.

    `count` goes down by one for a quarter turn to the left, and up for one to the right.
    """

    def __init__(self) -> None:
        self.count = 0
        self._is_turning, self._has_wall = True, False
        self._ringing_since: float | None = None

    def decide(self, inputs: Inputs) -> Command:
        if self._ringing_since is not None:
            if inputs["front"] > _OPENED:
                self._ringing_since = None
            elif inputs["t"] - self._ringing_since > pico.DOOR_WAIT:
                self._ringing_since = None
                self._turn(-2)
        elif not self._is_turning:
            self._choose(inputs)
        return self._act(inputs)

    def _choose(self, inputs: Inputs) -> None:
        # After a right turn the old corridor lies on the right, and is not a new gap.
        self._has_wall |= not inputs["space_right"]
        if inputs["at_door"]:
            self._ringing_since = inputs["t"]
        elif self.count and self._has_wall and inputs["space_right"]:
            self._turn(1)
        elif not inputs["space_front"]:
            self._turn(-1)

    def _turn(self, quarters: int) -> None:
        self.count += quarters
        self._is_turning, self._has_wall = True, quarters < 0

    def _act(self, inputs: Inputs) -> Command:
        if self._ringing_since is not None:
            self.doing = "rings, and waits"
            return {"bell": 1}
        to_turn = -90 * self.count - inputs["heading"]
        self._is_turning &= abs(to_turn) > _TURNED
        ahead, left = inputs["push_ahead"], inputs["push_left"]
        if self._is_turning:
            self.doing = f"turns; count {self.count}"
            return {"v": ahead, "side": left, "phi": _TURN_GAIN * to_turn}
        self.doing = f"follows the wall; count {self.count}" if self.count else "goes its own way"
        speed = min(pico.TOP_SPEED, _BRAKING_GAIN * (inputs["front"] - _HALT))
        return {"v": speed + ahead, "side": left - inputs["pull"], "phi": inputs["align"]}
