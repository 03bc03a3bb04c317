"""From the text of an FCL or FIS file to its diagnostics and, if it can drive, a controller."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from exmor.control import Vocabulary, needs_the_map
from exmor.fuzzy import is_fis
from exmor.fuzzy.assistant import FuzzyAssistant
from exmor.fuzzy.binding import Bindings, FaultyBinding, NoSuchVariable, equations_in
from exmor.fuzzy.building import SystemBuilder
from exmor.fuzzy.controller import FuzzyController, Reasoner, unbound
from exmor.fuzzy.defaults import fill_in_defaults
from exmor.fuzzy.fcl import FclReader
from exmor.fuzzy.fis import FisReader
from exmor.fuzzy.gaps import GapFinder, Region
from exmor.fuzzy.model import System
from exmor.fuzzy.reference import unsupported_feature
from exmor.fuzzy.writer import as_fcl, indented
from exmor.text.diagnostics import Diagnostic, ExmorError, Severity, listing, shortened
from exmor.text.source import MOST_DIAGNOSTICS, Findings, Source, Span, TooManyErrors
from exmor.text.textfile import MEGABYTE

MOST_RULES = 10_000
_MOST_GAPS = 3  # for each group of outputs
_MOST_GROUPS = 20  # of outputs, that are searched for gaps
_CANNOT_DRIVE = "The controller cannot drive"


@dataclass
class CheckedFuzzy:
    """The result of checking an FCL or FIS file.

    A file with no errors has a `reasoner`. It has a `controller` too if its variables are bound.

    `unmatched` holds the equations from outside that name none of its variables.
    """

    source: Source
    vocabulary: Vocabulary
    system: System
    diagnostics: tuple[Diagnostic, ...] = ()
    bindings: Bindings = field(default_factory=Bindings)
    unmatched: dict[str, tuple[str, ...]] = field(default_factory=dict)
    uses: Mapping[Span, str] = field(default_factory=dict)
    reasoner: Reasoner | None = None
    controller: FuzzyController | None = None

    @property
    def own_values(self) -> Mapping[str, float]:
        return {}

    def require(self) -> FuzzyController:
        if self.controller is None:
            self.require_reasoner()
            reasons = [d for d in self.diagnostics if d.message.startswith(_CANNOT_DRIVE)]
            raise ExmorError(*(replace(reason, severity=Severity.ERROR) for reason in reasons))
        return self.controller

    def require_reasoner(self) -> Reasoner:
        """The reasoner, or an ExmorError that holds the file's errors."""
        if self.reasoner is None:
            raise ExmorError(*self.diagnostics)
        return self.reasoner

    def assistant(self) -> FuzzyAssistant:
        return FuzzyAssistant(self.source, self.system, self.vocabulary, self.uses)

    def tidied(self) -> str:
        self.require_reasoner()
        return indented(self.source)

    def exported(self) -> str:
        """The system and its bindings as plain FCL."""
        self.require_reasoner()
        return as_fcl(self.system, self.bindings, Bindings.by_name(self.system, self.vocabulary))


def check_fuzzy(
    text: str,
    vocabulary: Vocabulary,
    name: str = "",
    equations: Sequence[str] = (),
    by_skfuzzy: bool = False,
) -> CheckedFuzzy:
    """Read and check an FCL or FIS file, and make its controller if it can drive.

    Errors are not raised, but returned in the result. `name` is the file's name in messages, and
    `equations` are bindings from outside it. With `by_skfuzzy`, scikit-fuzzy gives the outputs.
    """
    findings = Findings(Source(text, name))
    builder = SystemBuilder(findings)
    checked = CheckedFuzzy(findings.source, vocabulary, builder.system)
    try:
        _read(checked, builder)
        if not findings.errors:
            _bind(checked, equations, findings)
    except TooManyErrors:
        message = f"Checking stopped after {MOST_DIAGNOSTICS} errors."
        findings.file_error(message, "Check that this really is a fuzzy controller.")
    if by_skfuzzy and not findings.errors and (feature := unsupported_feature(checked.system)):
        message = f"scikit-fuzzy's control system cannot express {feature}."
        findings.file_error(message, "Leave out --engine skfuzzy.")
    if not findings.errors:
        checked.reasoner = Reasoner(checked.system, checked.source, by_skfuzzy)
        _report_gaps(checked, findings)
        if _can_drive(checked, findings):
            checked.controller = FuzzyController(checked.reasoner, checked.bindings, vocabulary)
    checked.diagnostics = findings.in_reading_order()
    return checked


def _read(checked: CheckedFuzzy, builder: SystemBuilder) -> None:
    findings, text = builder.findings, checked.source.plain
    if checked.vocabulary.classic_only:
        message = "Only the classic language is allowed here, and this is a fuzzy controller."
        findings.file_error(message, "Write a decision tree.")
    elif len(text) > MEGABYTE:
        findings.file_error("The text is larger than the limit of 1 MB.", "Shorten it.")
    elif len(re.findall(r"(?im)\brule\b[^\n:]{0,20}:|\)[ \t]*:[ \t]*[12]", text)) > MOST_RULES:
        findings.file_error(
            f"The file has more rules than the limit of {MOST_RULES:,}.", "Use fewer."
        )
    elif is_fis(text):
        FisReader(builder).read()
    else:
        reader = FclReader(builder, checked.vocabulary)
        checked.uses = reader.terms.uses
        reader.read()
    if not findings.errors:
        fill_in_defaults(checked.system, findings, is_fis=is_fis(text))


def _bind(checked: CheckedFuzzy, equations: Iterable[str], findings: Findings) -> None:
    system, vocabulary = checked.system, checked.vocabulary
    checked.bindings = bindings = Bindings.by_name(system, vocabulary)
    for equation in equations_in(checked.source.plain):
        try:
            bindings.add(equation.text, system, vocabulary)
        except FaultyBinding as fault:
            findings.error(equation.span, *fault.args)
    for given in equations:
        try:
            bindings.add(given, system, vocabulary)
        except NoSuchVariable as fault:
            checked.unmatched[given] = fault.args
        except FaultyBinding as fault:
            findings.file_error(*fault.args)


def _can_drive(checked: CheckedFuzzy, findings: Findings) -> bool:
    system, bindings = checked.system, checked.bindings
    if lacking := unbound(system, bindings, checked.vocabulary):
        names = shortened(listing(lacking, "and"), width=200)
        message = f"{_CANNOT_DRIVE}: {names} {'is' if len(lacking) == 1 else 'are'} unbound."
        first, example = next(iter(lacking.items()))
        hint = f"Use the robot's names, Edit > Bind variables in the window, or --bind {example}"
        if first.lower() in checked.vocabulary.map_inputs:
            reason, hint = needs_the_map(first)
            message = f"{_CANNOT_DRIVE}: {reason}"
        findings.warning(system.variables[first].span, message, hint, past_limit=True)
        return False
    used = {link.source for link in bindings.outputs.values()}
    for output in system.outputs.values():
        if output.name not in used:
            message = f"{shortened(output.name)} is unbound, so it does not move the robot."
            findings.note(output.span, message, "The robot's outputs are v and phi.")
    return True


def _report_gaps(checked: CheckedFuzzy, findings: Findings) -> None:
    system = checked.system
    finder = GapFinder(system, {name: _range_of(name, checked) for name in system.needs})
    # Outputs that are set by the same rules have the same gaps.
    sharing: dict[tuple[int, ...], list[str]] = {}
    for name in system.outputs:
        indices = tuple(i for i, rule in enumerate(system.rules) if rule.sets(name))
        sharing.setdefault(indices, []).append(name)
    for indices, names in list(sharing.items())[:_MOST_GROUPS]:
        if not indices:
            continue  # an output that no rule sets has a warning of its own
        outputs = [system.outputs[name] for name in names]
        for region in finder.find([system.rules[i] for i in indices], _MOST_GAPS):
            at = outputs[0].span
            message = f"No rule sets {shortened(listing(names))} {_described(region)}."
            if all(output.default is not None or output.holds for output in outputs):
                findings.note(at, message, "There the DEFAULT applies.")
            else:
                findings.warning(at, message, "There the robot stops. Add a rule, or widen a term.")


def _range_of(name: str, checked: CheckedFuzzy) -> tuple[float, float]:
    """An input's range: what the robot can give if it is bound by name, else what the file says."""
    variable, link = checked.system.inputs[name], checked.bindings.inputs.get(name)
    low, high = variable.extent
    if link and str(link) == name.lower():
        signal, width = checked.vocabulary.inputs[link.source], high - low
        low = max(signal.low, low - width) if signal.low == float("-inf") else signal.low
        high = high + width if signal.high == float("inf") else signal.high
    return min(low, high), high


def _described(region: Region) -> str:
    parts = [
        f"{shortened(name)} is {low + 0.0:.4g}" + ("" if low == high else f" to {high + 0.0:.4g}")
        for name, (low, high) in region.items()
    ]
    return f"where {listing(parts, 'and')}" if parts else "anywhere"
