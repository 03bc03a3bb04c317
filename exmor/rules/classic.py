"""Allows only the classic rule language, with no extensions, so that rule counts compare fairly."""

from exmor.control import Vocabulary
from exmor.rules import syntax
from exmor.text.source import Findings, Span

_A_VALUE = "Use a name such as near or fast, or a plain number."
_A_COMPARISON = "Compare one input with one value, using < or >, and join comparisons by commas."


class ClassicCheck:
    """Reports each use of something that the classic language does not have."""

    def __init__(self, vocabulary: Vocabulary, findings: Findings) -> None:
        self._inputs = vocabulary.inputs
        self._findings = findings

    def check(self, statement: syntax.Statement) -> None:
        if isinstance(statement, syntax.Definition):
            what = "memory" if statement.is_memory else "definitions"
            self._refuse(statement.span, what, "Remove the line, and write numbers in the rules.")
        elif isinstance(statement, syntax.Rule) and statement.complete:
            if statement.condition is None:
                hint = "Write the command into the branch that jumps here."
                self._refuse(statement.span, "a rule that has no condition", hint)
            else:
                self._condition(statement.condition)
            for branch in statement.branches:
                self._branch(branch)

    def _condition(self, condition: syntax.Expression) -> None:
        for word in syntax.ands_in(condition):
            self._refuse(word.span, '"and"', "Write a comma.", ",")
        for item in syntax.listed(condition):
            match item:
                case syntax.Comparison(operands=[left, right], operators=[comparator]):
                    if comparator.text not in ("<", ">"):
                        self._refuse(comparator.span, comparator.text, "Use < or >.")
                    self._sides(*((right, left) if self._is_input(right) else (left, right)))
                case syntax.Either(operators=[first, *_]):
                    self._refuse(first.span, '"or"', "Give each alternative a rule of its own.")
                case syntax.Not():
                    self._refuse(item.span, '"not"', "Swap the two branches instead.")
                case syntax.Brackets():
                    self._refuse(item.span, "brackets", _A_COMPARISON)
                case syntax.Keyword(text="true"):
                    self._refuse(item.span, '"true"', _A_COMPARISON)

    def _sides(self, tested: syntax.Expression, value: syntax.Expression) -> None:
        if not isinstance(tested, syntax.Name):
            self._refuse(tested.span, "anything but one input on this side", _A_COMPARISON)
        elif tested.text in self._inputs and not self._inputs[tested.text].classic:
            classic = ", ".join(name for name, signal in self._inputs.items() if signal.classic)
            self._refuse(tested.span, f"the input {tested.text}", f"Use one of {classic}.")
        self._value(value)

    def _branch(self, branch: syntax.Expression) -> None:
        for item in syntax.listed(branch):
            if assignment := syntax.as_assignment(item):
                self._value(assignment[1])
            elif isinstance(item, syntax.Keyword) and item.text == "pass":
                self._refuse(item.span, '"pass"', "Write a command, such as v=fast, phi=0.")

    def _value(self, value: syntax.Expression) -> None:
        match value:
            case syntax.Number(unit=unit) | syntax.Signed(operand=syntax.Number(unit=unit)):
                if unit:
                    self._refuse(value.span, "units", "Write a plain number, in mm and degrees.")
            case syntax.Name():
                if self._is_input(value):
                    self._refuse(value.span, "inputs as values", _A_VALUE)
            case _:
                self._refuse(value.span, "arithmetic", _A_VALUE)

    def _is_input(self, value: syntax.Expression) -> bool:
        return isinstance(value, syntax.Name) and value.text in self._inputs

    def _refuse(self, span: Span, what: str, hint: str, fix_text: str | None = None) -> None:
        message = f"Only the classic language is allowed here, so you cannot use {what}."
        self._findings.error(span, message, hint, fix_text)
