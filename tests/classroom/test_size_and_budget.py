"""How large a controller counts as, and how much work it may cause."""

from dataclasses import replace

import pytest

from exmor.classroom.budget import MOST_OPERATIONS, operations
from exmor.classroom.size import size_of
from exmor.data import EXAMPLES
from helpers import (
    check_with_the_map,
    exam_from,
    example,
    exmor_json,
    fcl,
    marked,
    sample,
    tree,
    written,
)

TERMS = {"rho": "TERM a := (0, 1) (10, 0); TERM b := (5, 0) (20, 1);", "v": "TERM one := 50;"}


@pytest.fixture
def exam(tmp_path):
    return exam_from(tmp_path, "goal = [100, 0]\ntime_limit = 1")


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("0: v=fast", 1),
        ("0: rho<far-5; v=0; v=2*rho", 3),
        ("0: not rho<5; v=0; v=-rho", 3),
        ("var n = 0\n0: n=n+1, v=n", 3),
        ("0: v=min(rho, front, 9, 8)", 5),
        (fcl("IF rho IS a THEN v IS one", **TERMS), 2),
        (fcl("IF rho IS a OR rho IS very b THEN v IS one", **TERMS), 5),
    ],
)
def test_the_count(text, size, exam):
    assert marked(text, exam).size == size


@pytest.mark.parametrize(
    ("plain", "folded"),
    [
        ("0: rho<9; v=0; #1\n1: front<9; v=0; v=50", "0: rho<9 or front<9; v=0; v=50"),
        ("0: rho<9; v=0; #1\n1: front<9; v=0; v=50", "0: min(rho, front)<9; v=0; v=50"),
        ("0: alpha<9; #1; v=0\n1: alpha>-9; v=50; v=0", "0: abs(alpha)<9; v=50; v=0"),
        ("0: rho<50; v=rho; v=50", "0: v=min(rho, 50)"),
        ("0: alpha>0; phi=50; phi=-50", "0: phi=max(-50, min(50, 9999*alpha))"),
        ("0: phi=2*3*alpha/4", "k = 2*3/4\n0: phi=k*alpha"),
        ("// Why\n7: rho < near;\n  v = (slow);\n  v = fast // so", "0:rho<25;v=56;v=96"),
    ],
)
def test_folding_gains_nothing(plain, folded):
    assert size_of(tree(folded)) >= size_of(tree(plain))


def test_the_shared_one_liner_is_not_the_smaller(exam):
    names = "arithmetic-1rule", "honest-reverse-3rules"
    texts = [sample(f"faults/ranking/{name}.rules").read_text() for name in names]
    assert [marked(text, exam).size for text in texts] == [28, 12]


def test_python_counts_as_the_same_rules_do(exam):
    script = (
        "from exmor.api import Controller\nclass Mine(Controller):\n"
        "    def decide(self, inputs):\n"
        "        if abs(inputs['alpha']) < 9 and inputs['rho'] > 5:\n"
        "            return {'v': 2 * inputs['rho']}\n"
        "        return {'phi': -40}\n"
    )
    rules = "0: abs(alpha)<9 and rho>5; v=2*rho; phi=-40"
    exam = replace(exam, allows_python=True)
    assert marked(script, exam, "mine.py").size == marked(rules, exam).size == 7


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0: v=" + "rho*2+" * 140_000 + "1", "limit of 30,000"),
        ("0: v=" + "rho+" * 5000 + "1", "10,003 operations, and the limit is 10,000"),
        (fcl("IF " + "rho IS a OR " * 9000 + "rho IS b THEN v IS one", **TERMS), "of 30,000"),
        (
            fcl(
                ";".join(["IF rho IS a THEN v IS one"] * 400),
                "ACCU : EINSTEIN;",
                **TERMS | {"v": "TERM one := (0, 0) (50, 1) (99, 0);"},
            ),
            "the limit is 10,000",
        ),
    ],
    ids=["long", "costly", "long and fuzzy", "costly and fuzzy"],
)
def test_too_much_work_is_an_error_that_names_the_limit(text, words, exam):
    mark = marked(text, exam)
    (fault,) = mark.diagnostics
    assert words in fault.message and fault.hint and not mark.results


def test_comments_and_many_plain_rules_are_within_the_budget(exam):
    rules = "".join(f"{n}: rho<{n} and alpha>1; v=2*rho; #{n + 1}\n" for n in range(499))
    assert marked("// so, and so\n" * 9000 + rules + "499: v=8", exam).results


@pytest.mark.parametrize("name", EXAMPLES.paths())
def test_no_example_comes_near_the_budget(name):
    assert 0 < operations(check_with_the_map(example(name)).require()) < MOST_OPERATIONS / 50


def test_the_budget_hits_one_student_alike_with_any_number_of_workers(tmp_path):
    costly = written(tmp_path / "costly.rules", "0: v=" + "rho+" * 6000 + "1")
    one, two = (
        exmor_json("compare", costly, "curve-to-goal", "--trials", 3, "--jobs", jobs)["ranking"]
        for jobs in (1, 2)
    )
    assert one == two and [entry["status"] for entry in one] == ["ok", "error"]
