"""Our inference beside `skfuzzy.control` in the same run, and how long an edit takes to apply."""

from functools import partial
from itertools import product
from random import Random

import numpy as np
from skfuzzy import control

from exmor.controllers.context import Context
from exmor.fuzzy import fclparser
from exmor.fuzzy.sampling import CELLS, sample
from exmor.levels import Level
from measure import report, seconds

INPUTS, OUTPUTS = ("left", "front", "right"), ("v", "phi")


def triangles(count: int, low: float, high: float) -> str:
    step = (high - low) / (count - 1)
    peaks = [low + i * step for i in range(count)]
    terms = [f"TERM t{i} := TRIAN {x - step} {x} {x + step};" for i, x in enumerate(peaks)]
    return f"RANGE := ({low} .. {high});\n" + "\n".join(terms)


def controller_text(terms: int, rules: int) -> str:
    """Mamdani: three inputs, and two outputs with five terms each."""
    random, lines = (
        Random(0),
        ["FUNCTION_BLOCK bench", "VAR_INPUT left, front, right : REAL; END_VAR"],
    )
    lines.append("VAR_OUTPUT v, phi : REAL; END_VAR")
    lines += [f"FUZZIFY {name}\n{triangles(terms, 0, 50)}\nEND_FUZZIFY" for name in INPUTS]
    lines += [f"DEFUZZIFY {name}\n{triangles(5, -100, 100)}\nEND_DEFUZZIFY" for name in OUTPUTS]
    lines.append("RULEBLOCK rules ACCU : MAX;")
    for number, case in enumerate(random.sample(list(product(range(terms), repeat=3)), rules), 1):
        tests = " AND ".join(f"{name} IS t{i}" for name, i in zip(INPUTS, case, strict=True))
        actions = ", ".join(f"{name} IS t{random.randrange(5)}" for name in OUTPUTS)
        lines.append(f"RULE {number} : IF {tests} THEN {actions};")
    return "\n".join([*lines, "END_RULEBLOCK", "END_FUNCTION_BLOCK"])


def plain_skfuzzy(system, points: int) -> control.ControlSystemSimulation:
    """Set up as its own manual does, with its cache on, which is its faster way."""
    made = {}
    for name, variable in system.variables.items():
        kind = control.Antecedent if name in INPUTS else control.Consequent
        made[name] = kind(np.linspace(*variable.extent, points), name)
        for term in variable.terms.values():
            made[name][term.name] = sample(term.shape, made[name].universe)
    rules = []
    for rule in system.rules:
        a, b, c = (made[each.variable][each.term] for each in rule.condition.members)
        rules.append(control.Rule(a & b & c, [made[x.variable][x.term] for x in rule.conclusions]))
    return control.ControlSystemSimulation(control.ControlSystem(rules))


def cases(count: int) -> list[dict[str, float]]:
    return [{name: FRESH.uniform(0, 50) for name in INPUTS} for _ in range(count)]


def run_ours(controller, count: int) -> None:
    for inputs in cases(count):
        controller.decide(inputs, {})


def run_theirs(simulation, count: int) -> None:
    for inputs in cases(count):
        simulation.inputs(inputs)
        simulation.compute()


def compile_and_decide(text: str, *, is_edit: bool) -> None:
    if not is_edit:
        fclparser._kept.cache_clear()
    edited = text.replace("RANGE := (0 ..", f"RANGE := ({-FRESH.random()} ..", 1)
    CONTEXT.check(edited, Level.AVOID).require().decide(cases(1)[0], {})


CONTEXT, FRESH = Context(), Random(1)

if __name__ == "__main__":
    checked = CONTEXT.check(controller_text(3, 15), Level.AVOID)
    ours = seconds(partial(run_ours, checked.require(), 5000)) / 5000
    report(f"15 rules, our engine, {CELLS} cells", f"{ours * 1e6:.0f} µs")
    for points, target in ((CELLS + 1, "200 times"), (101, "")):
        theirs = seconds(partial(run_theirs, plain_skfuzzy(checked.system, points), 40)) / 40
        figure = f"{theirs * 1e3:.1f} ms, {theirs / ours:.0f} times"
        report(f"The same in skfuzzy.control, {points} points", figure, target)
    for what, is_edit in (("opened", False), ("edited", True)):
        time = seconds(partial(compile_and_decide, controller_text(5, 125), is_edit=is_edit), 11)
        report(f"125 rules {what}, checked and first evaluated", f"{time * 1e3:.0f} ms", "100 ms")
