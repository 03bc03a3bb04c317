"""The way back from the parsed form to text. Comments, order and meaning stay as they were."""

import re

from exmor.rules import syntax

_SPACED = {",": ", ", "and": " and ", "or": " or "}


def format_rules(statements: list[syntax.Statement]) -> str:
    """Write a whole file in the standard layout. It must have no errors."""
    lines = [line for statement in statements for line in _lines(statement)]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n") + "\n"


def format_part(expression: syntax.Expression) -> str:
    """Write a condition, a branch or a value in the standard layout."""
    match expression:
        case syntax.Name(text=text) | syntax.Keyword(text=text):
            return text
        case syntax.Number(digits=digits, unit=unit):
            return digits + unit
        case syntax.Jump(target=target):
            return f"#{target}"
        case syntax.Brackets(inner=inner):
            return f"({format_part(inner)})"
        case syntax.Call(function=function, arguments=arguments):
            return f"{function.text}({', '.join([format_part(a) for a in arguments])})"
        case syntax.Signed(negative=negative, operand=operand):
            return f"-{format_part(operand)}" if negative else format_part(operand)
        case syntax.Not(times=times, operand=operand):
            return "not " * times + format_part(operand)
        case syntax.Chain(operands=operands, operators=operators):
            pieces = [format_part(operands[0])]
            for operator, operand in zip(operators, operands[1:], strict=True):
                pieces += [_SPACED.get(operator.text, operator.text), format_part(operand)]
            return "".join(pieces)


def _lines(statement: syntax.Statement) -> list[str]:
    if isinstance(statement, syntax.Comment):
        return [statement.text]
    if isinstance(statement, syntax.Definition):
        assert statement.value
        keyword = "var " if statement.is_memory else ""
        code = f"{keyword}{statement.name.text} = {format_part(statement.value)}"
    else:
        parts = [statement.condition, *statement.branches]
        code = f"{statement.number}: {'; '.join([format_part(part) for part in parts if part])}"
    # A rule that was spread over several lines may have had a comment on each.
    *above, beside = statement.comments or [""]
    return [*above, f"{code}  {beside}".rstrip()]
