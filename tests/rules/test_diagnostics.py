"""What a student is told about a faulty file."""

import pytest

from helpers import check, decide, errors, warnings

# The slip, the text that is underlined, and what the one-click fix makes of it.
MENDED = [
    ("0: rho=<5; v=0; v=1", "=<", "0: rho<=5; v=0; v=1"),
    ("0: rho<>5; v=0; v=1", "<>", "0: rho!=5; v=0; v=1"),
    ("0: rho< =5; v=0; v=1", "< =", "0: rho<=5; v=0; v=1"),
    ("0: v:=0", ":=", "0: v=0"),
    ("0: rho<5 && t>3; v=0; v=1", "&&", "0: rho<5 and t>3; v=0; v=1"),
    ("0: rho<5||t>3; v=0; v=1", "||", "0: rho<5 or t>3; v=0; v=1"),
    ("0: !(rho<5); v=0; v=1", "!", "0: not (rho<5); v=0; v=1"),
    ("0: goto 1\n1: v=0", "goto 1", "0: #1\n1: v=0"),
    ("0: go to rule 1\n1: v=0", "go to rule 1", "0: #1\n1: v=0"),
    ("0: rho<5; v=0; 1\n1: v=3", "1", "0: rho<5; v=0; #1\n1: v=3"),
    ("0: rho<5: v=0; v=1", ":", "0: rho<5; v=0; v=1"),
    ("0: rho<5, v=0; v=1", ",", "0: rho<5; v=0; v=1"),
    ("0: rho<5 v=0; v=1", " ", "0: rho<5; v=0; v=1"),
    ("0: v=0 phi=3", " ", "0: v=0, phi=3"),
    ("0: v=0 and phi=3", "and", "0: v=0 , phi=3"),
    ("0: ir 2<5; v=0; v=1", "ir 2", "0: ir2<5; v=0; v=1"),
    ("0: irO<5; v=0; v=1", "irO", "0: ir0<5; v=0; v=1"),
    ("0: v fast", "v ", "0: v=fast"),
    ("0: fast", "fast", "0: v=fast"),
    ("0: v==3", "==", "0: v=3"),
    ("0: speed=fast", "speed", "0: v=fast"),
    ("0: phi=hard left", "hard left", "0: phi=hard_left"),
    ("0: phi=r-fast", "r-fast", "0: phi=r_fast"),
    ("0: phi=left_slow", "left_slow", "0: phi=to_left"),
    ("0: v=goal.fast", "goal.fast", "0: v=speed.fast"),
    ("0: v=12,5", "12,5", "0: v=12.5"),
    ("0: ir0<near*2; v=0; v=1", "near", "0: ir0<sensor.near*2; v=0; v=1"),
    ("0: 1<rho<5; v=0; v=1", "1<rho<5", "0: 1<rho, rho<5; v=0; v=1"),
    ("0: phi=3alpha", "alpha", "0: phi=3*alpha"),
    ("O: v=0", "O:", "0: v=0"),
    ("1. v=3", "1.", "1: v=3"),
    ("Rule 1: v=3", "Rule 1:", "1: v=3"),
    # Characters that the parser drops or doubles must not shift the place.
    ("0:\u200b rho≤5,\talpah≥1; v=0; v=1", "alpah", "0:\u200b rho≤5,\talpha≥1; v=0; v=1"),
    ("// 😀\n0: rho<5;\n  v=fsat; v=1", "fsat", "// 😀\n0: rho<5;\n  v=fast; v=1"),
]

EXPLAINED = [
    ("0: if rho<5 then v=0 else v=1", 'do not use the word "if"'),
    ("0: rho<5; v=0; else v=1", 'do not use the word "else"'),
    ("var n = 0\n0: n+=1, v=0", "Write n=n+1"),
    ("0: rho<5; v=0; v=2 1: v=3", "new rule seems to begin"),
    ("0: v=2; 1: v=3", "new rule seems to begin"),
    ("0: rho<5; v=0\n v=1", "missing at the end of this line"),
    ("0: rho<5; v=0 v=1", "between the two branches"),
    ("0: rho<5; v=0; #1 go on", "read as a comment"),
    ("0: rho<5; v=0; phi=3; v=1", "has 4 parts"),
    ("0: v=0; v=1", "no condition to choose"),
    ("0: rho<5", "does not say what to do"),
    ("0: rho<5;; v=1", "This part is empty"),
    ("0:", "This rule is empty"),
    ("0: v=50%", '"%" is not a unit'),
    ("0: [rho<5]; v=0; v=1", "round brackets"),
    ('0: v="fast"', "quotes"),
    ("0: alpha>3, <10; v=0; v=1", "both its sides"),
    ("0: ir2, ir3<near; v=0; v=1", "ir2 is not a condition"),
    ("0: v=0,", "Nothing follows this comma"),
    ("0: v=", "A value is missing after ="),
    ("0: v=(3", "never closed"),
    ("0: v=3)", "never opened"),
    ("0: v=😀", "grinning face"),
    ("0: ir0<30deg; v=0; v=1", "30deg is an angle, but ir0 is a distance"),
    ("0: v=3cm", "3cm is a distance, but v is a speed"),
    ("gap = 3s\n0: ir0<gap; v=0; v=1", "gap is a time"),
    ("0: near<5; v=0; v=1", "sensor.near or goal.near"),
    ("0: ir0+rho<near; v=0; v=1", "sensor.near or goal.near"),
    ("near = 120\n0: v=0", "near is ambiguous"),
    ("v = 120\n0: v=0", "only a rule can set it"),
    ("ir0 = 3\n0: v=0", "is an input"),
    ("a = b\nb = 2\n0: v=a", "b is not defined yet"),
    ("a = rho\nb = a\n0: v=b", "known before the start"),
    ("a = 1\na = 2\n0: v=a", "already defined on line 1"),
    ("0: v=sqrt(4)", "no function sqrt"),
    ("0: v=min(4)", "two values or more"),
    ("0: v=phi", "cannot read it"),
    ("0: rho=3, v=1", "cannot be set"),
    ("0: fast=3, v=1", "a fixed value"),
    ("0: n=3, v=1", "var n = 0"),
    ("var n = 0\n0: n=3", "what happens next"),
    ("0: v=3, #1\n1: v=0", "also jumps"),
    ("0: rho<5; v=0; #0", "loop 0, 0"),
    ("0: v=0\n1: #2\n2: #1", "loop 1, 2, 1"),
    ("0: v=1e400", "too large"),
    ("0: #1\nhello there\n1: v=0", "neither a rule"),
    ("// nothing yet", "has no rules"),
]

WARNED = [
    ("0: v=1\n1: v=2", "Nothing jumps to rule 1"),
    ("0: rho<5; #1; v=3\n1: rho<10; v=0; v=3", "always true: rule 0 has already made sure"),
    ("0: rho<5, rho>10; v=0; v=3", "the rest of this condition has already ruled this out"),
    ("0: abs(alpha)<5; #1; v=3\n1: alpha<-9; v=0; v=2", "never true: rule 0"),
    ("0: alpha>200; v=0; v=3", "between -180 and 180"),
    ("0: ir0<60; v=0; v=3", "range of 50"),
    ("0: rho<5; v=0; v=0, phi=0", "Both branches do the same"),
    ("0: rho<5; #1; v=2\n1: v=2", "Both branches do the same"),
    ("0: rho<5; v=0; #1\n1: rho<10; v=0; v=3", "Remove rule 0"),
    ("0: v=2000", "past the limit of 1016 mm/s"),
    ("0: phi=-400", "past the limit of 360 deg/s"),
    ("0: phi=right", "To turn, write to_right"),
    ("0: v=1/0", "divides by zero"),
    ("fsat = 120\n0: v=fast", "Did you mean fast?"),
]


@pytest.mark.parametrize(("text", "underlined", "mended"), MENDED)
def test_a_certain_mend_comes_with_the_diagnostic(text, underlined, mended):
    (found,) = errors(text)
    line = text.split("\n")[found.line - 1]
    assert line[found.column - 1 :][: found.length] == underlined
    assert found.fix.apply(text) == mended
    assert not errors(mended)


@pytest.mark.parametrize(("text", "words"), EXPLAINED)
def test_one_slip_gets_one_error_that_names_it(text, words):
    (found,) = errors(text)
    assert words in f"{found.message} {found.hint}"


@pytest.mark.parametrize(("text", "words"), WARNED)
def test_warnings(text, words):
    (found,) = warnings(text)
    assert words in f"{found.message} {found.hint}"


@pytest.mark.parametrize(
    "text",
    [
        "0: rho<5; #2; #1\n1: rho>50; #2; v=1\n2: rho<20; v=2; v=3",
        "var n = 0\n0: n<1; n=5, #1; v=1\n1: n>2; v=2; v=3",
        "0: ir0<50; v=1; v=2",
    ],
)
def test_no_warning_where_a_test_is_still_open(text):
    assert warnings(text) == []


def test_a_name_far_from_all_others_gets_no_guess():
    (found,) = errors("0: v=banana")
    assert "Did you mean" not in found.hint
    assert found.fix is None


def test_all_faults_come_at_once_and_paths_are_left_alone():
    found = check("0: alpah>1; v=(; #1\n1: rho<5; v=fsat; #9\n2: v=1").diagnostics
    assert [(d.severity, d.line, d.column) for d in found] == [
        ("error", 1, 4),
        ("error", 1, 15),
        ("error", 2, 13),
        ("error", 2, 19),
    ]


def test_the_terminal_quotes_the_line_and_underlines_the_place():
    (found,) = errors("0:\talpah>1; v=1; v=2 // \x1b[2J")
    assert found.render().splitlines() == [
        "1:4: error: The name alpah is unknown.",
        "  1 | 0:    alpah>1; v=1; v=2 // ?[2J",
        "    |       ^^^^^",
        "  Try: Did you mean alpha?",
    ]


def test_a_chain_of_9000_rules_loads_and_runs():
    chain = "".join(f"{n}: rho<{n + 1}; v={n % 1000}; #{n + 1}\n" for n in range(8999))
    assert decide(chain + "8999: phi=7", rho=1e5) == (0, 7)


@pytest.mark.parametrize("opening", ["(", "abs(", "-(1+1*", "min(1, "])
def test_brackets_may_be_100_deep(opening):
    def nested(depth):
        return f"0: v={opening * depth}rho{')' * depth}"

    assert abs(decide(nested(100), rho=1)[0]) == 1
    assert "limit of 100" in errors(nested(101))[0].message


def test_a_long_condition_costs_no_depth():
    assert decide(f"0: {' or '.join(['rho<1'] * 5000)}; v=1; v=2", rho=5) == (2, 0)
    assert decide(f"0: v={'+'.join(['rho'] * 5000)}", rho=1) == (5000, 0)
    assert decide(f"0: {'not ' * 5000}rho<1; v=1; v={'-' * 5000}2", rho=5) == (2, 0)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        pytest.param("".join(f"{n}: v=1\n" for n in range(10_001)), "limit of 10,000", id="rules"),
        pytest.param("0: v=1\n" + "/" * 2**20, "limit of 1 MB", id="size"),
        pytest.param(
            "0: v=1\n" + "what?\n" * 9000 + "1: v=1", "stopped after 500 errors", id="errors"
        ),
        pytest.param("9" * 5000 + ": v=1", "at most 9 digits", id="number"),
    ],
)
def test_input_past_a_limit_is_refused_by_name(text, words):
    assert words in errors(text)[-1].message
