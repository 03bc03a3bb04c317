"""The slow, exact moves that calibrations are made of."""

from collections.abc import Callable
from math import copysign

from exmor.geometry import Pose, wrap
from exmor.robot.drive import Throttle
from exmor.robot.interface import Hardware
from exmor.robot.odometry import WheelOdometry
from exmor.robot.profile import Profile
from exmor.text.diagnostics import ExmorError, error

_TICK = 0.05  # seconds
_BACKING_SPEED, _TURN_RATE = 16.0, 70.0  # mm/s, deg/s
_SLOW_WITHIN, _DONE_WITHIN = 15, 2  # degrees from the end of a turn
_SECONDS_PER_MOVE = 15.0


class Pilot:
    """Moves a robot that starts with its front against a wall, the line x = 0.

    `after_tick` is called with fresh `readings`, and may raise to give up. `turned` is the heading
    with all whole turns counted, in degrees.
    """

    def __init__(self, robot: Hardware, profile: Profile, after_tick: Callable[[], None]) -> None:
        self._robot, self._radius, self._after_tick = robot, profile.radius, after_tick
        self._throttle = Throttle(profile.drive, {})
        self.readings = robot.sense()
        start = Pose(-profile.radius, 0, 0)
        self.odometry = WheelOdometry(profile.drive, start, self.readings.encoders)
        self.turned = 0.0

    def back_away(self, gap: float) -> None:
        began = self.readings.time
        while -self.odometry.x - self._radius < gap:
            self.tick(-_BACKING_SPEED, 0, began)

    def turn_to(self, angle: float) -> None:
        began, way = self.readings.time, copysign(1, angle - self.turned)
        while (left := way * (angle - self.turned)) > _DONE_WITHIN:
            rate = _TURN_RATE if left > _SLOW_WITHIN else _TURN_RATE / 3
            self.tick(0, way * rate, began)

    def tick(self, v: float, phi: float, began: float) -> None:
        """Drive for one tick of a move that `began` at that time."""
        if self.readings.time - began > _SECONDS_PER_MOVE:
            hint = "Check that it stands on its wheels, with 20 cm of free floor around it."
            raise ExmorError(error("The robot does not move as it is told to.", hint))
        self._robot.drive(self._throttle.steps({"v": v, "phi": phi}))
        self._robot.wait(_TICK)
        self.readings, before = self._robot.sense(), self.odometry.heading
        self.odometry.update(self.readings.encoders)
        self.turned += wrap(self.odometry.heading - before)
        self._after_tick()

    def stop(self) -> None:
        self._robot.drive((0, 0))
