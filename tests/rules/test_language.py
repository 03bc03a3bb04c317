"""What valid rule files mean."""

from dataclasses import replace

import pytest

from exmor.controllers.valuechanges import ValueChanges
from exmor.levels import Level
from exmor.rules.explain import explain
from exmor.text.diagnostics import ControlFault
from helpers import CONTEXT, check, decide, errors, tree

CLASSIC = replace(CONTEXT, classic_levels=frozenset(Level))


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("rho<100", False),
        ("rho<=100", True),
        ("rho≤100", True),
        ("rho≥101", False),
        ("rho=100", True),
        ("rho==100", True),
        ("rho!=100", False),
        ("99<rho", True),
        ("rho=10cm, rho=0.1m, alpha=-30°, alpha=−30 deg", True),
        ("true", True),
        ("not true", False),
        ("not not rho=100", True),
        ("not rho=100 and alpha=0", False),
        ("not (rho=100 and alpha=0)", True),
        ("rho=100 or rho=0, alpha=0", True),
        ("(rho=100 or rho=0), alpha=0", False),
        ("rho<near", True),
        ("ir0<near", False),
        ("near>rho", True),
        ("abs(alpha)>pos_small", True),
        ("min(ir0, ir1)<near+1", True),
        ("ir0<max(close, far)-5", True),
        ("ir0<2*sensor.near", True),
        ("rho=20+2*40", True),
        ("rho=(20+30)*2", True),
        ("rho=400/2/2", True),
        ("rho=150-30-20", True),
        ("--alpha=-30", True),
        ("rho<120,5>alpha", True),
        ("rho=max(1,100)", True),
    ],
)
def test_conditions(condition, holds):
    answer = decide(f"0: {condition}; v=1; v=2", rho=100, alpha=-30, ir0=30, ir1=25)
    assert answer == (1 if holds else 2, 0)


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        ("v=fast", (96, 0)),
        ("phi=l_slow, v=back", (-40, -35)),
        ("phi=r_fast", (0, 70)),
        ("phi=to_left", (0, 35)),
        ("phi=hard_right", (0, -70)),
        ("v=8cm/s, phi=-to_left", (80, -35)),
        ("v=fast/2, phi=2*alpha", (48, 20)),
        ("v=5000", (5000, 0)),
        ("pass", None),
    ],
)
def test_commands(command, answer):
    assert decide(f"0: {command}", alpha=10) == answer


def test_a_decision_starts_at_the_lowest_number_and_reports_its_path():
    controller = tree("7: v=3\n5: rho<10; v=1; #6\n6: rho<20; #7; v=2")
    decision = controller.decide({"rho": 15}, {})
    assert (decision.visited, decision.rule) == ([(5, 0), (6, 1), (7, 1)], 7)
    assert controller.reads == {"rho"}


@pytest.mark.parametrize(
    "text",
    [
        "0: rho<5; v=1; # 1\n1: v=2",
        "0: rho<5; v=1; #1 # on to rule 1\n1: v=2",
        "0: rho<5; v=1; #1; // on\n1: v=2",
        "0: rho<5;\n   v=1;\n   #1\n1: v=2",
        "0: rho<5; # close\n   v=1; // creep\n   // else\n   #1\n1: v=2",
        "#1 of my tries\n0: rho<5; v=1; #1\n#2\n1: v=2 #3",
        "0: rho<5,\n   rho<6; v=1; v=2,\n phi=0",
        "0: not rho<5; #01; v=1\n1: v=2",
    ],
)
def test_a_hash_is_a_jump_only_where_a_branch_is_due(text):
    assert (decide(text, rho=0), decide(text, rho=9)) == ((1, 0), (2, 0))


def test_definitions_hold_for_all_rules_wherever_they_stand():
    text = "cruise = 72\n0: rho<near; v=cruise; v=twice\ngoal.near = 12cm\ntwice = 2*cruise"
    assert (decide(text, rho=119), decide(text, rho=121)) == ((72, 0), (144, 0))


def test_the_two_names_of_a_turn_are_one_value():
    assert decide("to_left = 20\n0: phi=r_slow") == (0, 20)


def test_memory_is_set_from_left_to_right_and_visible_at_once():
    controller = tree("var a = 1\nvar b = 0\n0: a=a+1, b=a*10, #1\n1: b>25; v=b; phi=a")
    memory = {}
    answers = [controller.decide({}, memory).outputs for _ in range(2)]
    assert answers == [{"v": 0, "phi": 2}, {"v": 30, "phi": 0}]
    assert controller.decide({}, {}).outputs == answers[0]


def test_dividing_by_zero_names_the_rule():
    with pytest.raises(ControlFault, match="Rule 4 divided by zero"):
        decide("0: #4\n4: v=10/alpha", alpha=0)
    assert decide("0: alpha!=0, 10/alpha>1; v=1; v=2", alpha=0) == (2, 0)


def test_a_number_that_runs_away_names_the_rule():
    controller, memory = tree("var n = 10\n0: n=n*n, v=1"), {}
    with pytest.raises(ControlFault, match="rule 0 grew too large"):
        for _ in range(20):
            controller.decide({}, memory)


def test_precedence_of_named_values():
    def speed(text="", settings=(None, None), exercise=(None, None)):
        def changes(everywhere, here):
            as_values = lambda value: {"speed.fast": value} if value else {}  # noqa: E731
            others = {Level.AVOID: {"speed.fast": 999}}
            return ValueChanges(as_values(everywhere), {Level.APPROACH: as_values(here), **others})

        context = replace(CONTEXT, settings=changes(*settings), fixed=changes(*exercise))
        return tree(text + "\n0: v=fast", context).decide({}, {}).outputs["v"]

    assert speed() == 96
    assert speed(settings=(1, None)) == 1
    assert speed(settings=(1, 2)) == 2
    assert speed("fast = 3", settings=(1, 2)) == 3
    assert speed("fast = 3", settings=(1, 2), exercise=(4, None)) == 4
    assert speed("fast = 3", settings=(1, 2), exercise=(4, 5)) == 5


def test_a_definition_that_the_exercise_overrides_earns_a_note():
    context = replace(CONTEXT, fixed=ValueChanges({"speed.fast": 80}))
    (note,) = check("fast = 300\n0: v=fast", context).diagnostics
    assert (note.severity, "fixes fast at 80 mm/s" in note.message) == ("note", True)


def test_classic_takes_the_papers_form():
    assert not errors("0: ir0<far, 10>rho; v=-20, phi=l_slow; #1\n1: beta>0; v=1; v=2", CLASSIC)


@pytest.mark.parametrize(
    ("text", "without"),
    [
        ("0: v=1", "a rule that has no condition"),
        ("0: rho<=1; v=1; v=2", "<="),
        ("0: rho<1 and alpha<1; v=1; v=2", '"and"'),
        ("0: rho<1 or alpha<1; v=1; v=2", '"or"'),
        ("0: not rho<1; v=1; v=2", '"not"'),
        ("0: (rho<1); v=1; v=2", "brackets"),
        ("0: true; v=1; v=2", '"true"'),
        ("0: front<1; v=1; v=2", "the input front"),
        ("0: abs(alpha)<1; v=1; v=2", "anything but one input on this side"),
        ("0: ir0<ir1; v=1; v=2", "inputs as values"),
        ("0: rho<1cm; v=1; v=2", "units"),
        ("0: rho<1; v=1+1; v=2", "arithmetic"),
        ("0: rho<1; pass; v=2", '"pass"'),
        ("fast = 1\n0: rho<1; v=1; v=2", "definitions"),
        ("var n = 1\n0: rho<1; v=1; v=2", "memory"),
    ],
)
def test_classic_refuses_what_the_paper_lacks(text, without):
    assert not errors(text)
    (found,) = errors(text, CLASSIC)
    assert found.message.endswith(f"so you cannot use {without}.")


def test_an_explanation_holds_the_values_that_were_compared():
    controller = tree("var n = 0\n0: rho<near, alpha>0; v=1; n=5, #1\n1: n>2; v=2; v=3")
    inputs = {"rho": 120.5, "alpha": -3}
    steps = explain(controller, controller.decide(inputs, {}), inputs, {})
    assert [(step.values, step.held, step.action) for step in steps] == [
        ("120.5 < 150, -3 > 0", 0, "n=5, #1"),
        ("5 > 2", 1, "v=2"),
    ]
    assert steps[0].marks == (((2, 4, 8), 1), ((2, 14, 7), 0), ((2, 28, 7), 1))
