"""Shapes, norms and defuzzifiers against worked values, and the engine against scikit-fuzzy."""

from dataclasses import replace
from itertools import product
from math import exp, isnan
from random import Random

import numpy as np
import pytest

from exmor.controllers.valuechanges import ValueChanges
from exmor.fuzzy.gaps import GapFinder
from exmor.fuzzy.sampling import sample
from exmor.text.diagnostics import ControlFault
from helpers import CONTEXT, check, errors, fcl

RAMPS = "TERM low := (0, 1) (10, 0); TERM high := (0, 0) (10, 1);"


def output(text, **inputs):
    return check(text).require_reasoner().decide(inputs, {}).outputs["z"]


def fis_with(shape):
    rest = "[Output1]\nMF1='o':'constant',[1]\n[Rules]\n1, 1 (1) : 1"
    return f"[System]\n[Input1]\nName='a'\nMF1='t':{shape}\n{rest}"


@pytest.mark.parametrize(
    ("spellings", "x", "degree"),
    [
        (["TRIAN 0 2 6", "Triangle(0, 2, 6)", "(0,0), (2,1), (6,0)", "'trimf',[0 2 6]"], 5, 0.25),
        (["TRIAN 0 0 1", "(0, 0) (0, 1) (1, 0)"], 0, 1),
        (["TRAPE -2 0 1 5", "Trapezoid -inf -inf 1 5", "'trapmf',[-2 0 1 5]"], 4, 0.25),
        (["(1, 0.3) (2, 1)", "Discrete 1 0.3 2 1", "'discretemf',[1 0.3 2 1]"], -50, 0.3),
        (["Ramp 4 0", "'linzmf',[0 4]", "'rampmf',[4 0]"], 1, 0.75),
        (["Rectangle 1 3", "3", "Constant 3", "'rectmf',[1 3]"], 3, 1),
        (
            [
                "GAUSS 5 2",
                "Gaussian 5 2",
                "'gaussmf',[2 5]",
                "GAUSS2 0 9 5 2",
                "'gauss2mf',[9 0 2 5]",
            ],
            7,
            exp(-0.5),
        ),
        (["GBELL 2 3 6", "Bell 6 2 3", "'gbellmf',[2 3 6]"], 10, 1 / 65),
        (
            [
                "SIGM 2 4",
                "Sigmoid 4 2",
                "'sigmf',[2 4]",
                "DSIGM 2 4 5 90",
                "SigmoidDifference 4 2 5 90",
                "'dsigmf',[2 4 5 90]",
            ],
            5,
            1 / (1 + exp(-2)),
        ),
        (["SigmoidProduct 4 2 -5 90", "'psigmf',[2 4 -5 90]"], 5, 1 / (1 + exp(-2))),
        (
            [
                "SShape 0 4",
                "ZShape -2 2",
                "PiShape 0 4 5 6",
                "'smf',[0 4]",
                "'zmf',[-2 2]",
                "'pimf',[0 4 5 6]",
            ],
            1,
            0.125,
        ),
        (["Cosine 0 8", "'cosinemf',[0 8]"], 2, 0.5),
    ],
)
def test_every_spelling_of_a_shape_gives_its_degree_exactly_and_when_sampled(spellings, x, degree):
    for spelling in spellings:
        text = (
            fis_with(spelling)
            if "'" in spelling
            else fcl(a=f"TERM t := {spelling};", rules="IF a IS t THEN z IS one")
        )
        checked = check(text)
        for each in (checked, check(checked.exported())):
            shape = each.system.inputs["a"].terms["t"].shape
            assert shape.membership()(x) == pytest.approx(degree), spelling
            places = np.linspace(-12, 12, 97)
            assert sample(shape, places) == pytest.approx(
                [shape.membership()(p) for p in places.tolist()]
            )


@pytest.mark.parametrize(
    ("settings", "condition", "strength"),
    [
        ("", "a IS high AND b IS high", 0.5),
        ("AND : PROD;", "a IS high AND b IS high", 0.4),
        ("AND : PROD;", "a IS high OR b IS high", 0.9),  # its dual
        ("OR : BSUM;", "a IS high AND b IS high", 0.3),
        ("AND : EinsteinProduct;", "a IS high AND b IS high", 0.4 / 1.1),
        ("AND : HPROD;", "a IS high AND b IS high", 0.4 / 0.9),
        ("", "a IS high OR b IS high AND a IS low", 0.8),
        ("", "(a IS high OR b IS high) AND a IS low", 0.2),
        ("", "NOT (a IS high AND b IS high) AND NOT a IS low", 0.5),
        ("", "a IS NOT very high", 0.36),
        ("", "a IS very NOT high", 0.04),
        ("", "a IS extremely high", 0.92),
        ("", "b IS somewhat high", 0.5**0.5),
        ("", "a IS any", 1),
    ],
)
def test_a_rules_strength(settings, condition, strength):
    text = fcl(a=RAMPS, b=RAMPS, settings=settings, rules=f"IF {condition} THEN z IS one WITH 0.5")
    ((_, found),) = check(text).require_reasoner().decide({"a": 8, "b": 5}, {}).visited
    assert found == pytest.approx(strength / 2)


@pytest.mark.parametrize(
    ("method", "settings", "value"),
    [
        # At a = 8: a box from 0 to 2 is cut to 0.2, and a box from 4 to 10 to 0.8.
        ("COG", "", (0.4 * 1 + 4.8 * 7) / 5.2),
        ("COA", "", 4 + 2.2 / 0.8),
        ("LM", "", 4),
        ("RM", "", 10),
        ("MM", "", 7),
        ("COG", "ACT : PROD;", (0.4 * 1 + 4.8 * 7) / 5.2),
    ],
)
def test_defuzzifiers(method, settings, value):
    z = f"TERM l := Rectangle 0 2; TERM r := Rectangle 4 10; METHOD : {method};"
    text = fcl(
        a=RAMPS, z=z, settings=settings, rules="IF a IS low THEN z IS l; IF a IS high THEN z IS r"
    )
    assert output(text, a=8) == pytest.approx(value, abs=1e-6)


@pytest.mark.parametrize(
    ("accumulation", "value"),
    [("MAX", 5), ("BSUM", 10 / 1.8), ("NSUM", 16 / 2.4), ("PROBOR", 9.6 / 1.76)],
)
@pytest.mark.parametrize(
    "terms", ["TERM l := 0; TERM r := 10;", "TERM l := Rectangle -1 1; TERM r := Rectangle 9 11;"]
)
def test_rules_that_share_a_term_are_joined_by_the_accumulation(accumulation, value, terms):
    rules = "IF a IS high THEN z IS l; IF a IS high THEN z IS r; IF a IS high THEN z IS r"
    assert output(
        fcl(a=RAMPS, z=terms, settings=f"ACCU : {accumulation};", rules=rules), a=8
    ) == pytest.approx(value)


def test_the_bisector_of_two_equal_halves_is_the_middle_of_the_gap():
    z = "TERM l := Rectangle 0 2; TERM r := Rectangle 8 10; METHOD : COA;"
    text = fcl(a=RAMPS, z=z, rules="IF a IS low THEN z IS l; IF a IS high THEN z IS r")
    assert output(text, a=5) == pytest.approx(5, abs=1e-6)


def test_each_conclusion_may_have_its_own_weight():
    rules = "IF a IS high THEN z IS l WITH 0.25, z IS r WITH 0.75"
    text = fcl(a=RAMPS, z="TERM l := 0; TERM r := 10; METHOD : COGSS;", rules=rules)
    assert output(text, a=8) == pytest.approx(10 * 0.8 * 0.75)


def test_an_output_in_a_condition_is_at_most_fully_true():
    # Two rules of 0.8 add up to 1.6 for l, and the third reads that as 1.
    rules = "IF a IS high THEN z IS l; IF a IS high THEN z IS l; IF z IS l THEN z IS r"
    text = fcl(a=RAMPS, z="TERM l := 0; TERM r := 10;", settings="ACCU : SUM;", rules=rules)
    assert output(text, a=8) == pytest.approx(10 * 1 / (1.6 + 1))


def test_a_narrow_term_in_a_wide_range_is_not_lost():
    z = "RANGE := (-1e6 .. 1e6); TERM one := TRIAN 1 1.1 1.5;"
    assert output(fcl(a=RAMPS, z=z, rules="IF a IS high THEN z IS one"), a=10) == pytest.approx(
        1.2, abs=1e-3
    )


@pytest.mark.parametrize(
    "term", ["Linear 2 0 -1", "FUNCTION 2*a - 1", "function max(a, 0)^2 / 4 + -(2^-1)*2"]
)
def test_sugeno_terms_depend_on_the_inputs(term):
    text = fcl(a=RAMPS, b=RAMPS, z=f"TERM one := {term};", rules="IF b IS high THEN z IS one")
    assert output(text, a=8, b=1) == output(check(text).exported(), a=8, b=1) == pytest.approx(15)


def test_a_formula_with_no_value_stops_the_robot():
    with pytest.raises(ControlFault, match="formula has no value"):
        output(fcl(a=RAMPS, z="TERM one := FUNCTION 1/a;", rules="IF a IS low THEN z IS one"), a=0)


@pytest.mark.parametrize(
    ("default", "speeds", "remark"),
    [
        ("", [0, 40, 0], "no rule fires for v, and it has no DEFAULT, so the robot stops"),
        ("DEFAULT := back;", [-40, 40, -40], "no rule fires for v, and its DEFAULT applies"),
        ("DEFAULT := NC;", [0, 40, 40], "no rule fires for v, and its DEFAULT applies"),
        ("DEFAULT := 8 | NC;", [8, 40, 40], "no rule fires for v, and its DEFAULT applies"),
    ],
)
def test_when_no_rule_fires(default, speeds, remark):
    text = fcl(front=RAMPS, v=f"TERM go := 40; {default}", rules="IF front IS high THEN v IS go")
    controller, memory = check(text).require(), {}
    decisions = [controller.decide({"front": front}, memory) for front in (0, 5, 0)]
    assert [decision.outputs["v"] for decision in decisions] == speeds
    assert decisions[-1].remark == remark


def test_named_values_follow_the_settings_and_are_exported_as_numbers():
    text = fcl(
        front="TERM near := (close, 1) (far+10, 0);",
        v="TERM a := -slow;",
        rules="IF front IS near THEN v IS a",
    )
    checked = check(
        text,
        replace(
            CONTEXT, settings=ValueChanges({"sensor.far": 20, "goal.far": 999, "speed.slow": 16})
        ),
    )
    assert checked.require().decide({"front": 25}, {}).visited == [(1, 0.25)]
    assert "TERM near := (10, 1) (30, 0);" in checked.exported()
    assert "TERM a := -16;" in checked.exported()


def random_system(random, method="COG"):
    def terms():
        def shape():
            corners = sorted(random.sample(range(0, 101, 5), 4))
            return random.choice(
                ["TRAPE {} {} {} {}", "TRIAN {} {} {}", "({}, 1) ({}, 0)", "({}, 0) ({}, 1)"]
            ).format(*corners)

        return "RANGE := (0 .. 100); " + " ".join(f"TERM t{i} := {shape()};" for i in range(3))

    def clause(name):
        return f"{name} IS {random.choice(['', '', '', 'NOT '])}t{random.randrange(3)}"

    forms = ["{} AND {}", "{} AND {}", "NOT ({} OR {})", "({} OR {}) AND {}"]
    rules = [
        f"IF {random.choice(forms).format(clause('a'), clause('b'), clause('a'))} "
        f"THEN z IS t{random.randrange(3)} WITH {random.choice([1, 0.6])}"
        for _ in range(random.randint(2, 8))
    ]
    settings = f"AND : {random.choice(['MIN', 'PROD'])}; ACCU : MAX;"
    return fcl(
        a=terms(),
        b=terms(),
        z=f"{terms()} METHOD : {method};",
        settings=settings,
        rules="; ".join(rules),
    )


@pytest.mark.parametrize("method", ["COG", "COA", "LM", "RM"])
def test_the_engine_agrees_with_scikit_fuzzy_on_random_systems(method):
    random, compared = Random(method), 0
    for _ in range(12):
        text = random_system(random, method)
        ours, theirs = (
            check(text, replace(CONTEXT, by_skfuzzy=flag)).reasoner for flag in (False, True)
        )
        for _ in range(10):
            inputs = {"a": random.uniform(-5, 105), "b": random.uniform(-5, 105)}
            expected = theirs.infer(inputs).outputs
            assert ours.infer(inputs).outputs == pytest.approx(expected, abs=0.2, nan_ok=True), (
                text,
                inputs,
            )
            compared += not isnan(expected["z"])
    assert compared > 50


def test_scikit_fuzzy_refuses_by_name_what_it_cannot_express():
    (found,) = errors(
        fcl(a=RAMPS, rules="IF a IS low THEN z IS one"), replace(CONTEXT, by_skfuzzy=True)
    )
    assert "cannot express single values as terms" in found.message


def test_a_gap_is_reported_exactly_where_there_is_one():
    random, with_gaps = Random(0), 0
    for _ in range(150):
        reasoner = check(random_system(random)).reasoner
        system, places = reasoner.system, [2.5 * i for i in range(41)]
        regions = GapFinder(system, dict.fromkeys("ab", (0, 100))).find(system.rules, 3)

        def is_gap(a, b, reasoner=reasoner):
            return not any(reasoner.engine.infer({"a": a, "b": b}).strengths)

        for region in regions:
            inside = [np.linspace(*region.get(name, (0, 100)), 7)[1:-1].tolist() for name in "ab"]
            assert all(is_gap(*spot) for spot in product(*inside))
        assert regions or not any(is_gap(*spot) for spot in product(places, places))
        with_gaps += bool(regions)
    assert 30 < with_gaps < 140
