"""From whatever a user names to a controller. Python is run only because it was named."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from exmor.control import GOAL_INPUTS, CompiledController
from exmor.controllers.context import Context
from exmor.data import EXAMPLES
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.loading import PluginKind, installed, is_python, load
from exmor.plugins.usercode import UserCode
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import read_text


def controller_of(
    source: Callable[..., Any] | str | os.PathLike[str] | None,
    context: Context,
    level: Level | None,
) -> tuple[CompiledController, Level]:
    """With the level that it is for. In a lab, None is its best controller."""
    references = built_in_controllers(context)
    name = next(iter(references), None) if source is None else source
    if name is None:
        raise ExmorError(error("This lab has no controller of its own.", "Name a file."))
    source = references.get(name, name) if isinstance(name, str) else name
    if callable(source):
        title = name if isinstance(name, str) else getattr(source, "__name__", "Python")
        script = PythonController(source, context.vocabulary(level or Level.AVOID), title)
        return script, level or likely_level(script)
    text = os.fspath(source)
    if isinstance(source, str) and ("\n" in text or ("=" in text and not Path(text).is_file())):
        level = level or context.likely_level(text)
        return context.check(text, level).require(), level
    if named := python_controller(text, context, level):
        return named, level or likely_level(named)
    checked, level = context.check_file(EXAMPLES.find(text), level)
    return checked.require(), level


def built_in_controllers(context: Context) -> dict[str, Callable[[], Any] | Path]:
    with UserCode():
        return dict(context.lab.controllers()) if context.lab else {}


def python_controller(name: str, context: Context, level: Level | None) -> PythonController | None:
    """A .py file, or an installed one. None if the name is that of neither."""
    vocabulary = context.vocabulary(level or Level.AVOID)
    if is_python(name):
        return PythonController.of_text(read_text(Path(name)), name, vocabulary)
    is_other = Path(name).suffix or name in EXAMPLES.paths() or os.path.exists(name)  # noqa: PTH110
    if is_other or name.lower() not in installed(PluginKind.CONTROLLER):
        return None
    return PythonController(load(PluginKind.CONTROLLER, name), vocabulary, name)


def likely_level(controller: CompiledController) -> Level:
    return Level.APPROACH if controller.reads & GOAL_INPUTS else Level.AVOID
