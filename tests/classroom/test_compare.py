"""`exmor compare`, and what it writes."""

import csv
import io
import os
from array import array
from html.parser import HTMLParser

import pytest

from exmor.classroom import workers
from exmor.classroom.marking import Mark
from exmor.classroom.ranking import rank
from exmor.classroom.students import Submission
from exmor.course.exercisefile import read_exercise
from exmor.course.judge import TrialResult
from exmor.course.trials import Exam
from exmor.data import EXERCISES
from helpers import example, exmor, exmor_json, written

TURN_AND_GO = "0: alpha>10; phi=70; #1\n1: alpha<-10; phi=-70; v=96"
CLASS = {
    "ann.rules": TURN_AND_GO,
    "bob.txt": "// all my own work\n" + TURN_AND_GO.upper().replace(";", " ; "),
    "cy.rules": "5: alpha<-10; phi=-70; #6\n6: alpha>10; phi=70; #7\n7: v=fast",
    "dee.fcl": example("fuzzy-approach"),
    "eli.rules": "0: alpha>10; phi=70; v=96",
    "endless.rules": "0: v=96, phi=70",
    "faulty.rules": "0: alpah>0; v=1; v=2",
    "zero.rules": "0: v=rho/t",
}
LESSON = Exam.of(read_exercise(EXERCISES.paths()["any-goal"]), 4)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "class").mkdir()
    for name, text in CLASS.items():
        written(tmp_path / "class" / name, text)
    return tmp_path / "class"


def test_the_ranking_is_the_same_for_any_jobs_and_any_order(folder):
    files = sorted(folder.iterdir())
    result = exmor_json("compare", folder, "--trials", 6, "--jobs", 1)
    assert exmor_json("compare", *files[::-1], files[2], "--trials", 6, "--jobs", 3) == result
    rows = {row["name"]: row for row in result["ranking"]}
    assert [(name, row["rank"]) for name, row in rows.items()] == [
        *(("dee", 1), ("ann", 2), ("bob", 2), ("cy", 4), ("eli", 5)),
        *(("endless", 6), ("zero", 7), ("faulty", 8)),
    ]
    assert (rows["ann"]["same_rules_as"], rows["ann"]["same_paths_as"]) == (["bob"], ["cy"])
    assert (rows["ann"]["told_apart"], rows["cy"]["told_apart"]) == (True, False)
    assert [name for name, row in rows.items() if row["on_front"]] == ["dee", "ann", "bob"]
    assert 0 < result["lower_bound_s"] < rows["dee"]["mean_time_s"]
    assert (rows["faulty"]["status"], rows["endless"]["status"]) == ("error", "ok")
    for name, words in {"faulty": "alpah", "endless": "out of time", "zero": "by zero"}.items():
        assert words in rows[name]["message"]


def test_the_paired_interval_is_students():
    def marked(*times):
        return Mark((), 1, "", tuple(TrialResult("", t, 0, array("f", [t] * 6), t) for t in times))

    marks = [marked(2, 10, 20, 30), marked(2.1, 10.2, 20.3, 30.4), marked(5, 9, 22, 28)]
    _, steady, erratic = rank(LESSON, [Submission(n, n, "") for n in "abc"], marks).entries
    # The differences have a deviation of 0.1291, and t is 3.182 for three degrees of freedom.
    assert steady.gap == pytest.approx((0.25, 0.0446, 0.4554), abs=1e-4)
    assert (steady.gap.is_clear, erratic.gap.is_clear) == (True, False)


def test_in_the_paired_interval_a_failure_counts_as_the_time_limit():
    def marked(*trials):
        results = (TrialResult(why, t, 0, array("f", [t] * 6), t) for why, t in trials)
        return Mark((), 1, "", tuple(results))

    # Each crashes early in one trial. The limit cancels out, and leaves (2 - 3 + 10 + 0) / 4.
    quick = marked(("", 3), ("crashed", 1), ("", 5), ("", 5))
    slow = marked(("crashed", 4), ("", 2), ("", 15), ("", 5))
    _, second = rank(LESSON, [Submission(n, n, "") for n in "ab"], [quick, slow]).entries
    assert second.gap.mean == pytest.approx(2.25)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.skipif(os.name == "nt", reason="Windows allows no such file names")
def test_names_and_comments_stay_text(tmp_path):
    names = ["=1+1", "@SUM(A1)", "a;=1+1", "-2", "<script>alert(1)", "{{ 7*7 }}", "Ζωή, 李"]
    for name in names:
        written(tmp_path / f"{name}.rules", f"// </pre><iframe> $x^$\n{TURN_AND_GO}")
    written(tmp_path / "wrong.rules", "0: <video>")
    task = written(tmp_path / "t.toml", 'name = "<u>$"\ntask = "<form>"\ngoal = [200, 50]')
    compare = ["compare", ".", "--exercise", task]
    exmor(*compare, "--csv", "a.csv", "--html", "r.html", cwd=tmp_path)
    exmor(*compare, "--csv", "b.csv", "--decimal-comma", cwd=tmp_path)

    for file, separator, point in (("a.csv", ",", "."), ("b.csv", ";", ",")):
        data = (tmp_path / file).read_bytes()
        assert data.startswith(b"\xef\xbb\xbfrank") and data.endswith(b"\r\n")
        text = data.decode("utf-8-sig")
        rows = list(csv.DictReader(io.StringIO(text), delimiter=separator))
        assert {row["name"].replace("'", "") for row in rows} == {*names, "wrong"}
        assert point in rows[0]["mean_time_s"]
        for either in ",;":
            cells = [
                cell for row in csv.reader(io.StringIO(text), delimiter=either) for cell in row
            ]
            assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]

    page = Page((tmp_path / "r.html").read_text(encoding="utf-8"))
    assert page.tags.isdisjoint(["script", "iframe", "video", "u", "form", "link"])
    assert all(words in page.text for words in [*names, "</pre><iframe>", "<form>"])
    assert all(address.startswith(("#", "data:image/png")) for address in page.addresses)


def test_hidden_names_appear_nowhere(folder, tmp_path):
    written(folder / "Xaver.rules", "0: alpah>0; v=1; v=2 // by Xaver")
    files = ["--html", tmp_path / "r.html", "--csv", tmp_path / "r.csv"]
    done = exmor("compare", folder, "--trials", 2, "--hide-names", "--json", *files)
    for text in (
        done.stdout + done.stderr,
        files[1].read_text("utf-8"),
        files[3].read_text("utf-8"),
    ):
        assert "Robot 9" in text and "Xaver" not in text


def test_python_runs_only_when_allowed_even_from_the_current_folder(tmp_path):
    spy = f"open({str(tmp_path / 'ran')!r}, 'w').close()\nprint('hello')\n"
    for name in ("pickle", "signal", "click", "numpy", "random", "sitecustomize"):
        written(tmp_path / f"{name}.py", spy)
    rows = exmor_json("compare", ".", cwd=tmp_path)["ranking"]
    assert all("--allow-python" in row["message"] for row in rows)
    assert not (tmp_path / "ran").exists()
    written(
        tmp_path / "mine.py",
        f"{spy}def decide(inputs):\n"
        "    return {'v': 1000 * (abs(inputs['alpha']) < 30), 'phi': 5 * inputs['alpha']}",
    )
    (row,) = exmor_json("compare", "mine.py", "--allow-python", cwd=tmp_path)["ranking"]
    assert (row["reached"], (tmp_path / "ran").exists()) == (20, True)


def test_python_that_hangs_dies_or_meddles_holds_nobody_up(monkeypatch):
    monkeypatch.setattr(workers, "SECONDS_FOR_PYTHON", 3.0)
    texts = {
        "dies.py": "import os\nos._exit(3)",
        "meddles.py": "import exmor.classroom.marking as m\nm.judged = None\ndef decide(i): pass",
        "after.rules": TURN_AND_GO,
        "raises.py": "def decide(inputs):\n    return 1 / 0",
        "hangs.py": "def decide(inputs):\n    while True: pass",
        "last.rules": TURN_AND_GO,
    }
    exam = Exam.of(LESSON.exercise, 2, allows_python=True)
    with workers.Marking(exam, [Submission(n, n, t) for n, t in texts.items()], 1) as marking:
        while not marking.is_done:
            marking.work(0.1)
    dies, _, after, raises, hangs, last = marking.marks
    assert "ended the process" in dies.diagnostics[0].message
    assert "more than 3 s" in hangs.diagnostics[0].message
    assert "ZeroDivisionError in line 2" in raises.results[0].problem
    assert after == last and all(result.is_solved for result in last.results)


def test_a_class_in_which_nothing_runs_still_gets_its_report(tmp_path):
    written(
        tmp_path / "a.rules",
        "\n".join(f"{n}: t<{n}; v=1; #{n + 1}" for n in range(501)) + "\n501: v=0",
    )
    done = exmor("compare", "a.rules", "--html", "r.html", cwd=tmp_path)
    assert "the limit is 500" in done.stdout
    assert "the limit is 500" in (tmp_path / "r.html").read_text("utf-8")


def test_the_solution_can_compete(folder):
    rows = exmor_json("compare", folder / "ann.rules", "--exercise", "paper", "--with-solution")
    assert [row["name"] for row in rows["ranking"]] == ["paper-solution", "ann"]


def test_what_keeps_a_comparison_from_starting(folder):
    assert "no such file" in exmor("compare", folder / "gone.zip", status=1).stderr
    assert "overwritten" in exmor("compare", folder, "--csv", folder / "bob.txt", status=2).stderr
    assert "--trials" in exmor("compare", folder, "--trials", 0, status=2).stderr
