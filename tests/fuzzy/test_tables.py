"""Other projects' controllers, against the tables that their own engines gave."""

import csv
from dataclasses import replace
from math import isnan

import pytest

from exmor.text.textfile import read_text
from helpers import CONTEXT, check, errors, exmor, sample

FILES = [
    "fcl/fl_laundry.fcl",
    "fcl/fl_obstacle_hybrid.fcl",
    "fcl/fl_sugeno_hedges.fcl",
    "fcl/jfl_pendulum.fcl",
    "fcl/jfl_robot.fcl",
    "fcl/jfl_singleton_qos.fcl",
    "fcl/jfl_tipper.fcl",
    "fcl/pyfuzzy_battle_robot.fcl",
    "fis/fl_dimmer.fis",
    "fis/matlab_collision_robot.fis",
    "fis/matlab_sugeno_robot.fis",
    "fis/octave_cubic.fis",
    "fis/octave_mamdani_tip.fis",
    "fis/octave_sugeno_hedges.fis",
]


def text_of(name):
    return read_text(sample(f"fuzzy/{name}"))


def differences(name, text=None, context=CONTEXT):
    """The rows of the table, and the outputs, that are outside the tolerance."""
    checked, found = check(text or text_of(name), context), []
    reasoner, system = checked.require_reasoner(), checked.system
    lines = sample(f"fuzzy/{name}").with_suffix(".csv").read_text().splitlines()
    assert len(lines) > 40
    for written in csv.DictReader(lines):
        row = {key: float(value) for key, value in written.items()}
        row |= {key.replace("-", "_"): value for key, value in row.items()}
        for output, value in reasoner.decide(row, {}).outputs.items():
            low, high = system.outputs[output].extent
            tolerance = 1e-5 if system.outputs[output].is_crisp else 0.002 * (high - low)
            if value != pytest.approx(row[output], abs=tolerance, nan_ok=True):
                found.append((row, output, value))
    return found


@pytest.mark.parametrize("name", FILES)
def test_every_row_of_the_table_is_matched(name):
    assert differences(name) == []


@pytest.mark.parametrize("name", FILES)
def test_saved_as_plain_fcl_it_still_is(name):
    exported = check(text_of(name)).exported()
    assert differences(name, exported) == []
    assert check(exported).exported() == exported


@pytest.mark.parametrize("name", FILES)
def test_tidying_changes_only_spaces(name):
    tidy = check(text_of(name)).tidied()
    assert tidy.split() == text_of(name).split()
    assert check(tidy).tidied() == tidy


@pytest.mark.parametrize(
    "name",
    [
        "fcl/jfl_tipper.fcl",
        "fcl/jfl_pendulum.fcl",
        "fis/fl_dimmer.fis",
        "fis/octave_mamdani_tip.fis",
    ],
)
def test_scikit_fuzzy_matches_the_tables_that_it_can_express(name):
    assert differences(name, context=replace(CONTEXT, by_skfuzzy=True)) == []


def test_the_command_prints_the_table_with_the_files_own_names():
    table = sample("fuzzy/fis/octave_mamdani_tip.csv")
    printed = exmor("eval", table.with_suffix(".fis"), "--table", table).stdout.splitlines()
    expected = table.read_text().splitlines()
    assert (printed[0], len(printed)) == (expected[0], len(expected))
    assert [float(n) for n in printed[2].split(",")] == pytest.approx([1, 10, 15, 1.15], abs=1e-4)


def test_the_crane_is_refused_at_its_line():
    (found,) = errors(text_of("fcl/invalid_crane.fcl"))
    assert (found.line, found.message) == (43, "power has no term pos_big.")


# Four tables hold one engine's habits. We follow the engine that wrote the file, so no row differs.
# These tests show which rows would differ under the other reading, and that the user is warned.


def warned(name, words):
    return any(words in found.message for found in check(text_of(name)).diagnostics)


def unmarked(name):
    return text_of(name).replace("generated with fuzzylite", "")


def test_on_a_vertical_edge_pyfuzzy_takes_the_larger_degree_and_jfuzzylogic_the_first():
    name = "fcl/pyfuzzy_battle_robot.fcl"
    first = text_of(name).replace("(0, 0) (0, ", "(0, 0) (1e-9, ")
    rows = [row for row, _, _ in differences(name, first)]
    assert rows and all(row["Dist"] == 0 or row["Speed"] == 0 for row in rows)
    assert warned(name, "jFuzzyLogic takes the first")


def test_fuzzylite_averages_only_the_first_plateau_of_maxima():
    name = "fcl/fl_laundry.fcl"
    moved = differences(name, unmarked(name))
    assert {output for _, output, _ in moved} == {"Detergent"}
    assert all(0 < value - row["Detergent"] < 15.5 for row, _, value in moved)
    assert warned(name, "several maxima")


def test_in_fuzzylite_a_hedge_carries_over_to_later_conclusions():
    name = "fcl/fl_sugeno_hedges.fcl"
    moved = differences(name, unmarked(name))
    assert {output for _, output, _ in moved} == {"AverageTip", "GenerousTip"}  # not the first
    assert max(abs(value - row[output]) for row, output, value in moved) < 1.55
    assert warned(name, "as in fuzzylite")


def test_octave_takes_powers_in_conditions_and_roots_in_conclusions():
    name = "fis/octave_sugeno_hedges.fis"
    moved = differences(name, "% generated with fuzzylite\n" + text_of(name))
    assert {output for _, output, _ in moved} == {"Cheap-Tip", "Average-Tip", "Generous-Tip"}
    assert not any(isnan(value) for _, _, value in moved)
    assert warned(name, "as in Octave")
