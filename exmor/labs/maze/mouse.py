"""The random mouse."""

from collections.abc import Sequence
from random import Random

from exmor.api import Inputs
from exmor.labs.maze.walker import Square, Walker


class RandomMouse(Walker):
    """Takes any way but the one that it came by, if there is another."""

    def choose(self, ways: Sequence[Square], inputs: Inputs) -> Square:
        # Seeded by what it senses, it differs from trial to trial, and yet a trial repeats.
        random = Random(f"{inputs['t']:.2f} {inputs['x']:.0f} {inputs['y']:.0f}")
        return random.choice([way for way in ways if way != self.previous] or ways)
