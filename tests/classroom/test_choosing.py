"""Which of a student's files counts."""

import pytest

from exmor.text.diagnostics import WrongCall
from helpers import example, written
from packing import PHOTO, RULE, docx, packed

STARTER = "// Turn, then go.\n0: alpha>10; phi=70; v=fast\n"
PYTHON = "def decide(inputs):\n    return None"
FOLDER = "Ida_1_assignsubmission_file/"


@pytest.fixture
def ida(collected):
    def run(own, **corrections):
        files = {FOLDER + name: data for name, data in own.items()}
        return collected(files, STARTER, **corrections).students[0]

    return run


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ("goal.rules", "old.rules"),
        ("z/goal.txt", "examples/goal.rules"),
        ("z.rules", "a.md"),
        ("goal_final.rules", "goal3.rules"),
        ("z.rules", "a/a.rules"),
        ("goal10.rules", "goal9.rules"),
        ("v2/goal.rules", "v1/goal.rules"),
        ("a.rules", "b.rules"),
    ],
)
def test_the_rule_goes_by_names_and_not_by_driving(ida, better, worse):
    for one, other in (("0: v=0", RULE), (RULE, "0: v=0")):
        student = ida({worse: other, better: one})
        assert [each.text for each in student.submissions] == [one, other]
        assert "may be meant" in student.doubts[0]
        assert len({each.name for each in student.submissions}) == 2


@pytest.mark.parametrize(
    ("name", "data"),
    [
        *(("a.jpg", RULE), ("a", docx(RULE)), ("a.docx", packed({"b": RULE})), (".rules", RULE)),
        *(("a.dat", example("fuzzy-approach")), ("a.py", PYTHON), ("a.txt", "v=fast")),
        *(("a.rules", "go fast"), ("a.txt", "Rule 0) v=fast"), ("a.rules.bak", RULE)),
    ],
    ids=range(10),
)
def test_work_is_known_by_its_content(ida, name, data):
    others = {
        "goal.rules": STARTER,
        "README.md": "0: v=1",
        "plot.py": "v = 3\nticks = {\n0: v==1}",
        "notes.txt": "1: I began at 14:30.",
        "me.jpg": PHOTO,
        ".venv/a/b.rules": RULE,
        ".venv/c.rules": RULE,
    }
    student = ida(others | {name: data})
    (only,) = student.submissions
    assert FOLDER + name in only.file and only.name == "Ida" and not student.is_starter
    uses = {file.partition(FOLDER)[2]: use for file, use in student.files}
    assert len(uses) == 7 and list(uses.values()).count("counts") == 1
    assert (uses["goal.rules"], uses["plot.py"]) == ("unchanged starter", "no rules in it")
    assert uses[".venv"] == "litter"


def test_the_starter_is_known_but_for_comments_and_layout(ida):
    same = "Hello teacher\n0 :ALPHA > 10;\r\n  phi=70; v=fast # mine\n"
    assert ida({"a.rules": same}).is_starter
    assert not ida({"a.rules": STARTER.replace("70", "71")}).is_starter
    student = ida({"a.rules": same, "mine.rar": b"Rar!\x1a\7\0"})
    assert student.is_starter and "mine.rar was not read" in student.doubts[0]


def test_the_teacher_chooses_a_file(ida, collected, tmp_path):
    own = {"Version 1/a.rules": "0: v=1", "Version 2/a.rules": "0: v=2"}
    student = ida(own, files={"moodle:1": "Version 1/a.rules"})
    assert [each.text for each in student.submissions] == ["0: v=1"]
    assert ida(own, files={"moodle:1": student.submissions[0].file}) == student
    mended = str(written(tmp_path / "mended.rules", "0: v=3"))
    student = ida(own, files={"moodle:1": mended})
    assert [each.text for each in student.submissions] == ["0: v=3"]
    assert [file for file, use in student.files if use == "counts"] == [mended]
    for wanted, words in {"a.rules": "several files", "b.rules": "no file"}.items():
        with pytest.raises(WrongCall, match=f"(?s)Ida has {words}.*Version 2/a.rules"):
            ida(own, files={"moodle:1": wanted})
    assert "no student" in collected({"a.rules": RULE}, files={"b": mended}).warnings[0]
