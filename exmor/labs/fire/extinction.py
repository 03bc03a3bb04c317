"""The last modes of section 5.3.4, which both strategies end with: adjust, extinguish, verify."""

from exmor.api import Command, Inputs
from exmor.labs.fire.steering import turn_by
from exmor.labs.fire.zephyr import GLOW, LIGHTS

NEAR_ENOUGH = 15  # pixels of flame, at about 23 cm from the nozzle

_CENTRED, _BURST_SECONDS, _MOST_SECONDS = 3.0, 0.6, 3.0


class Extinction:
    """One try at the candle: aim at it, blow, and check that it is out."""

    def __init__(self, time: float) -> None:
        self.doing, self.is_out = "adjust", False
        self._ends_at, self._is_blowing = time + _MOST_SECONDS, False

    def decide(self, inputs: Inputs) -> Command | None:
        """This tick's command, or None once it is over, whether or not the candle is out."""
        if not inputs["flame_size"]:
            # A flame that has only gone out of sight still lights the walls.
            self.doing, self.is_out = "verify", max(inputs[name] for name in LIGHTS) < GLOW
            return None
        if not self._is_blowing and abs(inputs["flame_bearing"]) < _CENTRED:
            self.doing, self._is_blowing = "extinguish", True
            self._ends_at = inputs["t"] + _BURST_SECONDS
        command = {"phi": turn_by(inputs["flame_bearing"]), "blow": float(self._is_blowing)}
        return command if inputs["t"] < self._ends_at else None
