"""What the Robot menu does: choosing a profile, calibrating, and the alarm."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QWidget

from exmor.data import ROBOTS
from exmor.robot.calibrating import INSTRUCTIONS, Fit, calibrated
from exmor.robot.profile import read_profile, write_profile
from exmor.text.diagnostics import ExmorError

from ..common.i18n import _
from ..common.widgets import ask
from ..model.connection import Status
from ..model.workspace import Workspace
from .files import Files
from .opening import Opener
from .preferences import Preferences


class Robots(QObject):
    """The dialogues for a real robot. It also restores the last profile and port."""

    def __init__(
        self,
        window: QWidget,
        workspace: Workspace,
        files: Files,
        opener: Opener,
        preferences: Preferences,
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._files = window, workspace, files
        self._opener, connection = opener, workspace.connection
        connection.alarmed.connect(self.raise_alarm)
        connection.port = preferences.text("port")
        connection.opened.connect(lambda _frame: preferences.keep("port", connection.port))
        if last := preferences.text("robot"):
            with suppress(ExmorError):
                workspace.use_profile(read_profile(ROBOTS.find(last)))

    def raise_alarm(self) -> None:
        QApplication.beep()
        advice = _("It did not confirm the stop. Pick it up, and press reset or switch it off.")
        ask(self._window, _("THE ROBOT MAY STILL BE DRIVING!"), advice, _("OK"))

    def calibrate(self) -> None:
        workspace, start = self._workspace, _("Start")
        workspace.player.pause()
        question = _("Calibrate the sensors?")
        if workspace.connection.status is not Status.READY:
            message = _("Only a real robot can be calibrated. Connect one first.")
            workspace.message_shown.emit(message)
        elif (
            ask(self._window, question, INSTRUCTIONS, start, _("Cancel")) == start
            and workspace.connection.status is Status.READY
        ):
            workspace.connection.calibrate(workspace.session.choices.context.profile, self._keep)

    def _keep(self, fits: list[Fit]) -> None:
        profile, save = self._workspace.session.choices.context.profile, _("Save and use")
        line = _("{name}: {floor} in free space, {near} at 10 mm; good up to {reach} mm")
        findings = "\n".join(
            line.format(
                name=sensor.name,
                floor=f"{sensor.curve.floor:.0f}",
                near=f"{sensor.curve.counts(10):.0f}",
                reach=f"{sensor.trusted_reach:.0f}",
            )
            for sensor in (fit.sensor for fit in fits)
        )

        def write(path: Path) -> None:
            write_profile(path, calibrated(profile, fits, path.stem))
            self._opener.open(path)

        # Asked again until it is saved, as it took a minute to measure.
        question = _("The sensors are measured.")
        while ask(self._window, question, findings, save, _("Discard")) == save:
            if self._files.save_as("my-robot.toml", _("Robot profiles (*.toml)"), write):
                return
