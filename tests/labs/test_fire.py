"""The fire lab: its houses, its sensors, its judge and its two strategies."""

from copy import deepcopy
from itertools import combinations
from math import dist
from random import Random

import pytest
from pytest import approx

from exmor.api import Circle, Picture, Pose, Velocity, run_lab
from exmor.labs.fire import route
from exmor.labs.fire.behaviours import BehaviourBased
from exmor.labs.fire.house import House, Ramp, _can_be_put_out, draw_house
from exmor.labs.fire.lab import Fire
from exmor.labs.fire.plan import Box, Plan
from exmor.labs.fire.scene import HouseScene
from exmor.labs.fire.score import score
from exmor.labs.fire.zephyr import GLOW, INFRAREDS, LIGHTS
from helpers import exmor

TICK = 0.05
ROBOT = Fire().robot()
ROOMS = Plan().rooms()
HOUSES = [draw_house(Random(seed), furniture=True, ramps=True) for seed in range(100)]
CANDLE = 1500, 450  # in room 2
CYLINDER = Circle(1800, 450, 57.5)


def house(candle=CANDLE, room=2, furniture=(), ramps=()):
    return House(Plan(), room, Circle(*candle, 38), furniture, ramps)


def scene_at(x, y, heading, **contents):
    scene = HouseScene(house(**contents), Random(0))
    scene.pose = Pose(x, y, heading)
    return scene


def facing_candle(distance, askew=0, **contents):
    """`distance` is from the robot's middle, and its nozzle is 100 mm nearer."""
    return scene_at(CANDLE[0] + distance, CANDLE[1], 180 - askew, **contents)


def sensed(scene):
    inputs = {"t": scene.time}
    for sensor in ROBOT.sensors:
        inputs |= sensor.read(scene)
    return inputs | ROBOT.perceivers[0].perceive(inputs)


def driven(scene, seconds, v=0, phi=0, blow=0):
    for _ in range(round(seconds / TICK)):
        scene.move(ROBOT, Velocity(v, 0, phi), TICK)
        scene.time += TICK
        scene.update({"blow": blow})
    return scene


def run_in(the_house, controller):
    class OneHouse(Fire):
        time_limit = 50.0

        def scene(self, number, random):
            return HouseScene(the_house, random)

    (result,) = run_lab(OneHouse(), controller, trials=1)
    return result


def watched(the_house):
    """The result, and for each tick the lamps that are lit and the command."""
    ticks = []

    class Watched(BehaviourBased):
        def decide(self, inputs):
            command = super().decide(inputs)
            ticks.append(({lamp.caption for lamp in self.draw() if lamp.is_lit}, command))
            return command

    return run_in(the_house, Watched), ticks


def test_halls_and_doors_are_46_cm_wide_give_or_take_25_mm():
    widths = []
    for plan in (each.plan for each in HOUSES):
        widths += [room.door_width for room in plan.rooms().values()]
        widths += [plan.hall_east - plan.hall_west, plan.hall_north - plan.hall_south]
        widths += [plan.east - plan.island_east, plan.north - plan.island_north]
        assert plan.east - plan.west == approx(2480, abs=25)
    assert 435 <= min(widths) < 440 and 480 < max(widths) <= 485


def test_each_room_has_a_cylinder_and_any_may_have_the_candle_but_not_at_its_entrance():
    for each in HOUSES:
        rooms = each.plan.rooms()
        things = [
            *zip(rooms.values(), each.furniture, strict=True),
            (rooms[each.room], each.candle),
        ]
        for room, thing in things:
            assert room.floor.holds((thing.x, thing.y), thing.radius)
            depth, aside = room.door.from_world((thing.x, thing.y))
            assert depth > 330 + thing.radius or abs(aside) > room.door_width / 2
        assert {2 * piece.radius for piece in each.furniture} == {115}
        for (_, one), (_, other) in combinations(things, 2):
            assert one.depth((other.x, other.y)) <= -other.radius
    assert all(15 <= sum(each.room == number for each in HOUSES) <= 35 for number in ROOMS)


def test_furniture_never_shuts_the_candle_in():
    corner = Circle(1260, 40, 38)
    assert _can_be_put_out(ROOMS[2], corner, CYLINDER)
    assert not _can_be_put_out(ROOMS[2], corner, Circle(1335, 115, 57.5))


def test_ramps_lie_in_the_halls_and_off_home():
    for each in HOUSES:
        assert len(each.ramps) == 2
        for ramp in each.ramps:
            assert not any(room.floor.holds(ramp.floor.middle) for room in ROOMS.values())
            assert ramp.floor.polygon.depth(each.plan.home[:2]) < -150


def test_the_options_take_things_out_of_the_same_house():
    full = Fire().scene(1, Random(3)).house
    assert full.furniture and full.ramps
    assert Fire(furniture=False).scene(1, Random(3)).house == full._replace(furniture=())
    assert Fire(ramps=False).scene(1, Random(3)).house == full._replace(ramps=())


def test_sonars_measure_walls_but_not_past_35_degrees():
    inputs = sensed(scene_at(1000, 1800, 90))
    readings = [inputs[f"sonar_{way}"] for way in ("left", "front", "right")]
    assert readings == approx([160, 580, 100], rel=0.02)
    assert sensed(scene_at(970, 1700, 90 + 33))["sonar_left"] < 200
    assert sensed(scene_at(970, 1700, 90 + 38))["sonar_left"] == 2000


def test_infrared_sensors_reach_25_cm_and_see_the_candle_as_an_obstacle():
    inputs = sensed(scene_at(900, 1700, 90))
    assert [inputs[name] for name in ("ir1", "ir4", "ir7")] == approx([60, 250, 200], rel=0.1)
    assert sensed(facing_candle(300))["ir4"] == approx(162, rel=0.1)


@pytest.mark.parametrize(("askew", "brightest"), [(60, "light2"), (0, "light4"), (-90, "light7")])
def test_the_light_sensor_that_faces_the_flame_is_the_brightest(askew, brightest):
    assert max(LIGHTS, key=sensed(facing_candle(500, askew)).get) == brightest


def test_from_the_hall_a_flame_detector_tells_the_room_with_the_candle():
    false_alarms = 0
    for each in HOUSES:
        scene = HouseScene(each, Random(0))
        for number, room in ROOMS.items():
            scene.pose = Pose(*route.doorstep(room), room.door.heading - 90)
            is_bright = sensed(scene)["fire_left"] > GLOW
            assert is_bright or number != each.room
            false_alarms += is_bright and number != each.room
    assert false_alarms < 15


@pytest.mark.parametrize(("distance", "askew", "size"), [(330, 0, 15), (660, 20, 7), (900, -12, 5)])
def test_the_camera_gives_the_flames_bearing_and_size(distance, askew, size):
    inputs = sensed(facing_candle(distance, askew))
    assert len(inputs["pixels"]) == 102
    assert inputs["pixels"][round(50.5 - 1.7 * askew)] == 255
    assert inputs["flame_bearing"] == approx(askew, abs=0.6)
    assert inputs["flame_size"] == approx(size, abs=1)
    (picture,) = ROBOT.sensors[-1].draw(inputs)
    assert isinstance(picture, Picture) and picture.pixels.shape == (1, 102, 3)


def test_the_camera_sees_no_flame_that_is_aside_hidden_or_out():
    assert sensed(facing_candle(600, askew=40))["flame_size"] == 0
    assert sensed(facing_candle(600, furniture=(CYLINDER,)))["flame_size"] == 0
    inputs = sensed(driven(facing_candle(350), 0.5, blow=1))
    assert inputs["flame_size"] == 0
    assert max(inputs[name] for name in LIGHTS) < GLOW


@pytest.mark.parametrize(
    ("distance", "askew", "seconds", "goes_out"),
    [(399, 0, 0.3, True), (401, 0, 5, False), (300, 15, 5, False), (300, 0, 0.2, False)],
)
def test_the_extinguisher_needs_30_cm_aim_and_a_moment(distance, askew, seconds, goes_out):
    assert driven(facing_candle(distance, askew), seconds, blow=1).is_lit is not goes_out


def test_it_blows_through_no_wall_and_runs_out_of_gas():
    scene = driven(scene_at(1050, 450, 0, candle=(1300, 450)), 14.9, blow=1)
    assert scene.is_lit and scene.problem is None
    assert driven(scene, 0.2, blow=1).problem == "ran out of gas"


def test_a_ramp_shortens_and_bends_the_way_and_odometry_does_not_notice():
    seen = []

    def straight_on(inputs):
        seen.append(Pose(inputs["x"], inputs["y"], inputs["theta"]))
        if inputs["t"] < 2:
            return {"v": 400}
        return {"blow": 1}  # which soon ends the trial

    flat = run_in(house(), straight_on).pose
    believed = seen[-1]
    bent = run_in(house(ramps=(Ramp(Box(740, 1700, 1200, 2000), 30),)), straight_on).pose
    assert seen[-1] == approx(believed)
    assert bent.heading - flat.heading == approx(30 * 0.3 / 0.85, abs=1)
    assert bent.y - flat.y == approx(50, abs=10)


@pytest.mark.parametrize(
    ("contacts", "ramps", "furniture", "worked"),
    [(0, False, False, 80), (0, True, False, 48), (0, False, True, 40), (2, True, True, 26.4)],
)
def test_the_score_of_100_seconds(contacts, ramps, furniture, worked):
    assert score(100, contacts, ramps=ramps, furniture=furniture) == approx(worked)


def test_it_takes_both_the_candle_out_and_the_robot_home():
    assert driven(scene_at(*Plan().home), 1).problem is None
    scene = driven(facing_candle(350), 2, blow=1)
    scene.pose = Pose(970, 2250 - 160, 90)
    assert driven(scene, 1).problem is None
    assert driven(scene, 1, v=50).problem == ""
    assert scene.marked_time == approx(0.3 * 0.8)


@pytest.mark.parametrize("blow", [0, 1])
def test_touching_the_candle_fails_even_when_it_is_out(blow):
    scene = driven(facing_candle(350), 2, v=300, blow=blow)
    assert scene.is_lit is not bool(blow)
    assert (scene.problem, scene.figures["candle_touched"]) == ("touched the candle", 1)


def test_touching_a_wall_costs_five_seconds_and_furniture_nothing():
    scene = driven(facing_candle(600, furniture=(CYLINDER,)), 1, v=300)
    assert (scene.collisions, scene.figures["wall_contacts"]) == (1, 0)
    scene = driven(facing_candle(350), 0.3, blow=1)
    scene.pose = Pose(970, 2000, 180)
    assert driven(scene, 2, v=300).figures["wall_contacts"] == 1
    scene.pose = Plan().home
    assert driven(scene, TICK).marked_time == approx((0.3 + 5) * 0.8)


@pytest.mark.parametrize("controller", ["behaviour-based", "contest"])
@pytest.mark.parametrize("number", ROOMS)
def test_each_strategy_solves_a_house_for_each_room(controller, number):
    result = run_in(next(each for each in HOUSES if each.room == number), controller)
    assert (result.message, result.collisions) == ("", 0)
    assert result.time == approx(0.24 * result.figures["out_at"], abs=0.001)
    entered = {key for key, room in ROOMS.items() if any(map(room.floor.holds, result.path))}
    assert entered == {number}
    assert dist(result.pose[:2], Plan().home[:2]) < 175


def test_only_the_modules_find_a_candle_behind_furniture():
    hidden = house(furniture=(Circle(1750, 540, 57.5),))
    assert run_in(hidden, "behaviour-based").message == ""
    assert run_in(hidden, "contest").message == "ran out of time"


def test_in_a_tight_spot_modules_suppress_and_inhibit_each_other():
    result, ticks = watched(house((60, 2420), 4, (Circle(215, 2000, 57.5),)))
    assert result.message == ""
    for module in ("turn on itself", "candle extinction", "angle corrector"):
        theirs = [(lamps, command) for lamps, command in ticks if module in lamps]
        assert theirs and all(lamps == {module} and "v" not in command for lamps, command in theirs)
    contouring = set().union(*(lamps for lamps, _ in ticks if "cylinder contour" in lamps))
    assert contouring == {"cylinder contour", "obstacle avoidance", "go forward"}
    assert {"light gradient", "exit attractor"} < set().union(*(lamps for lamps, _ in ticks))


def test_cylinder_steering_turns_from_furniture_towards_the_middle_of_the_room():
    scene = scene_at(
        1850, 1550, 90, candle=(1850, 1950), room=1, furniture=(Circle(1850, 1850, 57.5),)
    )
    inputs, turns = sensed(scene), {}
    for echo in (inputs["sonar_front"], 350):  # the second is as from the far wall
        controller = BehaviourBased()
        controller.begin_room(inputs)
        command = controller.in_room(inputs | {"sonar_front": echo}, scene.pose)
        turns["cylinder steering" in controller.modules.active] = command["phi"]
    assert turns[True] > turns[False] + 20


def test_a_copy_of_the_controller_decides_alike():
    class Copied(BehaviourBased):
        def decide(self, inputs):
            twin = deepcopy(self)
            command = super().decide(inputs)
            assert BehaviourBased.decide(twin, inputs) == command
            return command

    assert run_in(house((1350, 1850), 1), Copied).message == ""


def test_rules_get_the_sensors_by_name():
    assert {*INFRAREDS, *LIGHTS, "fire_left", "flame_size", "sonar_front"} <= set(ROBOT.inputs())


def test_the_starter_puts_out_a_candle_on_its_way():
    result = run_in(house((400, 2300), 4), Fire.starter)
    assert "out_at" in result.figures and result.collisions == 0


def test_the_command_compares_both_strategies():
    table = exmor("lab", "fire", "--trials", 1, "--jobs", 1, "--set", "ramps=no").stdout
    rows = [line.split() for line in table.splitlines()]
    assert ["behaviour-based", "contest"] in rows
    assert ["put", "out", "1", "1"] in rows
