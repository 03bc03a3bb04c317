"""The exercise that a student works on, and the latest check of their solution."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from exmor.behaviours.navigation.routing import Detour
from exmor.classroom.ranking import Entry, Ranking
from exmor.classroom.students import Submission
from exmor.controllers.context import Context, default_text
from exmor.controllers.sources import load_controller
from exmor.course.exercise import Exercise
from exmor.course.trials import Exam, Trial
from exmor.data import WORLDS
from exmor.experiment.request import default_world
from exmor.levels import Level
from exmor.platforms.platform import WheeledPlatform
from exmor.plugins.controller import PythonController
from exmor.sim.worldfile import read_world

from .connection import Status
from .marker import Marker
from .workbench import Workbench

_USUAL_EXPLORING = {"sector": None, "uncorrected": False, "strategy": None}


class Course(QObject):
    """Puts an exercise's robot and trials on the workbench, and takes them off again."""

    changed = Signal()
    shown = Signal()  # the user has opened, left or checked an exercise

    def __init__(self, bench: Workbench) -> None:
        super().__init__(bench)
        self.exam: Exam | None = None
        self.entry: Entry | None = None
        self.marker = Marker(self)
        self.marker.ranked.connect(self._take_result)
        self.marker.failed.connect(bench.message_shown)
        self._bench = bench

    @property
    def exercise(self) -> Exercise | None:
        return self.exam.exercise if self.exam else None

    @property
    def level_to_mark(self) -> Level:
        """The level whose text is the student's solution."""
        assert self.exercise
        level, own_rules = self.exercise.level, self.exercise.own_rules
        return replace(self._bench.session.choices, level=level, own_rules=own_rules).driver

    def begin(self, exam: Exam, trial: Trial | None = None) -> None:
        """Open an exercise at a trial. The avoider becomes the built-in one, as in the check."""
        bench, context, trial = self._bench, exam.context, trial or exam.trials[0]
        if bench.connection.status is not Status.OFFLINE and context.platform.profile:
            # It is this robot that stands on the table.
            context = replace(context, platform=bench.session.choices.platform)
        bench.player.pause()
        bench.use_context(
            context, world=trial.world, seed=trial.seed, trial=trial.number, script=None
        )
        self._take(exam)
        if exam.exercise.level.has_avoider:
            bench.choose_kind(Level.AVOID, fuzzy=False)
            bench.documents[Level.AVOID].load_default(default_text(Level.AVOID))
        self.open_trial(trial)
        self.changed.emit()
        self.shown.emit()

    def leave(self) -> None:
        """Go back to the user's own robot and values. The world stays, if that robot fits it."""
        bench, choices = self._bench, self._bench.session.choices
        if self.exam is None and not choices.platform.sets_world:
            return
        self._take(None)
        context = Context(WheeledPlatform(bench.own_profile), bench.settings)
        usual = {"time_limit": None, "tolerance": None, "avoid": True, "detour": Detour.NONE}
        usual["own_rules"] = False
        world = choices.world
        if choices.platform.sets_world or world.obstruction(world.start[:2], context.robot.radius):
            world = read_world(WORLDS.paths()[default_world(Level.AVOID)])
            bench.use_context(context, world=world, **usual)
            bench.world.load(world)
        else:
            bench.use_context(context, **usual)
        self.changed.emit()
        self.shown.emit()

    def leave_fixed_world(self) -> None:
        """Leave if the trials set world and robot, as the user is about to choose their own."""
        if self._bench.session.choices.platform.sets_world:
            self.leave()

    def set_option(self, name: str, value: object) -> None:
        """Change one of the robot's options, and start the same trial again.

        In the same world it starts where the robot stands, so that a threshold can be tuned on
        what it sees there.
        """
        assert self.exam
        choices = self._bench.session.choices
        exercise = replace(self.exam.exercise, platform=choices.platform.with_option(name, value))
        exam = Exam.of(exercise, len(self.exam.trials), self.exam.seed)
        script, world = choices.script, exam.trials[choices.trial - 1].world
        if script and script.name in exercise.platform.controllers():
            own, _level = load_controller(script.name, exam.context, exercise.level)
            script = own if isinstance(own, PythonController) else None
        self._take(exam)
        here = self._bench.session.experiment.pose
        is_free = not world.obstruction(here[:2], exam.context.robot.radius)
        if is_free and world.shapes == choices.world.shapes:
            world = replace(world, start=here)
        self._bench.use_context(exam.context, world=world, script=script)
        self.changed.emit()

    def open_trial(self, trial: Trial) -> None:
        assert self.exercise
        self._bench.player.pause()
        self._bench.choose_level(self.exercise.level)
        self._bench.session.choose(**trial.options(self.exercise), **_USUAL_EXPLORING)
        self._bench.world.load(trial.world)

    def check(self) -> None:
        """Mark the student's solution on all trials."""
        if self.exam is None:
            return
        document = self._bench.documents[self.level_to_mark]
        submission = Submission(document.name, "", document.text)
        if script := self._bench.session.choices.script:  # the user has agreed to run it
            is_reference = script.name in self.exam.context.platform.controllers()
            submission = Submission(script.name, script.name, script.text, (), is_reference)
        self.marker.start(replace(self.exam, allows_python=bool(script)), [submission])
        self.shown.emit()

    def _take(self, exam: Exam | None) -> None:
        self.marker.cancel()
        self.exam, self.entry = exam, None

    def _take_result(self, ranking: Ranking) -> None:
        self.entry = ranking.entries[0]
        self.changed.emit()
