"""The hint at copies: it sees through renumbering and nudging, and is quiet where it should be."""

import re
from random import Random

import pytest

from exmor.classroom.feedback import remarks
from exmor.classroom.marking import mark
from exmor.classroom.ranking import rank
from exmor.classroom.students import Submission
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.data import EXERCISES
from helpers import example

OWN = """var side = 0
0: rho<60; v=rho+20, phi=3*alpha; #1
1: abs(alpha)>120; side=alpha, #2; #3
2: side>0; v=-80, phi=4*(alpha-180); v=-80, phi=4*(alpha+180)
3: abs(alpha)>40 and rho<300; v=10, phi=5*alpha; v=96, phi=5*alpha
"""
DISGUISED = """// Entirely mine.
var way = 0
gain = 5.5
30: 280>rho, 44<abs(alpha); phi=gain*alpha, v=12; phi=gain*alpha, v=fast
10: rho<55; v=rho+22, phi=3*alpha; #20
25: way>0; v=-85, phi=4*(alpha-180); v=-85, phi=4*(alpha+180)
20: abs(alpha)>110; way=alpha, #25; #30
"""


def hints(texts, exercise="any-goal", **more):
    exam = Exam.of(read_exercise(EXERCISES.paths()[exercise]), 1)
    files = [
        Submission(name, name, text, owner=name, **more.get(name, {}))
        for name, text in texts.items()
    ]
    ranking = rank(exam, files, [mark(each, exam, lambda: None) for each in files])
    assert all(entry.mark.results for entry in ranking.entries)
    return {
        entry.name: ({ranking.entries[n].name for n in entry.similar}, remarks(entry, ranking))
        for entry in ranking.entries
    }


def nudged(text, random):
    def nudge(found):
        return f"{float(found[0]) * random.uniform(0.9, 1.1):.1f}"

    return re.sub(r"(?<![#\w.])(?<!\n)\d+(?![:\d])", nudge, text)


def test_a_copy_with_other_names_numbers_and_order_is_seen():
    found = hints({"ann": OWN, "bob": DISGUISED, "cy": OWN + "// mine", "dee": example("park")})
    assert (found["ann"][0], found["dee"][0]) == ({"bob", "cy"}, set())
    assert {"Same rules as cy.", "Very similar to the rules of bob."} <= set(found["ann"][1])


@pytest.mark.parametrize("seed", range(10))
def test_nudged_numbers_and_a_spare_rule_hide_nothing(seed):
    copy = nudged(OWN, Random(seed)) + "9: v=0\n"
    assert copy.count(".") > 10 and hints({"ann": OWN, "bob": copy})["ann"][0] == {"bob"}


def test_short_answers_that_coincide_are_left_alone():
    texts = {}
    for number in range(4):
        texts[f"a{number}"] = (
            f"0: abs(alpha)>{30 + 5 * (number // 2)}; phi=4*alpha; v=96, phi=4*alpha"
        )
        texts[f"b{number}"] = "0: alpha>10; phi=70; #1\n1: alpha<-10; phi=-70; v=96"
        texts[f"c{number}"] = (
            "0: alpha>pos_small; v=0, phi=hard_left; #1\n"
            "1: alpha<neg_small; v=0, phi=hard_right; #2\n2: rho<close; v=slow; v=fast"
        )
    assert not any(similar for similar, _ in hints(texts).values())


def test_a_short_answer_with_the_same_odd_numbers_is_seen():
    odd = "0: abs(alpha)>37.3; phi=4.17*alpha; v=95.9, phi=3.82*alpha"
    assert hints({"ann": odd, "bob": odd})["ann"][0] == {"bob"}


def test_a_group_and_the_starter_are_no_copies():
    starter = EXERCISES.paths()["fuzzy"].with_name("fuzzy.fcl").read_text()
    changed = starter.replace(
        "END_RULEBLOCK", "RULE 9 : IF alpha IS ahead THEN v IS fast;\nEND_RULEBLOCK"
    )
    found = hints(
        {"ann": starter, "bob": "// Bob\n" + starter, "cy": changed, "di": changed}, "fuzzy"
    )
    assert not any(similar for similar, _ in found.values())
    assert "It is the unchanged starter." in found["bob"][1]
    assert "It is the unchanged starter." not in found["cy"][1]
    team = {"group": "Red"}
    found = hints({"ann": OWN, "bob": OWN, "cy": OWN}, ann=team, bob=team)
    assert found["ann"][0] == {"cy"} and "Handed in with the group Red." in found["ann"][1]


def test_a_fuzzy_copy_with_renamed_terms_is_seen():
    text = example("fuzzy-approach")
    renamed = re.sub(r"\b(TERM|IS NOT|IS) ([a-z]+)", r"\1 my_\2", text)
    assert renamed != text and hints({"ann": text, "bob": renamed}, "fuzzy")["ann"][0] == {"bob"}
