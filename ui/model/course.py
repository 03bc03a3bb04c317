"""The exercise that a student works on, and the latest check of their solution."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from exmor.behaviours.navigation.routing import Routing
from exmor.classroom.marking import Exam
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.submissions import Submission
from exmor.controllers.context import Context, default_text
from exmor.controllers.sources import built_in_controllers, controller_of
from exmor.course.exercise import Exercise, lab_exercise
from exmor.course.trials import Trial, time_limit_of
from exmor.data import WORLDS
from exmor.experiment.setup import default_world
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
        self.exam: Exam | None = None
        self.entry: Entry | None = None
        self.marker = Marker(self)
        self.marker.ranked.connect(self._take_result)
        self.marker.failed.connect(workspace.message_shown)
        self._workspace = workspace
        self.own_profile: Profile | None = None

    @property
    def exercise(self) -> Exercise | None:
        return self.exam.exercise if self.exam else None

    def begin(self, exam: Exam, trial: Trial | None = None) -> None:
        """The avoider becomes the built-in one, as it is in the check."""
        workspace, context = self._workspace, exam.context
        profile = workspace.session.choices.context.profile
        if workspace.connection.status is not Status.OFFLINE:
            context = replace(context, profile=profile)  # it is this robot that stands on the table
        first = exam.trials[0]
        in_lab = {"level": Level.AVOID, "seed": first.seed, "trial": 1} if context.lab else {}
        workspace.player.pause()
        workspace.use_context(
            exam.context if context.lab else context, world=first.world, script=None, **in_lab
        )
        if context.lab:
            workspace.show(Level.AVOID)
        self.own_profile = self.own_profile or profile
        self.marker.cancel()
        self.exam, self.entry = exam, None
        if exam.exercise.level is not Level.AVOID:
            workspace.choose_kind(Level.AVOID, fuzzy=False)
            workspace.documents[Level.AVOID].load_default(default_text(Level.AVOID))
        self.open_trial(trial or first)
        self.changed.emit()

    def leave(self) -> None:
        workspace = self._workspace
        if self.exam and self.own_profile:
            self.marker.cancel()
            context = Context(self.own_profile, workspace.settings)
            self.exam = self.entry = self.own_profile = None
            workspace.session.choose(time_limit=None, uses_avoider=True, routing=Routing())
            was_lab, world = workspace.session.choices.context.lab, workspace.world.world
            if was_lab or world.obstruction(world.start[:2], context.profile.radius):
                world = read_world(WORLDS.paths()[default_world(Level.AVOID)])
                workspace.use_context(context, world=world, trial=1)
                workspace.world.load(world)
                if was_lab and not (workspace.document.is_modified or workspace.document.path):
                    workspace.document.load_default(default_text(Level.AVOID, alone=True))
            else:
                workspace.use_context(context)
            self.changed.emit()

    def leave_lab(self) -> None:
        """For what only a Khepera can do."""
        if self._workspace.session.choices.context.lab:
            self.leave()

    def change_lab(self, lab: Lab) -> None:
        """To other options, on the same trial. In the same world, it starts again from
        where the robot stands, so that a threshold can be tuned on what it sees there.
        """
        assert self.exam
        choices = self._workspace.session.choices
        exam = Exam.of(lab_exercise(lab), len(self.exam.trials), self.exam.seed)
        script, trial = choices.script, exam.trials[choices.trial - 1]
        if script and script.name in built_in_controllers(exam.context):
            reference, _level = controller_of(script.name, exam.context, Level.AVOID)
            script = reference if isinstance(reference, PythonController) else None
        self.marker.cancel()
        self.exam, self.entry = exam, None
        world, here = trial.world, self._workspace.session.experiment.pose
        is_free = not world.obstruction(here[:2], exam.context.robot.radius)
        if is_free and world.shapes == choices.world.shapes:
            world = replace(world, start=here)
        self._workspace.use_context(exam.context, world=world, script=script)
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
        if self.exam:
            document = self._workspace.documents[self.exam.exercise.level.driver]
            submission, script = (
                Submission(document.name, "", document.text),
                self._workspace.session.choices.script,
            )
            if script:  # the user has agreed to run it
                is_reference = script.name in built_in_controllers(self.exam.context)
                submission = Submission(script.name, script.name, script.text, (), is_reference)
            self.marker.start(replace(self.exam, allows_python=bool(script)), [submission])

    def _take_result(self, ranking: Ranking) -> None:
        self.entry = ranking.entries[0]
        self.changed.emit()
