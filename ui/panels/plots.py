"""Chosen inputs and outputs over the last seconds."""

from itertools import cycle

import numpy as np
import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton

from exmor.platforms.vehicle import TICKS_PER_SECOND

from ..common.i18n import _
from ..common.theme import HUES, colours_of, pen
from ..model.workspace import Workspace
from .panel import Panel

SECONDS_SHOWN = 20
FIRST_CHOICE = ("front", "v", "phi")

_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine)


class PlotsPanel(Panel):
    """The panel that plots the chosen inputs and outputs against time."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        robot = self.session.choices.context.robot
        from_map = self.session.choices.platform.map_signals
        self._signals = {**robot.outputs({}), **robot.inputs(), **from_map}
        self.curves: dict[str, pyqtgraph.PlotCurveItem] = {}
        self.choices: dict[str, QAction] = {}
        self._plot = pyqtgraph.PlotWidget(enableMenu=False)
        self._plot.setMouseEnabled(x=False, y=False)
        self._plot.hideButtons()
        self._plot.setMinimumSize(220, 140)
        self._legend = self._plot.addLegend(offset=(4, 2), verSpacing=-6)
        menu = QMenu(self)
        for name, signal in self._signals.items():
            choice = self.choices[name] = menu.addAction(f"{name}\t{signal.meaning}")
            choice.setCheckable(True)
            choice.setChecked(name in FIRST_CHOICE)
            choice.toggled.connect(self.use_look)
        chooser = QPushButton(_("Choose what to plot"))
        chooser.setMenu(menu)
        self.column.addWidget(chooser, 0, Qt.AlignmentFlag.AlignLeft)
        self.column.addWidget(self._plot, 1)
        self.use_look()

    def use_look(self) -> None:
        colours = colours_of(self)
        self._plot.clear()
        self._plot.setBackground(colours.base)
        for side in ("left", "bottom"):
            axis = self._plot.getAxis(side)
            axis.setPen(colours.faint)
            axis.setTextPen(colours.text)
            axis.setTickFont(self.font())
        self._plot.setLabel("bottom", _("seconds ago"), color=colours.text)
        self._legend.setLabelTextColor(colours.text)
        self._legend.setLabelTextSize(f"{self.font().pointSizeF():.0f}pt")
        self._legend.setBrush(colours.base + "c0")
        chosen = [name for name, choice in self.choices.items() if choice.isChecked()]
        self.curves = {}
        for name, hue, style in zip(chosen, cycle(HUES), cycle(_STYLES)):
            caption = f"{name} ({self._signals[name].unit})"
            self.curves[name] = pyqtgraph.PlotCurveItem(pen=pen(hue, 2, style), name=caption)
            self._plot.addItem(self.curves[name])
        self._plot.invertX(True)
        self._plot.setXRange(0, SECONDS_SHOWN, padding=0.02)
        self.refresh()

    def refresh(self) -> None:
        timeline = self.session.timeline
        start = timeline.now - SECONDS_SHOWN * TICKS_PER_SECOND
        ages = timeline.experiment.time - timeline.history.series("t", start, timeline.now)
        for name, curve in self.curves.items():
            values = timeline.history.series(name, start, timeline.now).astype(float)
            known = np.isfinite(values)
            curve.setData(ages[known], values[known])
