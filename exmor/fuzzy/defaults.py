"""Fills in what a file leaves open, and warns where its result depends on a dialect."""

from itertools import pairwise

from exmor.fuzzy.model import Clause, System, Variable, clauses
from exmor.text.diagnostics import shortened
from exmor.text.source import Findings

_FOR_SINGLETONS = ("COGS", "COGSS")


def fill_in_defaults(system: System, findings: Findings, *, is_fis: bool) -> None:
    """Choose each output's method and accumulation, and check the system as a whole."""
    if not system.rules:
        findings.file_error("The file has no rules.", "Start from the example fuzzy-avoid.")
        return
    for variable in system.inputs.values():
        _check_input(variable, findings)
    for output in system.outputs.values():
        concluded = [c for r in system.rules for c in r.conclusions if c.variable == output.name]
        _choose_method(output, findings)
        _choose_accumulation(output, concluded, findings, always_adds=system.as_fuzzylite or is_fis)
        if not concluded:
            message = f"No rule sets {shortened(output.name)}."
            findings.warning(output.span, message, "Name it after a THEN, or remove it.")
    _warn_of_hedges(system, findings, is_fis=is_fis)
    _warn_of_early_reads(system, findings)


def _check_input(variable: Variable, findings: Findings) -> None:
    for term in variable.terms.values():
        if term.formula is not None:
            message = "Only an output's term can be a formula."
            findings.error(term.span, message, "Give this one points or a shape.")
        elif term.shape and term.shape.kind == "points":
            for (x, y), (next_x, next_y) in pairwise(term.shape.corners or ()):
                if x == next_x and y < next_y:
                    message = f"At {x:g} the larger degree counts; jFuzzyLogic takes the first."
                    findings.warning(term.span, message, "Give the vertical edge a slight slope.")
                    break


def _choose_method(output: Variable, findings: Findings) -> None:
    name, terms = shortened(output.name), output.terms.values()
    if output.is_crisp:
        output.method = "COGS" if output.method in ("", "COG") else output.method
    elif crisp := [term for term in terms if term.crisp is not None]:
        message = f"This term is a single value, but others of {name} are shapes."
        findings.error(crisp[0].span, message, "Make them all shapes, or all single values.")
    elif output.method in _FOR_SINGLETONS:
        message = f"The method of {name} weighs single values, but its terms are shapes."
        findings.error(
            output.span, message, "Use COG, the centroid, or make the terms single values."
        )
    else:
        output.method = output.method or "COG"
    if output.method == "MM":
        message = f"Of several maxima of {name}, fuzzylite takes the first; others take the mean."
        hint = "Use COG, on which all agree. ExmoR does as the program that wrote the file does."
        findings.warning(output.span, message, hint)


def _choose_accumulation(
    output: Variable, concluded: list[Clause], findings: Findings, *, always_adds: bool
) -> None:
    name, given = shortened(output.name), output.accumulation
    if not output.is_crisp:
        output.accumulation = given or "MAX"
        if not given and len(concluded) > 1:
            message = (
                f"{name} has no ACCU, so its rules are joined by MAX; jFuzzyLogic would add them."
            )
            findings.warning(output.span, message, "Add ACCU : MAX; to the rule block.")
        return
    # MATLAB and fuzzylite add such rules, whatever the file says.
    is_added = always_adds or not given
    output.accumulation = "SUM" if is_added else given
    is_shared = len({clause.term for clause in concluded}) < len(concluded)
    if is_shared and given not in ("", "SUM", "NSUM"):
        how = f"joined by {given}; fuzzylite adds them"
        if is_added:
            how = f"added; Octave and jFuzzyLogic use {given}"
        message = f"Rules that share a term of {name} are {how}."
        findings.warning(output.span, message, "With a sum as the method, they all agree.")


def _warn_of_hedges(system: System, findings: Findings, *, is_fis: bool) -> None:
    for rule in system.rules:
        if any(conclusion.hedges for conclusion in rule.conclusions):
            reading = "as in Octave" if is_fis else "for that conclusion alone"
            if system.as_fuzzylite:
                reading = "as in fuzzylite: it bends the rule's strength, for later conclusions too"
            message = f"Programs differ on a hedge in a conclusion. Here it is read {reading}."
            findings.warning(rule.span, message, "Give the output a term of its own for this.")
            return


def _warn_of_early_reads(system: System, findings: Findings) -> None:
    concluded: set[str] = set()
    for rule in system.rules:
        for name in {c.variable for c in clauses(rule.condition)} & set(system.outputs) - concluded:
            message = f"No earlier rule sets {shortened(name)}, so it has no degree yet."
            findings.warning(rule.span, message, "Move this rule below those that set it.")
        concluded.update(conclusion.variable for conclusion in rule.conclusions)
