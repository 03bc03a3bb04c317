"""All that the window works on. Panels are handed this, and look nothing up elsewhere."""

from dataclasses import replace

from exmor.controllers.context import Context, default_text
from exmor.controllers.valuechanges import ValueChanges
from exmor.levels import Level
from exmor.platforms.platform import WheeledPlatform
from exmor.recording.reader import Recording
from exmor.robot.profile import Profile
from exmor.timeline.readonly import ReplayTimeline

from ..common.i18n import _
from .course import Course
from .workbench import Workbench


class Workspace(Workbench):
    """The workbench with the course, and each action that must mind an open exercise."""

    def __init__(self, settings: ValueChanges) -> None:
        super().__init__(settings)
        self.course = Course(self)
        self.session.recording_changed.connect(self._show_recorded_rules)

    def change_values(self, settings: ValueChanges) -> None:
        """Use the user's named values. In an exercise they wait, so that marks stay comparable."""
        self.settings = settings
        if self.course.exam:
            self.message_shown.emit(_("Your named values apply once you leave the exercise."))
        else:
            self.use_context(replace(self.session.choices.context, settings=settings))

    def use_profile(self, profile: Profile) -> None:
        self.course.leave_fixed_world()
        self.use_context(replace(self.session.choices.context, platform=WheeledPlatform(profile)))
        self.own_profile = profile

    def connect_robot(self, port: str | None = None, baud: int | None = None) -> None:
        """Open the line to a real robot: with no port, the same one as last time."""
        if self.own_profile != self.session.choices.platform.profile:
            self.use_profile(self.own_profile)  # it is this robot that stands on the table
        port, baud = (port, baud) if port else (self.connection.port, self.connection.baud)
        self.connection.open(port, baud, self.own_profile)

    def return_to_simulator(self) -> None:
        self.use_simulator()
        if not self.session.choices.platform.can_simulate:
            self.course.leave()

    def replay(self, recording: Recording) -> None:
        """Show a recording. Its world, robot and rules take the place of those that are open."""
        timeline, setup = ReplayTimeline(recording), recording.moments[0].setup
        platform = setup.context.platform
        self.use_simulator()
        self.course.leave()
        world = replace(setup.world, goal=setup.goal or setup.world.goal)
        context = Context(platform, self.settings) if platform.profile else setup.context
        self.use_context(context, world=world)
        self.own_profile = platform.profile or self.own_profile
        self.world.load(world)
        for level, controller in setup.controllers.items():
            self._load_recorded(level, controller.text)
        self.session.use_recording(timeline)
        self.show(setup.driving_level)

    def _show_recorded_rules(self) -> None:
        for level, controller in self.session.experiment.setup.controllers.items():
            document = self.documents[level]
            if document.text != controller.text and not (document.is_modified or document.path):
                self._load_recorded(level, controller.text)

    def _load_recorded(self, level: Level, text: str) -> None:
        if text == default_text(level):
            self.documents[level].load_default(text)
        else:
            self.documents[level].load(text, _("recorded"))
