"""The behaviour-based way in a room (section 6.4): modules joined by suppression and inhibition."""

from collections.abc import Iterable
from math import atan2, copysign, cos, degrees, dist, radians, sin

from exmor.api import Command, Inputs, Pose, Shape, wrap
from exmor.labs.fire.escape import Escape
from exmor.labs.fire.extinction import NEAR_ENOUGH, Extinction
from exmor.labs.fire.mission import Mission
from exmor.labs.fire.route import entrance
from exmor.labs.fire.steering import bearing, gap_ahead, swerve, turn_by
from exmor.labs.fire.zephyr import INFRARED_ANGLES, LIGHTS, RADIUS, SONAR_CONE
from exmor.labs.kit import Subsumption

EXTINCTION, ANGLE_CORRECTOR, TURN = "candle extinction", "angle corrector", "turn on itself"
CONTOUR, GRADIENT, EXIT = "cylinder contour", "light gradient", "exit attractor"
STEERING, AVOIDANCE, FORWARD = "cylinder steering", "obstacle avoidance", "go forward"
_MODULES = EXTINCTION, ANGLE_CORRECTOR, TURN, CONTOUR, GRADIENT, EXIT, STEERING, AVOIDANCE, FORWARD

_SPEED, _BRAKE_GAIN = 400.0, 3.0  # mm/s; per second
_PULL_GAIN, _MOST_PULL = 4.0, 180.0  # per second; degrees a second
_CONTOUR_SPEED, _CONTOUR_RADIUS = 220.0, 170.0  # mm/s; mm
_DOORWAY, _AT_ENTRANCE, _ALIGNED, _POINTS_AT = 90.0, 45.0, 5.0, 20.0  # two in mm, two in degrees
_STEERS_WITHIN, _STEERING_TURN, _OFF_THE_WALLS = 450.0, 120.0, 90.0  # mm; degrees a second; mm
_SEARCH_SECONDS = 40.0


class BehaviourBased(Mission):
    """Searches a room with modules that run side by side, the higher ones overruling."""

    def __init__(self) -> None:
        super().__init__()
        self.modules = Subsumption(*_MODULES)

    def begin_room(self, inputs: Inputs) -> None:
        self._gives_up_at = inputs["t"] + _SEARCH_SECONDS
        self._extinction: Extinction | None = None
        self._has_arrived = False
        self._escape = Escape(self.room.floor.middle)

    def in_room(self, inputs: Inputs, pose: Pose) -> Command | None:
        modules, escape = self.modules, self._escape
        modules.begin_tick()
        is_leaving = self.is_out or inputs["t"] > self._gives_up_at
        if is_leaving:
            finisher, attractor = ANGLE_CORRECTOR, EXIT
            finish, pull = self._correct_angle(pose), bearing(pose, entrance(self.room))
            if finish is not None and abs(self._angle_to_leave(pose)) < _ALIGNED:
                return None
            is_found = abs(pull) < _POINTS_AT
            speed = min(_SPEED, _BRAKE_GAIN * dist(pose[:2], entrance(self.room)))
        else:
            finisher, attractor = EXTINCTION, GRADIENT
            finish, pull = self._extinguish(inputs), self._light_gradient(inputs, pose)
            is_found, speed = inputs["flame_size"] > 0, _SPEED
        if finish is not None:
            escape.reset()
        escape.watch(inputs, pose)
        if (is_found and escape.has_gone_round) or self._is_in_doorway(pose):
            escape.end_contour()
        upper = modules.suppress((finisher, finish), (TURN, escape.turn()))
        command = self._cruise(inputs, pose, attractor, pull, speed) if upper is None else upper
        self.doing = next(module for module in _MODULES if module in modules.active)
        return command

    def draw(self) -> Iterable[Shape]:
        return self.modules.draw()

    def _cruise(
        self, inputs: Inputs, pose: Pose, attractor: str, pull: float, speed: float
    ) -> Command:
        """The command of the lower layers, whose turns add up."""
        modules, side = self.modules, self._escape.contour_side
        target = modules.inhibit(pull, CONTOUR, is_on=side != 0)
        brake, away = _BRAKE_GAIN * gap_ahead(inputs), swerve(inputs)
        if target is None:
            speed = min(_CONTOUR_SPEED, brake)
            turn = side * degrees(speed / _CONTOUR_RADIUS)
        else:
            modules.active.add(attractor)
            # With the goal behind, it turns on the spot, where there is nothing to avoid.
            share = max(0.0, cos(radians(target)))
            speed, away = share * min(speed, brake), min(1.0, 2 * share) * away
            turn = max(-_MOST_PULL, min(_MOST_PULL, _PULL_GAIN * target))
            if steering := share * self._steer_past_cylinder(inputs, pose):
                modules.active.add(STEERING)
                turn += steering
        modules.active |= {name for name, says in ((AVOIDANCE, away), (FORWARD, speed)) if says}
        return {"v": speed, "phi": turn + away}

    def _steer_past_cylinder(self, inputs: Inputs, pose: Pose) -> float:
        """The turn that avoids a cylinder ahead, or 0.

        An echo from the open floor, with no flame there, comes from a cylinder.
        """
        echo, floor = inputs["sonar_front"], self.room.floor
        is_flame = inputs["flame_size"] and abs(inputs["flame_bearing"]) < SONAR_CONE
        source = pose.to_world(RADIUS + echo, 0)
        if echo > _STEERS_WITHIN or is_flame or not floor.holds(source, _OFF_THE_WALLS):
            return 0.0
        return copysign(_STEERING_TURN * (1 - echo / _STEERS_WITHIN), bearing(pose, floor.middle))

    def _light_gradient(self, inputs: Inputs, pose: Pose) -> float:
        """The bearing of the light: by the camera if it sees the flame, else by infrared."""
        if inputs["flame_size"]:
            return float(inputs["flame_bearing"])
        if self._is_in_doorway(pose):
            return bearing(pose, self.room.floor.middle)
        lights = [inputs[name] for name in LIGHTS]
        weights = [(light - min(lights)) ** 2 for light in lights]
        pulls = list(zip(weights, map(radians, INFRARED_ANGLES), strict=True))
        left = sum(weight * sin(angle) for weight, angle in pulls)
        return degrees(atan2(left, sum(weight * cos(angle) for weight, angle in pulls)))

    def _extinguish(self, inputs: Inputs) -> Command | None:
        if self._extinction is None and inputs["flame_size"] >= NEAR_ENOUGH:
            self._extinction = Extinction(inputs["t"])
        if self._extinction is None:
            return None
        command = self._extinction.decide(inputs)
        if command is None:
            self.is_out, self._extinction = self._extinction.is_out, None
        return command

    def _correct_angle(self, pose: Pose) -> Command | None:
        self._has_arrived |= dist(pose[:2], entrance(self.room)) < _AT_ENTRANCE
        return {"phi": turn_by(self._angle_to_leave(pose))} if self._has_arrived else None

    def _angle_to_leave(self, pose: Pose) -> float:
        return wrap(self.room.door.heading + 180 - pose.heading)

    def _is_in_doorway(self, pose: Pose) -> bool:
        return self.room.door.from_world(pose[:2])[0] < _DOORWAY
