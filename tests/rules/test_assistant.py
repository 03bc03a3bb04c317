import pytest

from exmor.rules.flowchart import flowchart
from exmor.text.assistance import Highlight
from helpers import check, tree

TEXT = "gap = 2cm\n0: ir0<near, rho<NEAR; phi=l_slow; v=gap/1s // near\n1: near"
ASSISTANT = check(TEXT).assistant()


@pytest.mark.parametrize(
    ("line", "column", "said"),
    [
        (2, 8, "sensor.near: 25 mm"),
        (2, 21, "goal.near: 150 mm"),
        (2, 30, "turn.l_slow: -35 deg/s, turns right"),
        (2, 4, "ir0: distance to an obstacle 90 degrees to the left, in mm"),
        (2, 39, "gap: 20 mm"),
        (2, 50, ""),
        (3, 4, "sensor.near: 25 mm\ngoal.near: 150 mm"),
        (9, 1, ""),
    ],
)
def test_a_name_is_described_as_it_is_meant_in_its_place(line, column, said):
    assert ASSISTANT.describe(line, column) == said


@pytest.mark.parametrize(
    ("before", "words"),
    [
        ("0: phi=", ["to_left", "hard_left", "to_right", "hard_right"]),
        ("0: phi=l", ["l_slow", "l_fast"]),
        ("0: ir0<near; V = S", ["stop", "slow"]),
        ("0: phi=2*al", ["alpha"]),
        ("0: rho<1, ga", ["gap"]),
        ("goal.n", ["goal.near"]),
        ("0: v=1 // fa", []),
        ("0: v=5", []),
    ],
)
def test_completions_fit_their_place(before, words):
    assert [completion.word for completion in ASSISTANT.completions(before, 1)] == words


def test_a_jump_and_a_comment_get_different_inks():
    line = "0: not rho<5; #1; v=fast #2 ok"
    assert [(line[start:end], style) for start, end, style in ASSISTANT.highlights(line)] == [
        ("0:", Highlight.LABEL),
        ("not", Highlight.KEYWORD),
        ("rho", Highlight.SIGNAL),
        ("5", Highlight.VALUE),
        ("#1", Highlight.LABEL),
        ("v", Highlight.SIGNAL),
        ("fast", Highlight.VALUE),
        ("#2 ok", Highlight.COMMENT),
    ]


def test_a_flowchart_draws_each_rule_once_and_no_two_boxes_in_one_place():
    boxes = flowchart(tree("0: t<1; #1; #2\n1: rho<5; v=1; #2\n2: x<0; pass; v=2"))
    assert {(box.row, box.column): box.text for box in boxes} == {
        (0, 0): "0: t<1",
        (0, 1): "1: rho<5",
        (0, 2): "v=1",
        (1, 1): "2: x<0",
        (1, 2): "pass",
        (2, 1): "v=2",
        (3, 0): "#2",
    }
    assert len(boxes) == 7
