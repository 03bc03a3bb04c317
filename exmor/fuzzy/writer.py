"""The way back to text: any system as plain FCL, and a file with tidy indentation."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from exmor.fuzzy import is_fis, norms
from exmor.fuzzy.binding import Bindings
from exmor.fuzzy.fclstatements import COMMENT, KEYWORDS
from exmor.fuzzy.fclterms import SHAPES
from exmor.fuzzy.formula import Call, Chain, Formula
from exmor.fuzzy.model import Clause, Condition, Join, Not, Rule, System, Term, Variable, spell
from exmor.text.source import Source

_RESERVED = {*KEYWORDS, *norms.HEDGES, "if", "then", "is", "with", "var", "option", "end_option"}
# The first spelling of each kind, which is jFuzzyLogic's where it has one.
_SPELLINGS = {kind: (name, order) for name, (kind, order) in reversed(SHAPES.items())}


def as_fcl(system: System, bindings: Bindings, natural: Bindings) -> str:
    """Named values become numbers, and comments go. `natural` are the bindings by name alone."""
    return "\n".join(_Writer(system).lines(bindings, natural)) + "\n"


def indented(source: Source) -> str:
    """Only the space at the ends of lines changes."""
    if is_fis(source.plain):
        return "\n".join(line.strip() for line in source.text.strip().split("\n")) + "\n"
    code = COMMENT.sub(lambda comment: re.sub(r"[^\n]", "·", comment[0]), source.plain).lower()
    lines, is_inside = [], False
    for line, masked in zip(source.text.split("\n"), code.split("\n"), strict=True):
        frames = re.findall(
            r"\b(end_)?(?:var(?:_input|_output)?|(?:de)?fuzzify|ruleblock)\b", masked
        )
        is_indented = is_inside and not masked.lstrip().startswith("end_")
        lines.append(("    " * is_indented + line.strip()).rstrip())
        is_inside = not frames[-1] if frames else is_inside
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n") + "\n"


class _Writer:
    def __init__(self, system: System) -> None:
        self._system = system
        self._names = _identifiers(system.variables)
        self._terms = {name: _identifiers(each.terms) for name, each in system.variables.items()}
        accumulations = {output.accumulation for output in system.outputs.values()}
        self._shared_accumulation = accumulations.pop() if len(accumulations) == 1 else ""

    def lines(self, bindings: Bindings, natural: Bindings) -> Iterator[str]:
        system, names = self._system, self._names
        if system.as_fuzzylite:
            yield "// From a file generated with fuzzylite. With this line, it is read as one."
        renamed = Bindings(
            {names[name]: link for name, link in bindings.inputs.items()},
            {
                name: replace(link, source=names.get(link.source, ""))
                for name, link in bindings.outputs.items()
            },
        )
        yield from (f"// bind: {equation}" for equation in renamed.beyond(natural))
        yield f"FUNCTION_BLOCK {_identifiers([system.name or 'controller']).popitem()[1]}"
        for block, variables in (("VAR_INPUT", system.inputs), ("VAR_OUTPUT", system.outputs)):
            yield from _block(block, "END_VAR", (f"{names[name]} : REAL" for name in variables))
        for name, variable in system.variables.items():
            block = "FUZZIFY" if name in system.inputs else "DEFUZZIFY"
            yield from _block(f"{block} {names[name]}", f"END_{block}", self._statements(variable))
        for index, (methods, rules) in enumerate(groupby(system.rules, lambda rule: rule.block), 1):
            head = [
                f"AND : {methods.conjunction}",
                f"OR : {methods.disjunction}",
                f"ACT : {methods.activation}",
            ]
            head += [f"ACCU : {self._shared_accumulation}"] if self._shared_accumulation else []
            yield from _block(
                f"RULEBLOCK rules{index}", "END_RULEBLOCK", [*head, *map(self._rule, rules)]
            )
        yield from ("", "END_FUNCTION_BLOCK")

    def _statements(self, variable: Variable) -> Iterator[str]:
        if variable.range:
            yield f"RANGE := ({_number(variable.range[0])} .. {_number(variable.range[1])})"
        for term in variable.terms.values():
            yield f"TERM {self._terms[variable.name][term.name]} := {self._definition(term)}"
        if variable.name in self._system.outputs:
            yield f"METHOD : {variable.method}"
            if not self._shared_accumulation:
                yield f"ACCU : {variable.accumulation}"
            defaults = [] if variable.default is None else [_number(variable.default)]
            if defaults := defaults + ["NC"] * variable.holds:
                yield f"DEFAULT := {' | '.join(defaults)}"

    def _definition(self, term: Term) -> str:
        shape = term.shape
        if shape is None:
            return f"FUNCTION {_formula(term.formula or 0.0, self._names)}"
        if shape.kind == "singleton":
            return _number(shape.numbers[0])
        if shape.kind in ("points", "ramp"):
            return " ".join(f"({_number(x)}, {_number(y)})" for x, y in shape.corners or ())
        name, order = _SPELLINGS[shape.kind]
        places = list(map(int, order)) or range(len(shape.numbers))
        numbers = [number for _, number in sorted(zip(places, shape.numbers, strict=True))]
        return " ".join([name, *map(_number, numbers + [shape.height] * (shape.height != 1))])

    def _rule(self, rule: Rule) -> str:
        has_own = any(clause.weight != 1 for clause in rule.conclusions)
        conclusions = [
            spell(self._renamed(c)) + f" WITH {_number(c.weight)}" * has_own
            for c in rule.conclusions
        ]
        weight = f" WITH {_number(rule.weight)}" * (rule.weight != 1)
        condition = spell(self._renamed(rule.condition))
        return f"RULE {rule.number} : IF {condition} THEN {', '.join(conclusions)}{weight}"

    def _renamed(self, part: Condition) -> Condition:
        match part:
            case Clause(variable, term):
                return replace(
                    part, variable=self._names[variable], term=self._terms[variable].get(term, "")
                )
            case Not(member):
                return Not(self._renamed(member))
            case Join(is_and, members):
                return Join(is_and, tuple(map(self._renamed, members)))


def _block(opening: str, closing: str, statements: Iterable[str]) -> Iterator[str]:
    yield from ("", opening, *(f"    {statement};" for statement in statements), closing)


def _identifiers(names: Iterable[str]) -> dict[str, str]:
    """FIS names may hold anything."""
    identifiers: dict[str, str] = {}
    for name in names:
        word = re.sub(r"^(?=\d)|\W", "_", name)
        while word.lower() in _RESERVED or word in identifiers.values():
            word += "_"
        identifiers[name] = word
    return identifiers


def _formula(formula: Formula, names: Mapping[str, str]) -> str:
    match formula:
        case str():
            return names[formula]
        case Call(function, arguments):
            return f"{function}({', '.join(_formula(each, names) for each in arguments)})"
        case Chain(first, steps):
            rest = "".join(f" {sign} {_formula(operand, names)}" for sign, operand in steps)
            return f"({_formula(first, names)}{rest})"
    return _number(formula)


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
