"""How near a failed trial came, and which rule was at fault."""

import pytest

from helpers import exam_from, example, fcl, marked

ROOM = 'level = "avoid"\nworld = "room"\ntime_limit = 20\n'
OPEN = 'level = "avoid"\nworld = "open"\ntime_limit = 10\n[success]\n'


def first(rules, task, folder):
    return marked(rules, exam_from(folder, task)).results[0]


@pytest.mark.parametrize(
    ("task", "nearest_first"),
    [
        ("goal = [300, 0]", ["0: rho<25; v=0; v=80", "0: rho<200; v=0; v=80"]),
        ("goal = [300, 40]", ["0: x>300; v=0; v=80", "0: v=80"]),
        ("goal = [12, 0, 90]", ["0: beta>20; phi=40; v=0", "0: beta>60; phi=40; v=0"]),
        (OPEN + "distance = 900", ["0: v=80", "0: v=16"]),
        (OPEN + "squares = 12", ["0: v=80", "0: v=16"]),
        (ROOM + "[success]\nwall = 0.9", [example("follow-wall"), "0: v=80"]),
        (ROOM, ["0: v=80", "0: v=400"]),
        ('level = "explore"\nworld = "room"\ntime_limit = 30', ["0: v=80, phi=alpha", "0: v=8"]),
    ],
)
def test_the_nearer_miss_falls_less_short_and_doing_nothing_most(task, nearest_first, tmp_path):
    near, far, idle = (first(r, task, tmp_path).shortfall for r in (*nearest_first, "0: v=0"))
    assert 0 < near < far < idle == 1


def test_a_solved_trial_has_no_shortfall_and_no_blame(tmp_path):
    result = first("0: v=80", "goal = [200, 0]", tmp_path)
    assert (result.shortfall, result.blame) == (0, None)


def test_the_first_collision_is_laid_on_the_rule_that_drove_then(tmp_path):
    result = first("0: t<15; #4; #7\n4: v=200\n7: v=-200", ROOM, tmp_path)
    blame = result.blame
    assert (result.collisions, blame.rule, blame.level) == (2, 4, "avoid")
    assert blame.words == "Rule 4 was driving when the robot hit the wall."
    assert blame.time < 5 and blame.place == pytest.approx(result.pose_at(10)[:2], abs=0.2)


def test_an_error_is_laid_on_its_rule_and_not_on_the_one_before(tmp_path):
    rules = "0: t<1; v=80; #3\n3: 1/(t-t)>0; #5; v=8\n5: v=0"
    blame = first(rules, "goal = [300, 0]", tmp_path).blame
    assert (blame.rule, blame.words) == (3, "Rule 3 stopped the robot with an error.")


def test_circling_is_laid_on_the_rule_that_drove_most_at_the_end(tmp_path):
    rules = "0: t<35; v=80; #1\n1: t>59; v=8; #2\n2: v=80, phi=70"
    blame = first(rules, "goal = [-300, 0]\ntime_limit = 60", tmp_path).blame
    assert blame.words == "Rule 2 was driving for most of the 20 s before the time was up."


def test_no_rule_is_blamed_for_what_is_built_in(tmp_path):
    task = 'level = "move"\nworld = "wall"\ntime_limit = 0.3\n[success]\ndistance = 300'
    blame = first("3: v=80", task, tmp_path).blame
    assert (blame.rule, blame.level) == (None, "avoid") and "built-in avoider" in blame.words
    blame = first("3: v=80", "goal = [5, 0, 180]\ntime_limit = 1", tmp_path).blame
    assert blame.rule is None and "built-in final turn" in blame.words


def test_of_fuzzy_rules_the_strongest_is_named(tmp_path):
    terms = {"t": "TERM weak := (0, 0.2) (99, 0.2); TERM strong := (0, 1) (99, 1);"}
    rules = "IF t IS weak THEN v IS go; IF t IS strong THEN v IS go"
    blame = first(fcl(rules, v="TERM go := 200;", **terms), ROOM, tmp_path).blame
    assert blame.words.startswith("Rule 2, the strongest, was driving when")
