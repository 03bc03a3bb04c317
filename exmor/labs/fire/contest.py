"""The contest's way in a room (sections 4.3 and 5.3.4): one mode after another."""

from math import dist

from exmor.api import Command, Inputs, Pose
from exmor.labs.fire.extinction import NEAR_ENOUGH, Extinction
from exmor.labs.fire.mission import Mission
from exmor.labs.fire.route import entrance
from exmor.labs.fire.steering import bearing, gap_ahead, swerve, turn_by

_SEARCH_TURN, _SEARCH_SECONDS, _APPROACH_SECONDS = 150.0, 3.0, 10.0  # the turn in degrees a second
_FAST, _SLOW, _SLOW_FROM_SIZE = 450.0, 200.0, 11  # mm/s; mm/s; pixels of flame
_CENTRED, _AT_ENTRANCE = 5.0, 40.0  # degrees; mm
_GAIN = 3  # per second, from a distance to a speed and from an angle to a turn


class Contest(Mission):
    """Searches a room in modes: search, centre, approach, extinguish, and back to the door."""

    def begin_room(self, inputs: Inputs) -> None:
        self._extinction: Extinction | None = None
        self._switch("search", inputs)

    def in_room(self, inputs: Inputs, pose: Pose) -> Command | None:
        self.doing = self._mode
        if self._extinction:
            return self._extinguish(self._extinction, inputs)
        if self._mode in ("face the door", "to the door"):
            return self._return(inputs, pose)
        size, angle = inputs["flame_size"], inputs["flame_bearing"]
        seconds = inputs["t"] - self._since
        if self._mode == "search":
            if size or seconds > _SEARCH_SECONDS:
                self._switch("centre" if size else "face the door", inputs)
            return {"phi": -self.room.wall_side * _SEARCH_TURN}
        if not size or seconds > _APPROACH_SECONDS:
            self._switch("face the door" if size else "search", inputs)
        elif self._mode == "centre":
            if abs(angle) < _CENTRED:
                self._switch("approach", inputs)
            return {"phi": turn_by(angle)}
        elif size >= NEAR_ENOUGH:
            self._extinction = Extinction(inputs["t"])
        else:
            return _curve(angle, _FAST if size < _SLOW_FROM_SIZE else _SLOW, inputs)
        return {}

    def _extinguish(self, extinction: Extinction, inputs: Inputs) -> Command:
        command, self.doing = extinction.decide(inputs), extinction.doing
        if command is None:
            self.is_out, self._extinction = extinction.is_out, None
            self._switch("face the door" if self.is_out else "search", inputs)
        return command or {}

    def _return(self, inputs: Inputs, pose: Pose) -> Command | None:
        goal = entrance(self.room)
        angle, distance = bearing(pose, goal), dist(pose[:2], goal)
        if distance < _AT_ENTRANCE:
            return None
        if self._mode == "to the door":
            return _curve(angle, min(_FAST, _GAIN * distance), inputs)
        if abs(angle) < _CENTRED:
            self._switch("to the door", inputs)
        return {"phi": turn_by(angle)}

    def _switch(self, mode: str, inputs: Inputs) -> None:
        self._mode, self._since = mode, inputs["t"]


def _curve(angle: float, speed: float, inputs: Inputs) -> Command:
    """The command that drives towards the goal, bent away from what is in the way."""
    return {"v": min(speed, _GAIN * gap_ahead(inputs)), "phi": _GAIN * angle + swerve(inputs)}
