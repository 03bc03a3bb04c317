"""`exmor compare` from a platform's archive to its gradebook."""

import csv
import io
import runpy
import sys
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exmor.classroom.gradebook import grade_class
from exmor.classroom.handins import collect
from exmor.classroom.marking import mark
from exmor.classroom.ranking import rank
from exmor.course.exercisefile import read_exercise
from exmor.course.trials import Exam
from exmor.data import EXERCISES
from helpers import example, exmor, exmor_json, sample, written
from packing import packed

GOOD, LEFT_ONLY = example("curve-to-goal"), "0: alpha>10; phi=70; v=96\n"
EXERCISE = read_exercise(EXERCISES.paths()["any-goal"])
CLASS = {
    "Ida Imm_1_assignsubmission_file/goal.rules": GOOD,
    "Ida Imm_1_assignsubmission_file/photo.jpg": b"\xff\xd8\xff\xe0",
    "=Jon Jux_2_assignsubmission_file/goal.rules": "0: v=fsat\n",
    "Kay Kurz_3_assignsubmission_file/first.rules": GOOD,
    "Kay Kurz_3_assignsubmission_file/final.rules": LEFT_ONLY,
    "Max Mu_5_assignsubmission_file/goal.rules": EXERCISE.starter.read_text(),
    "list.xlsx": b"PK",
}
WORKSHEET = "Identifier,Full name,Grade,Maximum grade,Last modified (grade)\n" + "".join(
    f"Participant {number},{name},,20.00,-\n"
    for number, name in enumerate(["Ida Imm", "=Jon Jux", "Kay Kurz", "Lou Los", "Max Mu"], 1)
)


@pytest.fixture(autouse=True)
def week(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("week.zip").write_bytes(packed(CLASS))
    written(Path("sheet.csv"), WORKSHEET)


def compare(*options, **more):
    return exmor_json("compare", "week.zip", "--trials", 4, "--jobs", 1, *options, **more)


def by_name(result, *keys):
    return {each["name"]: tuple(each[key] for key in keys) for each in result["students"]}


def test_each_person_has_one_result_and_each_file_is_accounted_for():
    files = ["--grades", "filled.csv", "--feedback", "pages.zip", "--xlsx", "course.xlsx"]
    result = compare("--roster", "sheet.csv", "--html", "r.html", "--with-solution", *files)
    assert by_name(result, "id", "status", "reached", "points", "late") == {
        "Ida Imm": ("1", "ok", 4, 20, False),
        "=Jon Jux": ("2", "error", 0, 0, False),
        "Kay Kurz": ("3", "ok", 3, 10.5, False),  # three quarters of the 14 for trials
        "Lou Los": ("4", "missing", 0, None, False),
        "Max Mu": ("5", "ok", 3, 0, False),  # the starter
    }
    assert [row["counts"] for row in result["ranking"] if row["student"] == "Kay Kurz"] == [
        False,
        True,
    ]
    assert len(result["ranking"]) == 6 and all(row["size"] for row in result["ranking"][:5])
    rows = csv.DictReader(io.StringIO(Path("filled.csv").read_text("utf-8-sig")))
    assert [row["Grade"] and float(row["Grade"]) for row in rows] == [20, 0, 10.5, "", 0]
    assert len(zipfile.ZipFile("pages.zip").namelist()) == 4
    report = Path("r.html").read_text("utf-8")
    assert all(name in report for name in CLASS) and "Handed in nothing" in report
    assert report.count(">Kay Kurz<") == 2 and str(Path.cwd()) not in report


def test_the_teacher_chooses_a_file_mends_one_and_sets_points():
    written(Path("mended.rules"), GOOD)
    corrections = ["--use", "kurz, kay=first.rules", "--use", "=Jon Jux=mended.rules"]
    result = compare("--roster", "sheet.csv", "--points", "Lou Los=2,5", *corrections)
    points = by_name(result, "points")
    assert [points[name] for name in ("Kay Kurz", "=Jon Jux", "Lou Los")] == [(20,), (20,), (2.5,)]


def test_the_list_marks_nothing():
    listed = exmor_json("compare", "week.zip", "--list")
    assert "ranking" not in listed and len(listed["students"]) == 4
    assert "first.rules" in exmor("compare", "week.zip", "--list").stdout


def test_hidden_names_stay_hidden_with_a_roster_but_go_back_to_the_platform():
    files = ["--html", "r.html", "--csv", "r.csv", "--grades", "filled.csv"]
    done = exmor("compare", "week.zip", "--roster", "sheet.csv", "--hide-names", "--json", *files)
    shown = (
        done.stdout
        + done.stderr
        + Path("r.html").read_text("utf-8")
        + Path("r.csv").read_text("utf-8")
    )
    assert "Robot 5" in shown and not any(
        name in shown for name in ("Kay K", "Lou L", "final.rules")
    )
    assert "Kay Kurz" in Path("filled.csv").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--grades out.csv", "Add --roster"),
        ("--roster sheet.csv --grades sheet.csv", "would be overwritten"),
        ("--points Nobody=3", "does not name one student"),
        ("--points 1=lots", "Give a number"),
        ("--points 1=11", "from 0 to 10"),
        ("--use 1", "Write the name"),
        ("--folder-level 9", "no folder level 9"),
    ],
)
def test_a_wrong_call_says_what_to_try(options, words):
    assert words in compare(*options.split(), status=2)["message"]


def test_with_several_assignments_it_asks_which():
    files = {f"Submitted files/Ida Imm/Week {n}/Version 1/goal.rules": GOOD for n in (1, 2)}
    Path("week.zip").write_bytes(packed(files))
    assert '"Week 1" and "Week 2"' in compare(status=2)["message"]
    assert "Week 1" in compare("--assignment", "week 1")["students"][0]["file"]


def test_an_ignored_rule_is_named_beside_the_verdict():
    text = "#0: alpha>10; phi=70; #1\n1: alpha<-10; phi=-70; v=96\n"
    assert "Rule 0 is ignored" in exmor("compare", written(Path("a.rules"), text)).stdout


def test_failures_rank_by_how_near_they_came_and_folding_rules_gains_nothing():
    task = written(Path("t.toml"), "goal = [300, 0]\ntime_limit = 9\n[limits]\nv = 96")
    texts = {
        "near": "0: rho>40; v=96; v=0",
        "idle": "0: v=0*rho",
        "halfway": "0: rho>150; v=96; v=0",
        "plain": "0: rho>0; v=96; #1\n1: v=0",
        "folded": "0: v=96*max(0, min(1, rho*1000))",
    }
    files = [written(Path(f"{name}.rules"), text) for name, text in texts.items()]
    rows = exmor_json("compare", *files, "--exercise", task)["ranking"]
    assert [row["name"] for row in rows] == ["plain", "folded", "near", "halfway", "idle"]
    assert rows[0]["mean_time_s"] == rows[1]["mean_time_s"] and rows[0]["size"] < rows[1]["size"]


def test_repeated_trials_do_not_narrow_the_interval_and_a_useless_seed_is_named():
    task = written(Path("t.toml"), "goals = [[300, 90], [-200, 90], [50, 400]]")
    call = ["compare", "curve-to-goal", "turn-then-drive", "--exercise", task, "--jobs", 1]
    once, often = exmor_json(*call), exmor_json(*call, "--trials", 30, "--seed", 7)
    assert once["ranking"][1]["gap"] == often["ranking"][1]["gap"] is not None
    assert once["warnings"] == [] and "seed" in " ".join(often["warnings"])


def test_each_typed_sample_drives_as_the_reference_or_names_the_cause(tmp_path):

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["", "typed"])
        runpy.run_path(str(sample("handins/make_typed.py")))
    rows = {row["name"]: row for row in exmor_json("compare", "typed", "--trials", 2)["ranking"]}
    assert len(rows) == len(list(Path("typed").iterdir()))
    for name, row in rows.items():
        is_alike = row["results"] == rows["00-reference"]["results"]
        assert is_alike or row["status"] == "error" or "ignored" in str(row["remarks"]), name


EXAM = Exam.of(EXERCISE, 2)
ANYTHING = st.dictionaries(
    st.sampled_from(["a.rules", "b.zip", "c.docx", "Ida Imm_1_assignsubmission_file/goal.rules"]),
    st.sampled_from([GOOD, LEFT_ONLY, "", "0: v=" + "1+" * 30_000 + "1", packed(CLASS)])
    | st.binary(max_size=50),
    min_size=1,
)


def grades_of_the_others(files):
    Path("week.zip").write_bytes(packed(CLASS | files))
    found = collect(["week.zip"], EXERCISE.starter.read_text())
    marks = [mark(each, EXAM, lambda: None) for each in found.submissions]
    grades = grade_class(rank(EXAM, found.submissions, marks), found).grades
    return [(g.student.name, g.points, g.entry.times) for g in grades if g.student.id != "9"]


@settings(max_examples=20)
@given(ANYTHING)
def test_one_students_files_never_change_anothers_mark(files):
    theirs = {f"Zed Zu_9_assignsubmission_file/{name}": data for name, data in files.items()}
    assert grades_of_the_others(theirs) == grades_of_the_others({})
