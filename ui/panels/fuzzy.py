"""The fuzzy controller in the editor: its terms with their live values, and its control surface."""

from contextlib import suppress

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QTabWidget, QWidget

from exmor.fuzzy.check import CheckedFuzzy
from exmor.fuzzy.controller import FuzzyController, Reasoner
from exmor.text.diagnostics import ControlFault

from ..common.i18n import _
from ..common.widgets import fill_layout, label, scrolling
from ..fuzzy.surface import SurfacePage
from ..fuzzy.terms import TermPlot
from ..model.workspace import Workspace
from .panel import Panel

_MOST_PLOTS = 40


class FuzzyPanel(Panel):
    """The panel with a plot for each fuzzy variable, and a tab for the control surface."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plots: dict[str, TermPlot] = {}
        self.surface, self.tabs = SurfacePage(), QTabWidget(documentMode=True)
        self._drawn: Reasoner | None = None
        self._level = workspace.document.level
        self._remark = label(_("This level has no fuzzy controller. Click Fuzzy above the editor."))
        self._grid = QGridLayout(sheet := QWidget())
        self._grid.setContentsMargins(0, 0, 0, 0)
        self.tabs.addTab(scrolling(sheet), _("Terms"))
        self.tabs.addTab(self.surface, _("Surface"))
        self.tabs.currentChanged.connect(self.refresh)
        fill_layout(self.column, self._remark, self.tabs, stretch=self.tabs)
        for document in workspace.documents.values():
            document.rechecked.connect(self.use_look)

    def refresh(self) -> None:
        document = self.workspace.document
        checked, reasoner = document.checked, self._drawn if document.level is self._level else None
        reasoner = (checked.reasoner or reasoner) if isinstance(checked, CheckedFuzzy) else None
        self._remark.setVisible(reasoner is None)
        self.tabs.setVisible(reasoner is not None)
        if reasoner is not self._drawn:
            self._lay_out(reasoner)
        if reasoner is None:
            return
        run = self.session.experiment
        driver, live = run.setup.controllers.get(document.level), {}
        if isinstance(driver, FuzzyController) and driver.text == reasoner.source.text:
            live = driver.translated(run.inputs)
        if self.tabs.currentWidget() is self.surface:
            self.surface.show_controller(reasoner, live)
        else:
            self._show_live(reasoner, live)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _lay_out(self, reasoner: Reasoner | None) -> None:
        """Make a plot for each variable.

        Plots are kept where they can be, as one may be in the middle of a drag.
        """
        document, old = self.workspace.document, self.plots
        kept = old if document.level is self._level else {}
        self._drawn, self._level, self.plots = reasoner, document.level, {}
        if reasoner:
            for name, variable in list(reasoner.system.variables.items())[:_MOST_PLOTS]:
                self.plots[name] = kept.get(name) or TermPlot(document)
                self.plots[name].show_variable(variable, reasoner.source)
        for plot in set(old.values()) - set(self.plots.values()):
            self._grid.removeWidget(plot)
            plot.deleteLater()
        if self.plots != old:
            self._arrange()

    def _arrange(self) -> None:
        columns = max(1, (self.width() - 30) // (18 * self.fontMetrics().height()))
        for index, plot in enumerate(self.plots.values()):
            self._grid.removeWidget(plot)
            self._grid.addWidget(plot, *divmod(index, columns))

    def _show_live(self, reasoner: Reasoner, live: dict[str, float]) -> None:
        for name, plot in self.plots.items():
            plot.show_live(live.get(name), None)
        if live:
            with suppress(ControlFault):
                inference = reasoner.infer(live)
                for name in inference.outputs.keys() & self.plots:
                    outline = reasoner.engine.defuzzifiers[name].outline(
                        inference.fired[name], live
                    )
                    self.plots[name].show_live(inference.outputs[name], outline)
