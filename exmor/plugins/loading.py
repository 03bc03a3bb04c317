"""Finds a plug-in in a Python file or an installed package. Nothing else runs a user's code."""

import inspect
import sys
from collections.abc import Callable
from enum import Enum
from itertools import count
from pathlib import Path
from types import ModuleType
from typing import Any

from exmor.plugins.usercode import UserCode, remember_file
from exmor.text.diagnostics import ExmorError, error, shortened, suggest
from exmor.text.textfile import read_text

_MODULE_NUMBERS = count()


class PluginKind(Enum):
    """A kind of plug-in: its noun, its group of entry points, and the method that marks it."""

    LAB = "lab", "exmor.labs", "scene"
    STRATEGY = "strategy", "exmor.strategies", "choose"
    MAPPING = "mapping method", "exmor.mapping_methods", "beliefs"
    CONTROLLER = "controller", "exmor.controllers", "decide"

    def __init__(self, noun: str, group: str, method: str) -> None:
        self.noun, self.group, self.method = noun, group, method


def is_python(name: str | Path) -> bool:
    return str(name).lower().endswith(".py")


def installed(kind: PluginKind) -> dict[str, Callable[[], Any]]:
    """The installed plug-ins of that kind: each one's name, and what loads it."""
    from importlib.metadata import entry_points  # slow to load

    return {entry.name: entry.load for entry in entry_points(group=kind.group)}


def load(kind: PluginKind, name: str) -> Any:
    """Load a plug-in's class or function. `name` is a .py file, or that of an entry point."""
    if is_python(name):
        return required(kind, run_file(read_text(Path(name)), name), name)
    known = installed(kind)
    if name.lower() not in known:
        message = f'There is no {kind.noun} "{shortened(name)}".'
        raise ExmorError(error(message, suggest(name, [*known, "a .py file"])))
    with UserCode():
        return remember_source(known[name.lower()]())


def remember_source(plugin: Any) -> Any:
    """Note a plug-in's files, so that an error is shown there and not in a library it calls."""
    code = getattr(plugin, "__code__", None)
    methods = vars(plugin).values() if inspect.isclass(plugin) else ()
    for each in filter(None, [code, *(getattr(method, "__code__", None) for method in methods)]):
        remember_file(each.co_filename)
    return plugin


def run_file(text: str, file: str) -> ModuleType:
    module = ModuleType(f"exmor_script_{next(_MODULE_NUMBERS)}")
    module.__file__ = file
    sys.modules[module.__name__] = module  # dataclasses look their module up
    remember_file(file, text)
    with UserCode():
        exec(compile(text, file, "exec", dont_inherit=True), vars(module))
    return module


def found_in(module: ModuleType, kind: PluginKind) -> Any:
    """The last class of that kind that the file defines. For a controller, a function will do."""
    function = getattr(module, kind.method, None)
    if kind is PluginKind.CONTROLLER and callable(function):
        return function
    classes = filter(inspect.isclass, reversed(vars(module).values()))
    own = (each for each in classes if each.__module__ == module.__name__)
    return next((each for each in own if hasattr(each, kind.method)), None)


def required(kind: PluginKind, module: ModuleType, file: str) -> Any:
    if plugin := found_in(module, kind):
        return plugin
    hint = f"Write a class with a method {kind.method}. The manual's page on Python has examples."
    raise ExmorError(error(f"This Python file has no {kind.noun}.", hint, file))
