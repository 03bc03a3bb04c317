"""What the mouse does in the arena outside the world editor: robot, goal and trail."""

from collections.abc import Callable
from math import atan2, degrees, dist
from typing import NamedTuple

from PySide6.QtGui import QPainter

from exmor.geometry import Goal, Point, Pose
from exmor.sim.world import World

from ..common.i18n import _
from ..common.theme import Colours
from ..model.workspace import Workspace
from . import scenery
from .trail import Trail

REACH = 7  # pixels within which the pointer picks something
_STEM = 26  # pixels from a thing to its knob
_DEGREES_PER_NOTCH = 5


class Drag(NamedTuple):
    """What to do as the mouse is dragged, and when it is released."""

    move: Callable[[Point], None]
    drop: Callable[[], None] = lambda: None


class PointerTool:
    """The mouse's usual tool. In its methods, `pixel` is how many mm a pixel stands for."""

    def __init__(self, workspace: Workspace, trail: Trail) -> None:
        self._workspace, self._session, self._trail = workspace, workspace.session, trail

    @property
    def world(self) -> World:
        """The world to draw."""
        return self._session.experiment.vehicle.changed_world or self._session.choices.world

    def grab(self, point: Point, pixel: float) -> Drag | None:
        """What a drag from here would move. With None, it moves the view."""
        session, goal = self._session, self._session.timeline.setup.goal
        pose = session.experiment.pose
        if goal and dist(point, goal[:2]) <= (scenery.GOAL_PIXELS + 3) * pixel:
            return Drag(lambda to: self._move_goal(goal, to))
        if goal and dist(point, _knob(goal, 0, pixel)) <= REACH * pixel:
            return Drag(lambda to: self._turn_goal(goal, to, pixel))
        if dist(point, pose[:2]) <= max(self._radius, REACH * pixel):
            dx, dy = pose.x - point[0], pose.y - point[1]
            return self._lift(lambda to: Pose(round(to[0] + dx), round(to[1] + dy), pose.heading))
        if self._robot_has_knob and dist(point, _knob(pose, self._radius, pixel)) <= REACH * pixel:
            return self._lift(lambda to: pose._replace(heading=_bearing(pose[:2], to)))
        return None

    def can_pick(self, point: Point, pixel: float) -> bool:
        return self._trail.tick_near(point, REACH * pixel) is not None

    def click(self, point: Point, pixel: float) -> None:
        goal = self._session.timeline.setup.goal
        if (tick := self._trail.tick_near(point, REACH * pixel)) is not None:
            self._workspace.inspect(tick)
        elif goal is None and self._session.choices.platform.goal_inputs:
            message = _("This level has no goal. For one, choose level 4.")
            self._workspace.message_shown.emit(message)
        elif goal:
            self._move_goal(goal, point)

    def draw(self, painter: QPainter, pixel: float, colours: Colours) -> None:
        if goal := self._session.timeline.setup.goal:
            stem = Pose(goal.x, goal.y, goal.heading or 0).to_world(scenery.GOAL_PIXELS * pixel, 0)
            is_set = goal.heading is not None
            scenery.draw_knob(painter, stem, _knob(goal, 0, pixel), colours.keyword, is_set=is_set)
        if self._robot_has_knob:
            pose = self._session.experiment.pose
            stem, knob = pose.to_world(self._radius, 0), _knob(pose, self._radius, pixel)
            scenery.draw_knob(painter, stem, knob, colours.faint, is_set=False)

    @property
    def _radius(self) -> float:
        return self._session.choices.context.robot.radius

    @property
    def _robot_has_knob(self) -> bool:
        return not self._workspace.player.is_running

    def _move_goal(self, goal: Goal, to: Point) -> None:
        if self.world.obstruction(to, 0):
            message = _("The robot cannot get there. Put the goal on the floor.")
            self._workspace.message_shown.emit(message)
        else:
            self._session.set_goal(Goal(round(to[0]), round(to[1]), goal.heading))

    def _turn_goal(self, goal: Goal, to: Point, pixel: float) -> None:
        """Dragged back into the goal, the knob takes the heading away."""
        is_inside = dist(to, goal[:2]) <= scenery.GOAL_PIXELS * pixel
        self._session.set_goal(goal._replace(heading=None if is_inside else _bearing(goal[:2], to)))

    def _lift(self, pose_for: Callable[[Point], Pose]) -> Drag:
        """A drag that moves the robot. The clock stands still while it is in the air."""
        player = self._workspace.player
        was_running = player.is_running

        def move(to: Point) -> None:
            player.pause()
            self._session.place_robot(pose_for(to))

        return Drag(move, lambda: player.run() if was_running else None)


def _knob(owner: Pose | Goal, radius: float, pixel: float) -> Point:
    return Pose(owner.x, owner.y, owner.heading or 0).to_world(radius + _STEM * pixel, 0)


def _bearing(origin: Point, to: Point) -> float:
    angle = degrees(atan2(to[1] - origin[1], to[0] - origin[0]))
    return round(angle / _DEGREES_PER_NOTCH) * _DEGREES_PER_NOTCH
