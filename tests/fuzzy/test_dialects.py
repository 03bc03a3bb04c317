"""A controller in each program's dialect, against the same controller in plain arithmetic."""

import csv
from dataclasses import replace
from itertools import product
from math import exp, nan, sqrt

import numpy as np
import pytest

from exmor.text.textfile import read_text
from helpers import CONTEXT, PROJECT, check, errors, exmor, written

FOLDER = PROJECT / "tests" / "inputs" / "fuzzy"


def ramp(x, foot, shoulder):
    return np.clip((x - foot) / (shoulder - foot), 0, 1)


def trapezoid(x, a, b, c, d):
    return np.minimum(ramp(x, a, b), ramp(x, d, c))


def triangle(x, a, b, c):
    return trapezoid(x, a, b, b, c)


def gauss(x, mean, deviation):
    return np.exp(-(((x - mean) / deviation) ** 2) / 2)


def axis(low, high):
    return low + (np.arange(12_000) + 0.5) * (high - low) / 12_000


def centroid(places, *cuts, default=nan):
    """Each cut is a shape and the strength at which it is clipped. They are joined by MAX."""
    heights = np.max([np.minimum(shape, strength) for shape, strength in cuts], axis=0)
    return np.average(places, weights=heights) if heights.any() else default


def weighted(*pairs, default=nan):
    total = sum(weight for _, weight in pairs)
    return sum(value * weight for value, weight in pairs) / total if total else default


def einstein_and(a, b):
    return a * b / (1 + (1 - a) * (1 - b))


def einstein_or(a, b):
    return 1 - einstein_and(1 - a, 1 - b)


def extremely(degree):
    return 2 * degree**2 if degree < 0.5 else 1 - extremely(1 - degree) if degree > 0.5 else 0.5


def seldom(degree):
    return sqrt(degree / 2) if degree <= 0.5 else 1 - seldom(1 - degree)


def dock(gap, skew):
    port, starboard = trapezoid(skew, -9, -6, -4, 0), trapezoid(skew, 0, 4, 6, 9)
    clear = min(ramp(gap, 4, 10), triangle(skew, -3, 0, 3))
    askew = min(max(port, starboard), 1 - ramp(gap, 8, 2))
    t, r = axis(0, 10), axis(-30, 30)
    thrust = (triangle(t, 2, 7, 10), clear), (triangle(t, 0, 1, 4), askew)
    rudder = (
        (triangle(r, -1, 0, 1), clear),
        (triangle(r, 0, 20, 30), port / 2),
        (triangle(r, -30, -20, 0), starboard),
    )
    return {"thrust": centroid(t, *thrust, default=0.5), "rudder": centroid(r, *rudder, default=0)}


def fan(heat, damp):
    muggy = 1 / (1 + exp(-0.1 * (damp - 60)))
    low, high = gauss(heat, 18, 5) * (1 - muggy), max(gauss(heat, 32, 4), muggy)
    return {"fan": weighted((200, low), (1400, high))}


def lift(load, gear):
    light, heavy = ramp(load, 6, 0) * (load >= 0), ramp(load, 2, 8)
    pairs = (45, light * (gear == 2)), (20, light * (gear == 1)), (5, heavy * (gear != 2))
    return {"Hoist": weighted(*pairs, default=-1)}


def pump(soil, sun, middle_of_maxima=5):
    """The plateaus of `minutes` are equally high and wide, around 5 and 30."""
    gush, drip, f = ramp(soil, 8, 0) * sun, ramp(soil, 4, 10), axis(0, 12)
    scaled = (gush * trapezoid(f, 4, 8, 10, 12), 1), (drip * triangle(f, 0, 2, 6), 1)
    return {
        "flow": centroid(f, *scaled),
        "minutes": middle_of_maxima if sun < 1 else nan,
        "valve": weighted((0, drip), (1, gush / 2)),
    }


def fuzzylite_hedges(a, b):
    """`very` carries over to the second conclusion, and rules that share a value are added."""
    one, two = einstein_and(a, sqrt(b)), einstein_or(1 - a**2, extremely(b))
    return {
        "first": weighted((10, one**2), (0, two)),
        "second": weighted((10, one**2), (0, two + seldom(b))),
    }


def unmarked_hedges(a, b):
    one, two = einstein_and(a, sqrt(b)), einstein_or(1 - a**2, extremely(b))
    return fuzzylite_hedges(a, b) | {"second": weighted((10, one), (0, max(two, seldom(b))))}


def oven(heat, crust):
    raw, done = gauss(heat, 0, 25), gauss(heat, 90, 20)
    pale, dark = triangle(crust, -0.8, 0, 0.8), trapezoid(crust, 0.3, 0.9, 1.2, 1.5)
    one, two, three, four = min(raw, pale), max(done, dark), (1 - raw) / 2, min(raw, 1 - pale)
    p, s = axis(0, 10), axis(-2, 2)
    return {
        "Top-Power": centroid(p, (ramp(p, 4, 10), one), (ramp(p, 6, 0), max(two, four))),
        "Steam": centroid(s, (ramp(s, 0, 1), max(one, four)), (gauss(s, -1, 0.5), three)),
    }


def planes(p, q):
    """Most results lie outside the output's range, and the last rule stands twice."""
    up, middle = p / 4, 1 / (1 + abs((q - 0.5) / 2) ** 6)
    steep, gentle = (3 * p - 2 * q + 1, (1 - up) * middle), (q / 2 - 4, up + middle - up * middle)
    return {"height": weighted(steep, gentle, (7, 2 * up))}


def octave_hedges(a, b):
    """Powers in conditions, and roots in conclusions."""
    one, two = einstein_and(a**3, sqrt(b)), einstein_or(1 - a**2, b**4)
    return {
        "first": weighted((10, sqrt(one)), (0, two)),
        "second": weighted((10, one + b ** (1 / 3)), (0, two)),
    }


def octave_hedges_as_fuzzylite(a, b):
    one, two = einstein_and(extremely(a), sqrt(b)), einstein_or(1 - a**2, b**4)
    return {
        "first": weighted((10, one**2), (0, two)),
        "second": weighted((10, one**2 + extremely(b)), (0, two)),
    }


def blind(glare):
    d = axis(0, 2)
    raised = triangle(d, 0, 0.25, 1), triangle(glare, 1, 3, 6)
    return {"drop": centroid(d, raised, (d >= 1.25, ramp(glare, 4, 9)))}


SHARES = [0, 0.2, 0.45, 0.7, 1]
# The arithmetic, the inputs to try, and the tolerance: for shapes, 0.1 % of the narrowest output.
FILES = {
    "jfuzzylogic-dock.fcl": (
        dock,
        {"gap": [0, 3, 5, 7.5, 12], "skew": [-10, -7, -2.5, -0.2, 0, 1, 5, 8]},
        0.01,
    ),
    "jfuzzylogic-fan.fcl": (fan, {"heat": [5, 18, 24, 29, 40], "damp": [0, 45, 60, 90]}, 1e-6),
    "pyfuzzy-lift.fcl": (lift, {"Load": [-1, 0, 1, 3, 5, 8], "Gear": [1, 1.5, 2]}, 1e-6),
    "fuzzylite-pump.fcl": (pump, {"soil": [0, 3, 5, 7, 10], "sun": [0, 0.2, 0.6, 1]}, 0.001),
    "fuzzylite-hedges.fcl": (fuzzylite_hedges, {"a": SHARES, "b": SHARES}, 1e-6),
    "fuzzylite-blind.fis": (blind, {"glare": [0, 1, 2, 3, 4.5, 5, 5.5, 7, 10]}, 0.002),
    "matlab-oven.fis": (oven, {"Core-Heat": [0, 20, 45, 70, 100], "Crust": SHARES}, 0.004),
    "matlab-planes.fis": (planes, {"p": [0, 1, 2.5, 4], "q": [-3, -1, 0.5, 2, 3]}, 1e-6),
    "octave-hedges.fis": (octave_hedges, {"a": SHARES, "b": SHARES}, 1e-6),
}


def text_of(name):
    return read_text(FOLDER / name)


def assert_follows(name, text=None, arithmetic=None, context=CONTEXT):
    own, inputs, tolerance = FILES[name]
    reasoner = check(text or text_of(name), context).require_reasoner()
    for values in product(*inputs.values()):
        row = dict(zip(inputs, values, strict=True))
        # FCL has no hyphens in its names, so an export has underscores.
        row |= {key.replace("-", "_"): value for key, value in row.items()}
        found = {k.replace("_", "-"): v for k, v in reasoner.decide(row, {}).outputs.items()}
        expected = (arithmetic or own)(*values)
        assert found == pytest.approx(expected, abs=tolerance, nan_ok=True), row


def warned(name, words):
    return any(words in found.message for found in check(text_of(name)).diagnostics)


def test_no_file_is_left_out():
    assert {path.name for path in FOLDER.iterdir()} == set(FILES)


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_what_its_arithmetic_gives(name):
    assert_follows(name)


@pytest.mark.parametrize("name", FILES)
def test_so_does_its_export_as_plain_fcl(name):
    exported = check(text_of(name)).exported()
    assert_follows(name, exported)
    assert check(exported).exported() == exported


@pytest.mark.parametrize("name", FILES)
def test_tidying_changes_only_spaces(name):
    tidy = check(text_of(name)).tidied()
    assert tidy.split() == text_of(name).split()
    assert check(tidy).tidied() == tidy


@pytest.mark.parametrize("name", ["jfuzzylogic-dock.fcl", "fuzzylite-blind.fis", "matlab-oven.fis"])
def test_so_does_scikit_fuzzy_where_it_can_express_the_file(name):
    assert_follows(name, context=replace(CONTEXT, by_skfuzzy=True))


def test_the_command_prints_a_table_with_the_files_own_names(tmp_path):
    table = written(tmp_path / "in.csv", "Core-Heat,Crust\n20,0.2\n70,0.7\n")
    printed = exmor("eval", FOLDER / "matlab-oven.fis", "--table", table).stdout
    head, *rows = csv.reader(printed.splitlines())
    assert head == ["Core-Heat", "Crust", "Top-Power", "Steam"]
    assert [[float(cell) for cell in row] for row in rows] == [
        pytest.approx([*inputs, *oven(*inputs).values()], abs=0.004)
        for inputs in ((20, 0.2), (70, 0.7))
    ]


def test_a_term_that_the_output_lacks_is_refused_at_its_line():
    text = text_of("pyfuzzy-lift.fcl").replace("IS Creep", "IS Halt")
    (found,) = errors(text)
    assert found.message == "Hoist has no term Halt."
    assert "IS Halt" in text.splitlines()[found.line - 1]


def test_a_vertical_edge_is_warned_of():
    assert warned("pyfuzzy-lift.fcl", "At 0 the larger degree counts; jFuzzyLogic takes the first")


def test_only_a_fuzzylite_file_takes_the_first_plateau_of_maxima():
    name = "fuzzylite-pump.fcl"
    unmarked = text_of(name).replace("generated with fuzzylite", "")
    assert_follows(name, unmarked, lambda soil, sun: pump(soil, sun, (5 + 30) / 2))
    assert warned(name, "several maxima")


def test_only_in_a_fuzzylite_file_does_a_hedge_carry_over_to_later_conclusions():
    name = "fuzzylite-hedges.fcl"
    assert_follows(name, text_of(name).replace("generated with fuzzylite", ""), unmarked_hedges)
    assert warned(name, "as in fuzzylite")


def test_the_same_indices_are_other_hedges_in_a_fuzzylite_file():
    name = "octave-hedges.fis"
    marked = "% generated with fuzzylite\n" + text_of(name)
    assert_follows(name, marked, octave_hedges_as_fuzzylite)
    assert warned(name, "as in Octave")


def test_pointing_at_a_rule_of_indices_spells_it_out():
    text = text_of("matlab-oven.fis")
    line = text.splitlines().index("2 2, 1 0 (1) : 2") + 1
    told = check(text).assistant().describe(line, 1)
    assert "IF Core-Heat IS done OR Crust IS dark THEN Top-Power IS low" in told
