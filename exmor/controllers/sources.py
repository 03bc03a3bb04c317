"""From whatever a user names to a controller. Python is run only because it was named."""

import os
import re
from collections.abc import Callable
from os.path import exists  # unlike that of Path, it takes a text of any length
from pathlib import Path
from typing import Any

from exmor.control import CompiledController
from exmor.controllers.context import Context
from exmor.data import EXAMPLES
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.loading import PluginKind, installed, is_python, load
from exmor.text.assistance import Checked
from exmor.text.diagnostics import ExmorError, WrongCall, error, shortened, suggest
from exmor.text.textfile import read_text

# A class or a function; the text of rules or FCL; or the name of a file or of what is built in.
ControllerSource = Callable[..., Any] | str | os.PathLike[str]

_IS_TEXT = re.compile(r"[\r\n]|^\W*\d+\s*:|:=")


def load_controller(
    source: ControllerSource | CompiledController | None, context: Context, level: Level | None
) -> tuple[Checked | CompiledController, Level]:
    """The controller, or its checked text, with the level that it is for.

    A `source` of None is the built-in one. A `level` of None goes by what the controller reads.
    """
    own, likely = context.platform.controllers(), level or context.platform.levels[0]
    if source is None and likely is not Level.TASK:
        return context.default_controller(likely, alone=True), likely
    if source is None and not own:
        raise ExmorError(error("This lab has no controller of its own.", "Name a file."))
    source = next(iter(own)) if source is None else source
    name = source if isinstance(source, str) else getattr(source, "__name__", "Python")
    found = own.get(source, source) if isinstance(source, str) else source
    if isinstance(found, str) and _IS_TEXT.search(found) and not exists(found):  # noqa: PTH110
        level = level or context.likely_level(found)
        return context.check(found, level), level
    if isinstance(found, str | os.PathLike):
        path = os.fspath(found)
        if is_python(path):
            text = read_text(Path(path))
            found = PythonController.of_text(text, path, context.vocabulary(likely))
        elif _is_only_a_word(path) and path.lower() in installed(PluginKind.CONTROLLER):
            found = load(PluginKind.CONTROLLER, path)
        elif _is_only_a_word(path) and own:
            message = f'This lab has no controller "{name}".'
            raise ExmorError(error(message, suggest(name, [*own, "a file"])))
        else:
            return context.check_file(EXAMPLES.find(path), level)
    if callable(found):
        found = PythonController(found, context.vocabulary(likely), name)
    if not isinstance(found, CompiledController):
        hint = "Give a class, a function, the text of rules, or the name of a file."
        raise WrongCall(error(f"{shortened(repr(found))} is no controller.", hint))
    return found, level or context.level_reading(found.reads)


def compiled(loaded: Checked | CompiledController) -> CompiledController:
    """The controller itself. Raises an ExmorError if its text has errors."""
    return loaded if isinstance(loaded, CompiledController) else loaded.require()


def _is_only_a_word(name: str) -> bool:
    return not (Path(name).suffix or name in EXAMPLES.paths() or exists(name))  # noqa: PTH110
