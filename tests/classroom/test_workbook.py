"""The workbook in which a course's exercises add up."""

from contextlib import contextmanager

import openpyxl
import pytest

from classes import graded, roster_of, student
from exmor.classroom.workbook import write_workbook
from exmor.text.diagnostics import ExmorError

PAIR = [student("Anna Albers"), student("Ben Bode", 2)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "course.xlsx"


def rows(path, title="Course"):
    """As a reader sees them who calculates nothing."""
    headings, *values = openpyxl.load_workbook(path, data_only=True)[title].values
    return [dict(zip(headings, row, strict=True)) for row in values]


def totals(path):
    return [(row["Name"], row["Total"]) for row in rows(path)]


@contextmanager
def edited(path):
    workbook = openpyxl.load_workbook(path)
    yield workbook
    workbook.save(path)


def test_exercises_add_up_though_moodle_numbers_each_anew(path, tmp_path):
    def moodle(name, number, solved):
        return student(name, solved, id=str(number), platform="moodle")

    write_workbook(path, graded([moodle("Anna Albers", 1, 4), moodle("Jörg Ott", 2, 2)], name="A"))
    second = [moodle("Ott Joerg", 1, 4), moodle("Cem Can", 2, 1)]
    roster = roster_of(tmp_path, "Dora Diaz\nCem Can\nJoerg Ott")
    write_workbook(path, graded(second, roster, name="B"))
    assert openpyxl.load_workbook(path).sheetnames == ["Course", "A", "B"]
    assert [[row[key] for key in ("Name", "A", "B", "Total", "Out of")] for row in rows(path)] == [
        ["Anna Albers", 10, None, 10, 20],
        ["Cem Can", None, 1.8, 1.8, 20],
        ["Dora Diaz", None, None, 0, 20],
        ["Jörg Ott", 3.5, 10, 13.5, 20],
    ]


def test_canvas_ids_outlast_a_name_and_tell_namesakes_apart(path):
    first = [
        student("albersanna", id="1", platform="canvas"),
        student("Ben", id="2", platform="canvas"),
    ]
    second = [
        student("Anna Zorn", id="1", platform="canvas"),
        student("Ben", id="3", platform="canvas"),
    ]
    write_workbook(path, graded(first, name="A"))
    write_workbook(path, graded(second, name="B"))
    assert totals(path) == [("Anna Zorn", 20), ("Ben", 10), ("Ben", 10)]


def test_marking_again_replaces_the_sheet_even_under_another_title(path):
    write_workbook(path, graded(PAIR, name="A"))
    with edited(path) as workbook:
        workbook["A"].title = "Tom's week"
    write_workbook(path, graded([student("Anna Albers", 0), PAIR[1]], name="A"))
    assert openpyxl.load_workbook(path).sheetnames == ["Course", "Tom's week"]
    assert totals(path) == [("Anna Albers", 0), ("Ben Bode", 3.5)]
    assert "A" not in rows(path)[0]


def test_what_the_teacher_has_typed_is_kept(path):
    write_workbook(path, graded(PAIR, name="A"))
    write_workbook(path, graded(PAIR, name="B"))
    with edited(path) as workbook:
        workbook["A"]["C3"] = "7,5"
        workbook["A"].append([None, "Zoe Zorn", 4])
        workbook["B"]["O1"], workbook["B"]["O3"] = "Note", "was ill"
        course = workbook["Course"]
        course["E2"], course["G1"], course["G3"] = 9, "Share", "=C3/D3"
        workbook.create_sheet("Seats")["A1"] = "=1+1"
    write_workbook(path, graded([student("Abe Abel", 0), *PAIR], name="B"))
    assert totals(path) == [("Abe Abel", 0), ("Anna Albers", 19), ("Ben Bode", 11), ("Zoe Zorn", 4)]
    assert [row["Note"] for row in rows(path, "B")] == [None, None, "was ill"]
    workbook = openpyxl.load_workbook(path)
    assert (workbook["Course"]["G4"].value, workbook["Seats"]["A1"].value) == ("=C4/D4", "=1+1")


def test_the_same_number_makes_two_names_one_student(path):
    write_workbook(path, graded(PAIR[:1], name="A"))
    write_workbook(path, graded([student("Annie")], name="B"))
    with edited(path) as workbook:
        workbook["B"]["A2"] = 1
    write_workbook(path, graded(PAIR[:1], name="C"))
    assert totals(path) == [("Anna Albers", 30)]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@a", "\t=a\x00\uffff", "#N/A", "'[a]:/" * 9])
def test_users_text_stays_text(path, text):
    for _ in range(2):
        write_workbook(path, graded([student(text, file=text, id=text, platform="x")], name=text))
    course, sheet = openpyxl.load_workbook(path).worksheets
    assert len(sheet.title) <= 31 and (course.max_row, sheet.max_row) == (2, 2)
    for cell in (*sheet[2], *course[1], course["B2"]):
        assert cell.data_type in "sn"
        assert cell.quotePrefix or not str(cell.value).startswith(("=", "+", "-", "@"))
    assert course["B2"].value == text or not text.isprintable()
    assert rows(path)[0]["Total"] == 10


@pytest.mark.parametrize("name", ["Course", "total", "A long name that goes on and on"])
def test_each_exercise_gets_a_sheet_of_its_own(path, name):
    write_workbook(path, graded(PAIR, name=name))
    write_workbook(path, graded(PAIR, name=f"{name}?"))
    assert totals(path) == [("Anna Albers", 20), ("Ben Bode", 7)]


def test_a_file_that_is_not_ours_is_left_alone(path):
    def newer():
        path.unlink()
        write_workbook(path, graded(PAIR))
        with edited(path) as workbook:
            workbook.custom_doc_props["ExmoR format"].value = "2"

    for make, words in (
        (lambda: path.write_text("marks"), "cannot be read as an Excel workbook"),
        (lambda: openpyxl.Workbook().save(path), "not made by ExmoR"),
        (newer, "format 2"),
    ):
        make()
        before = path.read_bytes()
        with pytest.raises(ExmorError, match=words):
            write_workbook(path, graded(PAIR))
        assert path.read_bytes() == before


def moodle_class(*names):
    return [student(name, id=str(n), platform="moodle") for n, name in enumerate(names, 101)]


def test_another_class_does_not_take_the_rows_of_this_one(path):
    write_workbook(path, graded(moodle_class("Anna Albers", "Ben Bode", "Cem Can")))
    before = path.read_bytes()
    with pytest.raises(ExmorError, match="another class: Anna Albers and Ben Bode"):
        write_workbook(path, graded(moodle_class("Xaver Xu", "Yara Young", "Cem Can")))
    assert path.read_bytes() == before
    write_workbook(path, graded(moodle_class("Xaver Xu")))
    assert totals(path) == [(n, 10) for n in ("Anna Albers", "Ben Bode", "Cem Can", "Xaver Xu")]


@pytest.mark.parametrize("listed", [None, "Anna Albers\nBen Bode"])
def test_marking_a_late_hand_in_alone_keeps_the_points_of_the_others(path, tmp_path, listed):
    assert write_workbook(path, graded(PAIR, name="A")) == ""
    late = graded([student("Ben Bode")], listed and roster_of(tmp_path, listed), name="A")
    for _ in range(2):
        assert "earlier points of Anna Albers stay" in write_workbook(path, late)
        assert totals(path) == [("Anna Albers", 10), ("Ben Bode", 10)]


def test_a_sheet_states_the_seed_and_has_room_for_long_reasons(path):
    book = graded(PAIR, overrides={"Ben Bode": 5}, name="A")
    write_workbook(path, book)
    assert {(row["Seed"], row["Trials"]) for row in rows(path, "A")} == {
        (book.ranking.exam.seed, 4)
    }
    sheet = openpyxl.load_workbook(path)["A"]
    assert sheet.row_dimensions[3].height >= 15 * len(sheet["H3"].value) / 60 > 15
