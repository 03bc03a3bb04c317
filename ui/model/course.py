"""The exercise that a student works on, and the latest check of their solution."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from exmor.behaviours.routing import Routing
from exmor.classroom.exercise import Exercise
from exmor.classroom.marking import Lesson
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.submissions import Submission
from exmor.classroom.trials import Trial, time_limit_of
from exmor.experiment.terms import Terms, default_text
from exmor.levels import Level
from exmor.robot.profile import Profile

from .connection import Status
from .marker import Marker

if TYPE_CHECKING:
    from .workspace import Workspace


class Course(QObject):
    changed = Signal()

    def __init__(self, workspace: "Workspace") -> None:
        super().__init__(workspace)
        self.lesson: Lesson | None = None
        self.entry: Entry | None = None
        self.marker = Marker(self)
        self.marker.ranked.connect(self._take_result)
        self.marker.failed.connect(workspace.told)
        self._workspace = workspace
        self._own_profile: Profile | None = None

    @property
    def exercise(self) -> Exercise | None:
        return self.lesson.exercise if self.lesson else None

    def begin(self, lesson: Lesson, trial: Trial | None = None) -> None:
        """The avoider becomes the built-in one, as it is in the check."""
        workspace, terms = self._workspace, lesson.terms
        profile = workspace.session.choices.terms.profile
        if workspace.connection.status is not Status.OFFLINE:
            terms = replace(terms, profile=profile)  # it is this robot that stands on the table
        workspace.use_terms(terms, world=lesson.trials[0].world)
        self._own_profile = self._own_profile or profile
        self.marker.cancel()
        self.lesson, self.entry = lesson, None
        if lesson.exercise.level is not Level.AVOID:
            workspace.choose_kind(Level.AVOID, fuzzy=False)
            workspace.documents[Level.AVOID].load_default(default_text(Level.AVOID))
        self.open_trial(trial or lesson.trials[0])
        self.changed.emit()

    def leave(self) -> None:
        workspace = self._workspace
        if self.lesson and self._own_profile:
            self.marker.cancel()
            terms = Terms(self._own_profile, workspace.settings)
            self.lesson = self.entry = self._own_profile = None
            workspace.session.choose(time_limit=None, uses_avoider=True, routing=Routing())
            workspace.use_terms(terms)
            self.changed.emit()

    def open_trial(self, trial: Trial) -> None:
        exercise, workspace = self.exercise, self._workspace
        assert exercise
        workspace.player.pause()
        workspace.choose_level(exercise.level)
        workspace.session.choose(
            noise=exercise.noise,
            seed=trial.seed,
            routing=Routing(exercise.detour),
            uses_avoider=exercise.has_avoider,
            time_limit=time_limit_of(exercise),
        )
        workspace.world.load(trial.world)

    def check(self) -> None:
        if self.lesson:
            document = self._workspace.documents[self.lesson.exercise.level.driver]
            self.marker.start(self.lesson, [Submission(document.name, "", document.text)])

    def _take_result(self, ranking: Ranking) -> None:
        self.entry = ranking.entries[0]
        self.changed.emit()
