"""What an avoider may do while a wall is followed goes by its answers, never by its text."""

import re

import pytest

from exmor import api
from exmor.controllers.context import default_text
from exmor.levels import Level
from helpers import example

AVOIDER = default_text(Level.AVOID)
REWRITTEN = {
    "a comment": AVOIDER + "// my note\n",
    "a title": "Ruleblock of my own\n" + AVOIDER,
    "another name": AVOIDER.replace("turning", "spin"),
    "other rule numbers": re.sub(r"(?m)(^|#)(\d)(?=[:;\n])", r"\g<1>1\2", AVOIDER),
    "another layout": AVOIDER.replace(";\n   ", "; ").upper().replace("\n", "\r\n"),
    "its tests turned round": AVOIDER.replace("front<near", "near>front"),
}
RUNS = {
    "explore": {"level": 5, "world": "arena"},
    "detour": {"detour": "bug2", "world": "arena", "noise": "realistic"},
    "a goal that faces a wall": {"world": "wall", "goal": (0, 0, 20)},
}


@pytest.mark.parametrize("task", RUNS)
def test_no_comment_name_or_layout_changes_a_run(task):
    usual = api.run(**RUNS[task])
    assert usual.outcome in ("explored", "reached")
    for change, text in REWRITTEN.items():
        assert text != AVOIDER and api.run(avoid=text, **RUNS[task]).path == usual.path, change


@pytest.mark.parametrize(
    "text",
    [
        *(f"sensor.near = {near}\n{AVOIDER}" for near in (15, 30, 40, 45, 49)),
        AVOIDER.replace("near-5", "near+5"),
        f"hard_left = 40\nhard_right = -40\n{AVOIDER}",
        example("wander"),
    ],
)
def test_an_avoider_with_other_numbers_still_explores(text):
    result = api.run(level=5, avoid=text)
    survey = result.report["survey"]
    assert (result.outcome, result.collisions) == ("explored", 0)
    assert survey["sectors_visited"] == survey["sectors_reachable"]


@pytest.mark.parametrize(
    "text",
    [
        f"sensor.near = 49\n{AVOIDER}",
        f"hard_left = 5\nhard_right = -5\n{AVOIDER}",
        "0: min(left, front, right)<30; v=0; pass",
        "0: min(left, front, right)<30; v=1; pass",
    ],
)
def test_an_avoider_that_keeps_the_robot_off_the_wall_is_named_as_the_cause(text):
    result = api.run(level=5, avoid=text, world="boxes")
    assert result.outcome == "stuck"
    assert "the avoider kept holding it back, so it could not follow the wall" in result.message


def test_the_avoider_is_not_blamed_for_rules_that_stand_still():
    result = api.run("0: v=0*rho", level=5)
    assert (result.outcome, result.message) == ("stuck", "it stayed in one spot for 20 s")


@pytest.mark.parametrize("close", [10, 35])
def test_the_guard_turns_away_from_what_is_close_ahead_while_a_wall_is_followed(close, tmp_path):
    """The follower keeps 18 mm from a wall, which the slanting sensors read as less than 35."""
    settings = tmp_path / "settings.toml"
    settings.write_text(f"format = 1\n[values.avoid]\nsensor.close = {close}\nsensor.near = 45")
    ticks = api.run(level=5, world="room", settings=settings, time_limit=60).ticks
    ahead = ("ir1", "ir2", "ir3", "ir4")
    near = [tick for tick in ticks if min(map(tick.get, ahead)) < 35]
    assert near
    assert any(tick["v"] > 0 for tick in near) == (close == 10)
