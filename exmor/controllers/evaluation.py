"""A checked file as something to put questions to, with no robot. It need not be able to drive."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from exmor.control import Decision, InputValues, Signal
from exmor.controllers.context import Context
from exmor.levels import Level
from exmor.rules.check import CheckedRules
from exmor.rules.explain import explain
from exmor.text.assistance import Checked, RuleTrace


@dataclass(frozen=True)
class Evaluation:
    """A controller that is asked for single decisions, each with fresh memory.

    Inputs go by their names in lower case.
    """

    inputs: Mapping[str, Signal]
    needs: frozenset[str]
    outputs: Mapping[str, Signal]
    decide: Callable[[InputValues], Decision]
    explain: Callable[[Decision, InputValues], list[RuleTrace]]


def evaluation_of(checked: Checked, context: Context, level: Level) -> Evaluation:
    vocabulary = context.vocabulary(level)
    if isinstance(checked, CheckedRules):
        tree = checked.require()
        return Evaluation(
            vocabulary.inputs,
            tree.reads,
            vocabulary.outputs,
            lambda inputs: tree.decide(inputs, {}),
            lambda decision, inputs: explain(tree, decision, inputs, {}),
        )
    from exmor.fuzzy.check import CheckedFuzzy

    assert isinstance(checked, CheckedFuzzy)
    reasoner, system = checked.require_reasoner(), checked.system
    inputs = {name.lower(): _signal(name, vocabulary.inputs) for name in system.inputs}
    for side in context.platform.sides.keys() & inputs:  # ir2 and ir3 will do for front
        for name in context.platform.sides[side]:
            inputs.setdefault(name, vocabulary.inputs[name])

    def spelt(given: InputValues) -> InputValues:
        return {name: given[name.lower()] for name in reasoner.needs}

    return Evaluation(
        inputs,
        frozenset(name.lower() for name in reasoner.needs),
        {name: _signal(name, vocabulary.outputs) for name in system.outputs},
        lambda given: reasoner.decide(spelt(given), {}),
        lambda decision, given: reasoner.explain(decision, spelt(given)),
    )


def _signal(name: str, robots: Mapping[str, Signal]) -> Signal:
    return replace(robots.get(name.lower(), Signal(name, "", "")), name=name)
