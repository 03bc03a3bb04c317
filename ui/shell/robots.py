"""What the Robot menu does: choosing a profile, calibrating, and the alarm."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QWidget

from exmor.data import ROBOTS
from exmor.robot.calibrating import INSTRUCTIONS, Calibration, Fit, calibrated
from exmor.robot.drive import Wheels
from exmor.robot.profile import Profile, read_profile, write_profile
from exmor.robot.wheelcalibrating import (
    WHEEL_INSTRUCTIONS,
    WheelCalibration,
    wheels_in_words,
    with_wheels,
)
from exmor.sim.noise import Noise
from exmor.sim.workshop import measure_wheels
from exmor.text.diagnostics import ExmorError

from ..common.i18n import _
from ..common.widgets import ask, busy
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

    def calibrate_sensors(self) -> None:
        connection = self._workspace.connection
        self._workspace.player.pause()
        if connection.status is not Status.READY:
            message = _("Only a real robot's sensors can be calibrated. Connect one first.")
            self._workspace.message_shown.emit(message)
        elif self._may_start(_("Calibrate the sensors?"), INSTRUCTIONS):
            profile = self._profile
            connection.calibrate(
                lambda robot, report: Calibration(robot, profile, report).run(), self._keep_sensors
            )

    def calibrate_wheels(self) -> None:
        connection = self._workspace.connection
        self._workspace.player.pause()
        if connection.status is Status.OFFLINE:
            self._calibrate_simulated_wheels()
        elif connection.status is not Status.READY:
            self._workspace.message_shown.emit(_("The robot is busy. Wait, or press Esc."))
        elif self._may_start(_("Calibrate the wheels?"), WHEEL_INSTRUCTIONS):
            profile = self._profile
            connection.calibrate(
                lambda robot, report: WheelCalibration(robot, profile, report).run(),
                lambda wheels: self._keep_wheels(
                    wheels, _("The wheels are measured."), is_real=True
                ),
            )

    @property
    def _profile(self) -> Profile:
        return self._workspace.session.choices.context.profile

    def _may_start(self, question: str, instructions: str) -> bool:
        start = _("Start")
        answer = ask(self._window, question, instructions, start, _("Cancel"))
        return answer == start and self._workspace.connection.status is Status.READY

    def _calibrate_simulated_wheels(self) -> None:
        choices, tell = self._workspace.session.choices, self._workspace.message_shown.emit
        if self._workspace.course.exam or choices.platform.profile is None:
            tell(_("This task brings its own robot. Leave it first, or connect a real robot."))
        elif choices.noise is Noise.OFF:
            tell(_("These wheels are perfect. Choose Run > Noise > Worn, or connect a real robot."))
        else:
            try:
                with busy():
                    wheels = measure_wheels(self._profile, choices.noise, choices.seed)
            except ExmorError as fault:
                tell(fault.summary)
                return
            text = _(
                "The simulated robot drove up and down a wall, and measured its wheels. "
                "The result fits this noise and seed {seed} only."
            )
            self._keep_wheels(wheels, text.format(seed=choices.seed), is_real=False)

    def _keep_wheels(self, wheels: Wheels, text: str, is_real: bool) -> None:
        self._keep(
            text, wheels_in_words(wheels), partial(with_wheels, self._profile, wheels), is_real
        )

    def _keep_sensors(self, fits: list[Fit]) -> None:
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
        self._keep(
            _("The sensors are measured."), findings, partial(calibrated, self._profile, fits)
        )

    def _keep(
        self, text: str, findings: str, named: Callable[[str], Profile], is_real: bool = True
    ) -> None:
        """Offer to save and use the profile that `named` gives for a name."""

        def write(path: Path) -> None:
            write_profile(path, named(path.stem))
            if is_real:
                self._opener.open(path)
            else:  # not kept for the next start, when the noise and seed are no longer the same
                self._workspace.use_profile(read_profile(path))

        # Asked again until it is saved, as it took minutes to measure.
        save = _("Save and use")
        while ask(self._window, text, findings, save, _("Discard")) == save:
            if self._files.save_as("my-robot.toml", _("Robot profiles (*.toml)"), write):
                return
