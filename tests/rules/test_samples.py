"""The shared sample files, against the right answers that come with them."""

import csv
import itertools

import pytest

from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text
from helpers import CONTEXT, sample, tree

SAYS = {
    "misspelt-input.rules": ["alpah is unknown", "Did you mean alpha?"],
    "no-such-sensor.rules": ["the sensors are ir0 to ir7"],
    "wrong-group.rules": ["fast is a speed", "close, near, far"],
    "missing-target.rules": ["There is no rule 7"],
    "number-twice.rules": ["Rule 1 is also on line 2"],
    "loop.rules": ["loop 0, 1, 0", "Each tick starts at rule 0 anyway"],
    "no-otherwise.rules": ['"otherwise" part is missing', "looks like 0:"],
    "comma-for-semicolon.rules": ["A semicolon must end the condition"],
    "jump-without-hash.rules": ["Write #1"],
    "no-number.rules": ["A rule starts with its number"],
    "decimal-comma.rules": ["decimal comma", "12.5"],
    "chained-comparison.rules": ["two comparisons joined by a comma"],
    "output-twice.rules": ["v is set twice"],
    "three-faults.rules": [],
    "unreachable.rules": ["Nothing jumps to rule 1"],
    "never-true.rules": ["rule 0 has already ruled this out"],
    "raw-sensor-value.rules": ["never true", "ir2 is a distance in mm", "range"],
    "empty.rules": ["The file has no rules"],
    "textedit.rules": ["rich text (RTF)", "plain text"],
}


def table(name):
    return list(csv.DictReader(sample(name).read_text().splitlines()))


def assert_gives_the_table(path):
    controller = tree(read_text(path))
    for row in table("rules/as-typed.csv"):
        rho, alpha, v, phi = map(float, row.values())
        decision = controller.decide({"rho": rho, "alpha": alpha}, {})
        assert decision.outputs == {"v": v, "phi": phi}, (path.name, row)


def test_every_way_of_typing_gives_the_table():
    paths = list(sample("rules/as-typed").iterdir())
    assert len(paths) >= 13
    for path in paths:
        assert_gives_the_table(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le"])
def test_mixtures_of_those_ways_give_it_too(encoding, tmp_path):
    habits = [
        lambda text: text.upper(),
        lambda text: "Homework 3\nby Zoë\n\n" + text,
        lambda text: text.replace(" ", "\u00a0").replace(";", "\u200b;"),
        lambda text: text.replace("-", "\u2212"),
    ]
    paths = sorted(sample("rules/as-typed").iterdir())
    for path, habit, line_end in itertools.product(paths, habits, ["\n", "\r\n", "\r"]):
        mixed = tmp_path / path.name
        mixed.write_bytes(habit(read_text(path)).replace("\n", line_end).encode(encoding))
        assert_gives_the_table(mixed)


@pytest.mark.parametrize("name", SAYS)
def test_a_faulty_file_gets_its_diagnostic_and_no_other(name):
    (expected,) = [row for row in table("rules/faulty.csv") if row["file"] == name]
    try:
        found = CONTEXT.check_file(sample(f"rules/faulty/{name}"), None)[0].diagnostics
    except ExmorError as fault:
        found = fault.diagnostics
    assert {d.severity for d in found} == {expected["severity"]}
    assert " ".join(str(d.line or "") for d in found) == expected["lines"]
    for words in SAYS[name]:
        assert words in f"{found[0].message} {found[0].hint}"


def test_no_faulty_sample_is_left_out():
    assert {row["file"] for row in table("rules/faulty.csv")} == set(SAYS)
