"""Beginning an exercise or a lab, once the work that it would replace is safe."""

from exmor.controllers.context import blank_text, default_text
from exmor.controllers.sources import compiled, load_controller
from exmor.course.exercise import Exercise, lab_exercise
from exmor.course.trials import Exam, Trial
from exmor.fuzzy import is_fuzzy
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.lab import load_lab
from exmor.text.diagnostics import shortened
from exmor.text.source import plain
from exmor.text.textfile import read_text

from ..common.i18n import _
from ..model.workspace import Workspace
from ..shell.files import Files


class ExerciseOpener:
    """Opens exercises, labs and trials, and asks first if work would be lost."""

    def __init__(self, workspace: Workspace, files: Files) -> None:
        self._workspace, self._files = workspace, files

    def begin_exam(self, exam: Exam, text: str, name: str, trial: Trial | None = None) -> bool:
        """Open an exercise with that text in the editor. With no text, the open rules stay."""
        workspace, exercise = self._workspace, exam.exercise
        level = exercise.level_of(text)
        # Level 5 must pass, or its text would drive in place of the paper's explorer.
        clears_level = bool(text) and level is not exercise.level
        is_free = (
            (not exercise.level.has_avoider or self._files.make_room(Level.AVOID, fuzzy=False))
            and (not text or self._files.make_room(level, fuzzy=is_fuzzy(plain(text))))
            and (not clears_level or self._files.make_room(exercise.level, fuzzy=False))
            and self._files.may_replace(workspace.world)
        )
        if is_free:
            workspace.course.begin(exam, trial)
            if text:
                workspace.documents[level].load(text, name)
                workspace.show(level)
            if clears_level:
                workspace.documents[exercise.level].load_default(default_text(exercise.level))
        return is_free

    def open_exercise(self, exercise: Exercise) -> bool:
        """Begin it with its starter. Gives False if the user would rather keep their work."""
        starter = read_text(exercise.starter) if exercise.starter else ""
        return self.begin_exam(Exam.of(exercise), starter, shortened(exercise.name))

    def open_lab(self, name: str) -> bool:
        """Begin a lab. Its best controller drives at first, so that there is something to watch.

        Unsaved rules that were written for this lab stay, and drive in its place.
        """
        with self._files.reporting(_("The lab could not be opened.")):
            exam = Exam.of(lab_exercise(load_lab(name)))
            exercise, document = exam.exercise, self._workspace.documents[Level.TASK]
            title, own = shortened(exercise.name), list(exercise.platform.controllers())
            fits = (
                document.name == title or exam.context.check(document.text, Level.TASK).controller
            )
            if document.is_modified and fits:
                return self.begin_exam(exam, "", "")
            text = read_text(exercise.starter) if exercise.starter else blank_text(fuzzy=False)
            if self.begin_exam(exam, text, title):
                if own:
                    self.use_built_in(own[0])
                return True
        return False

    def use_built_in(self, name: str) -> None:
        """Let one of the robot's own controllers drive. A text goes into the editor."""
        workspace, choices = self._workspace, self._workspace.session.choices
        with self._files.reporting(_("The controller could not be opened.")):
            loaded, level = load_controller(name, choices.context, choices.level)
            controller = compiled(loaded)
            if isinstance(controller, PythonController):
                workspace.session.choose(script=controller)
            elif self._files.make_room(level, fuzzy=is_fuzzy(plain(controller.text))):
                workspace.load_rules(level, controller.text, name, None)
            workspace.player.reset()

    def open_trial(self, trial: Trial) -> None:
        if self._files.may_replace(self._workspace.world):
            with self._files.reporting(_("The trial could not be opened.")):
                self._workspace.course.open_trial(trial)
