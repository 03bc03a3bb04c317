"""Wires the documents to the run. Panels are handed this, and look nothing up elsewhere."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSignalBlocker, Qt, QTimer, Signal

from exmor.controllers.context import Context, blank_text, default_fuzzy_text, default_text
from exmor.controllers.valuechanges import ValueChanges
from exmor.data import EXAMPLES, WORLDS
from exmor.fuzzy import is_fuzzy
from exmor.levels import MOVEMENT_LEVELS, Level
from exmor.recording.reader import Recording
from exmor.robot.calibrating import UNCALIBRATED, is_boxed_in
from exmor.robot.profile import Profile
from exmor.robot.tape import Frame
from exmor.sim.simulator import check_start
from exmor.sim.worldfile import read_world
from exmor.text.source import plain
from exmor.text.textfile import read_text
from exmor.timeline.readonly import ReplayTimeline

from ..common.i18n import _
from .choices import Choices
from .connection import Connection, Status
from .course import Course
from .document import RuleDocument
from .mapkeeper import MapKeeper
from .player import Player
from .previewer import Previewer
from .session import Session
from .worlddocument import WorldDocument

FIRST_EXAMPLE = "curve-to-goal"
FIRST_WORLD = "arena"

_MILLISECONDS_BETWEEN_LOOKS_AT_FILES = 1000
_MILLISECONDS_BETWEEN_REFRESHES = 100


class Workspace(QObject):
    shown = Signal()  # another level's text is in the editor
    refresh_due = Signal()  # like `session.moved`, but no more often than numbers can be read
    message_shown = Signal(str)
    robot_changed = Signal()  # the robot has another profile
    inspected = Signal()  # the user asked what happened at a point of the trail

    def __init__(self, settings: ValueChanges) -> None:
        super().__init__()
        self.settings = settings
        context, level = Context(settings=settings), Level.APPROACH
        self.documents = {each: RuleDocument(each, context, self) for each in MOVEMENT_LEVELS}
        self.document = self.documents[level]
        self.document.load(read_text(EXAMPLES.paths()[FIRST_EXAMPLE]), FIRST_EXAMPLE)
        controllers = {each: document.controller for each, document in self.documents.items()}
        world = read_world(WORLDS.paths()[FIRST_WORLD])
        self.session = Session(Choices(world, context, level, controllers), self)
        self.connection = Connection(self)
        self.connection.opened.connect(self._take_robot)
        self.connection.polled.connect(self.session.sense_again)
        self.connection.noticed.connect(self.message_shown)
        self.session.recording_changed.connect(self._show_recorded_rules)
        self.session.sketch_failed.connect(self.message_shown, Qt.ConnectionType.QueuedConnection)
        self.player = Player(self.session, self.connection)
        self.previewer = Previewer(self.session)
        self.maps = MapKeeper(self.session)
        self.maps.failed.connect(self.message_shown)
        self.world = WorldDocument(self.session)
        self.course = Course(self)

        # Polled, as file watchers miss network drives and editors that save by renaming.
        file_timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_LOOKS_AT_FILES)
        for document in self.documents.values():
            document.rechecked.connect(partial(self._put_in_charge, document))
            file_timer.timeout.connect(document.look_at_file)
        file_timer.start()
        self._refresh_timer = QTimer(
            self, singleShot=True, interval=_MILLISECONDS_BETWEEN_REFRESHES
        )
        self._refresh_timer.timeout.connect(self.refresh_due)
        self.session.moved.connect(self._refresh_soon)

    def show(self, level: Level) -> None:
        if level.driver is not self.document.level:
            self.document = self.documents[level.driver]
            self.shown.emit()

    def choose_level(self, level: Level) -> None:
        choices, avoider = self.session.choices, self.documents[Level.AVOID]
        if choices.context.lab:
            return
        if level.driver is not choices.level.driver:
            self.session.choose(script=None)
        if avoider.is_default and not avoider.is_modified and not avoider.is_fuzzy:
            # The built-in avoider only passes, so by itself it would not move.
            avoider.load_default(default_text(Level.AVOID, alone=level is Level.AVOID))
        self.session.choose(level=level)
        self.show(level)

    def built_in_text(self, level: Level, *, fuzzy: bool) -> str:
        if lab := self.session.choices.context.lab:
            return read_text(lab.starter) if lab.starter and not fuzzy else blank_text(fuzzy=fuzzy)
        alone = self.session.choices.level is Level.AVOID
        return default_fuzzy_text(level) if fuzzy else default_text(level, alone=alone)

    def choose_kind(self, level: Level, *, fuzzy: bool) -> None:
        """Between the level's tree and its fuzzy controller. Neither is lost."""
        if self.documents[level].is_fuzzy != fuzzy:
            self.documents[level].swap(self.built_in_text(level, fuzzy=fuzzy))

    def load_rules(self, level: Level, text: str, name: str, path: Path | None) -> None:
        self.documents[level].load(text, name, path)
        self.session.choose(script=None)
        if level is not self.document.level or not self.session.choices.uses(level):
            self.choose_level(level)

    def change_values(self, settings: ValueChanges) -> None:
        """In an exercise they wait, so that student and teacher get the same result."""
        self.settings = settings
        if self.course.exam:
            self.message_shown.emit(_("Your named values apply once you leave the exercise."))
        else:
            self.use_context(replace(self.session.choices.context, settings=settings))

    def use_profile(self, profile: Profile, **more: Any) -> None:
        self.course.leave_lab()
        self.use_context(replace(self.session.choices.context, profile=profile), **more)
        self.course.own_profile = self.course.own_profile and profile

    def use_context(self, context: Context, **more: Any) -> None:
        """`more` are other choices. Raises an ExmorError if the robot cannot start in the world."""
        earlier = self.session.choices.context
        is_refit = (context.profile, context.lab) != (earlier.profile, earlier.lab)
        is_other_kind = (context.profile, type(context.lab)) != (earlier.profile, type(earlier.lab))
        # A lab has the one level.
        documents = [self.documents[Level.AVOID]] if context.lab else list(self.documents.values())
        was_connected = self.connection.status is not Status.OFFLINE
        if is_refit:
            check_start(more.get("world", self.world.world), context.robot.radius)
            self.use_simulator()
            self.maps.use_all_sensors()
            rechecked = {each.level: each.controller_under(context) for each in documents}
            more["controllers"] = {**self.session.choices.controllers, **rechecked}
            more.setdefault("script", None)
        with QSignalBlocker(self):  # panels that were built for other sensors must not look yet
            self.session.choose(context=context, **more)
            for document in documents:
                document.use_context(context)
        if is_other_kind:
            self.robot_changed.emit()
        self.refresh_due.emit()
        if is_refit and was_connected and not context.lab:
            self.connect_robot()

    def connect_robot(self, port: str | None = None, baud: int | None = None) -> None:
        """With no port, as the last time."""
        self.course.leave_lab()
        connection, own = self.connection, self.course.own_profile
        if own and own != self.session.choices.context.profile:
            self.use_profile(own)  # it is this robot that stands on the table
        port, baud = (port, baud) if port else (connection.port, connection.baud)
        connection.open(port, baud, self.session.choices.context.profile)

    def use_simulator(self) -> None:
        self.player.pause()
        self.connection.close()
        self.session.use_simulator()

    def replay(self, recording: Recording) -> None:
        """Its world, robot and rules take the place of those that are open."""
        timeline, setup = ReplayTimeline(recording), recording.moments[0].setup
        self.use_simulator()
        self.course.leave()
        world = replace(setup.world, goal=setup.goal or setup.world.goal)
        self.use_profile(setup.context.profile, world=world)
        self.world.load(world)
        for level, controller in setup.controllers.items():
            self.choose_kind(level, fuzzy=is_fuzzy(plain(controller.text)))
            self._load_recorded(level, controller.text)
        self.session.use_recording(timeline)
        self.show(setup.level)

    def inspect(self, tick: int) -> None:
        self.player.seek(tick)
        verdict = self.session.lookahead.verdict
        if verdict and verdict.level:
            self.show(verdict.level)
        self.inspected.emit()

    def _take_robot(self, first: Frame) -> None:
        self.player.pause()
        self.session.use_robot(first)
        if is_boxed_in(self.session.choices.context.profile, self.session.experiment.inputs):
            QTimer.singleShot(0, self, lambda: self.message_shown.emit(UNCALIBRATED))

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

    def _put_in_charge(self, document: RuleDocument) -> None:
        controllers = {**self.session.choices.controllers, document.level: document.controller}
        self.session.choose(controllers=controllers)

    def _refresh_soon(self) -> None:
        if not self.player.is_running:
            self.refresh_due.emit()
        elif not self._refresh_timer.isActive():
            self._refresh_timer.start()
