"""Who the students are, in each platform's layout and in people's own."""

import os
import subprocess
import sys

import pytest

from exmor.classroom.handins import collect
from exmor.classroom.students import Corrections
from exmor.data import EXERCISES
from exmor.text.diagnostics import WrongCall
from helpers import sample, written
from packing import PHOTO, RULE, in_code_page, packed


def names(found):
    return [each.name for each in found.students]


def ruled(*paths):
    return {path: f"0: v={number}" for number, path in enumerate(paths, 1)}


# fmt: off
LAYOUTS = {
    "hyphens in Moodle": (
        ["Ida-Lu Ek_1_assignsubmission_file/a", "Ida-Lu Oz_2_assignsubmission_file/a",
         "Al Wu_3_assignsubmission_file/a"], ["Al Wu", "Ida-Lu Ek", "Ida-Lu Oz"]),
    "Canvas": (
        ["ekida_7_901_a", "van_ozal_LATE_8_902_a_1_2_b", "_9_903_a", "wuli_10_text.html"],
        ["9", "ekida", "van_ozal", "wuli"]),
    "a year, not Canvas": (
        ["ek_2026_1001_a", "oz_2026_1002_a"], ["ek_2026_1001_a", "oz_2026_1002_a"]),
    "a sheet, not Canvas": (
        ["ek_4711_300_a", "oz_4712_300_a"], ["ek_4711_300_a", "oz_4712_300_a"]),
    "ILIAS": (["Submissions/Ek_Ida_i_ek_7/a", "Submissions/Oz_Al_aoz_8/a"], ["Al Oz", "Ida Ek"]),
    "not ILIAS": (["Info_10a_Robots_2026/ida/a", "Info_10a_Robots_2026/al/a"], ["al", "ida"]),
    "Brightspace files": (
        ["7-40 - Ida Ek - Oct 3, 2026 915 PM - a - b.txt", "8-40 - Al Oz - Oct 3, 2026 916 PM - a"],
        ["Al Oz", "Ida Ek"]),
    "itslearning": (["Ek, Ida (iek)/a", "Oz, Al (aoz)/a"], ["Al Oz", "Ida Ek"]),
    "Google": (
        ["Ida Ek - goal.txt", "goal - Al Oz.rules", "goal.rules"], ["Al Oz", "goal", "Ida Ek"]),
    "GitHub": (["maze-submissions/maze-ida-ek/a", "maze-submissions/maze-ida-oz/a"],
               ["ida-ek", "ida-oz"]),
    "sections": (["10a/ida/a", "10a/al/a", "10b/li.rules"], ["al", "ida", "li"]),
    "days": (["Monday/Ida Ek/a", "Monday/Al Oz/a", "Friday/Li Wu/a"], ["Al Oz", "Ida Ek", "Li Wu"]),
    "teachers": (
        [f"{teacher}/{who}_assignsubmission_file/a" for teacher, who in
         [("Ms Ek", "A_1"), ("Ms Ek", "B_2"), ("Mr Oz", "C_3"), ("Mr Oz", "D_4")]], list("ABCD")),
    "colours": (["red/ida/a", "red/al/a", "blue/li/a", "blue/jo/a"], ["al", "ida", "jo", "li"]),
    "beside a plan": (["x/ida/a", "x/al/a", "x/li.rules", "jo.txt"], ["al", "ida", "jo", "li"]),
    "beside a folder": (["x/A_1_assignsubmission_file/a", "x/B_2_assignsubmission_file/a", "cy/a"],
                        ["A", "B", "cy"]),
    "alone in a section": (["10a/ida/a", "10a/al/a", "10b/li/x/a", "10b/li/b"],
                           ["al", "ida", "li"]),
    "projects": (["ida/src/a", "ida/doc/b", "al/src/a", "al/doc/b"], ["al", "ida"]),
    "a class of one": (["Ida Ek/goal.rules", "Ida Ek/more.txt"], ["Ida Ek"]),
    "namesakes": (["10a/Ida Ek/a", "10b/Ida Ek/a"], ["Ida Ek (10a)", "Ida Ek (10b)"]),
    "a backup": (["ida.rules", "ida.rules~", "al.rules.bak"], ["al.rules.bak", "ida"]),
}
# fmt: on


@pytest.mark.parametrize("wrapper", ["", "Week 3/", "Robots Monday/download (1)/x/"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_students_are_found_under_any_wrapper(collected, layout, wrapper):
    paths, expected = LAYOUTS[layout]
    files = ruled(*(wrapper + path for path in paths))
    found = collected(files | {"People.xlsx": b"PK", "index.html": "<html>"})
    assert names(found) == expected
    assert not found.warnings


def test_one_zip_for_each_student_and_one_for_each_section(collected):
    own = packed(ruled("hw/goal.rules", "hw/old.rules"))
    assert names(collected({"ida.zip": own, "al.zip": own})) == ["al", "ida"]
    assert names(collected({"all.zip": packed({"ida.zip": own, "al.zip": own})})) == ["al", "ida"]
    sections = {f"{n}.zip": packed(ruled(f"{n}_{n}_assignsubmission_file/a")) for n in (1, 2)}
    assert [each.key for each in collected(sections).students] == ["moodle:1", "moodle:2"]


def test_what_the_platform_says_is_kept(collected):
    files = ruled("Red-Ida-Lu Ek_1_assignsubmission_file/a", "Red-Al Oz_2_assignsubmission_file/a")
    _, ida = collected(files).students
    assert (ida.name, ida.id, ida.platform, ida.group) == ("Ida-Lu Ek", "1", "moodle", "Red")
    assert ida.platform_name == "Red-Ida-Lu Ek"
    assert (ida.submissions[0].owner, ida.submissions[0].group) == (ida.key, "Red")
    found = collected(ruled("LATE_anon_a1B2c_901_a", "anon_Zz9Yy_902_a"))
    assert [(each.id, each.is_late) for each in found.students] == [
        ("a1B2c", True),
        ("Zz9Yy", False),
    ]
    found = collected(ruled("Abgaben/Team 4/Ek_Ida_iek_7/a", "Abgaben/Team 4/Oz_Al_aoz_8/a"))
    assert collected(ruled("Ek_Ida_iek_7/Late Submission - a")).students[0].is_late
    assert ([each.group for each in found.students], found.layout) == (["Team 4"] * 2, "ILIAS")


@pytest.mark.parametrize(
    ("earlier", "later"),
    [
        ("T_i_attempt_2026-09-30-23-00-00_z", "T_i_attempt_2026-10-01-01-00-00_a"),
        ("7-4 - I - Sep 30, 2026 915 PM/z", "7-4 - I - Oct 1, 2026 801 AM/a"),
        ("7-4 - I - Oct 1, 2026 1205 AM/z", "7-4 - I - Oct 1, 2026 105 AM/a"),
        ("7-4 - I - 9. Mai 2026 2115/z", "7-4 - I - 10. Mai 2026 0800/a"),
        ("Submitted files/I/W/Version 9/z", "Submitted files/I/W/Version 10/a"),
        ("Working files/I/W/z", "Submitted files/I/W/a"),
    ],
)
def test_the_latest_attempt_counts_unless_it_is_the_starter(collected, earlier, later):
    (student,) = collected(ruled(earlier, later)).students
    assert [each.text for each in student.submissions] == ["0: v=2"] and not student.doubts
    (student,) = collected(ruled(earlier, later), "// go\n0 : V = 2").students
    assert [each.text for each in student.submissions] == ["0: v=1"] and student.doubts


def test_blackboard_names_come_from_the_receipt(collected):
    stem = "My_task_i_ek_attempt_2026-10-01-01-00-00"
    files = {f"{stem}.txt": "Name: Ida Ek (i_ek)\nComments:\nName: Al Oz (ek)\n0: v=1"}
    (student,) = collected(files).students
    assert (student.name, student.id) == ("Ida Ek", "i_ek")
    assert "receipt" in student.submissions[0].faults[0].message


@pytest.mark.parametrize(
    "form", ["Submitted files/{who}/{task}/a", "{task}/{who}/a", "{who}/{task}/a"]
)
def test_assignments(collected, form):
    handed_in = [(who, f"Week {n}") for who in ("Ida Ek", "Al Oz") for n in (2, 9, 10)]
    files = ruled(*(form.format(who=who, task=task) for who, task in handed_in))
    found = collected(files)
    assert (found.assignments, found.assignment) == (["Week 2", "Week 9", "Week 10"], "Week 10")
    assert "--assignment" in found.warnings[0]
    assert collected(files | ruled(form.format(who="Li Wu", task="Week 9"))).assignment == "Week 9"
    found = collected(files, assignment="week 2")
    assert [each.text for each in found.submissions] == ["0: v=4", "0: v=1"] and not found.warnings
    with pytest.raises(WrongCall, match="Week 2, Week 9 or Week 10"):
        collected(files, assignment="Week 4")


def test_the_teacher_names_the_folder_level(collected):
    files = ruled("red/ida/a", "red/al/a", "blue/li/a")
    assert names(collected(files)) == ["blue", "red"]
    found = collected(files, folder_level=2)
    assert names(found) == ["al", "ida", "li"]
    assert found.levels == [["blue", "red"], ["al", "ida", "li"], ["a"]]
    for level in (0, 4):
        with pytest.raises(WrongCall, match=r"1 \(blue, red\), 2 \(al, ida, li\) or 3"):
            collected(files, folder_level=level)
    assert "li.rules" in collected(files | ruled("li.rules"), folder_level=2).warnings[0]
    assert "--folder-level 2" in collected(files).warnings[0]


@pytest.mark.parametrize("path", ["goal.rules", "Ida Ek/goal.rules"])
def test_equal_entry_names_are_not_merged(collected, path):
    found = collected([(path, "0: v=1"), (path, "0: v=2"), ("Al Oz/a", "0: v=3")])
    assert [each.submissions[0].text for each in found.students] == ["0: v=3", "0: v=1", "0: v=2"]
    assert len({each.key for each in found.students}) == len(set(names(found))) == 3
    assert found.students[2].doubts


@pytest.mark.parametrize(
    ("encoding", "people"),
    [
        ("cp850", ["Åsa Öberg", "François Noël", "Iñigo Muñoz"]),
        ("cp850", ["Bjørn Næss"]),
        ("cp852", ["Michał Wójcik"]),
        ("cp852", ["Tomáš Dvořák", "Erdős Lőrinc"]),
        ("cp857", ["Ayşe Yılmaz", "Çağrı Öztürk"]),
        ("cp866", ["Иван Петров", "Анна Смирнова"]),
        ("cp737", ["Γιώργος Παπάς", "Ελένη Νικολάου"]),
        ("cp1252", ["Jürgen Weiß", "Zoé Lefèvre"]),
        ("gbk", ["张伟", "陈静"]),
        ("cp950", ["陳怡君", "林志豪"]),
        ("cp932", ["佐藤花子", "鈴木さくら"]),
        ("cp949", ["김서연", "박지훈"]),
    ],
)
def test_names_in_a_code_page(collected, encoding, people):
    data = in_code_page({f"{who}/a.rules": RULE for who in people}, encoding)
    found = collected(data)
    assert set(names(found)) == set(people) and "--name-encoding" in found.warnings[0]
    assert not collected(data, name_encoding=encoding).warnings
    assert set(names(collected(data, name_encoding="cp1253"))) != set(people)


@pytest.mark.parametrize("encoding", ["klingon", "hex", "utf-16", "idna"])
def test_an_encoding_that_is_none(collected, encoding):
    with pytest.raises(WrongCall, match="cp850"):
        collected(ruled("a.rules"), name_encoding=encoding)


@pytest.mark.skipif(os.name == "nt", reason="it needs links and pipes")
def test_who_has_nothing_to_read_is_listed_with_the_cause(tmp_path, monkeypatch):
    for name in ("empty", "locked", "photo", "pipe", "well"):
        (tmp_path / name).mkdir()
    (tmp_path / "linked").symlink_to(tmp_path / "well")
    (tmp_path / "photo" / "a.jpg").write_bytes(PHOTO)
    os.mkfifo(tmp_path / "pipe" / "a.rules")
    written(tmp_path / "well" / "a.rules", RULE)

    def scandir(path, real=os.scandir):  # the tests may be run by root, who can read anything
        if path.name == "locked":
            raise PermissionError(13, "Permission denied")
        return real(path)

    monkeypatch.setattr(os, "scandir", scandir)
    *faulty, well = collect([str(tmp_path)]).submissions
    causes = ["is empty", "a link", "permission denied", "a picture", "a device"]
    assert all(cause in each.faults[0].message for each, cause in zip(faulty, causes, strict=True))
    assert well.text == RULE


def test_loose_paths_and_examples(tmp_path):
    paths = [str(written(tmp_path / name, RULE)) for name in ("a.rules", "README.txt")]
    (tmp_path / "bad.zip").write_bytes(b"PK\3\4")
    found = collect([*paths, paths[0], "wander", str(tmp_path / "bad.zip")])
    assert names(found) == ["03-wander", "a", "bad", "README"]
    with pytest.raises(WrongCall, match="Leave out"):
        collect(paths, "", Corrections(folder_level=1))


def test_the_shared_archives(tmp_path):
    starter = EXERCISES.paths()["any-goal"].with_name("goal.rules")
    script = sample("handins/make_archives.py")
    subprocess.run([sys.executable, script, tmp_path, starter], check=True)
    found = {p.stem: collect([str(p)], starter.read_text("utf-8")) for p in tmp_path.iterdir()}

    def having(archive, quality):
        return {each.name for each in found[archive].students if quality(each)}

    def marked(archive):
        return having(archive, lambda each: "v=" in each.submissions[0].text)

    def counted(archive):
        return [each.submissions[0].file for each in found[archive].students]

    two, dora = {"Anna Albers", "Ben Bode"}, {"Anna Albers", "Ben Bode", "Dora Docx"}
    everybody = {
        "ilias": dora | {"Joerg Muessig", "Tom Text"},
        "ilias-teams": two | {"Joerg Muessig"},
        "sections": dora | {"Cem Can", "Eva Eck"},
        "moodle-groups": two | {"Cem Can"},
        "itslearning": two | {"Jörg Müßig"},
        "github": {"annaA", "benb77", "cem-c"},
        "blackboard": {"Anna Albers", "bbod"},
        "brightspace": two,
        "finder": {"Jörg Müßig", "김민준", "Zoé"},
        "explorer-850": {"Jörg Müßig", "Søren Ørsted", "João Álvares"},
        "explorer-852": {"Łucja Żak", "Jiří Šťastný"},
        "explorer-936": {"王小明", "李娜"},
    } | dict.fromkeys(["wrapper-plus-list", "teams", "teams-whole"], dora)
    for archive, people in everybody.items():
        assert set(names(found[archive])) == marked(archive) == people
        assert not having(archive, lambda each: each.is_starter or len(each.submissions) > 1)
    threes = dict.fromkeys(["student-venv", "own-names", "same-name", "canvas-anon"], 3)
    for archive, count in (threes | {"videos": 30}).items():
        assert len(found[archive].students) == len(marked(archive)) == count
    assert len(found["canvas"].students) == 12 and len(marked("canvas")) == 11
    assert having("canvas", lambda each: each.is_late) == {"bodeben", "cancem", "jonesjo"}
    assert found["teams"].assignments == ["Week 2", "Week 3"]
    assert "Week 3/Version 2" in counted("teams")[0]
    assert all("Submitted" in file for file in counted("teams-whole"))
    assert "10-04" in counted("blackboard")[0] and "Oct 4" in counted("brightspace")[0]
    assert having("moodle-groups", lambda each: each.group == "Gruppe A") == two
    assert set(names(found["gclassroom"])) == dora | {"Pia Photo", "goal", "goal(1)"}
    for archive in ("moodle-folders", "moodle4-folders", "moodle-flat"):
        assert len(found[archive].students) == 30
        without = {"Paul Pdf", "Sven Seven", "Rolf Rar", "Emil Empty", "Pia Photo"}
        assert set(names(found[archive])) - marked(archive) == without
        assert having(archive, lambda each: each.is_starter) == {"Stan Starter", "Stella Starter"}
        assert having(archive, lambda each: each.doubts) == {"Tina Two"}


def test_a_link_on_canvas_is_called_a_link(collected):
    files = {"albersanna_10231_5501231_a.rules": "0: v=1", "ebertemil_10235_link.html": "<a>x</a>"}
    assert "A link was handed in" in collected(files).students[1].submissions[0].faults[0].message
