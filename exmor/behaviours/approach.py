"""Level 4: drive to the goal, then turn to its heading. All of it goes by odometry."""

from math import atan2, copysign, degrees, hypot

from exmor.behaviours.behaviour import Behaviour, Verdict
from exmor.control import CompiledController, InputValues
from exmor.geometry import Goal, wrap
from exmor.levels import Level

ARRIVAL_DISTANCE = 10.0
ARRIVAL_ANGLE = 5.0

_TURN_GAIN = 8.0  # per second; eases a fast final turn off, so that it does not overshoot
_SLOWEST_TURN = 18.0  # deg/s; one step of a Khepera's wheels


def add_goal_inputs(goal: Goal, inputs: dict[str, float]) -> None:
    """Add rho, alpha and beta to inputs that hold the odometry."""
    dx, dy, theta = goal.x - inputs["x"], goal.y - inputs["y"], inputs["theta"]
    inputs["rho"] = hypot(dx, dy)
    inputs["alpha"] = wrap(degrees(atan2(dy, dx)) - theta) if dx or dy else 0.0
    inputs["beta"] = 0.0 if goal.heading is None else wrap(goal.heading - theta)


def has_arrived(inputs: InputValues, distance: float) -> bool:
    return inputs["rho"] <= distance and abs(inputs["beta"]) <= ARRIVAL_ANGLE


class Approach(Behaviour):
    """Level 4: its controller drives to the goal, and then it turns to the goal's heading."""

    def __init__(self, controller: CompiledController, turn_rate: float, distance: float) -> None:
        super().__init__(Level.APPROACH, controller)
        self._turn_rate = max(_SLOWEST_TURN, abs(turn_rate))
        self._distance = distance  # within which it has arrived

    def is_turning_at_goal(self, inputs: InputValues) -> bool:
        """Whether the built-in final turn has taken over.

        A controller that reads beta sees to the heading itself.
        """
        return inputs["rho"] <= self._distance and "beta" not in self.controller.reads

    def drive(self, inputs: InputValues) -> Verdict:
        if not self.is_turning_at_goal(inputs):
            return super().drive(inputs)
        beta = inputs["beta"]
        phi = copysign(min(self._turn_rate, abs(beta) * _TURN_GAIN), beta)
        turn = {"v": 0.0, "phi": phi}
        return Verdict(self.level, "turning to the goal's heading", turn, built_in="final turn")
