"""What both strategies share: the round of the rooms, the checks from the hall and the way home."""

from enum import Enum, auto
from statistics import median

from exmor.api import Command, Controller, Inputs, Pose
from exmor.labs.fire import route
from exmor.labs.fire.follower import RouteFollower
from exmor.labs.fire.plan import Room
from exmor.labs.fire.steering import bearing
from exmor.labs.fire.zephyr import GLOW, LIGHTS


class _Stage(Enum):
    TO_DOOR = auto()
    ENTERING = auto()
    IN_ROOM = auto()
    LEAVING = auto()
    GOING_HOME = auto()


class Mission(Controller):
    """Visits the rooms in turn until the candle is out, and then drives home.

    A subclass adds what is done between a room's entrance and the return to it.
    """

    def __init__(self) -> None:
        self.is_out = False
        self._follower = RouteFollower()
        self._stage, self._checks = _Stage.TO_DOOR, 0
        self._movements = route.through_halls(route.PLAN.home[:2], route.doorstep(self.room))

    @property
    def room(self) -> Room:
        """The room that the robot is in, or is going to."""
        return route.ROOMS[self._checks % len(route.ROOMS) + 1]

    def begin_room(self, inputs: Inputs) -> None:
        """Prepare the search of a room that has just been entered."""
        raise NotImplementedError

    def in_room(self, inputs: Inputs, pose: Pose) -> Command | None:
        """This tick's command in a room, or None once the robot is back at the entrance.

        It sets `is_out` if it puts the candle out.
        """
        raise NotImplementedError

    def decide(self, inputs: Inputs) -> Command | None:
        self._follower.update_pose(inputs)
        is_in_room = self._stage is _Stage.IN_ROOM
        if is_in_room and (command := self.in_room(inputs, self._follower.pose)) is not None:
            return command
        while self._movements:
            if (command := self._follower.drive(self._movements[0], inputs)) is not None:
                self.doing = self._follower.doing
                return command
            del self._movements[0]
        self._next_stage(inputs)
        return {}

    def _next_stage(self, inputs: Inputs) -> None:
        stage, room = self._stage, self.room
        if stage is _Stage.TO_DOOR and self._should_enter(inputs):
            self._stage, self._movements = _Stage.ENTERING, route.into(room)
        elif stage is _Stage.ENTERING and median(inputs[name] for name in LIGHTS) > GLOW:
            self._stage = _Stage.IN_ROOM
            self.begin_room(inputs)
        elif stage in (_Stage.ENTERING, _Stage.IN_ROOM):
            self._stage, self._movements = _Stage.LEAVING, route.out_of(room)
        elif stage is not _Stage.GOING_HOME:
            self._checks += 1
            goal = route.PLAN.home[:2] if self.is_out else route.doorstep(self.room)
            self._stage = _Stage.GOING_HOME if self.is_out else _Stage.TO_DOOR
            self._movements = route.through_halls(route.doorstep(room), goal)

    def _should_enter(self, inputs: Inputs) -> bool:
        """Whether to search this room, as the flame detector on its side sees light.

        From the last room on it always does, as the detectors must have missed the candle.
        """
        self.doing = "check for a flame"
        is_on_left = bearing(self._follower.pose, self.room.door[:2]) > 0
        is_bright = inputs["fire_left" if is_on_left else "fire_right"] > GLOW
        return bool(is_bright or self._checks >= len(route.ROOMS) - 1)
