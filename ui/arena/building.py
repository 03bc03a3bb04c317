"""What the mouse does in the world editor."""

from collections.abc import Callable
from math import dist

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from exmor.geometry import LARGEST_COORDINATE, Point
from exmor.sim import editing
from exmor.sim.editing import Part
from exmor.sim.world import Circle, Obstacle, Polygon, World

from ..common.i18n import _
from ..common.theme import Colours, pen, set_style
from ..model.workspace import Workspace
from . import scenery
from .handling import REACH, Drag, PointerTool
from .trail import Trail

SHAPES: dict[str, Callable[[Point, Point], Obstacle]] = {
    "wall": editing.wall,
    "box": Polygon.box,
    "circle": editing.circle,
}


class Building(PointerTool):
    """Draws, moves and reshapes the parts of a world with the mouse.

    `tool` is "select", "lamp" or one of SHAPES.
    """

    def __init__(self, workspace: Workspace, trail: Trail) -> None:
        super().__init__(workspace, trail)
        self.tool = "select"
        self.snaps = True
        self._selected: Part | None = None
        self._dragged_world: World | None = None  # while a drag is under way
        workspace.session.chosen.connect(self._deselect)

    @property
    def world(self) -> World:
        return self._dragged_world or super().world

    def grab(self, point: Point, pixel: float) -> Drag | None:
        world, start = self.world, self._snap(point)
        if shape_from := SHAPES.get(self.tool):
            new = Part("obstacle", len(world.obstacles))
            return self._shape_drag(new, lambda to: shape_from(start, self._snap(to)))
        if self.tool == "lamp":
            return None
        if self._selected:
            shape = editing.shape_of(world, self._selected)
            for index, handle in enumerate(editing.handles(shape)):
                if dist(handle, point) <= REACH * pixel:
                    return self._handle_drag(self._selected, shape, index)
        if drag := super().grab(point, pixel):
            return Drag(drag.move, lambda: self._drop_and_record(drag, world))
        if part := editing.part_at(world, point, REACH * pixel):
            shape = editing.shape_of(world, part)
            return self._shape_drag(part, lambda to: shape.moved(*self._offset(point, to)))
        return None

    def can_pick(self, point: Point, pixel: float) -> bool:
        return False

    def click(self, point: Point, pixel: float) -> None:
        if self.tool == "lamp":
            self._change(Part("lamp", len(self.world.lamps)), Circle(*self._snap(point), 0))
        else:
            self._selected = editing.part_at(self.world, point, REACH * pixel)

    def delete_selected(self) -> None:
        if self._selected:
            self._change(self._selected, None)

    def draw(self, painter: QPainter, pixel: float, colours: Colours) -> None:
        super().draw(painter, pixel, colours)
        if self._selected:
            shape = editing.shape_of(self.world, self._selected)
            painter.strokePath(scenery.outline(shape), pen(colours.accent, 2.5))
            set_style(painter, pen(colours.accent, 1.5), colours.base)
            for handle in editing.handles(shape):
                scenery.draw_dot(painter, handle, 4.5)
            if isinstance(shape, Circle) and not shape.radius:
                painter.setBrush(Qt.BrushStyle.NoBrush)
                scenery.draw_dot(painter, (shape.x, shape.y), 15)

    def _handle_drag(self, part: Part, shape: Obstacle, handle: int) -> Drag:
        return self._shape_drag(part, lambda to: editing.reshaped(shape, handle, self._snap(to)))

    def _shape_drag(self, part: Part, shape_for: Callable[[Point], Obstacle]) -> Drag:
        before = self.world

        def move(to: Point) -> None:
            self._dragged_world = editing.with_shape(before, part, shape_for(to))
            self._selected = part

        def drop() -> None:
            shape = editing.shape_of(self.world, part)
            self._dragged_world = self._selected = None
            self._change(part, shape)

        return Drag(move, drop)

    def _drop_and_record(self, drag: Drag, before: World) -> None:
        drag.drop()
        self._workspace.world.edit(before, self.world)

    def _change(self, part: Part, shape: Obstacle | None) -> None:
        world = editing.with_shape(self.world, part, shape)
        tell = self._workspace.message_shown.emit
        if shape and part.kind != "lamp" and not editing.has_area(shape):
            tell(_("That shape would cross itself or enclose nothing, so it was not made."))
        elif max(map(abs, world.bounds())) > LARGEST_COORDINATE:
            tell(_("That is too far away. Zoom in, and try again."))
        elif world.obstruction(world.start[:2], self._radius):
            tell(_("That would leave the robot no room at its start. Move the robot first."))
        else:
            self._workspace.world.edit(self.world, world)
            self._selected = part if shape else None

    def _snap(self, point: Point) -> Point:
        return editing.snapped(point, editing.GRID if self.snaps else 1)

    def _offset(self, start: Point, to: Point) -> Point:
        return self._snap((to[0] - start[0], to[1] - start[1]))

    def _deselect(self) -> None:
        self._selected = None
