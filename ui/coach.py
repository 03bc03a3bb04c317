"""The line at the bottom, which says how things stand and what to try next."""

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel

from exmor.diagnostics import shortened
from exmor.experiment.loop import Outcome
from exmor.levels import Level

from .arena.pane import ArenaPane
from .i18n import _
from .model.workspace import Workspace
from .words import level_name, outcome_sentence

_MILLISECONDS_FOR_A_MESSAGE = 6000
_AFTERWARDS = {
    Outcome.REACHED: _("Can you beat that? Press Reset, change a rule and watch the preview."),
    Outcome.STUCK: _("Drag the timeline back, change a rule, and press Run to go on from there."),
}


class Coach(QLabel):
    def __init__(self, workspace: Workspace, arena: ArenaPane) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True, margin=4)
        self._workspace, self._arena = workspace, arena
        self._message = QTimer(self, singleShot=True, interval=_MILLISECONDS_FOR_A_MESSAGE)
        self._message.timeout.connect(self._advise)
        workspace.told.connect(self._tell)
        workspace.glanced.connect(self._advise)
        news = [workspace.player.changed, workspace.session.chosen, arena.tool_changed]
        for signal in (*news, *(document.rechecked for document in workspace.documents.values())):
            signal.connect(self._advise_afresh)
        self._advise()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show(self.text())

    def _show(self, text: str) -> None:
        """In one line wherever that is enough; Qt would rather wrap, and the arena would jump."""
        self.setText(text)
        room = QRect(0, 0, max(400, self.width()) - 4 * self.margin(), 1000)
        needed = self.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, text)
        self.setFixedHeight(needed.height() + 2 * self.margin())

    def _tell(self, message: str) -> None:
        self._show(shortened(message, 300))
        self._message.start()

    def _advise_afresh(self) -> None:
        self._message.stop()
        self._advise()

    def _advise(self) -> None:
        if not self._message.isActive():
            self._show(self._arena.advice or self._trouble() or self._next_step())

    def _trouble(self) -> str:
        workspace, run = self._workspace, self._workspace.session.experiment
        for level, document in workspace.documents.items():
            if document.first_error and workspace.session.choices.uses(level):
                text = _(
                    "{level} has an error. Until you mend it, the last good rules stay in charge."
                )
                return text.format(level=level_name(level))
            if not document.checked.controller and workspace.session.choices.uses(level):
                text = _(
                    "Bind the variables of {level}. Until then, the last good rules stay in charge."
                )
                return text.format(level=level_name(level))
        for level, remark in workspace.session.insight.remarks.items():
            return f"{level_name(level)}: {remark}."
        if run.fault:
            return run.fault.summary
        if workspace.player.halted_at:
            level, rule = workspace.player.halted_at
            text = _(
                "Paused at the breakpoint on rule {rule} of {level}. Press Step or Run to go on."
            )
            return text.format(rule=rule, level=level_name(level))
        return (
            f"{outcome_sentence(run)} {_AFTERWARDS[run.outcome]}"
            if run.outcome in _AFTERWARDS
            else ""
        )

    def _next_step(self) -> str:
        session, is_running = self._workspace.session, self._workspace.player.is_running
        timeline, verdict = session.timeline, session.insight.verdict
        if session.experiment.manual and is_running:
            return _("You have the wheels. Let go of the arrow keys to give them back.")
        if verdict and verdict.level and not any(verdict.outputs.values()):
            text = _("The robot stands still, as rule {rule} of {level} gives it no speed.")
            return text.format(rule=verdict.rule, level=level_name(verdict.level))
        if is_running and session.choices.level is Level.APPROACH:
            return _(
                "Change a rule while the robot drives, or click in the arena to move the goal."
            )
        if is_running:
            return _("Change a rule while the robot drives, or drag the robot to another place.")
        if timeline.now < timeline.history.end:
            return _("This is an earlier moment. Change a rule, then press Run to go on from here.")
        if timeline.now:
            return _("Paused. Click on the trail to see what the robot decided there.")
        return _("Press Run, and watch the robot obey the rules on the left.")
