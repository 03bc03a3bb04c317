"""Opening a Python file in the window. It is run only after the user has said so."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from exmor.levels import Level
from exmor.plugins.adapters import own_method
from exmor.plugins.controller import PythonController
from exmor.plugins.loading import PluginKind, found_in, run_file
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import read_text

from ..common.i18n import _
from ..model.workspace import Workspace


def use_python_file(path: Path, workspace: Workspace, open_lab: Callable[[str], bool]) -> bool:
    """Run the file, and use each plug-in in it. Gives False if the user has changed their mind."""
    text, session = read_text(path), workspace.session
    module = run_file(text, str(path))
    plugins = {kind: plugin for kind in PluginKind if (plugin := found_in(module, kind))}
    if PluginKind.LAB in plugins:
        return open_lab(str(path))
    if not plugins:
        message = _("It has no controller, mapping method, strategy or lab.")
        raise ExmorError(error(message, _("The manual's page on Python has examples."), str(path)))
    if PluginKind.MAPPING in plugins or PluginKind.STRATEGY in plugins:
        workspace.course.leave()
    if method := plugins.get(PluginKind.MAPPING):
        workspace.maps.choose(replace(workspace.maps.options, method=own_method(method)))
        if session.choices.level is not Level.EXPLORE:
            workspace.choose_level(Level.MAP)
    if strategy := plugins.get(PluginKind.STRATEGY):
        workspace.choose_routing(strategy=strategy)
    if decider := plugins.get(PluginKind.CONTROLLER):
        vocabulary = session.choices.context.vocabulary(session.choices.level)
        script = PythonController(decider, vocabulary, str(path), text)
        level = session.choices.context.level_reading(script.reads)
        chosen = session.choices.level
        if not workspace.course.exam and level not in (chosen, chosen.driver):
            workspace.choose_level(level)
        session.choose(script=script)
    return True
