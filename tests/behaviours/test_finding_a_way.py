"""Exploration and detours, judged against the true world. `benchmarks/` has the full sets."""

from dataclasses import replace
from math import dist

import pytest

from exmor.analysis.survey import GroundTruth
from exmor.behaviours.navigation.routing import Detour, Routing
from exmor.controllers.context import default_text
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.sim.loading import load_world
from exmor.sim.noise import Noise
from exmor.sim.world import Circle, Polygon, World
from helpers import KHEPERA, PROJECT, example, experiment, sample

box = Polygon.box
ROOM = box((0, 0), (900, 800))
HARD_WORLDS = {
    "an island first": World("", Pose(200, 400, 0), "", ROOM, (box((400, 330), (520, 470)),)),
    "a post first": World("", Pose(450, 200, 90), "", ROOM, (Circle(450, 420, 25),)),
    "a thin wall": World("", Pose(100, 100, 200), "", ROOM, (box((449, 0), (451, 560)),)),
    "a dead end": World(
        "", Pose(100, 600, 0), "", ROOM, (box((300, 0), (310, 450)), box((430, 0), (440, 450)))
    ),
}
POCKET = (box((500, 200), (512, 600)), box((300, 200), (512, 212)), box((300, 588), (512, 600)))


def explorer(place, avoid="default", **options):
    place = load_world(place).world if isinstance(place, str) else place
    text = default_text(Level.APPROACH)
    return experiment(text, Level.EXPLORE, place, avoid, time_limit=5000, **options)


def survey_of(run):
    path = []
    while run.outcome is None:
        run.step()
        path.append(run.truth.pose[:2])
    return GroundTruth(run.setup.world, KHEPERA, path).survey(run.setup.routing.sector)


def assert_complete(run):
    survey = survey_of(run)
    assert (run.outcome, run.truth.collisions) == ("explored", 0)
    assert survey.sectors_visited == survey.sectors_reachable > 0
    assert survey.obstacles_found == survey.obstacles


def detour(kind, place, text=None):
    text = text or example("curve-to-goal")
    options = {"goal": place.goal, "routing": Routing(Detour(kind)), "time_limit": 5000}
    return experiment(text, Level.APPROACH, place, "default", **options)


@pytest.mark.parametrize("name", [*(f"room:{seed}" for seed in range(6)), "maze:1005"])
def test_with_no_noise_it_explores_everything(name):
    assert_complete(explorer(name))


@pytest.mark.parametrize("name", HARD_WORLDS)
def test_it_copes_with(name):
    assert_complete(explorer(HARD_WORLDS[name]))


@pytest.mark.parametrize("size", [50, 120])
def test_sectors_of_another_size(size):
    assert_complete(explorer("boxes", routing=Routing(sector=size)))


@pytest.mark.parametrize("seed", range(4))
def test_with_realistic_noise_it_ends_and_senses_the_walls(seed):
    run = explorer(f"room:{seed}", noise=Noise.REALISTIC, seed=seed)
    assert survey_of(run).wall_sensed >= 0.95
    assert (run.outcome, run.truth.collisions) == ("explored", 0)


def test_correction_leaves_less_drift_and_fewer_needless_laps():
    def total(corrects):
        routing = Routing(corrects_drift=corrects)
        runs = [
            explorer(f"room:{seed}", noise=Noise.REALISTIC, seed=seed, routing=routing)
            for seed in range(12)
        ]
        for run in runs:
            run.run()
        drift = sum(dist(run.truth.pose[:2], run.odometry.pose[:2]) for run in runs)
        return drift, sum(run.stack.navigator.loops for run in runs)

    (drift, laps), (drift_as_in_paper, laps_as_in_paper) = total(True), total(False)
    assert drift < drift_as_in_paper / 3
    assert laps < laps_as_in_paper


def test_with_no_outer_wall_it_says_so():
    run = explorer("open")
    assert (run.run(), run.reason) == ("stuck", "it found no outer wall within 20 m")


def test_an_avoider_of_ones_own_keeps_its_priority_at_a_wall():
    run = explorer("room", avoid="0: right<24 or front<24; v=0; pass")
    assert run.run() == "stuck"
    assert run.stack.navigator.step == 2


@pytest.mark.parametrize("kind", ["explore", "bug2", "plan"])
def test_a_copy_goes_on_as_the_run_does(kind):
    place = World("", Pose(100, 400, 0), "", ROOM, POCKET, goal=Goal(750, 400))
    run = explorer(place, noise=Noise.REALISTIC) if kind == "explore" else detour(kind, place)
    for _ in range(120):
        run.step()
    twin = run.copy()
    assert (run.run(), run.time, run.truth.pose) == (twin.run(), twin.time, twin.truth.pose)


@pytest.mark.parametrize("kind", ["bug0", "bug2", "plan"])
@pytest.mark.parametrize("rules", ["curve-to-goal", "turn-then-drive", "fuzzy-approach"])
def test_a_detour_gets_any_controller_round_a_wall(kind, rules):
    place = World("", Pose(100, 400, 0), "", ROOM, (box((400, 200), (420, 600)),))
    run = detour(kind, replace(place, goal=Goal(750, 400, 90)), example(rules))
    assert (run.run(), run.truth.collisions) == ("reached", 0)
    assert dist(run.truth.pose[:2], (750, 400)) < 15


@pytest.mark.parametrize(("kind", "is_on_the_line"), [("bug0", False), ("bug2", True)])
def test_only_bug2_goes_back_to_the_line_before_it_leaves_a_wall(kind, is_on_the_line):
    # The line is y = 400. From the wall's end, the straight way is still 100 mm off it at x = 600.
    wall = box((400, 200), (420, 600))
    run = detour(kind, World("", Pose(100, 400, 0), "", ROOM, (wall,), goal=Goal(750, 400)))
    while run.truth.pose.x < 600:
        assert run.outcome is None
        run.step()
    assert (abs(run.truth.pose.y - 400) < 30) == is_on_the_line


@pytest.mark.parametrize(
    ("kind", "outcome"), [("none", "stuck"), ("bug2", "reached"), ("plan", "reached")]
)
def test_a_pocket(kind, outcome):
    place = World("", Pose(100, 400, 0), "", ROOM, POCKET, goal=Goal(750, 400))
    assert detour(kind, place).run() == outcome


@pytest.mark.parametrize("kind", ["bug0", "bug2", "plan"])
def test_a_goal_that_cannot_be_reached_ends_as_stuck_with_the_reason(kind):
    place = World("", Pose(100, 400, 0), "", ROOM, (Circle(600, 400, 120),), goal=Goal(600, 400))
    run = detour(kind, place)
    assert run.run() == "stuck"
    assert "no way to the goal" in run.reason


@pytest.mark.parametrize(
    "name", ["marked.txt", "unmarked.map", "half-seen.maze", "listed.maz", "shut-in.txt"]
)
def test_the_plan_solves_each_maze_that_has_a_route(name):
    place = load_world(PROJECT / "tests" / "inputs" / "worlds" / name).world
    run = detour("plan", place, default_text(Level.APPROACH))
    assert run.run() == ("stuck" if name == "shut-in.txt" else "reached")
    assert run.truth.collisions == 0


@pytest.mark.parametrize(
    "name",
    [
        *("apec2019.txt", "ieee2016.map", "04_test_01.maze"),
        *("16MM2019H_Cheese.maze", "twoByThree.maz", "5x5_test1.txt"),
    ],
)
def test_the_plan_solves_each_sample_maze_that_has_a_route(name):
    place = load_world(sample(f"worlds/mazes/{name}")).world
    run = detour("plan", place, default_text(Level.APPROACH))
    assert run.run() == ("stuck" if name == "5x5_test1.txt" else "reached")
    assert run.truth.collisions == 0
