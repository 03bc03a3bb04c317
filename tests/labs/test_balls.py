"""The balls lab: its fields, its motions, its vision, its judge and its routine."""

from copy import deepcopy
from dataclasses import dataclass
from itertools import combinations
from math import dist, hypot
from random import Random
from runpy import run_path

import numpy as np
import pytest
import shapely
from pytest import approx

from exmor.api import Controller, Picture, Pose, run_lab
from exmor.labs.balls.bug import Bug0
from exmor.labs.balls.collector import Collector
from exmor.labs.balls.colours import Blob, Thresholds, blobs_of, classified, planes_of
from exmor.labs.balls.homography import calibrate, fit_homography, mapped
from exmor.labs.balls.known import HALF_SIDE, HUES, TARGET
from exmor.labs.balls.lab import Balls
from exmor.labs.balls.layout import Ball, Layout, draw_layout
from exmor.labs.balls.lighting import LIGHTS
from exmor.labs.balls.localising import circle_crossings, fix, pose_from_two
from exmor.labs.balls.motions import GoTo, Translate, TurnBy, TurnTo
from exmor.labs.balls.rendering import View
from exmor.labs.balls.scene import Field, picture_of_mat
from exmor.labs.balls.things import Sighting, split_beacons
from helpers import PROJECT, exmor_json

ORIGIN = Pose(0, 0, 0)
OUT_OF_THE_WAY = Ball((-1000, 1000), "red")


def box(left, bottom, right, top):
    return (left, bottom), (right, bottom), (right, top), (left, top)


def field(start=ORIGIN, boxes=(), balls=(OUT_OF_THE_WAY,), light="normal"):
    return Field(Layout(tuple(boxes), tuple(balls), start), light, Random(0))


def run_in(scene, controller, seconds):
    @dataclass(frozen=True)
    class Staged(Balls):
        time_limit = seconds

        def scene(self, number, random):
            return deepcopy(scene)

    return run_lab(Staged(drift=0), controller, trials=1)[0]


def performed(motion, seconds=4, **layout):
    class Performer(Controller):
        is_done = False

        def decide(self, inputs):
            command = None if self.is_done else motion.step(inputs)
            self.is_done = command is None
            return command or {}

    return run_in(field(**layout), Performer, seconds)


def perceived(scene, **options):
    robot, inputs = Balls(**options).robot(), {"t": 0.0}
    for sensor in robot.sensors:
        inputs |= sensor.read(scene)
    for perceiver in robot.perceivers:
        inputs |= perceiver.perceive(inputs)
    return inputs, robot


def test_a_field_leaves_room_to_pass_and_to_reach_each_ball():
    fence = shapely.box(-HALF_SIDE, -HALF_SIDE, HALF_SIDE, HALF_SIDE).exterior
    layouts = [draw_layout(4, 8, Random(seed)) for seed in range(15)]
    assert len(set(layouts)) == 15
    for boxes, balls, start in layouts:
        solids = [fence, *map(shapely.Polygon, boxes)]
        spots = [start[:2], *(ball.at for ball in balls)]
        assert (len(boxes), len(balls)) == (4, 8)
        assert min(one.distance(other) for one, other in combinations(solids, 2)) >= 400
        assert min(each.distance(shapely.Point(at)) for each in solids for at in spots) >= 200
        assert min(each.distance(shapely.Point(TARGET)) for each in solids) >= 250
        assert min(dist(one, other) for one, other in combinations(spots, 2)) >= 200
        assert min(dist(ball.at, TARGET) for ball in balls) > 350


def test_the_trials_take_the_lights_in_turn_unless_one_is_chosen():
    def lights(lab):
        return [lab.scene(number, Random(0)).figures["light"] for number in (1, 2, 3, 4)]

    assert lights(Balls()) == ["normal", "dim", "bright", "normal"]
    assert lights(Balls(light="dim")) == ["dim"] * 4


def test_odometry_does_not_give_the_start_away():
    inputs, _ = perceived(field(Pose(900, 300, 10)))
    assert [inputs[name] for name in ("x", "y", "theta", "located")] == [0, 0, 0, 0]


@pytest.mark.parametrize(
    ("motion", "end"),
    [
        (Translate(500), (100, 500, 90)),
        (TurnBy(200), (100, 0, -70)),
        (TurnTo(-60), (100, 0, 30)),
        (GoTo((400, 400)), (-300, 400, 135)),
    ],
)
def test_a_motion_ends_where_it_was_told_to(motion, end):
    pose = performed(motion, start=Pose(100, 0, 90)).pose
    assert dist(pose[:2], end[:2]) < 10 and pose.heading == approx(end[2], abs=2)
    assert not motion.is_aborted


@pytest.mark.parametrize("bottom", [-100, 110], ids=["ahead", "at the shoulder"])
@pytest.mark.parametrize("make", [lambda: Translate(900), lambda: GoTo((900, 0))])
def test_a_box_aborts_a_motion_before_it_is_touched(make, bottom):
    result = performed(motion := make(), boxes=[box(500, bottom, 700, 300)])
    assert motion.is_aborted and result.collisions == 0 and 300 < result.pose.x < 430


def test_bug_0_steps_round_a_box_on_the_side_with_more_room():
    result = performed(bug := Bug0((900, 0)), 12, boxes=[box(350, -60, 500, 250)])
    assert dist(result.pose[:2], (900, 0)) < 15 and result.collisions == 0
    assert bug.side == -1 and min(y for _, y in result.path) < -250


def test_bug_0_flips_its_side_when_the_sidestep_is_aborted_too():
    bug = Bug0((900, 0))
    bug.side = 1
    result = performed(bug, 25, boxes=[box(350, -100, 500, 400), box(0, 330, 350, 400)])
    heights = [y for _, y in result.path]
    assert bug.side == -1 and max(heights) > 100 and min(heights) < -230
    assert dist(result.pose[:2], (900, 0)) < 15 and result.collisions == 0


def test_blobs_are_joined_pixels_within_the_thresholds():
    picture = np.full((20, 30, 3), 150, np.uint8)
    picture[2:6, 3:5] = 200, 20, 50  # a red just short of 360 degrees
    picture[10:12, 20:23] = 20, 60, 200
    picture[15:18, 0:3] = 200, 150, 150  # too pale
    picture[15:18, 5:8] = 50, 0, 0  # too dark
    picture[15:18, 10:13] = 200, 0, 200  # of no hue that is looked for
    picture[0, 29] = 200, 0, 0  # too small
    classes = classified(planes_of(picture), Thresholds(HUES, 25, 0.45, 0.3))
    assert blobs_of(classes, list(HUES)) == [
        Blob("red", 3, 2, 5, 6, 8, (3.5, 3.5)),
        Blob("blue", 20, 10, 23, 12, 6, (21, 10.5)),
    ]


def test_a_beacon_is_two_blobs_that_are_together_higher_than_wide():
    def blob(colour, left, top, width, height):
        return Blob(colour, left, top, left + width, top + height, width * height, (0, 0))

    beacon = blob("red", 10, 5, 6, 7), blob("blue", 10, 12, 6, 7)
    before_it = blob("green", 10, 19, 5, 5)
    flat = blob("red", 40, 5, 12, 4), blob("blue", 40, 9, 12, 4)
    apart = blob("red", 70, 5, 6, 7), blob("blue", 70, 20, 6, 7)
    rest = [before_it, *flat, *apart]
    assert split_beacons([*beacon, *rest]) == ([beacon], rest)


@pytest.mark.parametrize("light", LIGHTS)
def test_a_picture_gives_the_balls_and_the_beacons_of_the_same_colours(light):
    balls = [Ball((200, 200), "red"), Ball((800, -300), "yellow")]
    inputs, _ = perceived(field(Pose(-800, 0, 0), balls=balls, light=light))
    assert np.array(inputs["balls"]) == approx(np.array([(1000, 200), (1600, -300)]), abs=30)
    assert (inputs["ball_distance"], inputs["ball_bearing"]) == approx((1020, 11.3), rel=0.03)
    assert {each.at for each in inputs["sightings"]} == {(1200, y) for y in (-1200, 0, 1200)}
    assert (inputs["target_distance"], inputs["target_bearing"]) == approx((1393, -21), rel=0.02)


def test_a_box_hides_a_ball_and_the_foot_of_a_beacon():
    layout = {"start": Pose(400, 0, 0), "balls": [Ball((1030, 90), "green")]}
    clear, hidden = field(**layout), field(**layout, boxes=[box(800, -200, 960, 200)])
    for scene, count in (clear, 1), (hidden, 0):
        inputs, _ = perceived(scene)
        assert len(scene.beacons_in_view()) == inputs["beacons"] == inputs["ball_seen"] == count


def test_the_thresholds_are_options_and_the_panel_shows_what_they_find():
    def green_pixels(**options):
        inputs, robot = perceived(field(balls=[Ball((600, 0), "green")]), **options)
        (picture,) = (each for each in robot.perceivers[0].draw(inputs) if type(each) is Picture)
        return (picture.pixels == (0, 200, 0)).all(axis=2).sum()

    assert green_pixels() > 80
    assert green_pixels(green_hue=170) == green_pixels(saturation=1) == green_pixels(value=0.9) == 0


def test_a_homography_from_four_points_maps_a_fifth():
    # (x, y) goes to (2x + 1, 3y) / (1 + y)
    fitted = fit_homography(
        [(0, 0), (1, 0), (0, 1), (1, 1)], [(1, 0), (3, 0), (0.5, 1.5), (1.5, 1.5)]
    )
    assert mapped(fitted, (2, 3)) == approx((1.25, 2.25))


def test_the_homography_from_the_mat_holds_beyond_the_mat():
    homography = calibrate(picture_of_mat())
    for place in (500, 100), (2000, -900):
        u, v, depth = View(ORIGIN).project((*place, 0))
        assert dist(mapped(homography, (u / depth, v / depth)), place) < 0.005 * hypot(*place)


def test_circles_cross_on_both_sides_or_are_taken_to_touch():
    assert np.array(circle_crossings((1, 1), 5, (9, 1), 5)) == approx(np.array([(5, 4), (5, -2)]))
    assert circle_crossings((0, 0), 3, (8, 0), 3) == [(4, 0), (4, 0)]


def test_two_beacons_give_the_place_and_then_the_heading():
    east, north = Sighting((1200, 0), 1200, -30), Sighting((0, 1200), 1200, 60)
    for pose in pose_from_two(east, north), pose_from_two(north, east), fix([east, north]):
        assert pose == approx((0, 0, 30), abs=1e-6)
    assert fix([east]) is None
    assert fix([east, north._replace(distance=3000)]) is None


@pytest.mark.parametrize("light", LIGHTS)
def test_it_localises_within_5_cm_and_5_degrees_in_95_per_cent_of_poses(light):
    benchmark = run_path(str(PROJECT / "benchmarks" / "localising.py"))
    taken = benchmark["sample"](Balls(light=light), poses=40, seed=7)
    assert benchmark["share_within"](benchmark["misses"](taken)) >= 0.95


@pytest.mark.parametrize("light", LIGHTS)
def test_fixed_thresholds_find_the_beacons_in_normal_light_only(light):
    scene = field(Pose(-800, 0, 0), light=light)
    assert perceived(scene)[0]["located"]
    assert perceived(scene, adapt=False)[0]["located"] == (light == "normal")


def test_the_judge_counts_a_ball_once_it_is_let_go_on_the_target():
    x, y = TARGET
    scene = field(Pose(-100, 0, 0), balls=[Ball((0, 0), "red"), Ball((0, 500), "red")])

    def delivered(pose, cage):
        scene.pose = pose
        scene.update({"cage": cage})
        return scene.figures["delivered"], scene.problem

    assert delivered(Pose(-100, 0, 0), 1) == delivered(Pose(x - 80, y, 0), 1) == (0, None)
    assert delivered(Pose(x - 210, y, 0), 0) == delivered(Pose(x - 210, y, 0), 1) == (0, None)
    assert delivered(Pose(x - 190, y, 0), 0) == delivered(Pose(-100, 500, 0), 1) == (1, None)
    assert delivered(Pose(x - 80, y, 0), 0) == (2, "")


@pytest.mark.parametrize("cage", [0, 1])
def test_a_ball_rolls_into_an_open_cage_only(cage):
    scene = field(balls=[Ball((300, 10), "red")])
    for x in range(0, 300, 15):
        scene.pose = Pose(x, 0, 0)
        scene.update({"cage": cage})
    assert (scene.ball_in_cage() is None) == cage and scene.balls[0].at[0] > 350


def test_the_judge_fails_a_touch_and_a_ball_left_lying():
    assert run_in(field(), "0: v=fast", 5).message == "touched a box, a beacon or the fence"
    assert run_in(field(), "0: v=0", 1).message == "ran out of time"


def test_the_collector_looks_round_when_a_ball_that_it_let_go_stays_in_the_cage():
    inputs, _ = perceived(field())
    inputs |= {"located": 1, "in_cage": 1, "field_x": TARGET[0] - 80, "field_y": TARGET[1]}
    collector = Collector()
    commands = [collector.decide({**inputs, "heading": 0, "t": tick / 20}) for tick in range(20)]
    assert {"cage": 0} in commands and commands[-1] == {"phi": 120, "cage": 1}


def test_the_collector_clears_a_field_in_each_light():
    found = exmor_json("lab", "balls", "--trials", 3, "--set", "balls=2", "--jobs", 1)
    assert (found["succeeded"], found["collisions"]) == (3, 0)
    assert [found["summary"][f"balls delivered, {light}"] for light in LIGHTS] == ["2 of 2"] * 3


def test_the_starter_delivers_a_ball_that_lies_in_the_open():
    result = run_in(field(balls=[Ball((0, 600), "blue")]), Balls.starter, 30)
    assert (result.message, result.figures["delivered"]) == ("", 1)
