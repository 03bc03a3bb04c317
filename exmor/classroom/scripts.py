"""What a student's Python holds for an exercise: a controller, a strategy or a mapping method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from exmor.control import CompiledController
from exmor.course.trials import Exam
from exmor.levels import Level
from exmor.mapping.options import MapOptions
from exmor.plugins.adapters import own_method
from exmor.plugins.controller import PythonController
from exmor.plugins.loading import PluginKind, found_in, run_file
from exmor.text.diagnostics import ExmorError, error, listing

# The first that a file has counts, as a controller may well have a helper that is called `choose`.
_KINDS = {
    Level.MAP: (PluginKind.CONTROLLER, PluginKind.MAPPING),
    Level.EXPLORE: (PluginKind.CONTROLLER, PluginKind.STRATEGY, PluginKind.MAPPING),
}


@dataclass(frozen=True)
class Solution:
    """A student's part of a run. What is None is built in."""

    kind: PluginKind = PluginKind.CONTROLLER
    controller: CompiledController | None = None
    strategy: Callable[[], Any] | None = None
    mapping: MapOptions | None = None


def solution_in(text: str, file: str, exam: Exam) -> Solution:
    """Run the Python, and take from it what the exercise can use."""
    module, level = run_file(text, file), exam.exercise.level
    found = {kind: plugin for kind in PluginKind if (plugin := found_in(module, kind))}
    wanted = _KINDS.get(level, (PluginKind.CONTROLLER,))
    match kind := next((each for each in wanted if each in found), None):
        case PluginKind.CONTROLLER:
            vocabulary = exam.context.vocabulary(level)
            return Solution(kind, PythonController(found[kind], vocabulary, file, text))
        case PluginKind.STRATEGY:
            return Solution(kind, strategy=found[kind])
        case PluginKind.MAPPING:
            return Solution(kind, mapping=MapOptions(own_method(found[kind])))
    nouns = listing([f"a {each.noun}" for each in wanted])
    has = f"a {next(iter(found)).noun}" if found else "nothing to mark"
    methods = listing([each.method for each in wanted])
    hint = f"Write a class with a method {methods}. The manual's page on Python has examples."
    raise ExmorError(error(f"This Python file has {has}. The exercise wants {nouns}.", hint, file))
