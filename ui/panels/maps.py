"""The three mapping methods side by side on one run, and the options of the map."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHideEvent, QMouseEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMenu, QPushButton, QSpinBox

from exmor.analysis.survey import GroundTruth, MapScore
from exmor.mapping.options import LARGEST_CELL, SMALLEST_CELL, Method, Storage

from ..arena import scenery
from ..arena.camera import Camera
from ..arena.maplegend import CellLegend
from ..arena.overlays import MapLayer
from ..common.i18n import _
from ..common.theme import Colours, pen, set_style
from ..common.widgets import Canvas, fill_layout, label
from ..model.workspace import Workspace
from .panel import Panel

_NAMES = {Method.ELFES: "Elfes", Method.BECKERMAN: "Beckerman", Method.HIMM: "HIMM"}


class MapPicture(Canvas):
    """One method's map. A click makes it the one that the arena shows and that is saved."""

    def __init__(self, method: Method, workspace: Workspace, choose: Callable[..., None]) -> None:
        super().__init__()
        self.score: MapScore | None = None
        self._method, self._workspace, self._choose = method, workspace, choose
        self._layer = MapLayer()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(
            _("Occupied cells that lie on a true wall; and how much of the sensed wall is mapped.")
        )

    def minimumSizeHint(self) -> QSize:
        return QSize(9, 8) * self.fontMetrics().height()

    def caption(self) -> str:
        score = self.score
        if score is None or score.on_a_wall is None:
            return ""
        right, mapped = f"{score.on_a_wall:.0%}", f"{score.wall_mapped or 0:.0%}"
        return _("{right} right, {mapped} mapped").format(right=right, mapped=mapped)

    def draw(self, painter: QPainter, colours: Colours) -> None:
        maps, world = self._workspace.maps, self._workspace.session.choices.world
        line, frame = self.fontMetrics().height(), QRectF(self.rect()).adjusted(1, 1, -1, -1)
        is_chosen = maps.options.method is self._method
        set_style(painter, pen(colours.accent, 2) if is_chosen else pen(colours.line), colours.base)
        painter.drawRect(frame)
        painter.setPen(QColor(colours.text))
        painter.drawText(frame, Qt.AlignmentFlag.AlignHCenter, _NAMES[self._method])
        at_the_bottom = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
        painter.drawText(frame, at_the_bottom, self.caption())
        if raster := maps.rasters.get(self._method):
            bounds = world.bounds(raster.bounds[:2], raster.bounds[2:])
            camera = Camera(width=self.width(), height=self.height())
            painter.setTransform(camera.fitted(*bounds, margin=line + 3).transform)
            for shape in world.shapes:
                painter.strokePath(scenery.outline(shape), pen(colours.line))
            self._layer.draw(painter, raster)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._choose(method=self._method)


class MapsPanel(Panel):
    """The panel with each method's map and the map's options."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        options, profile = workspace.maps.options, self.session.choices.platform.profile
        self.pictures = {method: MapPicture(method, workspace, self._choose) for method in Method}
        self.cell = QSpinBox(suffix=" mm", minimum=int(SMALLEST_CELL), maximum=int(LARGEST_CELL))
        self.cell.setValue(int(options.cell))
        self.cell.setKeyboardTracking(False)
        self.cell.valueChanged.connect(lambda size: self._choose(cell=float(size)))
        self.is_fixed = QCheckBox(_("Fixed size"))
        self.is_fixed.toggled.connect(
            lambda is_on: self._choose(storage=Storage.FIXED if is_on else Storage.GROWING)
        )
        menu, button = QMenu(self), QPushButton(_("Sensors"))
        sensors = profile.sensors if profile else ()
        self.sensors = [menu.addAction(sensor.name) for sensor in sensors]
        for choice in self.sensors:
            choice.setCheckable(True)
            choice.setChecked(True)
            choice.toggled.connect(self._choose_sensors)
        button.setMenu(menu)
        controls, row = QHBoxLayout(), QHBoxLayout()
        fill_layout(controls, label(_("Cells of"), wraps=False), self.cell, self.is_fixed, button)
        controls.addStretch()
        for picture in self.pictures.values():
            row.addWidget(picture, 1)
        self.column.addLayout(controls)
        self.column.addLayout(row, 1)
        self.column.addWidget(CellLegend())
        workspace.maps.changed.connect(self._show_maps)
        workspace.player.changed.connect(self._show_maps)

    def showEvent(self, event: QShowEvent) -> None:
        self.workspace.maps.compare(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.workspace.maps.compare(False)

    def _choose(self, **changes: Any) -> None:
        self.workspace.maps.choose(replace(self.workspace.maps.options, **changes))

    def _choose_sensors(self, _is_on: bool) -> None:
        chosen = tuple(i for i, choice in enumerate(self.sensors) if choice.isChecked())
        self._choose(sensors=chosen)

    def _show_maps(self) -> None:
        """Draw the maps. Scoring takes longer than a frame, so that waits for a pause."""
        maps, timeline, choices = self.workspace.maps, self.session.timeline, self.session.choices
        ground = None
        is_settled = maps.is_up_to_date and not self.workspace.player.is_running
        has_true_path = timeline.experiment.truth and timeline.now > timeline.history.first
        has_maps = maps.rasters and choices.platform.profile
        if self.isVisible() and is_settled and has_true_path and has_maps:
            path = [(x, y) for x, y in timeline.history.places(0, timeline.now).tolist()]
            ground = GroundTruth(choices.world, choices.context.profile, path)
        for method, picture in self.pictures.items():
            raster = maps.rasters.get(method)
            picture.score = ground.score(raster) if ground and raster else None
            picture.update()
