"""Fuzzy inference, fast enough for every tick. Rules are compiled into closures over one list."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from math import nan
from operator import itemgetter

from exmor.fuzzy import norms
from exmor.fuzzy.defuzzify import Fired, MamdaniOutput, SugenoOutput, Target
from exmor.fuzzy.model import Block, Clause, Condition, Not, Rule, System
from exmor.fuzzy.shapes import Membership

_Test = Callable[[list[float]], float]
# Where it goes, what it says, the hedge on its strength, and the degree that it feeds, if any.
_Conclusion = tuple[str, Target, norms.Hedge | None, int | None]


@dataclass(slots=True)
class Inference:
    """The result of running the rules once.

    `strengths` go with the system's rules. An output that no rule gave a value is NaN.
    """

    strengths: list[float]
    fired: dict[str, Fired]
    outputs: dict[str, float]


class Engine:
    """A system, compiled for fast inference."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._slots: dict[tuple[str, str], int] = {}
        self._fuzzifiers: list[tuple[str, Membership]] = []
        tests = [self._test(rule.condition, rule.block) for rule in system.rules]
        self._rules = [
            (test, rule.weight, self._conclusions(rule))
            for test, rule in zip(tests, system.rules, strict=True)
        ]
        self.defuzzifiers = {
            name: SugenoOutput(output)
            if output.is_crisp
            else MamdaniOutput(output, system.as_fuzzylite)
            for name, output in system.outputs.items()
        }

    def infer(self, inputs: Mapping[str, float]) -> Inference:
        """Run the rules once. Raises ArithmeticError or ValueError where a formula has no value."""
        degrees = [degree(inputs[name]) if name else 0.0 for name, degree in self._fuzzifiers]
        strengths: list[float] = []
        fired: dict[str, Fired] = {name: [] for name in self.defuzzifiers}
        for test, weight, conclusions in self._rules:
            strengths.append(strength := test(degrees) * weight)
            if strength > 0:
                for output, target, hedge, slot in conclusions:
                    share = hedge(strength) if hedge else strength
                    fired[output].append((target, share))
                    if slot is not None:
                        join = norms.ACCUMULATIONS[self._system.outputs[output].accumulation]
                        degrees[slot] = min(1.0, join(degrees[slot], share))
        outputs = {
            name: defuzzifier.value(fired[name], inputs) if fired[name] else nan
            for name, defuzzifier in self.defuzzifiers.items()
        }
        return Inference(strengths, fired, outputs)

    def _slot(self, clause: Clause) -> int:
        """Where the term's degree is kept. An output's is the strength of its rules so far."""
        key = clause.variable, clause.term
        if key not in self._slots:
            self._slots[key] = len(self._fuzzifiers)
            shape = self._system.input_shape(clause)
            self._fuzzifiers.append((clause.variable, shape.membership()) if shape else ("", float))
        return self._slots[key]

    def _test(self, condition: Condition, block: Block) -> _Test:
        if isinstance(condition, Clause):
            slot, hedge = self._slot(condition), norms.hedged(condition.hedges)
            return (lambda degrees: hedge(degrees[slot])) if condition.hedges else itemgetter(slot)
        if isinstance(condition, Not):
            member = self._test(condition.member, block)
            return lambda degrees: 1 - member(degrees)
        members = condition.members
        norm = norms.ANDS[block.conjunction] if condition.is_and else norms.ORS[block.disjunction]
        slots = [self._slot(m) for m in members if isinstance(m, Clause) and not m.hedges]
        if len(slots) == len(members):
            pick = itemgetter(*slots)
            if norm is min:
                return lambda degrees: min(pick(degrees))
            return lambda degrees: reduce(norm, pick(degrees))
        tests = [self._test(each, block) for each in members]
        return lambda degrees: reduce(norm, [test(degrees) for test in tests])

    def _conclusions(self, rule: Rule) -> list[_Conclusion]:
        compiled: list[_Conclusion] = []
        carried: tuple[str, ...] = ()
        for clause in rule.conclusions:
            on_shape: tuple[str, ...] = ()
            if self._system.as_fuzzylite:
                on_strength = carried = clause.hedges + carried
            elif self._system.outputs[clause.variable].is_crisp:
                on_strength = clause.hedges
            else:
                on_strength, on_shape = (), clause.hedges
            hedge = (
                _weighed(on_strength, clause.weight) if on_strength or clause.weight != 1 else None
            )
            target = clause.term, on_shape, rule.block.activation
            compiled.append(
                (clause.variable, target, hedge, self._slots.get((clause.variable, clause.term)))
            )
        return compiled


def _weighed(hedges: tuple[str, ...], weight: float) -> norms.Hedge:
    hedge = norms.hedged(hedges)
    return lambda strength: hedge(strength * weight)
