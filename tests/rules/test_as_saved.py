"""Rule files as people type and save them, and with the slips that they make."""

import csv
import re
from itertools import product

import pytest

from exmor.text.diagnostics import ExmorError
from helpers import CONTEXT, exmor, written

RULES = """\
2: front<near, rear>30; v=-24, phi=hard_left; #5
5: left<far; #7; #9
7: right<far; v=slow; v=slow, phi=-12.5
9: right<far; v=slow, phi=to_left; v=fast
"""
# front, rear, left, right; then v and phi. Each branch has a row, and so has each limit.
TABLE = [
    (24, 31, 50, 50, -24, 70),
    (25, 50, 50, 50, 96, 0),
    (24, 30, 39, 39, 56, 0),
    (50, 50, 39, 40, 56, -12.5),
    (50, 50, 40, 39, 56, 35),
]
INPUTS = "front", "rear", "left", "right"
HABITS = {
    "as it is": str,
    "capitals": str.upper,
    "no spaces": lambda text: text.replace(" ", ""),
    "tabs and blank lines": lambda text: text.replace(" ", "\t").replace("\n", "\n \n"),
    "last rule first": lambda text: "".join(text.splitlines(keepends=True)[::-1]),
    "a semicolon at the end": lambda text: text.replace("\n", ";\n"),
    "wrapped": lambda text: re.sub("([;,]) ", "\\1\n    ", text),
    "comments after #": lambda text: "# 3 ideas\n" + text.replace("\n", "  # café; v=0\n"),
    "comments after //": lambda text: text.replace("\n", " // 90° or #2\n"),
    "a space in a jump": lambda text: text.replace("#", "# "),
    "a title": lambda text: "Corridor, second try\nRenée Müller\n\n" + text,
    "dashes and no-break spaces": lambda text: text.replace("-", "–").replace(" ", "\u00a0"),
    "minus signs and zero-width spaces": lambda text: text.replace("-", "−").replace(
        ":", "\u200b:"
    ),
}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"]


def diagnosed(path):
    try:
        return CONTEXT.check_file(path, None)[0].diagnostics
    except ExmorError as fault:
        return fault.diagnostics


@pytest.mark.parametrize("habit", HABITS)
def test_every_way_of_typing_and_saving_gives_the_table(habit, tmp_path):
    text = HABITS[habit](RULES)
    encodings = ENCODINGS[:-1] if "−" in text else ENCODINGS  # Windows-1252 has no minus sign
    for encoding, line_end, name in product(encodings, ["\n", "\r\n", "\r"], ["A.RULES", "a.txt"]):
        path = tmp_path / name
        path.write_bytes(text.replace("\n", line_end).encode(encoding))
        controller = CONTEXT.check_file(path, None)[0].require()
        for *readings, v, phi in TABLE:
            decision = controller.decide(dict(zip(INPUTS, readings, strict=True)), {})
            assert decision.outputs == {"v": v, "phi": phi}, (encoding, line_end, readings)


def test_eval_prints_the_table_for_a_file_from_notepad(tmp_path):
    path = tmp_path / "mine.rules.txt"
    path.write_bytes(RULES.replace("\n", "\r\n").encode("utf-16"))
    rows = [[*INPUTS, "v", "phi"], *([str(cell) for cell in row] for row in TABLE)]
    table = written(tmp_path / "t.csv", "\n".join(",".join(row) for row in rows))
    assert list(csv.reader(exmor("eval", path, "--table", table).stdout.splitlines())) == rows


# What is right, the slip in its place, the line to blame, and words of the diagnostic.
ERRORS = [
    ("5: left", "5: lefft", 2, ["lefft is unknown", "Did you mean left?"]),
    ("5: left", "5: ir12", 2, ["the sensors are ir0 to ir7"]),
    ("left<far", "left<slow", 2, ["slow is a speed", "close, near, far"]),
    ("#9", "#8", 2, ["There is no rule 8"]),
    ("v=fast\n", "v=fast\n7: v=0\n", 5, ["Rule 7 is also on line 3"]),
    ("v=fast\n", "#2\n", 4, ["loop 2, 5, 9, 2", "Each tick starts at rule 2 anyway"]),
    ("; v=fast\n", "\n", 4, ['"otherwise" part is missing', "looks like"]),
    ("9: right<far;", "9: right<far,", 4, ["A semicolon must end the condition"]),
    ("#9", "9", 2, ["Write #9"]),
    ("v=fast\n", "v=fast\nrear<close; v=slow; v=0\n", 5, ["A rule starts with its number"]),
    ("-12.5", "7,25", 3, ["decimal comma", "7.25"]),
    ("left<far", "close<left<far", 2, ["two comparisons joined by a comma"]),
    ("phi=to_left", "phi=to_left, phi=0", 4, ["phi is set twice"]),
    (RULES, "\n  // to do\n", None, ["The file has no rules"]),
    (RULES, "{\\rtf1\\ansi 2: v=fast\\par}", None, ["rich text (RTF)", "plain text"]),
]
WARNINGS = [
    ("v=fast\n", "v=fast\n11: v=back\n", 5, ["Nothing jumps to rule 11"]),
    ("7: right<far", "7: left>45", 3, ["never true", "rule 5 has already ruled this out"]),
    ("9: right<far", "9: ir5>800", 4, ["never true", "ir5 is a distance in mm", "range"]),
]


@pytest.mark.parametrize(
    ("severity", "right", "wrong", "line", "words"),
    [*(("error", *each) for each in ERRORS), *(("warning", *each) for each in WARNINGS)],
    ids=[each[-1][-1] for each in ERRORS + WARNINGS],
)
def test_one_slip_gets_its_diagnostic_and_no_other(severity, right, wrong, line, words, tmp_path):
    assert RULES.count(right) == 1
    (found,) = diagnosed(written(tmp_path / "a.rules", RULES.replace(right, wrong)))
    assert (found.severity, found.line) == (severity, line)
    for each in words:
        assert each in f"{found.message} {found.hint}"


def test_all_slips_come_at_once_and_a_jump_to_a_broken_rule_is_none(tmp_path):
    text = RULES.replace("rear", "raer").replace("7: right<far", "7: right<").replace("fast", "far")
    found = diagnosed(written(tmp_path / "a.rules", text))
    assert [(each.severity, each.line) for each in found] == [("error", n) for n in (1, 3, 4)]
