"""Beginning an exercise or a lab, once the work that it would replace is safe."""

from pathlib import Path

from exmor.classroom.marking import Exam
from exmor.controllers.context import blank_text
from exmor.controllers.sources import built_in_controllers, controller_of
from exmor.course.exercise import lab_exercise, read_exercise
from exmor.course.trials import Trial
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
    def __init__(self, workspace: Workspace, files: Files) -> None:
        self._workspace, self._files = workspace, files

    def begin_exam(self, exam: Exam, text: str, name: str, trial: Trial | None = None) -> bool:
        """With no text, the rules that are open stay."""
        workspace, level = self._workspace, exam.exercise.level.driver
        is_free = (
            (level is Level.AVOID or self._files.make_room(Level.AVOID, fuzzy=False))
            and (not text or self._files.make_room(level, fuzzy=is_fuzzy(plain(text))))
            and self._files.may_replace(workspace.world)
        )
        if is_free:
            workspace.course.begin(exam, trial)
            if text:
                workspace.documents[level].load(text, name)
        return is_free

    def open_exercise(self, path: Path) -> bool:
        exercise = read_exercise(path)
        starter = read_text(exercise.starter) if exercise.starter else ""
        return self.begin_exam(Exam.of(exercise), starter, shortened(exercise.name))

    def open_lab(self, name: str) -> None:
        with self._files.reporting(_("The lab could not be opened.")):
            self.begin_lab(Exam.of(lab_exercise(load_lab(name))))

    def begin_lab(self, exam: Exam) -> bool:
        """Its best controller drives at first, so that there is something to watch."""
        starter = exam.exercise.starter
        text = read_text(starter) if starter else blank_text(fuzzy=False)
        if is_free := self.begin_exam(exam, text, _("starter")):
            for name in list(built_in_controllers(exam.context))[:1]:
                self.use_reference(name)
        return is_free

    def use_reference(self, name: str) -> None:
        """One of a lab's own controllers. If it is a text, that goes into the editor."""
        workspace = self._workspace
        with self._files.reporting(_("The controller could not be opened.")):
            reference, level = controller_of(name, workspace.session.choices.context, Level.AVOID)
            if isinstance(reference, PythonController):
                workspace.session.choose(script=reference)
            elif self._files.make_room(level, fuzzy=is_fuzzy(plain(reference.text))):
                workspace.load_rules(level, reference.text, name, None)
            workspace.player.reset()

    def open_trial(self, trial: Trial) -> None:
        if self._files.may_replace(self._workspace.world):
            with self._files.reporting(_("The trial could not be opened.")):
                self._workspace.course.open_trial(trial)
