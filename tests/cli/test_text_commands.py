"""`exmor check`, `eval`, `format` and `list`, as real processes."""

import subprocess
import sys

import pytest

from helpers import exmor, exmor_json, sample, written

RULES = "var n = 0\n0: front<near; n=n+1, v=n, phi=l_slow; #1\n1: alpha>0; v=2000; pass"


@pytest.fixture
def rules(tmp_path):
    return written(tmp_path / "my rules.txt", RULES)


def test_check_reports_every_file_and_fails_only_on_errors(rules, tmp_path):
    faulty = written(tmp_path / "b.rules", "\n0: v=fsat")
    assert "1 warning" in exmor("check", rules).stdout
    found = exmor_json("check", rules, faulty, "gone.rules", status=1)["diagnostics"]
    assert [(d["file"], d["severity"], d["line"], d["column"]) for d in found] == [
        (str(rules), "warning", 3, 13),
        (str(faulty), "error", 2, 6),
        ("gone.rules", "error", None, None),
    ]
    assert all(d["message"] and d["hint"] for d in found)


def test_check_can_demand_the_classic_language(rules):
    assert "classic" in exmor("check", "--classic", rules, status=1).stdout


def test_check_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "exmor", "check", "wander"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "lark" in loaded
    assert not loaded & {"PySide6", "numpy", "scipy", "matplotlib", "shapely"}


def test_eval_gives_one_decision_and_why(rules):
    answer = exmor_json("eval", rules, "front=40", "ALPHA=2,5")
    assert (answer["outputs"], answer["path"]) == ({"v": 2000, "phi": 0}, [0, 1])
    text = exmor("eval", rules, "ir2=12", "ir3=50", "alpha=-3").stdout
    assert "12 < 25" in text
    assert "phi = -35 deg/s, turns right" in text


@pytest.mark.parametrize(
    ("inputs", "words"),
    [("front=3", "also read alpha"), ("alpah=3", "Did you mean alpha?"), ("alpha=x", "a number")],
)
def test_eval_names_a_wrong_call(rules, inputs, words):
    assert words in exmor("eval", rules, inputs, status=2).stderr


@pytest.mark.parametrize(
    "table",
    [
        "front,note,alpha\n10.5,a,0\n10,b,0\n30,c,-1\n",
        "My table\n\nFront;Note;Alpha\r\n10,5;a;0\r\n;;\r\n10;b;0\r\n30;c;−1\r\n",
        '\ufeff"front"\t"note"\t"alpha"\n10.5\ta\t0\n10\t\t0\n30\tc\t-1',
    ],
)
def test_eval_decides_each_row_afresh(rules, table, tmp_path):
    printed = exmor("eval", rules, "--table", written(tmp_path / "in.csv", table)).stdout
    assert printed == "front,alpha,v,phi\n10.5,0,1,-35\n10,0,1,-35\n30,-1,,\n"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("front,alpha\n#DIV/0!,2", "not a number"),
        ('front,alpha\n"1,400",2', "thousands"),
        ("front;alpha\n1.400;2,5", "thousands"),
        ("front\n1", "no column for alpha"),
        ("front,alpha\n1,2\n3,x", ':3: error: alpha is "x"'),
    ],
)
def test_eval_names_a_fault_in_the_table(rules, table, words, tmp_path):
    done = exmor("eval", rules, "--table", written(tmp_path / "in.csv", table), status=1)
    assert words in done.stderr


def test_eval_reproduces_the_sample_table():
    table = sample("rules/as-typed.csv")
    printed = exmor("eval", sample("rules/as-typed/notepad-utf16.txt"), "--table", table).stdout
    assert printed.splitlines() == table.read_text().splitlines()


def test_format_prints_or_writes_and_leaves_a_faulty_file_alone(tmp_path):
    path = written(tmp_path / "a.rules", "0 :V = Fast # größer")
    assert exmor("format", path).stdout == "0: v=fast  # größer\n"
    exmor("format", path, "--write")
    assert path.read_text(encoding="utf-8") == "0: v=fast  # größer\n"
    exmor("format", written(path, "0 :V = ("), "--write", status=1)
    assert path.read_text() == "0 :V = ("


def test_list_names_what_is_built_in():
    listed = exmor_json("list")
    assert all(entry["description"] for entries in listed.values() for entry in entries)
    assert {"open", "arena"} <= {entry["name"] for entry in listed["worlds"]}
    assert "turn.l_slow      -35 deg/s, turns right" in exmor("list", "values").stdout


def test_without_a_display_the_window_says_so(monkeypatch):
    if not sys.platform.startswith("linux"):
        pytest.skip("only Linux can be without one")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert "no display" in exmor(status=1).stderr
