"""Faulty and oddly saved fuzzy files, bindings, and the commands."""

import re
from dataclasses import replace
from random import Random

import pytest

from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text
from helpers import (
    CONTEXT,
    PROJECT,
    check,
    errors,
    example,
    exmor,
    exmor_json,
    fcl,
    sample,
    written,
)

MOVE = example("fuzzy-move")
FIS = """[System]
Name='Keep-Off'
Type='sugeno'
DefuzzMethod='wtaver'

[Input1]
Name='Wall-Gap'
Range=[0 5]
MF1='small':'trimf',[-5 0 5]
MF2='not':'trimf',[0 5 10]

[Output1]
Name='Pace'
MF1='low':'constant',[0]
MF2='high':'constant',[1]

[Rules]
1, 1 (1) : 1
2, 2 (1) : 1
"""

# A slip, what is underlined, words of the diagnostic, and whether one click mends it.
SLIPS = [
    (MOVE, "front IS far", "frnt IS far", "frnt", "Did you mean front?", True),
    (MOVE, "v IS fast", "v IS fats", "fats", "v has no term fats", True),
    (
        MOVE,
        "TERM slow := slow",
        "TERM slow := slwo",
        "slwo",
        "neither a number nor a named value",
        True,
    ),
    (MOVE, "METHOD : COGS", "METHOD : COGZ", "COGZ", "not a method", False),
    (MOVE, "METHOD : COGS", "METHDO : COGS", "METHDO", "Did you mean METHOD?", True),
    (MOVE, "    RULE 2", "    RLUE 2", "RLUE", "Did you mean RULE?", True),
    (MOVE, "END_FUZZIFY", "END_FUZIFY", "END_FUZIFY", "Did you mean END_FUZZIFY?", True),
    (MOVE, "END_DEFUZZIFY", "END_FUZZIFY", "END_FUZZIFY", "does not end the DEFUZZIFY", True),
    (MOVE, "\nFUZZIFY front", "\nFUZZIFY frnot", "frnot", "Did you mean front?", True),
    (MOVE, "\nFUZZIFY front", "\nFUZIFY front", "FUZIFY", "Did you mean FUZZIFY?", True),
    (MOVE, "VAR_INPUT", "VAR_IMPUT", "VAR_IMPUT", "Did you mean VAR_INPUT?", True),
    (MOVE, "    TERM far", "    TREM far", "TREM", "Did you mean TERM?", True),
    (MOVE, "END_RULEBLOCK", "", "RULEBLOCK", "never ended", False),
    (MOVE, "    front : REAL;", "", "front", "front is not declared as an input", False),
    (MOVE, "v : REAL", "v REAL", "REAL", "front : REAL;", False),
    (MOVE, "(near, 1) (far+10, 0)", "(12,5, 1) (50, 0)", "(12,5, 1)", "point in decimals", False),
    (MOVE, "(near, 1) (far+10, 0)", "(50, 0) (25, 1)", "(50, 0) (25, 1)", "25 follows 50", False),
    (MOVE, "(near, 1) (far+10, 0)", "(25, 100)", "(25, 100)", "between 0 and 1", False),
    (MOVE, "(near, 1) (far+10, 0)", "(fast, 1)", "fast", "fast is a speed, but front", False),
    (MOVE, "(near, 1) (far+10, 0)", "TRIAN 0 10", "TRIAN 0 10", "left, peak and right", False),
    (MOVE, "(near, 1) (far+10, 0)", "Triangel 0 1 2", "Triangel", "no shape", True),
    (MOVE, "(near, 1) (far+10, 0)", "GAUSS 5 0", "GAUSS 5 0", "cannot be 0", False),
    (MOVE, "(near, 1) (far+10, 0)", "(near, 1 (far, 0)", "(", "never closed", False),
    (
        MOVE,
        "TERM slow := slow",
        "TERM slow := TRIAN 0 1 2",
        "fast",
        "others of v are shapes",
        False,
    ),
    (MOVE, "front IS far THEN", "front > 40 THEN", ">", "compares nothing", False),
    (MOVE, "front IS far THEN", "front IS far", " 2 : IF front IS far v IS fast", "no THEN", False),
    (MOVE, "RULE 2 : IF", "RULE 2 IF", "IF", "a number and a colon", False),
    (MOVE, "THEN v IS fast", "THEN front IS far", "front", "is an input", False),
    (MOVE, "v IS fast;", "v IS fast WITH 50;", "50", "from 0 to 1", False),
    (MOVE, "front IS far", "front IS quite far", "quite", "cannot stand before a term", False),
    (
        MOVE,
        "RULEBLOCK pace",
        "RULEBLOCK pace RANGE := (0 .. 1);",
        "RANGE",
        "does not belong here",
        False,
    ),
    (MOVE, "RULEBLOCK pace", "(* soon\nRULEBLOCK pace", "(*", "never closed", False),
    (MOVE, "// Try", "// bind: front = frnt\n// Try", "front = frnt", "Did you mean front?", False),
    (FIS, "'trimf',[0 5 10]", "'trimff',[0 5 10]", "trimff", "Did you mean trimf?", True),
    (FIS, "[0 5 10]", "[0 5,5 10]", "0 5,5 10", "takes 3 numbers, not 4", False),
    (FIS, "Range=[0 5]", "Range=[5 0]", "[5 0]", "smaller to a larger", False),
    (FIS, "'wtaver'", "'wtavg'", "wtavg", "not a method", False),
    (FIS, "2, 2 (1)", "2, 3 (1)", "3", "Pace has no term 3", False),
    (FIS, "2, 2 (1) : 1", "2 2, 2 (1) : 1", "2 2, 2 (1) : 1", "needs 2 indices", False),
    (FIS, "'constant',[1]", "'linear',[1 2 3]", "1 2 3", "takes 2 numbers here", False),
]


@pytest.mark.parametrize("slip", SLIPS, ids=lambda slip: slip[2])
def test_one_slip_gets_one_error_in_its_place(slip):
    original, right, wrong, underlined, words, is_mendable = slip
    assert original.count(right) == 1
    text = original.replace(right, wrong)
    (found,) = errors(text)
    assert found.quote[found.column - 1 :][: found.length] == underlined
    assert words in f"{found.message} {found.hint}"
    if is_mendable:
        assert errors(found.fix.apply(text)) == []


def test_all_faults_come_at_once():
    text = MOVE.replace("(near, 0)", "(near 0").replace("COGS", "X").replace("IS slow", "IS sluw")
    assert len(errors(text)) == 3


@pytest.mark.parametrize(
    ("right", "changed", "words"),
    [
        (
            "front IS far THEN",
            "front IS near OR front IS far AND front IS far THEN",
            "from left to right",
        ),
        ("    RULE 2 : IF front IS far THEN v IS fast;", "", "No rule sets v where front is 50."),
        ("(near, 0) (far+10, 1)", "(far+10, 0) (60, 1)", "No rule sets v where front is 50."),
        ("    v : REAL;", "    v, phi : REAL;", "No rule sets phi."),
        ("END_FUNCTION_BLOCK", "END_FUNCTION_BLOCK\nFUNCTION_BLOCK b", "first function block"),
    ],
)
def test_warnings(right, changed, words):
    (found,) = check(MOVE.replace(right, changed)).diagnostics
    assert (found.severity, words in found.message) == ("warning", True)


def test_a_file_with_no_accumulation_is_warned_that_dialects_differ():
    (found,) = check(example("fuzzy-avoid").replace("ACCU : MAX;", "")).diagnostics[:1]
    assert "jFuzzyLogic would add them" in found.message


@pytest.mark.parametrize(
    "habit",
    [
        str.upper,
        str.lower,
        lambda text: "Homework 4\nby Zoë\n" + text,
        lambda text: text.replace(";", ""),
        lambda text: " ".join(re.sub("//.*", "", text).split()),
        lambda text: text.replace(" ", "\u00a0").replace(":=", "\u200b:="),
        lambda text: text.replace(" : ", ":").replace(" := ", ":="),
        lambda text: text.replace(" THEN ", " (* so *)\n/* now */ THEN "),
    ],
)
def test_ways_of_typing_give_the_same_answer(habit, tmp_path):
    path = tmp_path / "mine.txt"
    path.write_bytes(habit(MOVE).replace("\n", "\r\n").encode("utf-16"))
    assert check(read_text(path)).require().decide({"front": 30}, {}).outputs == {"v": 64, "phi": 0}


PIECES = [
    *"01.,;:()[]'-+=#%|\n é≤😀",
    "(*",
    "*)",
    " IS ",
    " AND ",
    " NOT ",
    "END_VAR",
    "RULE 1:",
    "e999",
    "inf",
    "nan",
    " WITH ",
    "TERM x := ",
    "FUNCTION ",
]


@pytest.mark.parametrize(
    "name",
    [
        "fcl/fl_laundry.fcl",
        "fcl/jfl_pendulum.fcl",
        "fis/octave_sugeno_hedges.fis",
        "fis/fl_dimmer.fis",
        "fuzzylite-pump.fcl",
        "octave-hedges.fis",
        "",
    ],
)
def test_mutated_text_gets_diagnostics_and_never_an_exception(name):
    path = sample(f"fuzzy/{name}") if "/" in name else PROJECT / "tests/inputs/fuzzy" / name
    original, random, valid = read_text(path) if name else MOVE, Random(name), 0
    original = re.sub(r"(?m)^\s*(//|#|%).*\n", "", original)
    for _ in range(800):
        text = original
        for _ in range(random.randint(1, 2)):
            at = random.randrange(len(text))
            text = (
                text[:at] + random.choice(["", *PIECES]) + text[at + random.choice([0, 1, 4, 30]) :]
            )
        checked = check(text)
        assert all(found.render() for found in checked.diagnostics)
        assert checked.assistant().describe(random.randint(1, 40), 12) is not None
        if reasoner := getattr(checked, "reasoner", None):
            inputs = dict.fromkeys(reasoner.needs, random.uniform(0, 6))
            again = check(checked.exported()).require_reasoner()
            ours, theirs = (
                reasoner.decide(inputs, {}),
                again.decide(dict.fromkeys(again.needs, *set(inputs.values())), {}),
            )
            assert list(theirs.outputs.values()) == pytest.approx(
                list(ours.outputs.values()), nan_ok=True
            ), text
            valid += 1
    assert valid > 10


def test_deep_brackets_and_too_many_rules_are_refused():
    deep = fcl(a="TERM t := 1;", rules=f"IF {'(' * 5000}a IS t{')' * 5000} THEN z IS one")
    many = fcl(a="TERM t := 1;", rules="; ".join(["IF a IS t THEN z IS one"] * 10_001))
    assert ["limit of" in errors(text)[0].message for text in (deep, many)] == [True, True]


@pytest.mark.parametrize(
    "equations",
    [
        ("Wall-Gap=front/10", "v=Pace*80+16"),
        ("front = wall-gap * 10", "pace = v / 80 - 0.2"),
    ],
)
def test_bindings_map_and_scale_from_either_side(equations):
    controller = check(FIS, replace(CONTEXT, bindings=equations)).require()
    assert controller.reads == {"front"}
    speeds = [controller.decide({"front": front}, {}).outputs["v"] for front in (0, 25, 500)]
    assert speeds == pytest.approx([16, 56, 96])  # the last is held to the range


def test_bindings_in_comments_survive_the_export():
    checked = check("% bind: Wall-Gap = rho / 100\n% bind: phi = -Pace\n% bind: v = 24\n" + FIS)
    for each in (checked, check(checked.exported())):
        assert each.require().decide({"rho": 250}, {}).outputs == {"v": 24, "phi": -0.5}
    assert CONTEXT.likely_level(checked.source.text) == "approach"


def test_a_controller_that_cannot_drive_names_what_is_unbound():
    with pytest.raises(ExmorError, match="cannot drive: Wall-Gap and Pace are unbound"):
        check(FIS).require()


def test_the_commands_take_fuzzy_files(tmp_path):
    path = written(tmp_path / "keep off.fis", FIS)
    assert "1 warning" in exmor("check", path).stdout
    assert "unbound" in exmor("run", path, status=1).stderr
    assert "Did you mean pace?" in exmor("run", path, "--bind", "v=Pase", status=2).stderr
    assert "for fuzzy controllers" in exmor("run", "wander", "--bind", "v=Pace", status=2).stderr
    answer = exmor_json("eval", path, "wall-gap=1")
    assert (answer["outputs"], answer["path"], answer["strengths"]) == (
        {"Pace": 0.2},
        [1, 2],
        [0.8, 0.2],
    )
    assert exmor_json("eval", path, "Wall-Gap=99")["outputs"] == {"Pace": None}

    bound = "--bind", "Wall-Gap=front/10", "--bind", "v=Pace*200-80"
    exmor("export", path, *bound, "-o", tmp_path / "plain.fcl")
    result = exmor_json("run", path, *bound)
    assert (result["collisions"], result["pose"][0]) == (0, pytest.approx(1000 - 27.5 - 20, abs=2))
    assert exmor_json("run", tmp_path / "plain.fcl")["pose"] == result["pose"]


def test_both_engines_drive_alike():
    arguments = "run", "fuzzy-avoid", "--world", "corridor", "--time-limit", "2"
    ours, theirs = exmor_json(*arguments), exmor_json(*arguments, "--engine", "skfuzzy")
    assert ours["path_mm"] > 150
    assert theirs["pose"] == pytest.approx(ours["pose"], abs=0.5)


def test_a_name_that_looks_like_a_formula_stays_text_in_a_table(tmp_path):
    path, table = (
        written(tmp_path / "a.fis", FIS.replace("Pace", "=1+1")),
        written(tmp_path / "t.csv", "Wall-Gap\n5"),
    )
    assert exmor("eval", path, "--table", table).stdout == "Wall-Gap,'=1+1\n5,1\n"
