"""Each student's page of feedback."""

import io
import zipfile
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from classes import EXAM, graded, roster_of, student
from exmor.classroom.marking import mark
from exmor.classroom.pages import feedback_zip
from exmor.course.blame import Blame
from exmor.levels import Level
from helpers import example

MARKUP = '</title><script>alert(1)</script><img src="x" onerror="y">\x1b'


def pages(gradebook):
    with zipfile.ZipFile(io.BytesIO(feedback_zip(gradebook))) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def driven(name, text, **facts):
    one, _ = student(name, text=text, **facts)
    return one, mark(one.submissions[0], EXAM, lambda: None)


def blamed(one, rule):
    blame = Blame(rule, Level.APPROACH, 1, (50, 20), f"Rule {rule} was driving.")
    return one[0], replace(one[1], results=tuple(replace(r, blame=blame) for r in one[1].results))


def test_a_page_tells_only_of_its_own_student(tmp_path):
    class_ = [
        student("Anna Albers", 1, "0: v=77", "/srv/marking/week3.zip/Anna/mine.rules"),
        student("Ben Bode", 4, "0: v=88", "C:\\marking\\his.rules"),
    ]
    book = graded(class_, roster_of(tmp_path, "Anna Albers\nBen Bode\nCem Can"))
    anna, ben = pages(book).values()
    for words in ("1.8 of 10 points", "1.8 of 7: solved 1 of 4", "mine.rules", "v=77", "Trial 2"):
        assert words in anna
    assert (anna.count("<svg"), ben.count("<svg")) == (3, 0)
    assert not any(words in anna for words in ("Bode", "Cem", "v=88", "marking", "week3"))
    assert "Passed." in ben and "marking" not in ben
    assert list(pages(graded(class_[:1])).values()) == [anna]


@pytest.mark.parametrize(
    ("text", "rule", "line"),
    [
        ("// mine\n0: rho>5; #7; v=0\n7: v=fast // on!", 7, "7: v=fast // on!"),
        (example("fuzzy-approach"), 2, "RULE 2"),
    ],
    ids=["rules", "fuzzy"],
)
def test_the_rule_at_fault_is_quoted(text, rule, line):
    (page,) = pages(graded([blamed(student("Anna", 3, text), rule)])).values()
    quote = page.split(f"Rule {rule} was driving.")[1].split("<svg")[0]
    (quoted,) = quote.split("<pre>")[1].split("</pre>")[0].splitlines()
    assert line in quoted


def test_an_error_is_shown_in_its_line_with_its_hint():
    (page,) = pages(graded([driven("Anna", "0: alpah>0; v=1; v=2", file="/srv/a.rules")])).values()
    assert "<mark>alpah</mark>" in page and "Did you mean alpha?" in page
    assert "0 of 10 points" in page and "/srv" not in page


def test_users_text_stays_text():
    class Tags(HTMLParser):
        def handle_starttag(self, tag, attributes):
            found.update([tag, *dict(attributes)])

    found = set()
    class_ = [
        blamed(student(MARKUP, 0, f"0: v=9 // {MARKUP}", MARKUP), 0),
        driven("b\udcff", f"0: {MARKUP}"),
    ]
    for page in pages(graded(class_, name=MARKUP, task=MARKUP)).values():
        Tags().feed(page)
        assert "&lt;script&gt;" in page and "\x1b" not in page
    assert "svg" in found and not found & {"script", "img", "src", "href", "onerror"}


def test_moodle_finds_each_page_by_its_number(tmp_path):
    class_ = [
        student("Ann B", id="7", platform="moodle", platform_name="Gruppe_1-Ann_2_B"),
        student("Łucja Żak", id="8", platform="moodle"),
        student("cem can"),
    ]
    roster = "Identifier,Full name,Grade,Last modified (grade)\nParticipant 9,Cem Can,,-"
    assert list(pages(graded(class_, roster_of(tmp_path, roster)))) == [
        "Gruppe 1-Ann 2 B_7_assignsubmission_file_/feedback.html",
        "Cem Can_9_assignsubmission_file_/feedback.html",
        "Łucja Żak_8_assignsubmission_file_/feedback.html",
    ]


def test_no_name_makes_a_path_or_hides_a_page():
    names = ["../../a", "/a", "C:\\a", "a", "A", ".", "", "王" * 300, "a\0\u202e"]
    files = list(pages(graded([student(name, key=str(n)) for n, name in enumerate(names)])))
    assert len({file.casefold() for file in files}) == len(names)
    for file in files:
        assert file.isprintable() and not set(file) & set("/\\:") and file[0] != "."
        assert len(file.encode()) < 255
