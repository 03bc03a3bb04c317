"""A controller written in Python. This is the one place where a user's file is run as code.

The file has a function `decide(inputs)`, or one class with such a method. Each run makes an object
of that class and keeps it in the controller's memory, so that it is copied with the run.
"""

import ast
import re
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from math import isfinite
from numbers import Real
from types import MappingProxyType, ModuleType
from typing import Any

from exmor.control import ControlFault, Decision, Inputs, Memory, Outputs, Vocabulary
from exmor.diagnostics import Diagnostic, ExmorError, Severity, error, listing, shortened

_OBJECT = "the Python object"  # no variable of a rule can have this name


class PythonController:
    def __init__(self, text: str, file: str, decider: Any, vocabulary: Vocabulary) -> None:
        self.text, self._file, self._decider = text, file, decider
        self._outputs = list(vocabulary.outputs)
        tree = ast.parse(text)
        words = (node.value for node in ast.walk(tree) if isinstance(node, ast.Constant))
        self.reads = frozenset(vocabulary.inputs.keys() & set(map(str, words)))
        if re.search(r"""["']light""", text):  # as in f"light{number}"
            self.reads |= {name for name in vocabulary.inputs if name.startswith("light")}
        branches = sum(
            isinstance(node, ast.If | ast.IfExp | ast.match_case) for node in ast.walk(tree)
        )
        self.rule_count = max(1, branches)

    def __deepcopy__(self, memo: object) -> "PythonController":
        return self

    def decide(self, inputs: Inputs, memory: Memory) -> Decision:
        kept: dict[str, Any] = memory
        with _users_code(self.text, self._file, ControlFault):
            decide = self._decider
            if isinstance(decide, type):
                if not isinstance(kept.get(_OBJECT), decide):
                    kept[_OBJECT] = decide()
                decide = kept[_OBJECT].decide
            answer = decide(MappingProxyType(dict(inputs)))
            return Decision(None if answer is None else self._checked(answer))

    def _checked(self, answer: object) -> Outputs:
        if isinstance(answer, Mapping) and all(
            name in self._outputs and isinstance(value, Real) and isfinite(value)
            for name, value in answer.items()
        ):
            return {name: float(answer.get(name, 0)) for name in self._outputs}
        hint = f"Return a dict of numbers for {listing(self._outputs, 'and')}, or None to pass."
        raise ControlFault(error(f"decide returned {shortened(repr(answer))}.", hint, self._file))


def load_python_controller(text: str, file: str, vocabulary: Vocabulary) -> PythonController:
    module = ModuleType("exmor_script")
    sys.modules[module.__name__] = module  # dataclasses look their module up
    with _users_code(text, file, ExmorError):
        exec(compile(text, file, "exec", dont_inherit=True), vars(module))
    classes = [
        each
        for each in vars(module).values()
        if isinstance(each, type) and each.__module__ == module.__name__ and hasattr(each, "decide")
    ]
    decider = getattr(module, "decide", classes[-1] if classes else None)
    if not callable(decider):
        hint = 'Write def decide(inputs): and return something like {"v": 50, "phi": 0}.'
        raise ExmorError(error("This Python file has no function or method decide.", hint, file))
    return PythonController(text, file, decider, vocabulary)


@contextmanager
def _users_code(text: str, file: str, kind: type[ExmorError]) -> Iterator[None]:
    """What it raises becomes a message with the user's own line. What it prints is no result."""
    try:
        with redirect_stdout(sys.stderr):
            yield
    except ControlFault:
        raise
    except (Exception, SystemExit) as fault:
        steps = traceback.walk_tb(fault.__traceback__)
        lines = [line for frame, line in steps if frame.f_code.co_filename == file]
        line, words = (lines[-1] if lines else None), str(fault)
        if isinstance(fault, SyntaxError) and fault.filename == file:
            line, words = fault.lineno, fault.msg
        quote = "".join(text.split("\n")[line - 1 : line]) if line else ""
        where = f" in line {line}" if line else ""
        message = f"Python raised {type(fault).__name__}{where}: {shortened(words, 200)}".rstrip(
            ": ."
        )
        column = len(quote) - len(quote.lstrip()) + 1
        place = (line, column, len(quote.strip()), quote) if line else ()
        raise kind(Diagnostic(Severity.ERROR, f"{message}.", "", file, *place)) from None
