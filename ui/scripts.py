"""Opening a Python file in the window. It is run only after the user has said so."""

from dataclasses import replace
from pathlib import Path

from exmor.classroom.exercise import lab_exercise
from exmor.classroom.marking import Lesson
from exmor.diagnostics import ExmorError, error
from exmor.experiment.sources import likely_level
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.lab import load_lab
from exmor.plugins.loading import Kind, found_in, run_file
from exmor.plugins.standins import own_method
from exmor.textfile import read_text

from .i18n import _
from .model.workspace import Workspace


def put_to_work(path: Path, workspace: Workspace) -> Lesson | None:
    """If it holds a lab, that is given back to be begun."""
    text, session = read_text(path), workspace.session
    module = run_file(text, str(path))
    plugins = {kind: plugin for kind in Kind if (plugin := found_in(module, kind))}
    if Kind.LAB in plugins:
        return Lesson.of(lab_exercise(load_lab(str(path))))
    if not plugins:
        message = _("It has no controller, mapping method, strategy or lab.")
        raise ExmorError(error(message, _("The manual's page on Python has examples."), str(path)))
    if Kind.MAPPING in plugins or Kind.STRATEGY in plugins:
        workspace.course.leave()
    if method := plugins.get(Kind.MAPPING):
        workspace.maps.choose(replace(workspace.maps.options, method=own_method(method)))
        if session.choices.level is not Level.EXPLORE:
            workspace.choose_level(Level.MAP)
    if strategy := plugins.get(Kind.STRATEGY):
        session.choose(routing=replace(session.choices.routing, strategy=strategy))
        workspace.choose_level(Level.EXPLORE)
    if decider := plugins.get(Kind.CONTROLLER):
        vocabulary = session.choices.terms.vocabulary(session.choices.level)
        script = PythonController(decider, vocabulary, str(path), text)
        if not workspace.course.lesson and likely_level(script) is not session.choices.level.driver:
            workspace.choose_level(likely_level(script))
        session.choose(script=script)
    return None
