"""Wires the documents to the run, its clock and its robot."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QSignalBlocker, Qt, QTimer, Signal

from exmor.controllers.context import Context, default_fuzzy_text, default_text
from exmor.controllers.valuechanges import ValueChanges
from exmor.data import EXAMPLES, WORLDS
from exmor.levels import Level
from exmor.robot.calibrating import UNCALIBRATED, is_boxed_in
from exmor.robot.tape import Frame
from exmor.sim.simulator import check_start
from exmor.sim.worldfile import read_world
from exmor.text.textfile import read_text

from .choices import LEVEL_OF_OPTION, Choices
from .connection import Connection, Status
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


class Workbench(QObject):
    """The texts, the world and the run. `own_profile` is the user's robot, whichever is shown."""

    shown = Signal()  # another level's text is in the editor
    refresh_due = Signal()  # like `session.moved`, but no more often than numbers can be read
    message_shown = Signal(str)
    robot_changed = Signal()  # it is another kind of robot
    inspected = Signal()  # the user asked what happened at a point of the trail

    def __init__(self, settings: ValueChanges) -> None:
        super().__init__()
        self.settings = settings
        context, level = Context(settings=settings), Level.APPROACH
        self.own_profile = context.profile
        self._earlier_level = level  # to go back to, after a robot that does not have it
        self.documents = {each: RuleDocument(each, context, self) for each in Level}
        self.document = self.documents[level]
        self.document.load(read_text(EXAMPLES.paths()[FIRST_EXAMPLE]), FIRST_EXAMPLE)
        controllers = {each: document.controller for each, document in self.documents.items()}
        world = read_world(WORLDS.paths()[FIRST_WORLD])
        self.session = Session(Choices(world, context, level, controllers), self)
        self.connection = Connection(self)
        self.connection.opened.connect(self._take_robot)
        self.connection.polled.connect(self.session.sense_again)
        self.connection.noticed.connect(self.message_shown)
        self.session.sketch_failed.connect(self.message_shown, Qt.ConnectionType.QueuedConnection)
        self.player = Player(self.session, self.connection)
        self.previewer = Previewer(self.session)
        self.maps = MapKeeper(self.session)
        self.maps.failed.connect(self.message_shown)
        self.world = WorldDocument(self.session)

        # Polled, as file watchers miss network drives and editors that save by renaming.
        file_timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_LOOKS_AT_FILES)
        for document in self.documents.values():
            document.rechecked.connect(partial(self._use_controller_of, document))
            file_timer.timeout.connect(document.look_at_file)
        file_timer.start()
        self._refresh_timer = QTimer(
            self, singleShot=True, interval=_MILLISECONDS_BETWEEN_REFRESHES
        )
        self._refresh_timer.timeout.connect(self.refresh_due)
        self.session.moved.connect(self._refresh_soon)

    def show(self, level: Level) -> None:
        if level is not self.document.level:
            self.document = self.documents[level]
            self.shown.emit()

    def choose_level(self, level: Level) -> None:
        choices, avoider = self.session.choices, self.documents[Level.AVOID]
        if level not in choices.platform.levels:
            return
        if choices.driver not in (level, level.driver):  # a script may not fit the new level
            self.session.choose(script=None)
        if avoider.is_default and not avoider.is_modified and not avoider.is_fuzzy:
            # The built-in avoider only passes, so by itself it would not move.
            avoider.load_default(default_text(Level.AVOID, alone=level is Level.AVOID))
        self.session.choose(level=level)
        self.show(level)

    def built_in_text(self, level: Level, *, fuzzy: bool) -> str:
        choices = self.session.choices
        if choices.platform.starter and not fuzzy:
            return read_text(choices.platform.starter)
        alone = choices.level is Level.AVOID
        return default_fuzzy_text(level) if fuzzy else default_text(level, alone=alone)

    def choose_kind(self, level: Level, *, fuzzy: bool) -> None:
        """Switch between the level's rules and its fuzzy controller. Neither is lost."""
        if self.documents[level].is_fuzzy != fuzzy:
            self.documents[level].swap(self.built_in_text(level, fuzzy=fuzzy))

    def load_rules(self, level: Level, text: str, name: str, path: Path | None) -> None:
        self.documents[level].load(text, name, path)
        self.session.choose(script=None)
        is_at_hand = level in (self.document.level, self.document.level.driver)
        if level is Level.EXPLORE:
            self.session.choose(strategy=None)
        if not (is_at_hand and self.session.choices.uses(level)):
            self.choose_level(level)
        self.show(level)

    def choose_routing(self, **changes: Any) -> None:
        """Set how the robot finds its way, and go to the level which that is for."""
        self.choose_level(LEVEL_OF_OPTION[next(iter(changes))])
        self.session.choose(**changes)

    def use_context(self, context: Context, **more: Any) -> None:
        """Change robot or values, and `more` choices. An ExmorError says if it cannot start."""
        platform, earlier = context.platform, self.session.choices
        documents = [each for level, each in self.documents.items() if level in platform.levels]
        is_other_robot = platform != earlier.platform
        was_connected = self.connection.status is not Status.OFFLINE
        if is_other_robot:
            if not platform.sets_world:
                check_start(more.get("world", self.world.world), context.robot.radius)
            self.use_simulator()
            self.maps.use_all_sensors()
            rechecked = {each.level: each.controller_under(context) for each in documents}
            more["controllers"] = {**earlier.controllers, **rechecked}
            more.setdefault("script", None)
        if earlier.level not in platform.levels:
            is_offered = self._earlier_level in platform.levels
            more["level"] = self._earlier_level if is_offered else platform.levels[0]
            self._earlier_level = earlier.level
        with QSignalBlocker(self):  # panels that were built for other sensors must not look yet
            self.session.choose(context=context, **more)
            for document in documents:
                document.use_context(context)
        if platform.kind != earlier.platform.kind:
            self.robot_changed.emit()
        if "level" in more:
            self.choose_level(more["level"])
        self.refresh_due.emit()
        if is_other_robot and was_connected and platform.profile:
            self.connection.open(self.connection.port, self.connection.baud, platform.profile)

    def use_simulator(self) -> None:
        self.player.pause()
        self.connection.close()
        self.session.use_simulator()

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

    def _use_controller_of(self, document: RuleDocument) -> None:
        controllers = {**self.session.choices.controllers, document.level: document.controller}
        self.session.choose(controllers=controllers)

    def _refresh_soon(self) -> None:
        if not self.player.is_running:
            self.refresh_due.emit()
        elif not self._refresh_timer.isActive():
            self._refresh_timer.start()
