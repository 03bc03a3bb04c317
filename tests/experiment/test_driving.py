"""What the published rules and our own achieve, judged by the simulator's truth."""

from dataclasses import replace
from math import cos, dist, radians, sin
from random import Random
from statistics import mean

import pytest
import shapely

from exmor.controllers.context import default_text
from exmor.data import EXAMPLES, WORLDS
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.sim.noise import Noise
from exmor.sim.world import Circle, Polygon, World
from exmor.text.textfile import read_text
from helpers import (
    CONTEXT,
    PROJECT,
    check_with_the_map,
    example,
    experiment,
    finished,
    sample,
    world,
)

WALLED = [name for name in WORLDS.paths() if world(name).boundary]


def published(name):
    return read_text(sample(f"rules/published/{name}.rules"))


def classic(name):
    return read_text(PROJECT / "tests" / "inputs" / "rules" / f"{name}.rules")


def times_to_goals(text, count, context=CONTEXT):
    """On every bearing. Each must be reached."""
    random, times = Random(0), []
    for index in range(count):
        bearing, distance = radians(360 * index / count), random.uniform(15, 1000)
        goal = Goal(distance * cos(bearing), distance * sin(bearing))
        run = finished(
            text, Level.APPROACH, avoid="default", context=context, goal=goal, time_limit=60
        )
        assert run.outcome == "reached", goal
        assert dist(run.truth.pose[:2], goal[:2]) < 11
        times.append(run.time)
    return times


@pytest.mark.parametrize("name", ["goal-1", "goal-2"])
def test_the_papers_goal_trees_reach_200_goals(name):
    assert len(times_to_goals(published(name), 200)) == 200


def test_a_classic_tree_in_the_papers_names_reaches_goals():
    assert len(times_to_goals(classic("swerve"), 40)) == 40


@pytest.mark.parametrize(
    ("source", "name", "count"), [(example, "turn-then-drive", 30), (published, "goal-1", 200)]
)
def test_the_fuzzy_approach_reaches_goals_sooner_than_a_tree_that_turns_first(source, name, count):
    # Both are held to the tree's own top speed and rate of turn.
    limited = replace(CONTEXT, limits={"v": 96, "phi": 70})
    fuzzy, tree = (
        times_to_goals(text, count, limited) for text in (example("fuzzy-approach"), source(name))
    )
    assert mean(fuzzy) < 0.95 * mean(tree)


@pytest.mark.parametrize("name", ["turn-then-drive", "curve-to-goal", "smooth-approach", "park"])
def test_our_goal_examples_reach_goals(name):
    assert len(times_to_goals(example(name), 60)) == 60


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("source", "name"), [(classic, "shy"), (published, "avoid")])
def test_a_classic_avoider_turns_away_from_a_wall_met_at_45_degrees(source, name, side):
    wall = Polygon.box((-5000, side * 150), (5000, side * 160))
    place = World("wall", Pose(0, 0, side * 45), obstacles=(wall,))
    run = finished(source(name), place=place, time_limit=12)
    assert run.truth.collisions == 0
    assert side * run.truth.pose.heading <= 0
    assert run.truth.x > 600


def assert_roams_for(minutes, run):
    for _ in range(minutes * 2):
        start, furthest = run.truth.pose[:2], 0
        for _ in range(600):
            run.step()
            furthest = max(furthest, dist(start, (run.truth.x, run.truth.y)))
        assert furthest > 150, f"trapped near {start} at {run.time} s"
    assert run.truth.collisions == 0


@pytest.mark.parametrize("name", WALLED)
@pytest.mark.parametrize("seed", range(10))
def test_our_avoider_roams_ten_minutes_with_no_collision_and_no_trap(name, seed):
    options = {"noise": Noise.REALISTIC, "seed": seed}
    assert_roams_for(
        10, experiment(default_text(Level.MOVE), Level.MOVE, name, "default", **options)
    )


@pytest.mark.parametrize("name", WALLED)
@pytest.mark.parametrize(
    ("noise", "seed"), [(Noise.OFF, 0), (Noise.REALISTIC, 1), (Noise.REALISTIC, 2)]
)
def test_the_fuzzy_avoider_does_so_too(name, noise, seed):
    assert_roams_for(10, experiment(example("fuzzy-avoid"), place=name, noise=noise, seed=seed))


def test_fuzzy_controllers_work_at_two_levels_at_once():
    run = experiment(example("fuzzy-move"), Level.MOVE, "boxes", example("fuzzy-avoid"))
    assert {run.step().level for _ in range(2400)} == {Level.AVOID, Level.MOVE}
    assert (run.truth.collisions, run.truth.path_length > 6000) == (0, True)


def cluttered_room(seed):
    """Turned boxes, wedges and posts, which may lie so close as to form narrow gaps and pockets."""
    random, obstacles = Random(seed), []
    while len(obstacles) < 7:
        centre = Pose(random.uniform(50, 950), random.uniform(50, 950), random.uniform(0, 360))
        a, b = random.uniform(20, 120), random.uniform(10, 60)
        outline = random.choice([[(a, b), (-a, b), (-a, -b), (a, -b)], [(b, 0), (-b, b), (-b, -b)]])
        shape = Polygon(tuple(centre.to_world(*corner) for corner in outline))
        shape = random.choice([shape, shape, Circle(centre.x, centre.y, b)])
        if shapely.Point(500, 500).distance(shapely.Point(centre[:2])) > 280:
            obstacles.append(shape)
    boundary = Polygon.box((0, 0), (1000, 1000))
    return World("clutter", Pose(500, 500, seed * 37), "", boundary, tuple(obstacles))


@pytest.mark.parametrize("seed", range(12))
def test_the_fuzzy_avoider_keeps_moving_in_clutter_though_it_may_circle_in_a_pocket(seed):
    options = {"noise": Noise.REALISTIC, "seed": seed, "time_limit": 300}
    run = finished(example("fuzzy-avoid"), place=cluttered_room(seed), **options)
    assert (run.truth.collisions, run.truth.path_length > 5000) == (0, True)


@pytest.mark.parametrize("seed", range(12))
def test_our_avoider_copes_with_rooms_that_it_was_not_made_for(seed):
    place = cluttered_room(seed)
    assert_roams_for(
        5, experiment(example("wander"), place=place, noise=Noise.REALISTIC, seed=seed)
    )


def test_the_wandering_example_drives_as_the_built_in_avoider_does():
    options = {"place": "corners", "noise": Noise.REALISTIC, "time_limit": 120}
    layered = finished(default_text(Level.MOVE), Level.MOVE, avoid="default", **options)
    assert finished(example("wander"), **options).truth.pose == layered.truth.pose


@pytest.mark.parametrize("name", EXAMPLES.paths())
def test_an_example_has_no_faults(name):
    assert check_with_the_map(example(name)).diagnostics == ()


def test_first_steps_stops_in_front_of_the_wall():
    run = finished(example("first-steps"), place="arena", time_limit=30)
    assert (run.truth.collisions, run.peek()[0].outputs["v"]) == (0, 0)


def test_follow_wall_passes_both_bends_of_the_corridor():
    run = experiment(example("follow-wall"), place="corridor", noise=Noise.REALISTIC)
    while run.truth.y < 430 and run.time < 90:
        run.step()
    assert (run.truth.y >= 430, run.truth.collisions) == (True, 0)


def test_seek_light_stops_at_the_lamp():
    run = finished(example("seek-light"), place="lamp", time_limit=60)
    assert dist(run.truth.pose[:2], world("lamp").lamps[0]) < 150
    assert run.truth.collisions == 0
