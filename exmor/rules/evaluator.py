"""Runs a decision tree. Each rule is compiled once into closures, never into source text."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import isfinite

from exmor.control import Decision, InputValues, Memory, Outputs
from exmor.immutable import Immutable
from exmor.rules import tree
from exmor.text.diagnostics import ControlFault, Severity
from exmor.text.source import Source

_Compute = Callable[[InputValues, Memory], float]
_Test = Callable[[InputValues, Memory], bool]


@dataclass(slots=True)
class _Branch:
    visit: tuple[int, float]
    assignments: list[tuple[str, _Compute, bool]]
    outputs: Outputs | None
    next_rule: "_Rule | None"


_Rule = tuple[_Test, _Branch, _Branch]


class DecisionTree(Immutable):
    """A controller made of rules.

    `rules` must be free of errors, and each must come before all that it jumps to. `reads` names
    the inputs that they use.
    """

    def __init__(
        self, source: Source, rules: list[tree.Rule], reads: set[str], outputs: Iterable[str]
    ) -> None:
        self.source = source
        self.text = source.text
        self.reads = frozenset(reads)
        self.rules = {rule.number: rule for rule in sorted(rules, key=lambda r: r.number)}
        self.rule_count = len(self.rules)
        self._at_rest = dict.fromkeys(outputs, 0.0)
        self._compiled: dict[int | None, _Rule] = {}
        for rule in reversed(rules):
            then, otherwise = (self._branch(rule, held) for held in (1.0, 0.0))
            self._compiled[rule.number] = compile_test(rule.condition), then, otherwise
        self._first = self._compiled[min(self.rules)]

    def decide(self, inputs: InputValues, memory: Memory) -> Decision:
        """Follow the jumps from the first rule to a command or `pass`. It may change `memory`."""
        rule: _Rule | None = self._first
        visited = []
        try:
            while rule:
                test, then, otherwise = rule
                branch = then if test(inputs, memory) else otherwise
                visited.append(branch.visit)
                outputs = _assign(branch, inputs, memory) if branch.assignments else branch.outputs
                rule = branch.next_rule
        except ArithmeticError as fault:
            raise self._fault(then.visit[0], fault) from None
        return Decision(outputs, visited, branch.visit[0])

    def _branch(self, rule: tree.Rule, held: float) -> _Branch:
        branch = rule.branch(held)
        fixed, assignments = dict(self._at_rest), []
        for assignment in branch.assignments:
            if assignment.is_output and isinstance(assignment.value, tree.Constant):
                fixed[assignment.name] = assignment.value.value + 0.0  # never -0.0
            else:
                compute = compile_value(assignment.value)
                assignments.append((assignment.name, compute, assignment.is_output))
        outputs = fixed if branch.target is None and not branch.passes else None
        return _Branch((rule.number, held), assignments, outputs, self._compiled.get(branch.target))

    def _fault(self, number: int, fault: ArithmeticError) -> ControlFault:
        if isinstance(fault, ZeroDivisionError):
            message = f"Rule {number} divided by zero, so the robot was stopped."
            hint = "Test the divisor in an earlier rule, or keep it above zero with max(..., 1)."
        else:
            message = f"A number in rule {number} grew too large, so the robot was stopped."
            hint = "Keep it within bounds with min and max."
        span = self.rules[number].span
        return ControlFault(self.source.diagnostic(Severity.ERROR, span, message, hint))


def _assign(branch: _Branch, inputs: InputValues, memory: Memory) -> Outputs | None:
    outputs = dict(branch.outputs or {})
    for name, compute, is_output in branch.assignments:
        (outputs if is_output else memory)[name] = compute(inputs, memory) + 0.0
    return outputs or None


def compile_test(condition: tree.Condition | None) -> _Test:
    """Turn a condition into a function of inputs and memory. No condition always holds."""
    match condition:
        case tree.Comparison(tree.Input(name), "<", tree.Constant(limit)):
            return lambda inputs, memory: inputs[name] < limit
        case tree.Comparison(tree.Input(name), ">", tree.Constant(limit)):
            return lambda inputs, memory: inputs[name] > limit
        case tree.Comparison(left, comparator, tree.Constant(limit)):
            compare, one = tree.COMPARATORS[comparator], compile_value(left)
            return lambda inputs, memory: compare(one(inputs, memory), limit)
        case tree.Comparison(left, comparator, right):
            compare = tree.COMPARATORS[comparator]
            one, other = compile_value(left), compile_value(right)
            return lambda inputs, memory: compare(one(inputs, memory), other(inputs, memory))
        case tree.Not(member):
            test = compile_test(member)
            return lambda inputs, memory: not test(inputs, memory)
        case tree.AllOf(members) | tree.AnyOf(members):
            return _until(isinstance(condition, tree.AnyOf), [compile_test(m) for m in members])
    return lambda inputs, memory: True


def compile_value(value: tree.Value) -> _Compute:
    """Turn a value into a function of inputs and memory. Common cases get a faster one."""
    match value:
        case tree.Constant(number):
            return lambda inputs, memory: number
        case tree.Input(name):
            return lambda inputs, memory: inputs[name]
        case tree.Remembered(name, initial):
            return lambda inputs, memory: memory.get(name, initial)
        case tree.Function(name, [tree.Input(one), tree.Input(other)]):
            function = tree.FUNCTIONS[name]
            return lambda inputs, memory: function(inputs[one], inputs[other])
        case tree.Function(name, [argument]) if name in ("abs", "-"):
            function, part = tree.FUNCTIONS[name], compile_value(argument)
            return lambda inputs, memory: function(part(inputs, memory))
        case tree.Function(name, [left, right]):
            function = tree.FUNCTIONS[name]
            first, second = compile_value(left), compile_value(right)
            return lambda inputs, memory: function(first(inputs, memory), second(inputs, memory))
        case tree.Function(name, arguments):
            function, parts = tree.FUNCTIONS[name], [compile_value(a) for a in arguments]
            return lambda inputs, memory: function(*[part(inputs, memory) for part in parts])
        case tree.Arithmetic():
            return _left_to_right(value)


def _until(stop_at: bool, tests: list[_Test]) -> _Test:
    """Tries the tests in turn until one gives `stop_at`: true for `or`, false for `and`."""

    def run(inputs: InputValues, memory: Memory) -> bool:
        for test in tests:
            if test(inputs, memory) == stop_at:
                return stop_at
        return not stop_at

    return run


def _left_to_right(arithmetic: tree.Arithmetic) -> _Compute:
    first = compile_value(arithmetic.first)
    steps = [(tree.ARITHMETIC[sign], compile_value(operand)) for sign, operand in arithmetic.steps]

    def run(inputs: InputValues, memory: Memory) -> float:
        result = first(inputs, memory)
        for operation, operand in steps:
            result = operation(result, operand(inputs, memory))
        if not isfinite(result):
            raise OverflowError
        return result

    return run
