"""The line at the bottom, which says how things stand and what to try next."""

from pathlib import Path

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel

from exmor.behaviours.avoid import SLOWED
from exmor.behaviours.explore import Explorer
from exmor.behaviours.mapreader import OwnExplorer
from exmor.experiment.loop import Outcome
from exmor.levels import Level
from exmor.text.diagnostics import shortened
from exmor.timeline.readonly import LiveTimeline, ReplayTimeline

from ..arena.pane import ArenaPane
from ..common.i18n import _
from ..common.words import level_name, outcome_sentence
from ..model.connection import Status
from ..model.workspace import Workspace

_MILLISECONDS_FOR_A_MESSAGE = 6000
_AFTERWARDS = {
    Outcome.REACHED: _("Can you beat that? Press Reset, change a rule and watch the preview."),
    Outcome.EXPLORED: _("Panels > Maps compares the three ways of mapping it."),
    Outcome.TIMEOUT: _("Wind the timeline back to see where it went wrong."),
    Outcome.SOLVED: _("The Exercise panel has the other trials."),
    Outcome.FAILED: _("Wind the timeline back to see where it went wrong."),
    Outcome.STUCK: _("Wind the timeline back, and change a rule or try Run > Detour."),
}


class Coach(QLabel):
    """The status line: the latest message, or else advice on what to do next."""

    def __init__(self, workspace: Workspace, arena: ArenaPane) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True, margin=4)
        self._workspace, self._arena = workspace, arena
        self._message = QTimer(self, singleShot=True, interval=_MILLISECONDS_FOR_A_MESSAGE)
        self._message.timeout.connect(self._advise)
        workspace.message_shown.connect(self._tell)
        workspace.refresh_due.connect(self._advise)
        workspace.connection.changed.connect(self._advise)
        news = [workspace.player.changed, workspace.session.chosen, arena.tool_changed]
        for signal in (*news, *(document.rechecked for document in workspace.documents.values())):
            signal.connect(self._advise_afresh)
        self._advise()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show(self.text())

    def _show(self, text: str) -> None:
        """Show a text, in one line if it fits. Qt would rather wrap, and the arena would jump."""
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
            news = " ".join(filter(None, (self._stop_text(), self._problem_text())))
            self._show(self._arena.advice or news or self._next_step())

    def _stop_text(self) -> str:
        run, halted_at = self._workspace.session.experiment, self._workspace.player.halted_at
        if run.fault:
            return run.fault.summary
        if run.outcome and run.outcome in _AFTERWARDS and run.truth is None:
            return outcome_sentence(run)
        if halted_at:
            text = _("Paused at the breakpoint on rule {rule} of {level}. Step or Run goes on.")
            return text.format(rule=halted_at[1], level=level_name(halted_at[0]))
        if run.outcome is Outcome.STUCK and run.setup.level is Level.EXPLORE:  # it has no detours
            return f"{outcome_sentence(run)} {_AFTERWARDS[Outcome.FAILED]}"
        if run.outcome in _AFTERWARDS:
            return f"{outcome_sentence(run)} {_AFTERWARDS[run.outcome]}"
        return ""

    def _problem_text(self) -> str:
        session = self._workspace.session
        for level, document in self._workspace.documents.items():
            is_scripted = session.choices.script and level is session.choices.driver
            is_needed = session.choices.uses(level) or level is session.choices.level
            if is_needed and not is_scripted and not document.checked.controller:
                task = _("Bind the variables of {level}.")
                if document.first_error:
                    task = _("Mend the error in {level}.")
                meanwhile = _("Until then, the robot stands still.")
                if document.has_good_rules:
                    meanwhile = _("Until then, the last good rules stay in charge.")
                return f"{task.format(level=level_name(level))} {meanwhile}"
        remarks = session.lookahead.remarks
        return " ".join(f"{level_name(level)}: {said}." for level, said in remarks.items())

    def _next_step(self) -> str:
        session, is_running = self._workspace.session, self._workspace.player.is_running
        timeline, verdict = session.timeline, session.lookahead.verdict
        if not session.choices.platform.can_simulate:
            return _("Run plays the recording. To try an edit, make it and open Class > Labs.")
        if isinstance(timeline, ReplayTimeline):
            return _("Run plays the recording. To try an edit, go back to the simulator.")
        if isinstance(timeline, LiveTimeline) and not is_running:
            if timeline.now < timeline.history.end:
                return _("A real robot's past can only be looked at. Run goes on from the present.")
            if self._workspace.connection.status is Status.OFFLINE:
                return _("Your work and the run are kept. Reconnect goes on from here.")
            return _("Run drives the real robot, and Esc stops it. It is drawn by its odometry.")
        if session.experiment.manual and is_running:
            return _("You have the wheels. Let go of the arrow keys to give them back.")
        explorer, localiser = session.experiment.stack.navigator, session.experiment.localiser
        if localiser and localiser.is_lost:
            return _("The robot has lost its place: walls turn up where they cannot be.")
        is_mapping = session.choices.level is Level.MAP and not is_running
        if localiser and is_mapping and (trouble := localiser.trouble()):
            return _("The robot says that {trouble}.").format(trouble=trouble)
        if isinstance(explorer, Explorer) and timeline.now:
            text = _("Step {step} of the paper: the robot {doing}. Unmarked sectors: {count}.")
            count = "?" if explorer.sectors.floor is None else len(explorer.sectors.unmarked)
            return text.format(step=explorer.step, doing=explorer.why, count=count)
        if isinstance(explorer, OwnExplorer) and is_running:
            text = _("Your controller explores. Sectors visited: {count}.")
            return text.format(count=len(explorer.plan.visited))
        if session.choices.script and verdict and timeline.now:
            return f"{Path(session.choices.script.name).name}: {verdict.why}"
        stands = verdict and not session.experiment.vehicle.would_move(verdict.outputs)
        if verdict and stands and verdict.level and verdict.rule is not None:
            text = _(
                "The robot stands still: rule {rule} of {level} gives it no speed, or too little."
            )
            return text.format(rule=verdict.rule, level=level_name(verdict.level))
        if verdict and verdict.why == SLOWED:
            text = _(
                "Level 1 holds the speed down to {speed} mm/s. If it says pass, it sets no limit."
            )
            return text.format(speed=f"{verdict.outputs['v']:.0f}")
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
        if self._workspace.course.exam:
            return _("Edit the rules, try them with Run, and then press Check my solution.")
        return _("Press Run, and watch the robot obey the rules on the left.")
