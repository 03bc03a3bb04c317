"""A controller written in Python, behind the same interface as rules.

Each run makes an object of the user's class and keeps it in the controller's memory, so that it is
copied with the run.
"""

import ast
import inspect
import textwrap
from collections.abc import Collection, Mapping
from contextlib import suppress
from copy import deepcopy
from math import isfinite
from numbers import Real
from types import MappingProxyType
from typing import Any

from exmor.control import Decision, InputValues, Memory, Outputs, Vocabulary
from exmor.immutable import Immutable
from exmor.plugins.loading import PluginKind, remember_source, required, run_file
from exmor.plugins.sketch import Shape
from exmor.plugins.usercode import UserCode
from exmor.text.diagnostics import ControlFault, error, listing, shortened

_OBJECT = "the Python object"  # no variable of a rule can have this name


class UserObject:
    """A user's object, whose copying may fail like any other of the user's code."""

    def __init__(self, thing: Any) -> None:
        self.thing = thing
        self.fault: ControlFault | None = None

    def __deepcopy__(self, memo: dict[int, object]) -> "UserObject":
        twin = UserObject(None)
        try:
            with UserCode(ControlFault):
                twin.thing = deepcopy(self.use(), memo)
        except ControlFault as fault:
            message = f"The Python object cannot be copied, as the window needs. {fault.summary}"
            twin.fault = ControlFault(error(message, "Keep open files and generators out of self."))
        return twin

    def use(self) -> Any:
        if self.fault:
            raise self.fault
        return self.thing


class PythonController(Immutable):
    """A user's Python as a controller.

    `decider` is a function, or makes an object with a method `decide`.
    """

    def __init__(self, decider: Any, vocabulary: Vocabulary, name: str, text: str = "") -> None:
        self.name, self.text = name, text or _source_of(decider)
        self._decider, self._outputs = remember_source(decider), list(vocabulary.outputs)
        self._is_function = inspect.isfunction(decider) or inspect.ismethod(decider)
        nodes = list(ast.walk(ast.parse(self.text)))
        words = {node.value for node in nodes if isinstance(node, ast.Constant)}
        words |= set(getattr(decider, "reads", ()))
        # Only what is named is sensed. "light" stands for all, as in f"light{number}".
        self.reads = frozenset(
            name for name in vocabulary.inputs if words & {name, name.rstrip("0123456789")}
        )
        self.rule_count = rules_in(self.text)

    @classmethod
    def of_text(cls, text: str, file: str, vocabulary: Vocabulary) -> "PythonController":
        decider = required(PluginKind.CONTROLLER, run_file(text, file), file)
        return cls(decider, vocabulary, file, text)

    def decide(self, inputs: InputValues, memory: Memory) -> Decision:
        kept: dict[str, Any] = memory
        with UserCode(ControlFault):
            if self._is_function:
                thing, decide = None, self._decider
            else:
                if kept.get(_OBJECT, (None,))[0] is not self:
                    kept[_OBJECT] = self, UserObject(self._decider())
                thing = kept[_OBJECT][1].use()
                decide = thing.decide
            answer = decide(MappingProxyType(dict(inputs)))
            outputs = None if answer is None else checked_command(answer, self._outputs)
            return Decision(outputs, remark=str(getattr(thing, "doing", "")))

    def sketch(self, memory: Memory) -> list[Shape]:
        kept: dict[str, Any] = memory
        owner, holder = kept.get(_OBJECT, (None, None))
        with UserCode(ControlFault):
            return list(getattr(holder.thing, "draw", list)()) if owner is self else []


def rules_in(python: str) -> int:
    """How many rules a text of Python counts as: one for each of its branches."""
    nodes = ast.walk(ast.parse(python))
    return max(1, sum(isinstance(node, ast.If | ast.IfExp | ast.match_case) for node in nodes))


def checked_command(answer: object, outputs: Collection[str]) -> Outputs:
    if isinstance(answer, Mapping) and all(
        name in outputs and (isinstance(value, Real) or hasattr(value, "item")) and isfinite(value)
        for name, value in answer.items()
    ):
        return {name: float(answer.get(name, 0)) for name in outputs}
    hint = f"A command is a dict of numbers for {listing(list(outputs), 'and')}."
    raise ControlFault(error(f"Python returned {shortened(repr(answer))}.", hint))


def _source_of(decider: Any) -> str:
    """The source of a function, or of a class's methods: a notebook keeps none of the class."""
    decider = getattr(decider, "func", decider)
    parts = [each for kind in getattr(decider, "__mro__", ()) for each in vars(kind).values()]
    texts = []
    for part in filter(inspect.isroutine, parts or [decider]):
        with suppress(OSError, TypeError, SyntaxError):
            ast.parse(text := textwrap.dedent(inspect.getsource(part)))
            texts.append(text)
    return "\n".join(texts)
