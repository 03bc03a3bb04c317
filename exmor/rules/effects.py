"""Tells which branches do the same, however they are written and wherever they jump."""

from exmor.rules import tree


def number_effects(in_jump_order: list[tree.Rule]) -> dict[int, int]:
    """Numbers the branches, by `id`, so that those which do the same have the same number."""
    numbers: dict[object, int] = {}
    of_rule: dict[int | None, int] = {None: -1}
    of_branch = {}
    for rule in reversed(in_jump_order):
        for branch in rule.branches:
            settings = [(a.name, _key(a.value)) for a in branch.assignments if not _is_default(a)]
            if all(assignment.is_output for assignment in branch.assignments):
                settings.sort(key=lambda setting: setting[0])
            if branch.target is not None and not settings:
                of_branch[id(branch)] = of_rule[branch.target]
            else:
                key = (tuple(settings), branch.passes, of_rule[branch.target])
                of_branch[id(branch)] = numbers.setdefault(key, len(numbers))
        then, otherwise = of_branch[id(rule.branch(True))], of_branch[id(rule.branch(False))]
        choice = (_key(rule.condition), then, otherwise, "choice")
        of_rule[rule.number] = (
            then if then == otherwise else numbers.setdefault(choice, len(numbers))
        )
    return of_branch


def _is_default(assignment: tree.Assignment) -> bool:
    return assignment.is_output and assignment.value == tree.Constant(0)


def _key(node: tree.Value | tree.Condition | None) -> str:
    """Equal for nodes that mean the same, wherever they stand."""
    match node:
        case tree.Comparison(left, comparator, right):
            return f"({_key(left)}{comparator}{_key(right)})"
        case tree.AllOf(members) | tree.AnyOf(members):
            return f"{type(node).__name__}({','.join([_key(member) for member in members])})"
        case tree.Not(member):
            return f"not({_key(member)})"
        case tree.Arithmetic(first, steps):
            return f"({_key(first)}{''.join([sign + _key(value) for sign, value in steps])})"
        case tree.Function(name, arguments):
            return f"{name}({','.join([_key(argument) for argument in arguments])})"
    return repr(node)
