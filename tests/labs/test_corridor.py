"""The corridor lab: its suitcase, its formulas, its judge and its table."""

from math import degrees, hypot, sqrt
from random import Random

import pytest
from pytest import approx

from exmor.api import Controller, Polygon, Pose, Scene, Velocity, World, run_lab
from exmor.labs.corridor.formulas import Echo, histogram_force, square_force, vector_sum
from exmor.labs.corridor.grades import grade
from exmor.labs.corridor.lab import Corridor
from exmor.labs.corridor.smoothing import Smoother
from exmor.labs.corridor.suitcase import SONARS
from helpers import exmor, exmor_json

TICK = 0.05


def driven(velocity, seconds, **command):
    drive, velocities = Corridor().robot().drive, []
    for _ in range(round(seconds / TICK)):
        velocities.append(velocity := drive.move(command, velocity, TICK))
    return velocities


def seen(lab):
    """Each tick's inputs in the first second of a trial."""
    ticks = []

    class Watcher(Controller):
        def decide(self, inputs):
            ticks.append(dict(inputs))
            return {"v": 500 if inputs["t"] < 1 else 0}

    run_lab(lab, Watcher, trials=1)
    return ticks[:20]


def judged(scenario, x, y=0, seconds=0):
    """The mark and the problem of a suitcase that is put there, and stands so long."""
    scene = Corridor().scene("ABCDEFGH".index(scenario) + 1, Random(0))
    scene.pose = Pose(x, scene.side * y, 0)
    for scene.time in (0, seconds):
        scene.update({})
    return scene.figures["mark"], scene.problem


def test_at_full_lock_the_rear_axle_turns_on_a_radius_of_one_metre():
    last = driven(Velocity(), 2, v=1000, steer=40)[-1]
    assert last == approx((1000, 250, degrees(1)))


def test_it_needs_one_and_a_half_metres_to_stop_from_full_speed():
    speeds = [each.ahead for each in driven(Velocity(3000), 2, v=0, steer=0)]
    assert speeds[-1] == 0
    assert (3000 / 2 + sum(speeds)) * TICK == approx(1500)


def test_it_neither_reverses_nor_turns_on_the_spot():
    (result,) = run_lab("corridor", lambda inputs: {"v": -1000, "steer": 40}, trials=1)
    assert len({tuple(point) for point in result.path}) == 1
    assert result.figures["mark"] == "="


@pytest.mark.parametrize("seed", range(3))
def test_it_never_runs_quite_straight(seed):
    lab = Corridor()
    scene, robot = lab.scene(1, Random(seed)), lab.robot()
    scene.world, scene.pose = World("Open floor", Pose(0, 0, 0)), Pose(0, 0, 0)
    for _ in range(200):
        scene.move(robot, Velocity(1000), TICK)
    assert 100 < abs(scene.pose.y) < 2000


@pytest.mark.parametrize(
    ("distance", "slant", "is_heard"),
    [(3800, 0, True), (4100, 0, False), (1000, 45, True), (1000, 50, False), (1000, -50, False)],
)
def test_a_sonar_hears_a_wall_within_four_metres_and_about_45_degrees(distance, slant, is_heard):
    sonar = Corridor().robot().sensors[0]
    start = Pose(0, 0, slant - sonar.mount.heading)
    x = start.to_world(*sonar.mount[:2])[0] + distance
    wall = Polygon.box((x, -9000), (x + 100, 9000))
    reading = sonar.read(Scene(World("Wall", start, obstacles=(wall,)), Random(0)))[sonar.name]
    assert reading == (approx(distance, rel=0.13 if slant else 0.03) if is_heard else 4000)


def test_the_sonars_point_as_the_options_say():
    sonars = Corridor(inner_angle=10, outer_angle=70).robot().sensors
    assert [each.mount.heading for each in sonars] == [70, 10, -10, -70]


def test_a_controller_gets_five_scans_a_second_and_nothing_else():
    ticks = seen(Corridor())
    assert set(ticks[0]) == {"t", *SONARS}
    scans = [[tick[name] for name in SONARS] for tick in ticks]
    assert [n for n in range(1, 20) if scans[n] != scans[n - 1]] == [4, 8, 12, 16]


@pytest.mark.parametrize(
    ("mean", "wanted"), [("arithmetic", [100, 250, 1000, 800]), ("geometric", [100, 200, 800, 0])]
)
def test_a_mean_is_taken_of_the_latest_scans(mean, wanted):
    smoother = Smoother(["a"], mean, 2, 0.2)
    scans = {0: 100, 0.2: 400, 0.4: 1600, 0.6: 0}
    assert [smoother.perceive({"t": t, "a": a})["a"] for t, a in scans.items()] == approx(wanted)


def test_smoothing_reaches_any_controller_and_counts_scans_not_ticks():
    raw, smooth = seen(Corridor()), seen(Corridor(smoothing="arithmetic", scans=2))
    for name in SONARS:
        assert smooth[11][name] == approx((raw[4][name] + raw[8][name]) / 2)
    assert smooth[11] != raw[11]


def test_vector_addition_by_a_worked_example():
    room = vector_sum([Echo(90, 1000), Echo(0, 400), Echo(-90, 700)])
    assert (room.norm, room.direction) == approx((500, 36.87), abs=0.01)


def test_the_range_histogram_by_a_worked_example():
    assert histogram_force([Echo(0, 2000), Echo(90, 500)], 2, 1000) == approx((2 - 1 / 16, -16))


def test_the_square_force_by_a_worked_example():
    force = square_force([Echo(30, 2000), Echo(-30, 4000)])
    assert force == approx(((4 + 1) * 2 / sqrt(3), (4 - 1) * 2))
    assert square_force([Echo(30, 0)]).norm > hypot(*force)


@pytest.mark.parametrize(
    ("readings", "layer", "speed", "turn"),
    [
        ((4000, 4000, 4000, 4000), "forward", 3000, 0),
        ((500, 4000, 4000, 2000), "side wall", 1039, -1),
        ((4000, 2000, 2000, 1500), "front wall", 760, 1),
        ((500, 600, 2000, 2000), "close object", 620, -1),
        ((500, 300, 2000, 2000), "emergency stop", 0, 0),
    ],
)
def test_the_highest_layer_that_applies_drives_and_lights_its_lamp(readings, layer, speed, turn):
    controller = Corridor().controllers()["square-force"]()
    command = controller.decide(dict(zip(SONARS, readings, strict=True)))
    assert [lamp.caption for lamp in controller.draw() if lamp.is_lit] == [layer]
    assert command["v"] == approx(speed, rel=0.01)
    assert (command["steer"] > 1) - (command["steer"] < -1) == turn


@pytest.mark.parametrize(
    ("scenario", "place", "mark", "problem"),
    [
        ("A", (15100, 0), "+", ""),
        ("A", (14900, 0), "=", None),
        ("B", (6000, 0, 3), "+", ""),
        ("B", (6000, 0, 2), "=", None),
        ("B", (4900, 0, 3), "=", "stopped short in scenario B"),
        ("C", (8000, 3300), "+", ""),
        ("C", (8000, 3000, 3), "=", "stopped short in scenario C"),
        ("E", (6000, 0, 3), "=", "stopped short in scenario E"),
        ("G", (6600, 2300), "+", ""),
        ("G", (6600, 1300), "=", None),
    ],
)
def test_the_judge_marks_by_where_the_suitcase_got(scenario, place, mark, problem):
    assert judged(scenario, *place) == (mark, problem)


def test_driving_blind_fails_every_scenario():
    results = run_lab("corridor", "0: v=3000")
    summary = Corridor().summary([each.figures for each in results])
    assert [each.split()[1] for each in summary.values()] == ["failed"] * 8
    assert all(bool(each.collisions) == (each.figures["mark"] == "-") for each in results)


@pytest.mark.parametrize(
    ("wanted", "rows"),
    [
        ("good", ["+++++", "+=+=+", "+", "++++++===="]),
        ("sufficient", ["++===", "=====", "++++-", "+====-", "++++++++--"]),
        ("failed", ["+++--", "-", "+++++++---"]),
    ],
)
def test_grades_are_those_of_the_thesis(wanted, rows):
    assert {grade(list(marks)) for marks in rows} == {wanted}


def test_square_repulsive_force_equals_table_7_2():
    report = exmor_json("lab", "corridor", "square-force", "--seed", 100, "--jobs", 1)
    assert [each["figures"]["scenario"] for each in report["results"]] == list("ABCDEFGH" * 5)
    for scenario in "ABCDEFGH":
        allowed = ("good", "sufficient") if scenario in "CF" else ("good",)
        assert report["summary"][scenario].split()[1] in allowed
    assert report["succeeded"] == sum(each.count("+") for each in report["summary"].values())


def test_the_table_has_all_three_algorithms_and_only_the_scenarios_that_were_run():
    lines = exmor("lab", "corridor", "--trials", 3, "--jobs", 1).stdout.splitlines()
    assert lines[2].split() == ["square-force", "vector-addition", "range-histogram"]
    assert [line.split() for line in lines[-3:]] == [[name, *["+", "good"] * 3] for name in "ABC"]


def test_the_starter_follows_the_corridor_and_leaves_the_corner_to_the_student():
    results = run_lab("corridor", Corridor.starter, trials=3)
    assert [each.figures["mark"] for each in results] == ["+", "+", "="]
