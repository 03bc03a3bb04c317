"""Draws worlds, robots and goals. The painter's coordinates are the world's, in mm."""

import re
from collections.abc import Iterable
from math import ceil

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from exmor.control import InputValues
from exmor.geometry import Goal, Point, Pose
from exmor.plugins.sketch import Disc, Line, Shape
from exmor.robot.profile import Profile
from exmor.sim.world import Circle, Obstacle, Polygon, World

from ..common.theme import LAMP, Colours, pen, set_style, translucent
from .camera import Camera

GOAL_PIXELS = 9
KNOB_PIXELS = 5


def polygon(points: Iterable[Point]) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in points])


def outline(shape: Obstacle) -> QPainterPath:
    path = QPainterPath()
    if isinstance(shape, Circle):
        path.addEllipse(QPointF(shape.x, shape.y), shape.radius, shape.radius)
    else:
        path.addPolygon(polygon(shape.corners))
        path.closeSubpath()
    return path


def draw_dot(painter: QPainter, at: Point, pixels: float) -> None:
    """Draw a circle whose radius is `pixels` on the screen at any zoom."""
    radius = pixels / abs(painter.worldTransform().m11())
    painter.drawEllipse(QPointF(*at), radius, radius)


def draw_world(painter: QPainter, world: World, camera: Camera, colours: Colours) -> None:
    left, bottom, right, top = camera.bounds
    floor = outline(world.boundary or Polygon.box((left, bottom), (right, top)))
    painter.fillPath(floor, QColor(colours.base))
    painter.save()
    painter.setClipPath(floor)
    painter.setPen(pen(translucent(colours.line, 0.6)))
    step = camera.round_length
    for x in range(ceil(left / step), ceil(right / step)):
        painter.drawLine(QLineF(x * step, bottom, x * step, top))
    for y in range(ceil(bottom / step), ceil(top / step)):
        painter.drawLine(QLineF(left, y * step, right, y * step))
    painter.restore()
    if world.boundary:
        painter.strokePath(floor, pen(colours.wall, 3))
    set_style(painter, pen(colours.wall, 1.5), colours.obstacle)
    for shape in world.obstacles:
        painter.drawPath(outline(shape))
    set_style(painter, pen(translucent(LAMP, 0.35), 9), LAMP)
    for lamp in world.lamps:
        draw_dot(painter, lamp, 9)


def draw_beams(
    painter: QPainter, profile: Profile, pose: Pose, inputs: InputValues, colours: Colours
) -> None:
    """Draw each sensor's beam as long as its reading, and stronger if it sees something."""
    painter.setPen(Qt.PenStyle.NoPen)
    for sensor in profile.sensors:
        eye, reading = pose.to_world(sensor.x, sensor.y), inputs[sensor.name]
        ends = [Pose(*eye, pose.heading + ray).to_world(reading, 0) for ray in sensor.rays]
        sees = reading < 0.9 * sensor.reach  # the last tenth is mostly noise
        painter.setBrush(
            translucent(colours.error, 0.55) if sees else translucent(colours.faint, 0.2)
        )
        painter.drawPolygon(polygon([eye, *ends]))


def draw_robot(
    painter: QPainter,
    radius: float,
    pose: Pose,
    fill: QColor,
    colours: Colours,
    overhang: float = 0,
) -> None:
    """Draw the body with an arrow. `overhang` makes it that many mm longer at each end."""
    set_style(painter, pen(colours.text, 1.5), fill)
    painter.save()
    painter.translate(pose.x, pose.y)
    painter.rotate(pose.heading)
    half = radius + overhang
    painter.drawRoundedRect(QRectF(-half, -radius, 2 * half, 2 * radius), radius, radius)
    painter.restore()
    set_style(painter, None, colours.base)
    arrow = [(0.8, 0), (-0.4, 0.5), (-0.12, 0), (-0.4, -0.5)]
    painter.drawPolygon(polygon(pose.to_world(x * radius, y * radius) for x, y in arrow))


def draw_shapes(painter: QPainter, shapes: Iterable[Shape]) -> None:
    """Draw the lines and the discs that a lab or a plug-in asks for."""
    for shape in shapes:
        if isinstance(shape, Line):
            painter.setPen(pen(_colour(shape.colour), 1.5))
            painter.drawPolyline(polygon(shape.points))
        elif isinstance(shape, Disc):
            # With an outline, so that a small one shows at any zoom.
            set_style(painter, pen(_colour(shape.colour), 3), _colour(shape.colour))
            painter.drawEllipse(QPointF(*shape.at), shape.radius, shape.radius)


def _colour(text: str) -> QColor:
    """A colour from its name or from #rrggbbaa, in which Qt would expect the opacity first."""
    return QColor(f"#{text[7:]}{text[1:7]}" if re.fullmatch("#[0-9a-fA-F]{8}", text) else text)


def draw_ghost(painter: QPainter, radius: float, pose: Pose, colours: Colours) -> None:
    """Draw the dashed outline of a robot."""
    set_style(painter, pen(colours.faint, 1, Qt.PenStyle.DashLine), None)
    painter.drawEllipse(QPointF(pose.x, pose.y), radius, radius)
    painter.drawLine(QLineF(pose.x, pose.y, *pose.to_world(radius, 0)))


def draw_goal(painter: QPainter, goal: Goal, colours: Colours) -> None:
    set_style(painter, pen(colours.keyword, 2), translucent(colours.base, 0.7))
    draw_dot(painter, goal[:2], GOAL_PIXELS)
    painter.setBrush(QColor(colours.keyword))
    draw_dot(painter, goal[:2], GOAL_PIXELS / 3)


def draw_knob(painter: QPainter, stem: Point, knob: Point, colour: str, *, is_set: bool) -> None:
    """Draw the handle by which something is turned."""
    painter.setPen(pen(colour, 2) if is_set else pen(colour, 1, Qt.PenStyle.DotLine))
    painter.drawLine(QLineF(*stem, *knob))
    set_style(painter, pen(colour, 1), colour if is_set else None)
    draw_dot(painter, knob, KNOB_PIXELS)


def draw_cross(painter: QPainter, at: Point, colour: str) -> None:
    (x, y), arm = at, 5 / abs(painter.worldTransform().m11())
    painter.setPen(pen(colour, 2))
    painter.drawLines(
        [QLineF(x - arm, y - arm, x + arm, y + arm), QLineF(x - arm, y + arm, x + arm, y - arm)]
    )
