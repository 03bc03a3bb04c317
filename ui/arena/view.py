"""The arena: draws the run, zooms and pans, and hands the mouse to the current tool."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)

from exmor.geometry import Point
from exmor.levels import Level
from exmor.localising.localiser import Localiser
from exmor.timeline.preview import Preview

from ..common.i18n import _
from ..common.theme import Colours, colours_of, pen
from ..common.widgets import Canvas
from ..common.words import level_name
from ..model.workspace import Workspace
from . import legend, maplegend, scenery
from .camera import Camera
from .handling import Drag, PointerTool
from .joystick import Joystick
from .overlays import MapLayer, draw_bearings, draw_plans, wall_pen
from .trail import Trail

_PIXELS_UNTIL_DRAG = 4
_MOST_BUMPS_SHOWN = 50
_OPACITY_OF_A_SUPPOSED_WORLD = 0.25  # a real robot's surroundings are not known
_ROOM_ON_OPEN_FLOOR = 150  # mm around the start and the goal


@dataclass
class _Press:
    pixel: QPointF
    point: Point
    drag: Drag | None
    has_moved: bool = False


class ArenaView(Canvas):
    """The widget that draws the world and the run, and takes the mouse and the arrow keys."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._session = workspace, workspace.session
        self.camera = Camera()
        self.trail = Trail(self._session)
        self.tool = PointerTool(workspace, self.trail)
        self.joystick = Joystick(workspace)
        self.shows_preview = True
        self._map = MapLayer()
        self._fits_itself = True
        self._press: _Press | None = None
        self._backdrop: tuple[object, QPixmap] | None = None
        self.setAccessibleName(_("Arena"))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(280, 220)
        self._session.moved.connect(self._follow_robot)
        workspace.player.changed.connect(self.update)
        workspace.previewer.changed.connect(self.update)
        workspace.maps.changed.connect(self.update)
        workspace.world.loaded.connect(self.fit)

    def fit(self) -> None:
        world, goal = self._session.choices.world, self._session.timeline.setup.goal
        points = [self._session.experiment.pose[:2], *([goal[:2]] if goal else [])]
        left, bottom, right, top = world.bounds(*points)
        room = 0 if world.boundary else _ROOM_ON_OPEN_FLOOR
        self._set_camera(self.camera.fitted(left - room, bottom - room, right + room, top + room))
        self._fits_itself = True

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self._set_camera(self.camera.zoomed(factor, about or QRectF(self.rect()).center()))

    def start_manual_drive(self) -> None:
        self.setFocus()
        self._workspace.message_shown.emit(_("Hold the arrow keys to drive."))

    def toggle_preview(self) -> None:
        self.shows_preview = not self.shows_preview
        self.update()

    def previews(self) -> list[tuple[Preview, legend.LegendItem]]:
        """The previews that the robot has not outrun yet, the latest first."""
        previewer, now = self._workspace.previewer, self._session.timeline.now
        latest = previewer.latest
        if not self.shows_preview or not latest or now > latest.experiment.ticks:
            return []
        captions = _("Preview: {end}"), _("Previous edit: {end}")
        pens = legend.preview_pens(colours_of(self))
        return [
            (preview, (line, caption.format(end=legend.preview_caption(preview))))
            for preview, line, caption in zip(
                (latest, previewer.previous), pens, captions, strict=True
            )
            if preview
        ]

    def map_key(self) -> list[maplegend.Entry]:
        """What the map's colours and the sectors' marks mean, as far as they are shown."""
        cells = maplegend.cell_entries() if self._workspace.maps.raster else []
        return [*cells, *maplegend.mark_entries(self._session.experiment.stack.navigator)]

    def draw(self, painter: QPainter, colours: Colours) -> None:
        painter.drawPixmap(0, 0, self._backdrop_for(colours))
        painter.setTransform(self.camera.transform)
        if raster := self._workspace.maps.raster:
            self._map.draw(painter, raster)
        if navigator := self._session.experiment.stack.navigator:
            draw_plans(painter, navigator, colours)
        for preview, (line, _caption) in reversed(self.previews()):
            painter.setPen(line)
            painter.drawPolyline(scenery.polygon(preview.outline))
            for bump in preview.bumps[:_MOST_BUMPS_SHOWN]:
                scenery.draw_cross(painter, bump, line.color().name())
        self.trail.draw(painter, colours)
        self._draw_robot_and_goal(painter, colours)
        self.tool.draw(painter, 1 / self.camera.scale, colours)
        painter.resetTransform()
        self._draw_legend(painter, colours)
        maplegend.draw_legend(painter, self.map_key(), QRectF(12, 2, self.width() - 24, 0), colours)

    def resizeEvent(self, event: QResizeEvent) -> None:
        height = max(1, self.height() - 2 * self._legend_row())
        self.camera = replace(self.camera, width=self.width(), height=height)
        if self._fits_itself:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.0015 ** event.angleDelta().y(), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._press is None:
            point = self.camera.to_world(event.position())
            is_left = event.button() == Qt.MouseButton.LeftButton
            drag = self.tool.grab(point, 1 / self.camera.scale) if is_left else None
            self._press = _Press(event.position(), point, drag, has_moved=not is_left)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        press, point = self._press, self.camera.to_world(event.position())
        if press is None:
            pixel, shape = 1 / self.camera.scale, Qt.CursorShape
            is_live = self.tool.grab(point, pixel) or self.tool.can_pick(point, pixel)
            self.setCursor(shape.PointingHandCursor if is_live else shape.CrossCursor)
            return
        press.has_moved |= (event.position() - press.pixel).manhattanLength() > _PIXELS_UNTIL_DRAG
        if press.has_moved and press.drag:
            press.drag.move(point)
            self.update()
        elif press.has_moved:
            self._set_camera(self.camera.holding(press.point, event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, self._press = self._press, None
        if press and not press.has_moved:
            self.tool.click(press.point, 1 / self.camera.scale)
        elif press and press.drag:
            press.drag.drop()
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._workspace.player.toggle()
        elif not self.joystick.take(event, is_down=True):
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if not self.joystick.take(event, is_down=False):
            super().keyReleaseEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.joystick.let_go()  # the key's release would go elsewhere

    def _set_camera(self, camera: Camera) -> None:
        self.camera, self._fits_itself = camera, False
        self.update()

    def _follow_robot(self) -> None:
        x, y, _heading = self._session.experiment.pose
        if self._fits_itself and not self._press and not self.camera.sees((x, y)):
            self.camera = replace(self.camera, x=x, y=y)
        self.update()

    def _backdrop_for(self, colours: Colours) -> QPixmap:
        density = self.devicePixelRatioF()
        is_real = self._session.experiment.truth is None
        key = self.tool.world, self.camera, self.size(), density, colours, is_real
        if self._backdrop is None or self._backdrop[0] != key:
            picture = QPixmap(self.size() * density)
            picture.setDevicePixelRatio(density)
            picture.fill(QColor(colours.window))
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setTransform(self.camera.transform)
                painter.setOpacity(_OPACITY_OF_A_SUPPOSED_WORLD if is_real else 1)
                scenery.draw_world(painter, self.tool.world, self.camera, colours)
            self._backdrop = key, picture
        return self._backdrop[1]

    def _draw_robot_and_goal(self, painter: QPainter, colours: Colours) -> None:
        session, run = self._session, self._session.experiment
        robot, pose, verdict = run.setup.context.robot, run.pose, session.lookahead.verdict
        if self.trail.shows_odometry:
            scenery.draw_ghost(painter, robot.radius, run.odometry.pose, colours)
        if localiser := self._shown_localiser():
            draw_bearings(painter, localiser, colours)
        if profile := run.setup.context.platform.profile:
            scenery.draw_beams(painter, profile, pose, run.inputs, colours)
        fill = colours.of_level(verdict.level if verdict else run.setup.level)
        scenery.draw_robot(painter, robot.radius, pose, fill, colours, robot.overhang)
        scenery.draw_shapes(painter, session.sketch)
        if goal := session.timeline.setup.goal:
            scenery.draw_goal(painter, goal, colours)

    def _draw_legend(self, painter: QPainter, colours: Colours) -> None:
        row, top, camera = self._legend_row(), self.camera.height, self.camera
        painter.fillRect(0, top, self.width(), self.height(), QColor(colours.window))
        entries = [entry for _preview, entry in self.previews()]
        if self._shown_localiser():
            entries.append((wall_pen(colours), _("Known walls, and doubt")))
        legend.draw_entries(painter, entries, QRectF(12, top, self.width() - 16, row), colours)
        end = QPointF(self.width() - 12, top + 1.5 * row)
        left = legend.draw_scale(painter, camera.round_length, camera.scale, end, colours)
        entries = [
            (pen(colours.of_level(level), 3), level_name(level))
            for level in (*Level, None)
            if level in self.trail.levels_shown
        ]
        if self.trail.shows_odometry:
            entries.append((pen(colours.faint), _("Odometry")))
        legend.draw_entries(painter, entries, QRectF(12, top + row, left - 20, row), colours)

    def _shown_localiser(self) -> Localiser | None:
        """With no noise, its walls would only hide the true ones."""
        run = self._session.experiment
        return run.localiser if run.vehicle.drifts or run.truth is None else None

    def _legend_row(self) -> int:
        return self.fontMetrics().height() + 4
