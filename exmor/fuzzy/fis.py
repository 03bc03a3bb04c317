"""Reads the .fis files of MATLAB, Octave and fuzzylite into a system."""

import re
from dataclasses import dataclass, field

from exmor.fuzzy.building import SystemBuilder, bounded
from exmor.fuzzy.model import Block, Clause, Join, Number, Rule, Variable, Word
from exmor.fuzzy.prose import without_prose
from exmor.text.diagnostics import counted, shortened
from exmor.text.source import Span

# Our kind, and where each of its parameters stands in the file.
SHAPES = {
    "trimf": ("triangle", ""),
    "trapmf": ("trapezoid", ""),
    "rectmf": ("rectangle", ""),
    "rampmf": ("ramp", ""),
    "linsmf": ("ramp", ""),
    "linzmf": ("ramp", "10"),
    "smf": ("s", ""),
    "zmf": ("z", ""),
    "pimf": ("pi", ""),
    "gaussmf": ("gauss", "10"),
    "gauss2mf": ("gauss2", "1032"),
    "gbellmf": ("bell", "201"),
    "cosinemf": ("cosine", ""),
    "sigmf": ("sigmoid", "10"),
    "dsigmf": ("sigmoid difference", "1032"),
    "psigmf": ("sigmoid product", "1032"),
    "discretemf": ("points", ""),
    "constant": ("singleton", ""),
    "linear": ("linear", ""),
}
# By the hundredths after a term's index.
_POWERS = {5: "somewhat", 20: "very", 40: "very very"}
_FUZZYLITE_HEDGES = _POWERS | {1: "seldom", 30: "extremely", 99: "any"}
_ROOTS = {5: "very", 20: "somewhat", 40: "somewhat somewhat"}

_NUMBER = re.compile(r"(?i)[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf)")
_CODE = re.compile(r"(?:[^#%']|'[^']*')*(?:'.*)?")  # a line up to its comment
_TERM = re.compile(r"'(.*?)'\s*:\s*'(\w*)'\s*,\s*\[(.*)\]")
_RULE = re.compile(r"([^,(]*+),?([^(]*+)\(([^)]*)\)\s*:\s*([12])(?:\.0*)?")


@dataclass
class _Section:
    span: Span
    entries: dict[str, Word] = field(default_factory=dict)
    lines: list[Word] = field(default_factory=list)


class FisReader:
    """Reads one FIS file into the builder's system."""

    def __init__(self, builder: SystemBuilder) -> None:
        self._builder, self._findings, self._system = builder, builder.findings, builder.system

    def read(self) -> None:
        sections = self._sections()
        head = sections.get("system", _Section(Span(0, 0)))
        self._system.name = head.entries.get("name", Word("", head.span)).text
        block = Block(
            conjunction=self._method(head, "andmethod", "and") or "MIN",
            disjunction=self._method(head, "ormethod", "or") or "MAX",
            activation=self._method(head, "impmethod", "act") or "MIN",
        )
        method = self._method(head, "defuzzmethod", "method")
        accumulation = self._method(head, "aggmethod", "accu") or "MAX"
        for kind in ("input", "output"):
            keys = [key for key in sections if re.fullmatch(rf"{kind}[0-9]{{1,4}}", key)]
            self._check_count(head, f"num{kind}s", len(keys), kind)
            for key in sorted(keys, key=lambda key: int(key.removeprefix(kind))):
                variable = self._variable(sections[key], key, is_output=kind == "output")
                variable.method, variable.accumulation = method, accumulation
        lines = sections["rules"].lines if "rules" in sections else []
        self._check_count(head, "numrules", len(lines), "rule")
        if not self._findings.errors:  # else the indices could mean anything
            for number, line in enumerate(lines, start=1):
                self._rule(number, line, block)

    def _sections(self) -> dict[str, _Section]:
        name = ""  # of the section in hand
        sections = {name: _Section(Span(0, 0))}
        text = without_prose(self._findings.source.plain, self._findings)
        for line in self._findings.source.lines():
            code = _CODE.match(text, *line)
            word = _trimmed(code[0] if code else "", line.start)
            if header := re.fullmatch(r"\[([\w ]+)\]", word.text):
                name = header[1].lower().replace(" ", "")
                if name in sections:
                    self._findings.error(word.span, "This section appears twice.", "Keep one.")
                sections[name] = _Section(word.span)
            elif word.text and name == "rules":
                sections[name].lines.append(word)
            elif "=" in word.text:
                key, _, value = word.text.partition("=")
                entry = _trimmed(value, word.span.start + len(key) + 1)
                if re.fullmatch(r"'[^']*'|\"[^\"]*\"", entry.text):
                    entry = _trimmed(entry.text[1:-1], entry.span.start + 1)
                sections[name].entries[key.strip().lower()] = entry
            elif word.text and name:
                hint = "Write Key=value, or start a comment with %."
                self._findings.error(word.span, "This line is not understood.", hint)
        return sections

    def _method(self, head: _Section, key: str, setting: str) -> str:
        word = head.entries.get(key)
        return self._builder.method(word, setting) if word and word.text else ""

    def _check_count(self, section: _Section, key: str, count: int, noun: str) -> None:
        if (word := section.entries.get(key)) and word.text != str(count):
            message = f"This says {shortened(word.text)}, but the file has {counted(count, noun)}."
            self._findings.warning(word.span, message, "Check that the file is complete.")

    def _variable(self, section: _Section, key: str, *, is_output: bool) -> Variable:
        name = section.entries.get("name")
        name = name if name and name.text else Word(key, section.span)
        variable = self._builder.add_variable(name, is_output=is_output)
        if (written := section.entries.get("range")) and (
            ends := self._numbers(written)
        ) is not None:
            if len(ends) == 2:
                self._builder.give_range(variable, ends[0].value, ends[1].value, written.span)
            else:
                self._findings.error(written.span, "A range has two numbers.", "Write Range=[0 10]")
        keys = [key for key in section.entries if re.fullmatch("mf[0-9]{1,4}", key)]
        self._check_count(section, "nummfs", len(keys), "term")
        for each in sorted(keys, key=lambda key: int(key[2:])):
            self._term(variable, section.entries[each], each)
        return variable

    def _term(self, variable: Variable, written: Word, key: str) -> None:
        found = _TERM.fullmatch(written.text)
        if not found:
            hint = "It should look like MF1='near':'trimf',[0 10 20]"
            self._findings.error(written.span, "This term is not understood.", hint)
            return
        name, shape, numbers = (
            _trimmed(found[i], written.span.start + found.start(i)) for i in (1, 2, 3)
        )
        if not name.text or name.text in variable.terms:  # rules go by index, so MATLAB allows that
            name = Word(f"{name.text}_{key}", name.span)
        term = self._builder.add_term(variable, name)
        if shape.text.lower() not in SHAPES:
            self._builder.report_unknown(
                shape, f"There is no shape {shortened(shape.text)}.", SHAPES
            )
        elif (values := self._numbers(numbers)) is not None:
            self._builder.give_shape(term, *SHAPES[shape.text.lower()], values, numbers.span)

    def _numbers(self, written: Word) -> list[Number] | None:
        numbers = []
        for piece in re.finditer(r"[^\s,;\[\]]+", written.text):
            span = Span(*(written.span.start + at for at in piece.span()))
            if not _NUMBER.fullmatch(piece[0]):
                self._findings.error(
                    span, f"{shortened(piece[0])} is not a number.", "Write it like 12.5"
                )
                return None
            numbers.append(Number(bounded(piece[0]), span))
        return numbers

    def _rule(self, number: int, line: Word, block: Block) -> None:
        found = _RULE.fullmatch(line.text)
        written = re.sub("[()]", " ", line.text[: found.end(3)]) if found else ""
        if (numbers := self._numbers(Word(written, line.span))) is None:
            return
        system, variables = self._system, list(self._system.variables.values())
        if not found or len(numbers) != len(variables) + 1 or not 0 <= numbers[-1].value <= 1:
            message = f"A rule needs {len(variables)} indices of terms, and a weight up to 1."
            self._findings.error(line.span, message, "It should look like 1 2, 3 (1) : 1")
            return
        clauses = [self._clause(*pair) for pair in zip(variables, numbers, strict=False)]
        tests = tuple(clause for clause in clauses[: len(system.inputs)] if clause)
        conclusions = tuple(clause for clause in clauses[len(system.inputs) :] if clause)
        if not tests and system.inputs:
            tests = (Clause(variables[0].name, "", ("any",)),)
        if tests and conclusions:
            condition = tests[0] if len(tests) == 1 else Join(found[4] == "1", tests)
            system.rules.append(
                Rule(number, line.span, condition, conclusions, numbers[-1].value, block)
            )

    def _clause(self, variable: Variable, written: Number) -> Clause | None:
        index, fraction = divmod(round(abs(written.value) * 100), 100)
        if index > len(variable.terms):
            message = f"{shortened(variable.name)} has no term {index}."
            self._findings.error(
                written.span, message, f"Use 1 to {len(variable.terms)}, or 0 for none."
            )
        if not 0 < index <= len(variable.terms):
            return None
        if self._system.as_fuzzylite or not fraction:
            hedges = _FUZZYLITE_HEDGES.get(fraction, "")
        # Octave raises a degree to a power, but takes that root of a Sugeno rule's strength.
        elif variable.name in self._system.outputs and variable.is_crisp:
            hedges = _ROOTS.get(fraction, f"root_{fraction / 10:g}".replace(".", "_"))
        else:
            hedges = _POWERS.get(fraction, f"power_{fraction / 10:g}".replace(".", "_"))
        negation = ("not",) if written.value < 0 else ()
        return Clause(variable.name, list(variable.terms)[index - 1], (*negation, *hedges.split()))


def _trimmed(text: str, start: int) -> Word:
    start += len(text) - len(text.lstrip())
    return Word(text.strip(), Span(start, start + len(text.strip())))
