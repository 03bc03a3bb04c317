"""Follows the tree's paths to find what could be left out: feedback for "use the fewest rules"."""

from collections.abc import Callable, Mapping

from exmor.control import Signal
from exmor.rules import intervals, tree
from exmor.rules.effects import number_effects
from exmor.rules.intervals import Knowledge, assuming, merged
from exmor.text.source import Findings

# What is known if a condition holds, and if it does not. None: it cannot come out that way.
_Outcomes = tuple[Knowledge | None, Knowledge | None]
_Rules = dict[int, tree.Rule]  # by number
_OnDecided = Callable[[tree.Comparison, bool, Knowledge, int], None]

_LONGEST_LOOK_AHEAD = 20  # rules
_LONG_RULE = 500  # characters; thousands of rules could each look ahead through one huge condition


class Analysis:
    """Warns of tests that always come out the same, and of rules that make no difference."""

    def __init__(self, inputs: Mapping[str, Signal], findings: Findings) -> None:
        self._inputs = inputs
        self._findings = findings
        self._natural = intervals.full_ranges(inputs)
        self._reported: set[int] = set()

    def check_ranges(self, rules: list[tree.Rule]) -> None:
        """Warn of comparisons that the inputs' own ranges decide, whatever the path."""
        for rule in rules:
            for test in tree.comparisons(rule.condition):
                for outcome in (True, False):
                    if assuming(test, not outcome, self._natural, rule.number) is None:
                        self._warn_decided(test, outcome, *self._range_of(test))

    def check_paths(self, rules: _Rules, in_jump_order: list[tree.Rule]) -> None:
        """Follow every path, and warn of unused rules and of tests that are already decided."""
        arriving: dict[int, Knowledge | None] = {next(iter(rules)): self._natural}
        jumped_from: dict[int | None, int] = {}
        effects = number_effects(in_jump_order)
        for rule in in_jump_order:
            jumped_from.update({branch.target: rule.number for branch in rule.branches})
            known = arriving.pop(rule.number, None)
            if known is None:
                self._warn_unreached(rule, jumped_from.get(rule.number), next(iter(rules)))
                continue
            outcomes = _split(rule.condition, known, rule.number, self._on_decided)
            for branch, after in zip(rule.branches, outcomes, strict=False):
                if branch.target is not None:
                    arriving[branch.target] = merged(arriving.get(branch.target), after)
            if rule.condition:
                self._check_difference(rule, outcomes, rules, effects)

    def _on_decided(self, test: tree.Comparison, outcome: bool, known: Knowledge, at: int) -> None:
        reasons: set[int | None] = set()
        for name in _inputs_in(test):
            # Blame a bound only if the test is open again without it.
            interval, natural = known[name], self._natural[name]
            for relaxed, reason in (
                (interval._replace(low=natural.low), interval.low_by),
                (interval._replace(high=natural.high), interval.high_by),
            ):
                if assuming(test, not outcome, {**known, name: relaxed}, at):
                    reasons.add(reason)
        reason = reasons.pop() if len(reasons) == 1 else intervals.SEVERAL_RULES
        culprit = f"rule {reason} has"
        if reason == at:
            culprit = "the rest of this condition has"
        elif reason == intervals.SEVERAL_RULES:
            culprit = "the tests on the way here have"
        why = f"{culprit} already {'made sure of it' if outcome else 'ruled this out'}"
        self._warn_decided(test, outcome, why, "Leave the test out, or change the order of tests.")

    def _range_of(self, test: tree.Comparison) -> tuple[str, str]:
        names = _inputs_in(test)
        if not names:
            return "both its sides are fixed numbers", "Compare an input, such as front or rho."
        signal = self._inputs[names[0]]
        if signal.group == "sensor":
            reach = f"{signal.high:g}"
            why = f"{signal.name} is a distance in mm, from 0 up to the sensor's range of {reach}"
            return why, f"Use close, near, far or a number below {reach}."
        if signal.high == float("inf"):
            return f"{signal.name} is never below {signal.low:g}", "Check the sign of the value."
        why = f"{signal.name} lies between {signal.low:g} and {signal.high:g} {signal.unit}"
        return why, "Compare it with a value in that range."

    def _warn_decided(self, test: tree.Comparison, outcome: bool, why: str, hint: str) -> None:
        if test.span.start not in self._reported:
            self._reported.add(test.span.start)
            text = self._findings.source.quote(test.span)
            message = f"{text} is {'always' if outcome else 'never'} true: {why}."
            self._findings.warning(test.span, message, hint)

    def _warn_unreached(self, rule: tree.Rule, jumped_from: int | None, first: int) -> None:
        if jumped_from is None:
            message = f"Nothing jumps to rule {rule.number}, so it is never used."
            hint = (
                f"Each tick starts at rule {first} and follows only jumps. "
                f"Write #{rule.number} in a branch, or remove this rule."
            )
        else:
            message = f"Rule {rule.number} is never reached: the jump to it is never taken."
            hint = f"Look at rule {jumped_from}, or remove this rule."
        self._findings.warning(rule.number_span, message, hint)

    def _check_difference(
        self, rule: tree.Rule, outcomes: _Outcomes, rules: _Rules, effects: dict[int, int]
    ) -> None:
        assert rule.condition_span
        then, otherwise = rule.branches
        if effects[id(then)] == effects[id(otherwise)]:
            message = "Both branches do the same, so this condition makes no difference."
            self._findings.warning(
                rule.condition_span, message, "Change a branch, or drop the test."
            )
            return
        if not all(outcomes):
            return
        for taken, other, known in ((then, otherwise, outcomes[0]), (otherwise, then, outcomes[1])):
            end = _forced_end(other, known, rules)
            if end and effects[id(end)] == effects[id(taken)]:
                verb = "holds" if taken is then else "fails"
                message = (
                    f"This condition makes no difference: where it {verb}, "
                    f"rule {other.target} would come to the same answer."
                )
                hint = f"Remove rule {rule.number}, and go straight to rule {other.target}."
                self._findings.warning(rule.condition_span, message, hint)
                return


def _split(
    condition: tree.Condition | None, known: Knowledge, rule: int, tell: _OnDecided | None = None
) -> _Outcomes:
    """What is known if the condition holds, and if it fails. `tell` hears of decided tests."""
    match condition:
        case tree.Comparison():
            yes, no = (assuming(condition, holds, known, rule) for holds in (True, False))
            if tell and not (yes and no):
                tell(condition, no is None, known, rule)
            return yes, no
        case tree.Not(member):
            no, yes = _split(member, known, rule, tell)
            return yes, no
        case tree.AllOf(members) | tree.AnyOf(members):
            # Members are tried in turn until one settles the matter.
            is_all = isinstance(condition, tree.AllOf)
            going_on: Knowledge | None = known
            settled = None
            for member in members:
                if going_on:
                    yes, no = _split(member, going_on, rule, tell)
                    going_on, stopped = (yes, no) if is_all else (no, yes)
                    settled = merged(settled, stopped)
            return (going_on, settled) if is_all else (settled, going_on)
    return known, None


def _forced_end(branch: tree.Branch, known: Knowledge | None, rules: _Rules) -> tree.Branch | None:
    """The command that a jump must end in, if what is known decides every test on the way."""
    for _ in range(_LONGEST_LOOK_AHEAD):
        if branch.target is None:
            return branch
        rule = rules[branch.target]
        if branch.assignments or known is None or rule.span.end - rule.span.start > _LONG_RULE:
            break
        yes, no = _split(rule.condition, known, rule.number)
        if yes and no:
            break
        branch, known = rule.branch(bool(yes)), yes or no
    return None


def _inputs_in(test: tree.Comparison) -> list[str]:
    names, waiting = [], [test.right, test.left]
    while waiting:
        match waiting.pop():
            case tree.Input(name):
                names.append(name)
            case tree.Function(arguments=arguments):
                waiting += reversed(arguments)
    return list(dict.fromkeys(names))
