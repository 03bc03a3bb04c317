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
from exmor.fuzzy.prose import with_prose_as_comments
from exmor.text.source import Source

_RESERVED = {*KEYWORDS, *norms.HEDGES, "if", "then", "is", "with", "var", "option", "end_option"}
_FRAME = re.compile(r"\b(end_)?(?:var(?:_input|_output)?|(?:de)?fuzzify|ruleblock)\b")
# The first spelling of each kind, which is jFuzzyLogic's where it has one.
_SPELLINGS = {kind: (name, order) for name, (kind, order) in reversed(SHAPES.items())}


def as_fcl(system: System, bindings: Bindings, natural: Bindings) -> str:
    """Write a system as plain FCL.

    Named values become numbers, and comments go. `natural` are the bindings by name alone.
    """
    return "\n".join(_Writer(system).lines(bindings, natural)) + "\n"


def indented(source: Source) -> str:
    """The file with tidy indentation. Words above and below the controller become comments."""
    source = Source(with_prose_as_comments(source))
    if is_fis(source.plain):
        return "\n".join(line.strip() for line in source.text.strip().split("\n")) + "\n"
    code = COMMENT.sub(lambda comment: re.sub(r"[^\n]", "·", comment[0]), source.plain).lower()
    lines, is_inside = [], False
    for line, masked in zip(source.text.split("\n"), code.split("\n"), strict=True):
        indent = "    " if is_inside and not masked.lstrip().startswith("end_") else ""
        lines.append((indent + line.strip()).rstrip())
        if frames := _FRAME.findall(masked):
            is_inside = frames[-1] != "end_"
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
        inputs = {names[name]: link for name, link in bindings.inputs.items()}
        outputs = {
            name: replace(link, source=names.get(link.source, ""))
            for name, link in bindings.outputs.items()
        }
        yield from (f"// bind: {each}" for each in Bindings(inputs, outputs).beyond(natural))
        yield f"FUNCTION_BLOCK {_identifiers([system.name or 'controller']).popitem()[1]}"
        for block, variables in (("VAR_INPUT", system.inputs), ("VAR_OUTPUT", system.outputs)):
            yield from _block(block, "END_VAR", (f"{names[name]} : REAL" for name in variables))
        for name, variable in system.variables.items():
            block = "FUZZIFY" if name in system.inputs else "DEFUZZIFY"
            yield from _block(f"{block} {names[name]}", f"END_{block}", self._statements(variable))
        for index, (methods, rules) in enumerate(groupby(system.rules, lambda rule: rule.block), 1):
            body = [f"AND : {methods.conjunction}", f"OR : {methods.disjunction}"]
            body.append(f"ACT : {methods.activation}")
            if self._shared_accumulation:
                body.append(f"ACCU : {self._shared_accumulation}")
            body += map(self._rule, rules)
            yield from _block(f"RULEBLOCK rules{index}", "END_RULEBLOCK", body)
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
            if variable.holds:
                defaults.append("NC")
            if defaults:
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
        height = [] if shape.height == 1 else [shape.height]
        return " ".join([name, *map(_number, numbers + height)])

    def _rule(self, rule: Rule) -> str:
        conclusions = [spell(self._renamed(clause)) for clause in rule.conclusions]
        if any(clause.weight != 1 for clause in rule.conclusions):
            pairs = zip(conclusions, rule.conclusions, strict=True)
            conclusions = [f"{text} WITH {_number(clause.weight)}" for text, clause in pairs]
        weight = "" if rule.weight == 1 else f" WITH {_number(rule.weight)}"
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
    """Give each name a valid and distinct FCL name, as FIS names may hold anything."""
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
