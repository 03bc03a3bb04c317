"""What the robot believes, drawn over the world: its map, its sectors and where it is heading."""

from math import atan2, degrees

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QPen

from exmor.behaviours.explore import Explorer
from exmor.behaviours.mapreader import MapReader
from exmor.behaviours.navigation.navigator import Navigator
from exmor.behaviours.navigation.sectors import SectorState
from exmor.levels import Level
from exmor.localising.localiser import Localiser
from exmor.mapping.colours import as_pixels
from exmor.mapping.mapper import Raster

from ..common.theme import Colours, pen, set_style
from . import scenery

STROKES = {
    SectorState.FREE: [(1, 0)],
    SectorState.OBSTACLE: [(1, 0), (0, 1)],
    SectorState.UNREACHABLE: [(2, 2)],
}

_LEAST_PIXELS_FOR_A_SYMBOL = 9
_DEVIATIONS_SHOWN = 2.45  # which hold 95 %
_ARM = 0.09  # of a mark, as a share of the sector's side


class MapLayer:
    """Draws the robot's map, and keeps its picture until the map changes."""

    def __init__(self) -> None:
        self._raster: Raster | None = None
        self._image = QImage()

    def draw(self, painter: QPainter, raster: Raster) -> None:
        if raster is not self._raster:
            rows, columns = raster.beliefs.shape
            self._raster, pixels = raster, as_pixels(raster).tobytes()
            image = QImage(pixels, columns, rows, QImage.Format.Format_RGBA8888)
            self._image = image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
        left, bottom, right, top = raster.bounds
        painter.drawImage(QRectF(left, bottom, right - left, top - bottom), self._image)


def draw_plans(painter: QPainter, navigator: Navigator, colours: Colours) -> None:
    """Draw a navigator's waypoint, and an explorer's sectors."""
    if isinstance(navigator, Explorer):
        _draw_sectors(painter, navigator, colours)
    elif isinstance(navigator, MapReader):
        _draw_own_way(painter, navigator, colours)
    if navigator.waypoint and not navigator.ending:
        set_style(painter, pen(colours.keyword, 2), None)
        scenery.draw_dot(painter, navigator.waypoint, 6)


def wall_pen(colours: Colours) -> QPen:
    return pen(colours.of_level(Level.MOVE), 2.5)


def draw_bearings(painter: QPainter, localiser: Localiser, colours: Colours) -> None:
    """Draw the walls that the robot finds its place by, and an ellipse for its doubt."""
    set_style(painter, wall_pen(colours), None)
    painter.drawLines([QLineF(*piece.start, *piece.end) for piece in localiser.walls.pieces()])
    variances, axes = np.linalg.eigh(localiser.spread)
    painter.save()
    painter.translate(localiser.pose.x, localiser.pose.y)
    painter.rotate(degrees(atan2(axes[1, 0], axes[0, 0])))
    painter.drawEllipse(QPointF(), *(_DEVIATIONS_SHOWN * np.sqrt(np.abs(variances))).tolist())
    painter.restore()


def way_pen(colours: Colours) -> QPen:
    return pen(colours.keyword, 2)


def _draw_own_way(painter: QPainter, reader: MapReader, colours: Colours) -> None:
    """Draw a dash in each visited sector, and the way that the map inputs tell of."""
    arm, centres = reader.plan.sector * _ARM, map(reader.plan.point, reader.plan.visited)
    set_style(painter, pen(colours.faint), None)
    painter.drawLines([QLineF(x - arm, y, x + arm, y) for x, y in centres])
    painter.setPen(way_pen(colours))
    painter.drawPolyline(scenery.polygon([*reader.way, reader.pose[:2]]))


def _draw_sectors(painter: QPainter, explorer: Explorer, colours: Colours) -> None:
    """Draw a symbol in each sector.

    It is a box while unmarked; then a dash if free, a cross for a wall, a slash if unreachable.
    """
    sectors = explorer.sectors
    if sectors.size * abs(painter.worldTransform().m11()) < _LEAST_PIXELS_FOR_A_SYMBOL:
        return
    arm, lines = sectors.size * _ARM, []
    for sector, state in sectors.states.items():
        x, y = sectors.centre(sector)
        lines += [
            QLineF(x - a * arm, y - b * arm, x + a * arm, y + b * arm) for a, b in STROKES[state]
        ]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # hundreds of them, each frame
    set_style(painter, pen(colours.faint), None)
    painter.drawLines(lines)
    painter.setPen(pen(colours.warning))
    centres = map(sectors.centre, sectors.unmarked)
    painter.drawRects([QRectF(x - 2 * arm, y - 2 * arm, 4 * arm, 4 * arm) for x, y in centres])
    painter.restore()
