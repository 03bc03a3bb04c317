"""Wires the documents to the run. Panels are handed this, and look nothing up elsewhere."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from exmor.data import EXAMPLES, WORLDS
from exmor.experiment.choices import Choices
from exmor.experiment.terms import Terms, default_fuzzy_text, default_text
from exmor.levels import MOVEMENT_LEVELS, Level
from exmor.sim.worldfile import read_world
from exmor.textfile import read_text
from exmor.values import ValueChanges

from .document import RuleDocument
from .mapkeeper import MapKeeper
from .player import Player
from .previewer import Previewer
from .session import Session
from .worlddocument import WorldDocument

FIRST_EXAMPLE = "curve-to-goal"
FIRST_WORLD = "arena"

_MILLISECONDS_BETWEEN_LOOKS_AT_FILES = 1000
_MILLISECONDS_BETWEEN_GLANCES = 100


class Workspace(QObject):
    shown = Signal()  # another level's text is in the editor
    glanced = Signal()  # like `session.moved`, but no more often than numbers can be read
    told = Signal(str)
    inspected = Signal()  # the user asked what happened at a point of the trail

    def __init__(self, settings: ValueChanges) -> None:
        super().__init__()
        terms, level = Terms(settings=settings), Level.APPROACH
        self.documents = {each: RuleDocument(each, terms, self) for each in MOVEMENT_LEVELS}
        self.document = self.documents[level]
        self.document.load(read_text(EXAMPLES.paths()[FIRST_EXAMPLE]), FIRST_EXAMPLE)
        controllers = {each: document.controller for each, document in self.documents.items()}
        world = read_world(WORLDS.paths()[FIRST_WORLD])
        self.session = Session(Choices(world, terms, level, controllers), self)
        self.player = Player(self.session)
        self.previewer = Previewer(self.session)
        self.maps = MapKeeper(self.session)
        self.maps.failed.connect(self.told)
        self.world = WorldDocument(self.session)

        # Polled, as file watchers miss network drives and editors that save by renaming.
        file_timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_LOOKS_AT_FILES)
        for document in self.documents.values():
            document.rechecked.connect(partial(self._put_in_charge, document))
            file_timer.timeout.connect(document.look_at_file)
        file_timer.start()
        self._glance = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_GLANCES)
        self._glance.timeout.connect(self.glanced)
        self.session.moved.connect(self._glance_soon)

    def show(self, level: Level) -> None:
        if level.driver is not self.document.level:
            self.document = self.documents[level.driver]
            self.shown.emit()

    def choose_level(self, level: Level) -> None:
        avoider = self.documents[Level.AVOID]
        if avoider.is_default and not avoider.is_modified and not avoider.is_fuzzy:
            # The built-in avoider only passes, so by itself it would not move.
            avoider.load_default(default_text(Level.AVOID, alone=level is Level.AVOID))
        self.session.choose(level=level)
        self.show(level)

    def built_in_text(self, level: Level, *, fuzzy: bool) -> str:
        alone = self.session.choices.level is Level.AVOID
        return default_fuzzy_text(level) if fuzzy else default_text(level, alone=alone)

    def choose_kind(self, level: Level, *, fuzzy: bool) -> None:
        """Between the level's tree and its fuzzy controller. Neither is lost."""
        if self.documents[level].is_fuzzy != fuzzy:
            self.documents[level].swap(self.built_in_text(level, fuzzy=fuzzy))

    def load_rules(self, level: Level, text: str, name: str, path: Path | None) -> None:
        self.documents[level].load(text, name, path)
        if level is not self.document.level or not self.session.choices.uses(level):
            self.choose_level(level)

    def change_values(self, settings: ValueChanges) -> None:
        terms = replace(self.session.choices.terms, settings=settings)
        self.session.choose(terms=terms)
        for document in self.documents.values():
            document.use_terms(terms)

    def inspect(self, tick: int) -> None:
        self.player.seek(tick)
        verdict = self.session.insight.verdict
        if verdict and verdict.level:
            self.show(verdict.level)
        self.inspected.emit()

    def _put_in_charge(self, document: RuleDocument) -> None:
        controllers = {**self.session.choices.controllers, document.level: document.controller}
        self.session.choose(controllers=controllers)

    def _glance_soon(self) -> None:
        if not self.player.is_running:
            self.glanced.emit()
        elif not self._glance.isActive():
            self._glance.start()
