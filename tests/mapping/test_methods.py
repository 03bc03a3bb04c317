"""The three mapping methods, on single readings whose results can be worked out by hand."""

from math import atan, degrees, hypot, radians

import pytest

from exmor.mapping.beam import Beam
from exmor.mapping.beckerman import Beckerman, Label
from exmor.mapping.elfes import Elfes
from exmor.mapping.himm import Himm
from exmor.mapping.options import MapOptions

ON_AXIS, OFF_AXIS = (4, 0), (4, 1)


def reading(distance, has_echo=True, width=40, y=5):
    """Along the row of cells 0, from the centre of its first. So cell n lies 10 n mm away."""
    return Beam(5, y, 0, radians(width), distance, has_echo)


def built(method, *beams):
    builder = method({}, MapOptions())
    for beam in beams:
        builder.add(beam)
    return builder


def test_elfes_worked_values():
    assert built(Elfes, reading(40)).grid[2, 0] == (0.75, 0)
    assert built(Elfes, reading(40), reading(40)).grid[2, 0] == (0.9375, 0)
    elfes = Elfes({"seen": (0.75, 0)}, MapOptions())
    elfes.add_arc({"seen": 1, "unseen": 1})
    assert (elfes.grid["seen"][1], elfes.grid["unseen"][1]) == pytest.approx((0.2, 0.8))
    assert elfes.beliefs() == pytest.approx({"seen": -0.75, "unseen": 0.8})


def test_elfes_evidence_fades_towards_the_edge_of_the_cone():
    # The cell is 30 mm ahead and 10 mm aside, and the cone spans 20 degrees each way.
    # It is clear from 5 to 45 mm.
    across = 1 - (degrees(atan(10 / 30)) / 20) ** 2
    along = 1 - ((hypot(30, 10) - 5) / 40) ** 2
    assert built(Elfes, reading(50)).grid[3, 1] == pytest.approx((across * along, 0))


def test_elfes_skips_what_would_divide_by_zero():
    assert built(Elfes, reading(10)).beliefs() == {(1, 0): 1}
    elfes = Elfes({"empty": (1.0, 0)}, MapOptions())
    elfes.add_arc({"empty": 1})
    assert elfes.grid == {"empty": (1, 0)}


def test_himm_worked_values():
    counts = [built(Himm, *[reading(40)] * hits).grid[ON_AXIS] for hits in range(1, 7)]
    assert counts == [3, 6, 9, 12, 15, 15]
    himm = Himm({(4, 1): 6, (5, -1): 4}, MapOptions())
    himm.add(reading(40))
    assert himm.grid[ON_AXIS] == 8


def test_himm_has_a_threshold_and_tells_empty_from_unseen():
    strict = Himm({}, MapOptions(threshold=4))
    strict.add(reading(40))
    assert strict.beliefs()[ON_AXIS] < 0 < built(Himm, reading(40)).beliefs()[ON_AXIS]
    assert strict.beliefs()[2, 0] == -1
    assert (5, 0) not in strict.beliefs()


def test_an_arc_cell_off_the_axis():
    elfes, beckerman, himm = (built(each, reading(40)).grid for each in (Elfes, Beckerman, Himm))
    assert 0 < elfes[OFF_AXIS][1] < elfes[ON_AXIS][1]
    assert beckerman[OFF_AXIS] is beckerman[ON_AXIS] is Label.OCCUPIED
    assert OFF_AXIS not in himm


def test_a_lone_cell_hit_once_and_then_seen_through():
    cell = 2, 0

    def history(method):
        return [built(method, reading(20), *[reading(40)] * n).grid[cell] for n in range(4)]

    empty, occupied = zip(*history(Elfes), strict=True)
    assert occupied == (1, 1, 1, 1)
    assert empty == pytest.approx((0, 0.75, 0.9375, 0.984375))
    assert history(Beckerman) == [Label.OCCUPIED, *[Label.CONFLICT] * 3]
    assert history(Himm) == [3, 2, 1, 0]


def test_the_same_reading_twice():
    def once_and_twice(method):
        return [built(method, *[reading(40)] * n).grid for n in (1, 2)]

    once, twice = once_and_twice(Elfes)
    assert twice[ON_AXIS][1] > once[ON_AXIS][1]
    once, twice = once_and_twice(Beckerman)
    assert once == twice
    assert [grid[ON_AXIS] for grid in once_and_twice(Himm)] == [3, 6]


@pytest.mark.parametrize("method", [Elfes, Beckerman, Himm])
def test_no_echo_marks_only_empty_space(method):
    beliefs = built(method, reading(42, has_echo=False)).beliefs()
    assert (2, 0) in beliefs
    assert max(beliefs.values()) < 0


def test_a_conflict_is_empty_if_the_echo_has_another_cause_and_else_occupied():
    beside = reading(70, has_echo=False, width=2, y=15)
    beliefs = built(Beckerman, reading(40), beside).beliefs()
    assert (beliefs[OFF_AXIS], beliefs[ON_AXIS]) == (-1, 1)
    beliefs = built(Beckerman, reading(40), reading(70, has_echo=False)).beliefs()
    assert [beliefs[4, row] for row in (-1, 0, 1)] == [0, 1, 0]
