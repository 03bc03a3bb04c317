"""`exmor run`, as a real process."""

import csv
from math import dist

import pytest
from matplotlib.image import imread

from helpers import exmor, exmor_json, sample, written


def test_the_papers_experiment():
    results = [
        exmor_json("run", sample(f"rules/published/goal-{n}.rules"), "--exercise", "paper")
        for n in (1, 2)
    ]
    assert [result["outcome"] for result in results] == ["reached", "reached"]
    assert [result["time_s"] for result in results] == pytest.approx([8, 6.5], rel=0.1)
    assert [result["rules"] for result in results] == [2, 5]


def test_turning_first_takes_its_calculated_time_in_the_papers_exercise():
    # The goal is 461 mm off, at 77.5 degrees. The robot turns until it is 10 degrees off, and keeps
    # it there: a spiral of 451 / cos 10 = 458 mm, turning by tan 10 * ln(461 / 10) = 38.7 degrees.
    result = exmor_json("run", "turn-then-drive", "--exercise", "paper")
    assert (result["outcome"], result["rules"]) == ("reached", 2)
    assert result["time_s"] == pytest.approx((67.5 + 38.7) / 35 + 458 / 96, abs=0.2)


def test_the_result_has_the_binding_keys():
    result = exmor_json("run", "--goal", "-300,150,90", "--seed", "4")
    assert (result["outcome"], result["seed"], result["collisions"]) == ("reached", 4, 0)
    assert result["steps"] == round(result["time_s"] * 20)
    assert result["miss_mm"] == pytest.approx(dist(result["pose"][:2], (-300, 150)), abs=0.01)
    assert result["odometry"] == pytest.approx(result["pose"], abs=0.2)
    assert result["pose"][2] == pytest.approx(90, abs=5)
    assert 325 < result["path_mm"] < 345


def test_the_goal_is_relative_to_the_start(tmp_path):
    place = written(tmp_path / "w.toml", "start = [100, 100, 90]")
    result = exmor_json("run", "--world", place, "--goal", "200,50")
    assert dist(result["pose"][:2], (50, 300)) < 11


def test_the_level_follows_from_the_file():
    assert exmor_json("run", "curve-to-goal", "--world", "arena")["level"] == "approach"
    assert exmor_json("run", "wander", "--time-limit", "1")["outcome"] == "finished"


def test_the_avoider_can_be_left_out():
    def collisions(*more):
        return exmor_json("run", "--level", "move", "--time-limit", "20", *more)["collisions"]

    assert (collisions(), collisions("--avoid", "none")) == (0, 1)


def test_a_seed_gives_the_same_trace_byte_for_byte(tmp_path):
    def trace(seed):
        path = tmp_path / "trace.csv"
        exmor("run", "--level", "move", "--noise", "harsh", "--seed", seed, "--trace", path)
        return path.read_bytes()

    first = trace(1)
    assert first == trace(1) != trace(2)
    rows = list(csv.DictReader(first.decode().splitlines()))
    wanted = (
        "t,x,y,heading,odo_x,odo_y,odo_heading,v,phi,level,rule,ir0,ir1,ir2,ir3,ir4,ir5,ir6,ir7"
    )
    assert list(rows[0])[:19] == wanted.split(",")
    assert (len(rows), {row["level"] for row in rows}) == (1200, {"avoid", "move"})


def test_the_plot_shows_the_path_in_each_levels_colour(tmp_path):
    exmor("run", "--level", "move", "--plot", tmp_path / "run.png")
    picture = (imread(tmp_path / "run.png")[:-80, :, :3] * 255).round()
    assert (picture == (0x00, 0x9E, 0x73)).all(axis=2).sum() > 1000


def test_the_report_says_which_branches_were_never_taken(tmp_path):
    rules = written(tmp_path / "a.rules", "0: t<1; v=fast; #1\n1: rear<5; v=1; v=0")
    lines = exmor("run", rules, "--time-limit", "3").stdout.splitlines()
    assert [line.split()[-1] for line in lines[-4:]] == ["20", "40", "never", "40"]


def test_settings_apply_unless_an_exercise_or_the_user_says_no(tmp_path, home):
    rules = written(tmp_path / "a.rules", "0: t>=0; v=fast; v=0")
    home.mkdir()
    written(home / "settings.toml", "format = 1\n[values.avoid]\nspeed.fast = 48")
    task = written(tmp_path / "task.toml", 'level = "avoid"')

    def path(*more):
        return exmor_json("run", rules, "--time-limit", "2", *more)["path_mm"]

    assert 2 * path() == pytest.approx(path("--settings", "none"), abs=0.01)
    assert path("--exercise", task) == path("--settings", "none")


def test_a_missed_goal_and_a_fault_exit_with_1(tmp_path):
    late = exmor_json("run", "--goal", "900,0", "--time-limit", "1", status=1)
    broken = exmor_json("run", written(tmp_path / "a.rules", "0: v=1/t"), status=1)
    assert (late["outcome"], broken["outcome"]) == ("timeout", "error")
    assert "Rule 0 divided by zero" in broken["message"]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("nothing.rules", 1, "There is no such file"),
        ("wandr", 1, "Did you mean wander?"),
        (".", 1, "a folder"),
        ("faulty.rules", 1, "fsat is unknown"),
        ("--world aren", 1, "Did you mean arena?"),
        ("--world faulty.rules", 1, "not a valid world file"),
        ("--exercise nope", 1, 'no file or built-in exercise "nope"'),
        ("--robot nope", 1, "khepera"),
        ("--trace no/where.csv", 1, "cannot be saved"),
        ("park --exercise paper", 1, "Only the classic language"),
        ("park", 2, "there is no goal"),
        ("--goal 3", 2, "X,Y"),
        ("--goal nan,3", 2, "X,Y"),
        ("--time-limit 0", 2, "above 0"),
        ("--time-limit nan", 2, "--time-limit"),
        ("--plot run.txt", 2, ".png"),
        ("--noise loud", 2, "realistic"),
        ("--level fly", 2, "avoid"),
        ("--sead 1", 2, "--seed"),
        ("faulty.rules --trace faulty.rules", 2, "would be overwritten"),
        ("faulty", 1, "Did you mean faulty.rules?"),
        ("task.toml", 1, "Pass it to --world, --exercise"),
        ("--world task.toml", 1, "This is an exercise"),
        ("--avoid wander", 2, "levels above avoid"),
    ],
)
def test_a_fault_is_named(arguments, status, words, tmp_path):
    written(tmp_path / "faulty.rules", "0: v=fsat")
    written(tmp_path / "task.toml", 'level = "move"')
    done = exmor("run", *arguments.split(), status=status, cwd=tmp_path)
    assert words in done.stderr
    assert done.stdout == ""


def test_a_run_that_cannot_get_anywhere_says_why(tmp_path):
    rules = written(tmp_path / "a.rules", "0: v=2")
    said = exmor("run", rules, "--level", "4", "--goal", "100,0", status=1).stderr
    assert "steps of 8 mm/s" in said
    assert "never read rho or alpha" in said
