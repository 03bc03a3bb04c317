"""Finding a class's files, as learning platforms and students really pack them."""

import io
import unicodedata
import zipfile

import pytest

from exmor.classroom.handins import collect, limits
from exmor.text.diagnostics import ExmorError
from packing import RULE, docx, packed


def found(tmp_path, data):
    """Each name's text, or why it has none."""
    (tmp_path / "class.zip").write_bytes(data)
    submissions = collect([str(tmp_path / "class.zip")]).submissions
    assert [path.name for path in tmp_path.iterdir()] == ["class.zip"]  # read in place
    return {each.name: each.text.strip() or each.faults[0].message for each in submissions}


@pytest.mark.parametrize("as_folder", [False, True])
def test_a_moodle_export(tmp_path, as_folder):
    files = {
        "Anna Müller_101_assignsubmission_file_/goal.rules.txt": RULE,
        "Anna Müller_101_assignsubmission_file_/notes.txt": "Dear teacher",
        "李明_102_assignsubmission_file/answer.txt": RULE.encode("utf-16"),
        unicodedata.normalize("NFD", "Chloé_103_assignsubmission_file_/a.rules"): RULE,
        unicodedata.normalize("NFD", "Chloé_103_assignsubmission_file_/b.FCL"): RULE,
        "عمر_104_assignsubmission_file_/mine.zip": packed({"work/goal.rules": RULE}),
        "Dora_105_assignsubmission_file_/goal.docx": docx(RULE),
        "Eli_106_assignsubmission_onlinetext_/onlinetext.html": "<html>0: v=fast",
        "Fay_107_assignsubmission_file_goal.rules": RULE,
        "__MACOSX/Anna Müller_101_assignsubmission_file_/._goal.rules.txt": "\0\5",
        ".DS_Store": "\0",
        "grades.csv": "a,b",
    }
    if as_folder:
        zipfile.ZipFile(io.BytesIO(packed(files))).extractall(tmp_path)
        texts = {
            s.name: s.text.strip() or s.faults[0].message
            for s in collect([str(tmp_path)]).submissions
        }
    else:
        texts = found(tmp_path, packed({f"Week 3/{name}": text for name, text in files.items()}))
    assert texts == dict.fromkeys(
        ["Anna Müller", "李明", "Chloé (a)", "Chloé (b)", "عمر", "Dora", "Eli", "Fay"], RULE
    )


@pytest.mark.parametrize(
    ("files", "names"),
    [
        (["ann.rules", "bob.rules.txt", "cy.txt", "README.txt", "x.png"], ["ann", "bob", "cy"]),
        (["ann/goal.rules", "bob\\deep\\goal.rules"], ["ann", "bob"]),
        (["leeann_4711_90210_goal.rules", "kimjo_LATE_4712_90211_a.txt"], ["kimjo", "leeann"]),
        (
            [
                "Task 1_ann_attempt_2026-01-05-10-00-00.txt",
                "Task 1_ann_attempt_2026-01-05-10-00-00_g.txt",
            ],
            ["ann"],
        ),
        (["ann.rules", "ann.fcl"], ["ann (ann.fcl)", "ann (ann.rules)"]),
        (["A/ann.rules", "A/bo.txt", "B/jo.txt", "B/notes.pdf"], ["A (ann)", "A (bo)", "B"]),
        (
            ["Ann/v1/a.rules", "Ann/v2/a.rules", "Bo/a.rules"],
            ["Ann (a) (v1)", "Ann (a) (v2)", "Bo"],
        ),
        (
            [
                "T_j_doe_attempt_2026-01-05-10-00-00_a.txt",
                "T_m_doe_attempt_2026-01-05-10-00-00_a.txt",
            ],
            ["j_doe", "m_doe"],
        ),
        (["../../ann.rules", "/bob.rules"], ["ann", "bob"]),
    ],
    ids=[
        "flat",
        "folders",
        "Canvas",
        "Blackboard",
        "namesakes",
        "groups",
        "versions",
        "underscores",
        "odd paths",
    ],
)
def test_names(tmp_path, files, names):
    others = {"x.png": b"\x89PNG\0", "B/notes.pdf": b"%PDF-"}
    assert sorted(found(tmp_path, packed({f: others.get(f, RULE) for f in files}))) == names


def test_two_students_of_one_name_stay_two(tmp_path):
    files = [f"Kim_{number}_assignsubmission_file_/goal.rules" for number in (1, 2)]
    assert list(found(tmp_path, packed(dict.fromkeys(files, RULE)))) == ["Kim (1)", "Kim (2)"]


@pytest.mark.parametrize(("name", "encoding"), [("Ζωή", "utf-8"), ("Jörg", "cp437")])
def test_a_name_whose_encoding_the_archive_does_not_state(tmp_path, name, encoding):
    raw = name.encode(encoding)
    data = packed({"X" * len(raw) + ".rules": RULE}).replace(b"X" * len(raw), raw)
    assert list(found(tmp_path, data)) == [name]


def test_an_archive_is_read_within_limits(tmp_path, monkeypatch):
    deep = packed({"b.zip": packed({"c.zip": packed({"d.zip": packed({"e.rules": RULE})})})})
    texts = found(
        tmp_path, packed({"big.rules": " " * 30_000_000, "deep/a.zip": deep, "ok.rules": RULE})
    )
    assert "limit of 1 MB" in texts["big"] and "3 archives within" in texts["deep"]
    assert texts["ok"] == RULE
    assert "unusual" in found(tmp_path, packed({"a.rules": RULE}, zipfile.ZIP_BZIP2))["a"]
    monkeypatch.setattr(limits, "MOST_TEXT", 20)
    files = {"a/1.rules": RULE, "b.rules": RULE * 3, "c.rules": RULE, "d.rules": RULE}
    texts = found(tmp_path, packed(files))
    assert "MB of text" in texts.pop("b") and texts == dict.fromkeys("acd", RULE)
    with pytest.raises(ExmorError, match="2,001 students, and the limit is 2,000"):
        found(tmp_path, packed({f"{number}.rules": "" for number in range(2001)}))


def test_a_damaged_archive_or_entry(tmp_path):
    data = packed({"a.rules": RULE, "b.rules": "0: v=slow"}, zipfile.ZIP_STORED)
    assert "damaged" in found(tmp_path, packed({"Ann/a.zip": data[:60]}))["Ann"]
    with pytest.raises(ExmorError, match="damaged"):
        found(tmp_path, data[:60])
    texts = found(tmp_path, data.replace(b"slow", b"stop"))
    assert texts["a"] == RULE and "damaged" in texts["b"]
    with pytest.raises(ExmorError, match="no submission"):
        found(tmp_path, packed({}))
