"""Runs a system through `skfuzzy.control`: slow, but an independent second opinion."""

import operator
import warnings
from collections.abc import Mapping
from functools import reduce
from math import nan
from typing import Any

import numpy as np

from exmor.fuzzy.model import Clause, Condition, Not, System, Variable, clauses
from exmor.fuzzy.sampling import CELLS, sample

_METHODS = {"COG": "centroid", "COA": "bisector", "LM": "som", "RM": "lom", "MM": "mom"}
_NORMS = {"MIN": np.fmin, "PROD": np.multiply, "MAX": np.fmax, "ASUM": lambda a, b: a + b * (1 - a)}


def unsupported_feature(system: System) -> str:
    """The first thing in the system that scikit-fuzzy cannot express, or nothing."""
    tests = [clause for rule in system.rules for clause in clauses(rule.condition)]
    blocks, outputs = [rule.block for rule in system.rules], system.outputs.values()
    terms = [term for variable in system.variables.values() for term in variable.terms.values()]
    uses = {
        "single values as terms": any(term.crisp is not None for term in terms),
        "an ACCU other than MAX": any(output.accumulation != "MAX" for output in outputs),
        "an ACT other than MIN": any(block.activation != "MIN" for block in blocks),
        "this AND or OR method": any({b.conjunction, b.disjunction} - set(_NORMS) for b in blocks),
        "hedges": any(set(clause.hedges) - {"not"} for clause in tests)
        or any(clause.hedges for rule in system.rules for clause in rule.conclusions),
        "an output in a condition": any(clause.variable in system.outputs for clause in tests),
    }
    return next((feature for feature, is_used in uses.items() if is_used), "")


class Reference:
    """A system, rebuilt as a scikit-fuzzy simulation. It must have no unsupported feature."""

    def __init__(self, system: System) -> None:
        from skfuzzy import control

        self._system, self._needs = system, system.needs
        self._variables: dict[str, Any] = {}
        for name, variable in system.variables.items():
            is_input = name in system.inputs
            places = _universe(variable, is_input=is_input)
            if is_input:
                made = control.Antecedent(places, name)
            else:
                made = control.Consequent(places, name, _METHODS[variable.method])
            for term in variable.terms.values():
                assert term.shape
                made[term.name] = sample(term.shape, places)
            self._variables[name] = made
        rules = [
            control.Rule(
                self._condition(rule.condition),
                [self._term(c) % (rule.weight * c.weight) for c in rule.conclusions],
                and_func=_NORMS[rule.block.conjunction],
                or_func=_NORMS[rule.block.disjunction],
            )
            for rule in system.rules
        ]
        # With its cache, it answers with an earlier output where no rule fires.
        self._simulation = control.ControlSystemSimulation(
            control.ControlSystem(rules), cache=False
        )

    def outputs(self, inputs: Mapping[str, float]) -> dict[str, float]:
        simulation = self._simulation
        for name in self._needs:
            simulation.input[name] = inputs[name]
        simulation.output.clear()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # its own use of numpy
            simulation.compute()
        return {name: float(simulation.output.get(name, nan)) for name in self._system.outputs}

    def _term(self, clause: Clause) -> Any:
        return self._variables[clause.variable][clause.term]

    def _condition(self, condition: Condition) -> Any:
        if isinstance(condition, Clause):
            return ~self._term(condition) if len(condition.hedges) % 2 else self._term(condition)
        if isinstance(condition, Not):
            return ~self._condition(condition.member)
        join = operator.and_ if condition.is_and else operator.or_
        return reduce(join, map(self._condition, condition.members))


def _universe(variable: Variable, *, is_input: bool) -> Any:
    """The places at which a variable is sampled.

    They include every corner, and a place close to either side of it, for vertical edges.
    """
    low, high = variable.extent
    corners = np.array([x for shape in variable.shapes for x in shape.landmarks])
    nudge = (high - low) * 1e-9
    places = np.concatenate(
        [np.linspace(low, high, CELLS + 1), corners, corners - nudge, corners + nudge]
    )
    # It cuts an input to its universe, so that must reach as far as any term changes.
    return np.unique(places if is_input else np.clip(places, low, high))
