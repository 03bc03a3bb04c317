"""The exercise that a student works on, and the latest check of their solution."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from exmor.behaviours.routing import Routing
from exmor.classroom.exercise import Exercise, lab_exercise
from exmor.classroom.marking import Lesson
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.submissions import Submission
from exmor.classroom.trials import Trial, time_limit_of
from exmor.data import WORLDS
from exmor.experiment.setup import default_world
from exmor.experiment.sources import controller_of, references_of
from exmor.experiment.terms import Terms, default_text
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.lab import Lab
from exmor.robot.profile import Profile
from exmor.sim.worldfile import read_world

from .connection import Status
from .marker import Marker

if TYPE_CHECKING:
    from .workspace import Workspace


class Course(QObject):
    """`own_profile` is the user's robot, while an exercise puts its own in the simulator."""

    changed = Signal()

    def __init__(self, workspace: "Workspace") -> None:
        super().__init__(workspace)
        self.lesson: Lesson | None = None
        self.entry: Entry | None = None
        self.marker = Marker(self)
        self.marker.ranked.connect(self._take_result)
        self.marker.failed.connect(workspace.told)
        self._workspace = workspace
        self.own_profile: Profile | None = None

    @property
    def exercise(self) -> Exercise | None:
        return self.lesson.exercise if self.lesson else None

    def begin(self, lesson: Lesson, trial: Trial | None = None) -> None:
        """The avoider becomes the built-in one, as it is in the check."""
        workspace, terms = self._workspace, lesson.terms
        profile = workspace.session.choices.terms.profile
        if workspace.connection.status is not Status.OFFLINE:
            terms = replace(terms, profile=profile)  # it is this robot that stands on the table
        first = lesson.trials[0]
        in_lab = {"level": Level.AVOID, "seed": first.seed, "trial": 1} if terms.lab else {}
        workspace.player.pause()
        workspace.use_terms(
            lesson.terms if terms.lab else terms, world=first.world, script=None, **in_lab
        )
        if terms.lab:
            workspace.show(Level.AVOID)
        self.own_profile = self.own_profile or profile
        self.marker.cancel()
        self.lesson, self.entry = lesson, None
        if lesson.exercise.level is not Level.AVOID:
            workspace.choose_kind(Level.AVOID, fuzzy=False)
            workspace.documents[Level.AVOID].load_default(default_text(Level.AVOID))
        self.open_trial(trial or first)
        self.changed.emit()

    def leave(self) -> None:
        workspace = self._workspace
        if self.lesson and self.own_profile:
            self.marker.cancel()
            terms = Terms(self.own_profile, workspace.settings)
            self.lesson = self.entry = self.own_profile = None
            workspace.session.choose(time_limit=None, uses_avoider=True, routing=Routing())
            was_lab, world = workspace.session.choices.terms.lab, workspace.world.world
            if was_lab or world.obstruction(world.start[:2], terms.profile.radius):
                world = read_world(WORLDS.paths()[default_world(Level.AVOID)])
                workspace.use_terms(terms, world=world, trial=1)
                workspace.world.load(world)
                if was_lab and not (workspace.document.is_modified or workspace.document.path):
                    workspace.document.load_default(default_text(Level.AVOID, alone=True))
            else:
                workspace.use_terms(terms)
            self.changed.emit()

    def leave_lab(self) -> None:
        """For what only a Khepera can do."""
        if self._workspace.session.choices.terms.lab:
            self.leave()

    def change_lab(self, lab: Lab) -> None:
        """To other options, on the same trial. In the same world, it starts again from
        where the robot stands, so that a threshold can be tuned on what it sees there.
        """
        assert self.lesson
        choices = self._workspace.session.choices
        lesson = Lesson.of(lab_exercise(lab), len(self.lesson.trials), self.lesson.seed)
        script, trial = choices.script, lesson.trials[choices.trial - 1]
        if script and script.name in references_of(lesson.terms):
            reference, _level = controller_of(script.name, lesson.terms, Level.AVOID)
            script = reference if isinstance(reference, PythonController) else None
        self.marker.cancel()
        self.lesson, self.entry = lesson, None
        world, here = trial.world, self._workspace.session.experiment.pose
        is_free = not world.obstruction(here[:2], lesson.terms.robot.radius)
        if is_free and world.shapes == choices.world.shapes:
            world = replace(world, start=here)
        self._workspace.use_terms(lesson.terms, world=world, script=script)
        self.changed.emit()

    def open_trial(self, trial: Trial) -> None:
        exercise, workspace = self.exercise, self._workspace
        assert exercise
        workspace.player.pause()
        workspace.choose_level(exercise.level)
        workspace.session.choose(
            world=trial.world,
            trial=trial.number,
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
            submission, script = (
                Submission(document.name, "", document.text),
                self._workspace.session.choices.script,
            )
            if script:  # the user has agreed to run it
                is_reference = script.name in references_of(self.lesson.terms)
                submission = Submission(script.name, script.name, script.text, (), is_reference)
            self.marker.start(replace(self.lesson, allows_python=bool(script)), [submission])

    def _take_result(self, ranking: Ranking) -> None:
        self.entry = ranking.entries[0]
        self.changed.emit()
