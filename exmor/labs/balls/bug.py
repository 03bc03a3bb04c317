"""Bug 0: head for the goal, and step aside when something is in the way."""

from exmor.api import Command, Inputs, Point
from exmor.labs.balls.motions import GoTo, Motion, Translate, TurnBy

SIDESTEP = 300.0


class Bug0(Motion):
    """`side` is 1 for the left and -1 for the right. It flips when a sidestep is aborted too."""

    def __init__(self, goal: Point, short: float = 0.0) -> None:
        self.goal, self.side, self._short = goal, 1, short
        self._motion: Motion = GoTo(goal, short)

    def step(self, inputs: Inputs) -> Command | None:
        motion = self._motion
        if isinstance(motion, GoTo):
            motion.goal = self.goal
        if command := motion.step(inputs):
            return command
        if isinstance(motion, GoTo):
            if not motion.is_aborted:
                return None
            self._motion = TurnBy(90 * self.side)
        elif isinstance(motion, TurnBy):
            self._motion = Translate(SIDESTEP)
        else:
            self.side *= -1 if motion.is_aborted else 1
            self._motion = GoTo(self.goal, self._short)
        return {"v": 0.0}
