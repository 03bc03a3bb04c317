"""The full routine: localise, search, fetch, cage, deliver, and again."""

from enum import StrEnum
from math import dist

from exmor.api import Command, Controller, Inputs, Point, Pose
from exmor.labs.balls.bug import Bug0
from exmor.labs.balls.known import CAGE_AHEAD, HALF_SIDE, TARGET
from exmor.labs.balls.motions import Motion, TurnBy
from exmor.labs.balls.odometry import reckoned

_OUT = 0.75 * HALF_SIDE
_VIEWPOINTS = (-_OUT, _OUT), (_OUT, _OUT), (0, 0), (-_OUT, -_OUT), (_OUT, -_OUT)
_NEAR_A_VIEWPOINT = 250.0  # mm
_BLIND_WALK = 700.0  # mm
_GOLDEN_ANGLE = 137.5  # from one blind walk to the next, so that none repeats
_SAME_BALL = 250.0  # mm
_TIMEOUT = 25.0  # seconds, as Bug 0 can go round in circles
_RELEASE_SECONDS = 0.3


class State(StrEnum):
    """The steps of the routine. Each value is what the window shows for it."""

    LOCALISE = "looks for two beacons"
    SEARCH = "looks for a ball"
    EXPLORE = "goes to look from elsewhere"
    FETCH = "fetches a ball"
    DELIVER = "takes the ball to the target"
    RELEASE = "lets the ball go"
    RECHECK = "missed the target, and looks round for beacons"
    BREAK_OUT = "tries another way"


# What comes once a state's motion has ended. After any other, the robot localises again.
_NEXT_STATE = {
    State.LOCALISE: State.BREAK_OUT,
    State.SEARCH: State.EXPLORE,
    State.DELIVER: State.RELEASE,
}


class Collector(Controller):
    """A state machine that brings one ball after another to the target."""

    def __init__(self) -> None:
        self._state, self._since = State.LOCALISE, 0.0
        self._motion: Motion = TurnBy(360)
        self._walks = 0

    def decide(self, inputs: Inputs) -> Command:
        if state := self._interruption(inputs):
            self._begin(state, inputs)
        if isinstance(self._motion, Bug0):
            self._motion.goal = self._corrected(self._motion.goal, inputs)
        self.doing = self._state
        if self._state is State.RELEASE:
            return {"cage": 0}
        if (command := self._motion.step(inputs)) is None:
            self._begin(_NEXT_STATE.get(self._state, State.LOCALISE), inputs)
        return {**(command or {}), "cage": inputs["in_cage"]}

    def _interruption(self, inputs: Inputs) -> State | None:
        """The state that cuts the present one short, or None to carry on."""
        state, lasted = self._state, inputs["t"] - self._since
        if state is State.RELEASE:
            after = State.RECHECK if inputs["in_cage"] else State.SEARCH
            return after if lasted > _RELEASE_SECONDS else None
        if lasted > (_TIMEOUT / 4 if state is State.BREAK_OUT else _TIMEOUT):
            return State.LOCALISE if state is State.BREAK_OUT else State.BREAK_OUT
        if not inputs["located"] or state in (State.DELIVER, State.RECHECK, State.BREAK_OUT):
            return None
        if inputs["in_cage"]:
            return State.DELIVER
        if inputs["ball_seen"] and state is not State.FETCH:
            return State.FETCH
        return State.SEARCH if state is State.LOCALISE else None

    def _begin(self, state: State, inputs: Inputs) -> None:
        self._state, self._since = state, inputs["t"]
        if state in (State.EXPLORE, State.BREAK_OUT):
            self._walks += 1
        if state is State.FETCH:
            self._motion = Bug0(inputs["balls"][0], CAGE_AHEAD)
        elif state is State.DELIVER:
            self._motion = Bug0(_to_odometry_frame(TARGET, inputs), CAGE_AHEAD)
        elif state is State.EXPLORE:
            viewpoint = _VIEWPOINTS[self._walks % len(_VIEWPOINTS)]
            self._motion = Bug0(_to_odometry_frame(viewpoint, inputs), _NEAR_A_VIEWPOINT)
        elif state is State.BREAK_OUT:
            facing = reckoned(inputs)._replace(heading=_GOLDEN_ANGLE * self._walks)
            self._motion = Bug0(facing.to_world(_BLIND_WALK, 0))
        else:
            self._motion = TurnBy(360)

    def _corrected(self, goal: Point, inputs: Inputs) -> Point:
        """The goal of the present motion, corrected by the latest picture."""
        if self._state is State.DELIVER:
            return _to_odometry_frame(TARGET, inputs)
        if self._state is State.FETCH:
            same = [ball for ball in inputs["balls"] if dist(ball, goal) < _SAME_BALL]
            return min(same, key=lambda ball: dist(ball, goal), default=goal)
        return goal


def _to_odometry_frame(place: Point, inputs: Inputs) -> Point:
    in_field = Pose(inputs["field_x"], inputs["field_y"], inputs["heading"])
    return reckoned(inputs).to_world(*in_field.from_world(place))
