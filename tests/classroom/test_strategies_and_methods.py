"""A class that hands in strategies and mapping methods in Python."""

import zipfile
from dataclasses import replace

import pytest

from exmor.classroom.marking import mark
from exmor.classroom.students import Submission
from helpers import exam_from, exmor_json, write_python_examples, written

STRATEGY = "class Mine:\n    def choose(self, inputs):\n        return {}\n"
METHOD = """
class Mine:
    def __init__(self, cell):
        self.cell, self.cells = cell, {{}}
    def add(self, beam):
        if beam.has_echo:
            for distance in {}:
                self.cells[beam.cell_at(distance, self.cell)] = 1
    def beliefs(self):
        return self.cells
"""
EXACT = METHOD.format("[beam.distance]")


def compared(folder, task, files, *more):
    for name, text in files.items():
        (folder / "class" / name).mkdir(parents=True)
        written(folder / "class" / name / "mine.py", text)
        written(folder / "class" / name / "helper.py", "SPEED = 80\n")
    call = "compare", "class", "--exercise", written(folder / "task.toml", task), "--allow-python"
    return {row["student"]: row for row in exmor_json(*call, *more, cwd=folder)["ranking"]}


def test_strategies_rank_by_what_they_truly_visit(tmp_path):
    write_python_examples(tmp_path)
    files = {
        "ann": STRATEGY.format("None"),
        "bob": STRATEGY.format('(300, 300) if inputs["t"] < 4 else None'),
        "cy": (tmp_path / "tour.py").read_text("utf-8"),
        "dee": STRATEGY.format("1 / 0"),
    }
    task = 'level = "explore"\nworld = "room"\ntime_limit = 60\n[success]\nsectors = 0.15'
    rows = compared(tmp_path, task, files)
    assert list(rows)[:2] == ["cy", "bob"]
    assert [name for name, row in rows.items() if row["passed"]] == ["cy"]
    assert rows["cy"]["kind"] == "strategy" and rows["cy"]["results"][0]["sectors"] >= 0.15
    assert "ZeroDivisionError in line 3" in rows["dee"]["message"]


@pytest.mark.parametrize("level", ["map", "explore"])
def test_mapping_methods_drive_alike_and_rank_by_their_maps(level, tmp_path):
    files = {
        "ann": METHOD.format("[]"),
        "bob": METHOD.format("range(-200, 200, 10)"),
        "cy": METHOD.format("[beam.distance, beam.distance + 5, beam.distance + 35]"),
        "dee": EXACT + "PADDING = abs(1) + abs(2) + abs(3)\n",  # larger, and still first
    }
    task = f'level = "{level}"\nworld = "room"\ntime_limit = 60\n[success]\nmapped = 0.1\ntime = 30'
    rows = compared(tmp_path, task, files, "--feedback", "pages.zip", "--html", "report.html")
    assert [(name, row["rank"], row["passed"]) for name, row in rows.items()] == [
        ("dee", 1, True),
        ("cy", 2, True),
        ("bob", 3, False),
        ("ann", 4, False),
    ]
    assert len({row["results"][0]["time_s"] for row in rows.values()}) == 1
    assert not any(row["same_paths_as"] or row["on_front"] for row in rows.values())
    assert "drew walls where there are none" in rows["bob"]["message"]
    with zipfile.ZipFile(tmp_path / "pages.zip") as pages:
        page = pages.read("bob - feedback.html").decode()
    assert f"Map quality {rows['bob']['map_quality']:.1%}" in page and "was driving" not in page


@pytest.mark.parametrize(
    ("task", "text", "words"),
    [
        ("goal = [99, 0]", EXACT, "has a mapping method. The exercise wants a controller."),
        ('level = "map"', STRATEGY, "has a strategy. The exercise wants a controller or a mapping"),
        ('level = "explore"', "x = 1", "wants a controller, a strategy or a mapping method."),
        ('level = "map"', METHOD.format("[1 / 0]"), "ZeroDivisionError in line 7"),
        ('level = "map"', EXACT.replace("return self.cells", "return 3"), "beliefs returned 3"),
        ('level = "map"', EXACT.replace("return self.cells", "return {(9**99, 0): 1}"), "beliefs"),
    ],
)
def test_a_file_that_cannot_be_marked_is_told_why(task, text, words, tmp_path):
    exam = replace(exam_from(tmp_path, task), allows_python=True)
    marked = mark(Submission("", "mine.py", text), exam, lambda: None)
    assert not marked.results and words in marked.diagnostics[0].message


def test_a_controller_counts_before_its_helper_that_looks_like_a_strategy(collected):
    files = {"ann/a.py": STRATEGY, "ann/b.py": "def decide(inputs): pass", "bob/a.py": STRATEGY}
    found = [each.submissions[0].file[-8:] for each in collected(files).students]
    assert found == ["ann/b.py", "bob/a.py"]
