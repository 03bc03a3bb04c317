"""Beginning an exercise or a lab, once the work that it would replace is safe."""

from pathlib import Path

from exmor.classroom.exercise import lab_exercise, read_exercise
from exmor.classroom.marking import Lesson
from exmor.classroom.trials import Trial
from exmor.diagnostics import shortened
from exmor.experiment.sources import controller_of, references_of
from exmor.experiment.terms import blank_text
from exmor.fuzzy import is_fuzzy
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.lab import load_lab
from exmor.source import plain
from exmor.textfile import read_text

from .files import Files
from .i18n import _
from .model.workspace import Workspace


class Lessons:
    def __init__(self, workspace: Workspace, files: Files) -> None:
        self._workspace, self._files = workspace, files

    def begin_lesson(
        self, lesson: Lesson, text: str, name: str, trial: Trial | None = None
    ) -> bool:
        """With no text, the rules that are open stay."""
        workspace, level = self._workspace, lesson.exercise.level.driver
        is_free = (
            (level is Level.AVOID or self._files.make_room(Level.AVOID, fuzzy=False))
            and (not text or self._files.make_room(level, fuzzy=is_fuzzy(plain(text))))
            and self._files.may_replace(workspace.world)
        )
        if is_free:
            workspace.course.begin(lesson, trial)
            if text:
                workspace.documents[level].load(text, name)
        return is_free

    def open_exercise(self, path: Path) -> bool:
        exercise = read_exercise(path)
        starter = read_text(exercise.starter) if exercise.starter else ""
        return self.begin_lesson(Lesson.of(exercise), starter, shortened(exercise.name))

    def open_lab(self, name: str) -> None:
        with self._files.reporting(_("The lab could not be opened.")):
            self.begin_lab(Lesson.of(lab_exercise(load_lab(name))))

    def begin_lab(self, lesson: Lesson) -> bool:
        """Its best controller drives at first, so that there is something to watch."""
        starter = lesson.exercise.starter
        text = read_text(starter) if starter else blank_text(fuzzy=False)
        if is_free := self.begin_lesson(lesson, text, _("starter")):
            for name in list(references_of(lesson.terms))[:1]:
                self.use_reference(name)
        return is_free

    def use_reference(self, name: str) -> None:
        """One of a lab's own controllers. If it is a text, that goes into the editor."""
        workspace = self._workspace
        with self._files.reporting(_("The controller could not be opened.")):
            reference, level = controller_of(name, workspace.session.choices.terms, Level.AVOID)
            if isinstance(reference, PythonController):
                workspace.session.choose(script=reference)
            elif self._files.make_room(level, fuzzy=is_fuzzy(plain(reference.text))):
                workspace.load_rules(level, reference.text, name, None)
            workspace.player.reset()

    def open_trial(self, trial: Trial) -> None:
        if self._files.may_replace(self._workspace.world):
            with self._files.reporting(_("The trial could not be opened.")):
                self._workspace.course.open_trial(trial)
