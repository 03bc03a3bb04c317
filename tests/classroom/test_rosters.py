"""Reading a roster, matching a class to it, and filling it in."""

import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from classes import graded, points, roster_of, student
from exmor.classroom.cells import joined, split
from exmor.classroom.gradebook import student_named
from exmor.classroom.grades import filled_roster
from exmor.classroom.roster import read_roster
from exmor.text.diagnostics import ExmorError, WrongCall
from packing import packed

MOODLE = (
    '\ufeffIdentifier,"Full name",Status,Grade,"Maximum grade","Grade can be changed",'
    '"Online text","Last modified (grade)"\n'
    '"Participant 11","Anna Albers","Submitted for grading",{},20.00,Yes,"a, ""b""\r\nc",-\n'
    '"Participant 12","Jörg Müßig","Submitted for grading - 2 hours late",{},20.00,Yes,,-\n'
    '"Participant 13","Cem Can","No submission",,20.00,Yes,,-\n'
)
GERMAN = (
    "ID;Vollständiger Name;Status;Bewertung;Bestwertung;Zuletzt geändert (Bewertung)\r\n"
    "Teilnehmer/in11;Anna Albers;Zur Bewertung abgegeben;{};20,00;-\r\n"
    "Teilnehmer/in12;Jörg Müßig;Zur Bewertung abgegeben - 1 Tag zu spät;{};20,00;-\r\n"
    "Teilnehmer/in13;Cem Can;Keine Abgabe;;20,00;-"
)
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Week 2 (70),Sprint (71),Final Score (2026)\n"
    ",,,,,Manual Posting,,\n"
    "    Points Possible,,,,,5.00,20.00,(read only)\n"
    '"Albers, Anna",11,,aalb,9b,4.00,{},80.00\n'
    '"Müßig, Jörg",12,,jmue,9b,,{},0.00\n'
    '"Can, Cem",13,,ccan,9b,EX,,0.00\n'
    '"Student, Test",14,,0a1b,9b,,,0.00\n'
)
NAMES = ["Anna Albers", "Jörg Müßig", "Cem Can"]
BY_NAME = [student("anna albers"), student("Muessig_Joerg", 1)]


def blank(text):
    return text.format("", "")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Anna Albers\nJörg Müßig\n\nCem Can", "utf-8"),
        ("Albers, Anna\r\nMüßig, Jörg\r\nCem Can\r\n", "cp1252"),
        ('Name\r"Albers, Anna"\r"Müßig, Jörg"\r"Can, Cem"\r', "mac_roman"),
        ("Name\nAlbers, Anna\nMüßig, Jörg\nCan, Cem", "utf-8-sig"),
        ("Klasse 9b;;\r\nNr;Name;Vorname\r\n1;Albers;Anna\r\n2;Müßig;Jörg\r\n3;Can;Cem", "cp850"),
        ("First name\tSurname\nAnna\tAlbers\nJörg\tMüßig\nCem\tCan\n", "utf-16"),
        ("Albers,Anna,9b\nMüßig,Jörg,9b\nCan,Cem,9b", "utf-8"),
        ("Anna Albers;a@example.org\nJörg Müßig;j@example.org\nCem Can;", "utf-8"),
        ("Class 9b:\n1. Anna Albers\n2. Jörg Müßig\n3. Cem Can", "utf-8"),
        (blank(MOODLE), "utf-8"),
        (blank(GERMAN), "cp1252"),
        (blank(CANVAS), "utf-8"),
        (blank(CANVAS) + "Total,,,,,4.00,,\n", "utf-8"),
        ("```\nName,Class\nAnna Albers,9b\nJörg Müßig,9b\nCem Can,9b\nTotal,3\n```", "utf-8"),
    ],
)
def test_the_same_class_in_every_form(tmp_path, text, encoding):
    assert [each.name for each in roster_of(tmp_path, text.encode(encoding)).people] == NAMES


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "No names"),
        (blank(MOODLE).replace("20.00", "#REF!").encode(), "not a number"),
        (b"%PDF-1.4", "PDF"),
        (b"PK\x03\x04 broken", "Excel workbook"),
        (packed({"Ann/goal.rules": "0: v=1"}), "zip archive or a document, and not a class list"),
        (b"0: front<close; v=stop; #1\n1: v=fast", "holds rules"),
        (b"v=stop", "holds rules"),
        (b"\xd0\xcf\x11\xe0", "old Office file"),
        (b"Anna Albers, Ben Bode, Cem Can, Dora Diaz", "not one name"),
        (b"Identifiant,Nom complet,Statut,Note,Max\nParticipant1,A B,-,,9", "English or German"),
    ],
)
def test_what_is_no_roster_is_refused(tmp_path, content, words):
    with pytest.raises(ExmorError, match=words):
        roster_of(tmp_path, content)


@pytest.mark.parametrize("cell", ["1000", '"1,000.00"', '"1.000,00"', "1.0E+03", "１０００"])
def test_a_maximum_in_any_notation(tmp_path, cell):
    roster = roster_of(tmp_path, blank(CANVAS).replace("20.00", cell))
    assert graded(BY_NAME, roster, column="Sprint").most_points == 1000


def test_a_roster_that_is_not_there_is_named(tmp_path):
    with pytest.raises(ExmorError, match="no such file"):
        read_roster(tmp_path / "class.csv")


@given(st.text(',;"\r\n a'), st.sampled_from(",;"))
def test_cells_join_to_the_same_text(text, delimiter):
    assert joined(split(text, delimiter), delimiter) == text


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        (MOODLE, ("20.00", "3.50")),
        (GERMAN, ("20,00", "3,50")),
        (GERMAN.replace("20,00", '"20,00"').replace(";", ","), ('"20,00"', '"3,50"')),
        (MOODLE.replace(",", ";").replace("20.00", "20,00"), ("20.00", "3.50")),
        (CANVAS, ("20.00", "3.50")),
        (CANVAS.replace(",", ";").replace("; ", ", ").replace(".", ","), ("20,00", "3,50")),
    ],
)
def test_only_the_points_change(tmp_path, text, cells):
    book = graded(BY_NAME, roster_of(tmp_path, blank(text)), name="Sprint")
    assert points(book) == {"Anna Albers": 20, "Cem Can": None, "Jörg Müßig": 3.5}
    assert [grade.status for grade in book.grades] == ["ok", "missing", "ok"]
    assert (book.most_points, book.warnings) == (20, ())
    assert filled_roster(book) == text.format(*cells).encode()


def test_what_excel_saved_becomes_what_the_platform_reads(tmp_path):
    book = graded(BY_NAME, roster_of(tmp_path, blank(GERMAN).encode("cp1252")))
    assert filled_roster(book) == GERMAN.format("20,00", "3,50").encode()
    tabs = blank(CANVAS).replace(",", "\t").replace("\t ", ", ").encode("utf-16")
    book = graded(BY_NAME, roster_of(tmp_path, tabs), column="71")
    assert filled_roster(book) == CANVAS.format("20.00", "3.50").encode("utf-8-sig")


@pytest.mark.parametrize("text", [MOODLE, GERMAN])
def test_moodle_says_who_is_late(tmp_path, text):
    grades = graded(BY_NAME, roster_of(tmp_path, blank(text))).grades
    assert [(g.student.id, g.student.is_late) for g in grades] == [
        *(("11", False), ("13", False), ("12", True))
    ]


def test_a_platforms_number_decides_and_the_roster_gives_the_name(tmp_path):
    class_ = [
        student("albersanna", id="11", platform="canvas"),
        student("cancem", 2, id="99", platform="canvas"),
    ]
    book = graded(class_, roster_of(tmp_path, blank(CANVAS)), column="Sprint")
    assert points(book) == {"Anna Albers": 20, "cancem": 7, "Cem Can": None, "Jörg Müßig": None}
    assert "cancem (number 99) is not on the roster" in book.warnings[0]


@pytest.mark.parametrize(
    "name", ["MÜSSIG Jörg", "jorg.mussig", "muessigjoerg", "mu\u0308ßig, jo\u0308rg (jm)", "migjrg"]
)
def test_a_name_is_found_in_any_spelling(tmp_path, name):
    book = graded([student(name)], roster_of(tmp_path, "\n".join(NAMES)))
    assert book.people[name].name == "Jörg Müßig"


@pytest.mark.parametrize(
    ("handed_in", "listed"),
    [
        (["Anna"], "Anna Albers\nBen Bode"),
        (["Anna Albers"], "Anna Albers\nAnna Albers"),
        (["anna_albers", "Anna Albers"], "Anna Albers"),
        (["Anna Mueller"], "Anna Müller\nÄnna Mueller\nAnna Müller"),
        (["王 小明"], "汪 小明"),
    ],
)
def test_a_doubtful_match_is_a_warning(tmp_path, handed_in, listed):
    book = graded([student(name) for name in handed_in], roster_of(tmp_path, listed))
    assert not set(handed_in) & set(book.people)
    assert len(book.warnings) == len(handed_in)
    assert all("was not matched" in warning for warning in book.warnings)
    everybody = len(handed_in) + len(listed.splitlines())
    assert len({g.student.key for g in book.grades}) == len(points(book)) == everybody


def test_the_exact_spelling_goes_first(tmp_path):
    class_ = [student("Jan Müller"), student("Mueller Jan", 0)]
    book = graded(class_, roster_of(tmp_path, "Jan Mueller\nJan Müller"))
    assert {key: each.line for key, each in book.people.items()} == {
        "Jan Müller": 1,
        "Mueller Jan": 0,
    }


def test_an_unclear_assignment_is_never_filled(tmp_path):
    roster = roster_of(tmp_path, blank(CANVAS))
    assert roster.columns == ["Week 2 (70)", "Sprint (71)"]
    with pytest.raises(WrongCall, match=r'--column\): "Week 2 \(70\)" or "Sprint \(71\)"'):
        filled_roster(graded(BY_NAME, roster))
    with pytest.raises(WrongCall, match="Week 9"):
        graded(BY_NAME, roster, column="Week 9")


def test_an_excuse_stays_and_a_replaced_grade_is_told(tmp_path):
    class_ = [student("Cem Can"), student("Anna Albers")]
    book = graded(class_, roster_of(tmp_path, blank(CANVAS)), column="week 2")
    assert filled_roster(book).decode() == blank(CANVAS).replace("4.00", "5.00")
    assert "Cem Can" in book.warnings[0] and "Anna Albers (4.00)" in book.warnings[1]


def test_a_locked_grade_stays_and_a_scale_is_refused(tmp_path):
    locked = MOODLE.replace("Yes", "No", 1)
    book = graded(BY_NAME, roster_of(tmp_path, blank(locked)))
    assert filled_roster(book).decode() == locked.format("", "3.50")
    assert "no points for Anna Albers" in book.warnings[0]
    roster = roster_of(tmp_path, blank(GERMAN).replace("Bestwertung", "Skala"))
    assert not roster.can_be_filled
    with pytest.raises(ExmorError, match="on a scale"):
        filled_roster(graded(BY_NAME, roster))


def test_a_hand_in_that_moodle_has_and_we_have_not_is_told(tmp_path):
    (warning,) = graded(BY_NAME[:1], roster_of(tmp_path, blank(MOODLE))).warnings
    assert "Jörg Müßig has handed in" in warning


def test_a_plain_list_gets_one_column_however_often_it_is_filled(tmp_path):
    filled = "Name;'=Sprint points\nAlbers, Anna;10,00\nCan, Cem;\n"
    book = graded(
        BY_NAME[:1], roster_of(tmp_path, "Name\nAlbers, Anna\nCan, Cem\n"), name="=Sprint"
    )
    assert filled_roster(book).decode() == filled
    assert filled_roster(graded(BY_NAME[:1], roster_of(tmp_path, filled), name="=Sprint")) == (
        filled.encode()
    )


def test_a_list_in_a_workbook_stays_a_workbook(tmp_path):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["9b"], ["Nachname", "Vorname"], ["Albers", "Anna", "=1+1"], ["Can", "Cem"]):
        workbook.active.append(row)
    workbook.save(data)
    book = graded(BY_NAME[:1], roster_of(tmp_path, data.getvalue()), name="Sprint")
    assert list(openpyxl.load_workbook(io.BytesIO(filled_roster(book))).active.values)[1:] == [
        ("Nachname", "Vorname", None, "Sprint points"),
        ("Albers", "Anna", "=1+1", 10),
        ("Can", "Cem", None, None),
    ]


def test_the_teacher_can_set_anybodys_points(tmp_path):
    roster = roster_of(tmp_path, blank(MOODLE))
    book = graded(BY_NAME, roster)
    keys = [
        student_named((each.student for each in book.grades), name).key
        for name in ("can, cem", "11")
    ]
    book = graded(BY_NAME, roster, dict(zip(keys, (0, 12.5), strict=True)))
    assert points(book) == {"Anna Albers": 12.5, "Cem Can": 0, "Jörg Müßig": 3.5}
    assert [grade.is_overridden for grade in book.grades] == [True, True, False]
    assert '"No submission",0.00,' in filled_roster(book).decode()
    for overrides in ({keys[0]: 20.5}, {keys[0]: -1}, {keys[0]: float("nan")}, {"nobody": 1}):
        with pytest.raises(WrongCall):
            graded(BY_NAME, roster, overrides)
    with pytest.raises(WrongCall, match="Did you mean Anna Albers"):
        student_named((each.student for each in book.grades), "Anna")


def test_a_faulty_file_and_a_starter_earn_nothing():
    grades = graded([student("Ann", None), student("Bob", 3, is_starter=True)]).grades
    assert [(g.status, g.reached, g.points) for g in grades] == [("error", 0, 0), ("ok", 3, 0)]


def numbered(names, platform="moodle"):
    return [student(name, id=str(n), platform=platform) for n, name in enumerate(names, 11)]


@pytest.mark.parametrize(
    ("text", "class_"),
    [
        (MOODLE, numbered(["Xaver Xu", "Yara Young", "Zoe Zorn"])),
        (MOODLE, numbered(["Anna Albers", "Cem Can", "Jörg Müßig"])),
        (MOODLE, numbered(["Anna Bode"])),
        (CANVAS, numbered(["xuxaver", "youngyara"], "canvas")),
        (MOODLE, [student(name) for name in ("Xaver Xu", "Yara Young", "Zoe Zorn")]),
    ],
)
def test_the_list_of_another_class_or_assignment_is_not_used(tmp_path, text, class_):
    book = graded(class_, roster_of(tmp_path, blank(text)), name="Sprint")
    assert points(book) == {each.name: 10 for each, _ in class_} and not book.people
    (warning,) = book.warnings
    assert "another class or assignment" in warning
    with pytest.raises(ExmorError, match="another class or assignment"):
        filled_roster(book)


@pytest.mark.parametrize(
    ("listed", "handed_in", "is_same"),
    [
        *(("Jörg Müßig", name, True) for name in ("Muessig Joerg", "J_rg M__ig", "JÃ¶rg MÃ¼ÃŸig")),
        *(("Jörg Müßig", name, True) for name in ("Participant", "Blue-Jörg Müßig", "14")),
        ("", "Jörg Müßig", True),
        ("Seán O'Brien", "Sean OBrien", True),
        ("Юлия Ким", "Julia Kim", True),
        ("<b>Bold & Co", "bBold  Co", True),
        ("Jan Meier", "Jana Meier", False),
        ("Jörg Müßig", "Jörg Ott", False),
        ("王小明", "李华", False),
    ],
)
def test_a_number_counts_only_with_a_name_that_may_be_the_same(
    tmp_path, listed, handed_in, is_same
):
    text = blank(MOODLE) + f'"Participant 14","{listed}",,,20.00,Yes,,-\n'
    book = graded(numbered([*NAMES, handed_in]), roster_of(tmp_path, text))
    filled = filled_roster(book).decode()
    assert filled.endswith(",,20.00,20.00,Yes,,-\n") == is_same and ",20.00,20.00," in filled
    assert any("Number 14 is" in each for each in book.warnings) != is_same
