"""Words above and below a fuzzy controller cost nothing."""

import pytest

from helpers import check, errors, fcl

FCL = fcl("IF rho IS far THEN v IS one", rho="TERM far := (0, 1) (9, 1);", v="TERM one := 1;")
FIS = """[System]
Type='sugeno'
NumRules=1
[Input1]
Name='rho'
Range=[0 9]
MF1='far':'trimf',[0 5 9]
[Output1]
Name='v'
Range=[0 9]
MF1='one':'constant',[1]
[Rules]
1, 1 (1) : 1
"""
WORDS = [
    "Ida <ida@example.org>",
    "Week 3\n======",
    "```",
    "One option; the default one",
    "3.5.2027",
]


@pytest.mark.parametrize("words", WORDS)
@pytest.mark.parametrize("controller", [FCL, FIS], ids=["fcl", "fis"])
def test_words_earn_a_note_and_are_kept_as_comments(controller, words):
    checked = check(f"{words}\n{controller}\n{words}\n")
    assert checked.exported() == check(controller).exported()
    assert sum("ignored" in each.message for each in checked.diagnostics) == 2
    tidied = checked.tidied()
    assert tidied.count(words.split("\n")[0]) == 2 and check(tidied).tidied() == tidied
    assert not any("ignored" in each.message for each in check(tidied).diagnostics)


@pytest.mark.parametrize(
    "text",
    [f"{FCL}\nRULE 2 : IF rho IS far THEN v IS one;", f"{FCL}\nDEFAULT := 0;", f"{FIS}1, 1 (1"],
)
def test_code_below_the_controller_stays_an_error(text):
    assert errors(text)
