"""A controller's size: its rules, comparisons and arithmetic, whatever its language.

Each way to make a choice costs what a rule with a comparison does, so folding rules gains nothing.
"""

import ast

from exmor.control import CompiledController
from exmor.fuzzy import formula, model
from exmor.fuzzy.controller import FuzzyController
from exmor.rules import tree
from exmor.rules.evaluator import DecisionTree

_CHOICE = 2  # a rule and its comparison
_FREE_POINTS = 4  # those of a trapezoid; more make a term a table
_PYTHON_RULES = ast.If | ast.IfExp | ast.match_case | ast.While | ast.For | ast.comprehension


def size_of(controller: CompiledController) -> int:
    if isinstance(controller, DecisionTree):
        return sum(map(_of_rule, controller.rules.values()))
    if isinstance(controller, FuzzyController):
        return _of_fuzzy(controller)
    return size_of_python(controller.text)


def size_of_python(text: str) -> int:
    nodes = list(ast.walk(ast.parse(text)))
    rules = sum(isinstance(node, _PYTHON_RULES) for node in nodes)
    return max(1, rules) + sum(map(_of_python, nodes))


def _of_function(name: str, arguments: int) -> int:
    return _CHOICE * max(1, arguments - 1) if name in ("abs", "min", "max") else 1


def _of_rule(rule: tree.Rule) -> int:
    assignments = [each for branch in rule.branches for each in branch.assignments]
    settings = sum(_of_tree(each.value) + (not each.is_output) for each in assignments)
    return 1 + _of_tree(rule.condition) + settings


def _of_tree(node: tree.Value | tree.Condition | None) -> int:
    match node:
        case tree.Comparison(left, _, right):
            return 1 + _of_tree(left) + _of_tree(right)
        case tree.AllOf(members) | tree.AnyOf(members):
            return max(0, len(members) - 1) + sum(map(_of_tree, members))
        case tree.Not(member):
            return _of_tree(member)
        case tree.Function(name, arguments):
            return _of_function(name, _count(arguments)) + sum(map(_of_tree, arguments))
        case tree.Arithmetic(first, steps):
            operands = [first, *(operand for _, operand in steps)]
            return _count(operands) - 1 + sum(map(_of_tree, operands))
    return 0


def _count(operands: list[tree.Value]) -> int:
    """Fixed numbers count as one, as a definition could join them."""
    varying = sum(not isinstance(each, tree.Constant) for each in operands)
    return min(len(operands), varying + 1)


def _of_fuzzy(controller: FuzzyController) -> int:
    system, bindings, size = controller.reasoner.system, controller.bindings, 0
    used: set[tuple[str, str]] = set()
    for rule in system.rules:
        tests = list(model.clauses(rule.condition))
        size += _CHOICE * len(tests) + (rule.weight != 1)
        for clause in (*tests, *rule.conclusions):
            size += sum(hedge != "not" for hedge in clause.hedges) + (clause.weight != 1)
            used.add((clause.variable, clause.term))
    for variable in (*system.inputs.values(), *system.outputs.values()):
        terms = variable.terms.items()
        size += sum(_of_term(term) for name, term in terms if (variable.name, name) in used)
    links = [
        link for link in (*bindings.inputs.values(), *bindings.outputs.values()) if link.source
    ]
    return size + sum((link.factor != 1) + (link.offset != 0) for link in links)


def _of_term(term: model.Term) -> int:
    if term.shape and term.shape.kind == "points":
        return max(0, len(term.shape.numbers) // 2 - _FREE_POINTS)
    return _of_formula(term.formula or 0.0)


def _of_formula(part: formula.Formula) -> int:
    if not any(formula.inputs_in(part)):
        return 0
    match part:
        case formula.Chain(first, steps):
            return _of_formula(first) + sum(1 + _of_formula(operand) for _, operand in steps)
        case formula.Call(name, arguments):
            return _of_function(name, len(arguments)) + sum(map(_of_formula, arguments))
    return 0


def _of_python(node: ast.AST) -> int:
    match node:
        case ast.Compare(ops=comparators):
            return 2 * len(comparators) - 1  # a < b < c hides an `and`
        case ast.BoolOp(values=values):
            return len(values) - 1
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _of_function(name, len(arguments))
        case ast.BinOp(left=ast.Constant(), right=ast.Constant()):
            return 0
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return int(not isinstance(operand, ast.Constant))
        case ast.BinOp() | ast.AugAssign() | ast.Call() | ast.match_case():
            return 1
        case ast.Attribute(ctx=ast.Store()):
            return 1
    return 0
