"""Why the robot does what it does at this moment: each rule asked, and the readings."""

from html import escape

from PySide6.QtWidgets import QTextBrowser

from exmor.behaviours.behaviour import Verdict
from exmor.levels import Level
from exmor.text.assistance import RuleTrace
from exmor.values import quantity

from ..common.i18n import _
from ..common.theme import code_font, colours_of
from ..common.words import answer, level_name, outcome_sentence
from ..model.workspace import Workspace
from .panel import Panel


class DecisionPanel(Panel):
    """The panel that lists the rules asked in this tick, their answers, and the readings."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.report = QTextBrowser(openLinks=False)
        self.column.addWidget(self.report)

    def refresh(self) -> None:
        lookahead, run = self.session.lookahead, self.session.experiment
        ending = f"<p>{escape(outcome_sentence(run))}</p>"
        parts = [self._verdict(lookahead.verdict) if lookahead.verdict else ending]
        parts += [self._path(level, path) for level, path in lookahead.paths.items()]
        from_map = run.setup.context.platform.map_signals.keys()
        signals = [*run.setup.context.robot.inputs(), *sorted(run.stack.reads & from_map)]
        readings = [f"{name}&nbsp;{run.inputs[name]:.1f}" for name in signals if name in run.inputs]
        parts.append(f"<p><b>{_('Readings')}</b><br>{', '.join(readings)}</p>")
        scrolled = self.report.verticalScrollBar().value()
        self.report.setHtml("".join(parts))
        self.report.verticalScrollBar().setValue(scrolled)

    def _verdict(self, verdict: Verdict) -> str:
        run = self.session.experiment
        signals = run.setup.context.robot.outputs({})
        outputs = [
            f"{name} = {quantity(n, signals[name].unit)}" for name, n in verdict.outputs.items()
        ]
        heading = _("At {time} s").format(time=f"{run.time:.2f}")
        who = f"{level_name(verdict.level)}: {verdict.why}"
        return f"<p><b>{heading}</b> – {escape(who)}<br>{'; '.join(outputs)}</p>"

    def _path(self, level: Level, path: list[RuleTrace]) -> str:
        colours, rows = colours_of(self), []
        heading = level_name(level)
        driver = self.session.experiment.setup.controllers[level]
        if driver.text != self.workspace.documents[level].text:
            heading = _("{level}, under earlier rules").format(level=heading)
        if remark := self.session.lookahead.remarks.get(level):
            heading += f": {escape(remark)}"
        for rule in path:
            why = f"<b>{answer(rule.held, rule.is_graded)}</b>: {escape(rule.values)}"
            test = self._code(rule.test) if rule.test else ""
            result = f"<span style='color: {colours.warning}'>{why}</span>" if rule.test else ""
            cells = f"<b>{rule.number}:</b>", test, result, f"→ {self._code(rule.action)}"
            rows.append(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>")
        table = f"<table cellpadding=3>{''.join(rows)}</table>"
        return f"<p style='margin-bottom: 0'><b>{heading}</b></p>{table}"

    def _code(self, text: str) -> str:
        return f"<span style=\"font-family: '{code_font().family()}'\">{escape(text)}</span>"
