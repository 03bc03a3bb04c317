"""Bug 0: head for the goal, and step aside when something is in the way."""

from exmor.api import Command, Inputs, Point
from exmor.labs.balls.motions import GoTo, Motion, Translate, TurnBy

SIDESTEP = 300.0  # mm


class Bug0(Motion):
    """Drives to `short` mm before `goal`, stepping aside at each obstacle.

    `side` is 1 for the left and -1 for the right. It is 0 until the first obstacle, where the side
    with more room is taken, and it flips when a sidestep is aborted too.
    """

    def __init__(self, goal: Point, short: float = 0.0) -> None:
        self.goal, self.side, self._short = goal, 0, short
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
            self.side = self.side or (1 if inputs["left"] >= inputs["right"] else -1)
            self._motion = TurnBy(90 * self.side)
        elif isinstance(motion, TurnBy):
            self._motion = Translate(SIDESTEP)
        else:
            self.side = -self.side if motion.is_aborted else self.side
            self._motion = GoTo(self.goal, self._short)
        return {"v": 0.0}
