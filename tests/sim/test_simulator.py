from math import cos, dist, radians, sin
from random import Random
from statistics import mean, stdev

import pytest
import shapely

from exmor.geometry import Pose
from exmor.robot.calibration import distance_table
from exmor.robot.drive import Throttle
from exmor.sim.noise import Noise
from exmor.sim.rays import RayCaster
from exmor.sim.simulator import Simulator
from exmor.sim.walls import Walls
from exmor.sim.world import Circle, Polygon, World
from exmor.text.diagnostics import ExmorError
from helpers import KHEPERA, experiment, finished, world

RADIUS = 27.5


def facing_wall(gap, heading=0.0, thickness=1.0):
    wall = Polygon.box((RADIUS + gap, -50_000), (RADIUS + gap + thickness, 50_000))
    return World("wall", Pose(0, 0, heading), obstacles=(wall,))


@pytest.mark.parametrize("name", ["arena", "corners", "corridor", "lamp"])
def test_sensors_see_what_an_independent_geometry_library_sees(name):
    place, random, caster = world(name), Random(name), RayCaster(KHEPERA.sensors)
    walls = Walls(place, caster.horizon)
    outlines = shapely.union_all(
        [
            shapely.Point(s.x, s.y).buffer(s.radius, quad_segs=512).exterior
            if isinstance(s, Circle)
            else shapely.LinearRing(s.corners)
            for s in place.shapes
        ]
    )
    sightings = 0
    while sightings < 400:
        pose = Pose(random.uniform(0, 1100), random.uniform(0, 800), random.uniform(-720, 720))
        if place.obstruction(pose[:2], RADIUS):
            continue
        seen = caster.cast(pose.x, pose.y, radians(pose.heading), walls.near(pose.x, pose.y))
        for index, sensor in enumerate(KHEPERA.sensors):
            distance = seen.get(index, sensor.reach)
            eye, expected = pose.to_world(sensor.x, sensor.y), sensor.reach
            for ray in sensor.rays:
                end = Pose(*eye, pose.heading + ray).to_world(sensor.reach, 0)
                if hits := shapely.LineString([eye, end]).intersection(outlines):
                    expected = min(expected, hits.distance(shapely.Point(eye)))
            assert distance == pytest.approx(expected, abs=0.01)
            sightings += expected < sensor.reach


def test_raw_counts_follow_the_khepera_curve_and_calibrate_back_to_mm():
    curve = KHEPERA.sensors[0].curve
    table = distance_table(curve, 50, 1023)
    assert [round(curve.counts(d)) for d in (0, 5, 20)] == [958, 480, 76]
    assert (table[3], table[1023]) == (50, 0)
    for distance in range(1, 50):
        assert table[round(curve.counts(distance))] == pytest.approx(distance, rel=0.02)


def test_ir0_looks_left_and_nothing_in_sight_reads_as_the_range():
    inputs = experiment("0: v=0", place=facing_wall(10, heading=-90)).inputs
    assert inputs["ir0"] == inputs["left"] == pytest.approx(12, abs=0.1)
    assert inputs["ir5"] == inputs["right"] == 50


@pytest.mark.parametrize("heading", range(-85, 86, 5))
@pytest.mark.parametrize("direction", [1, -1])
def test_at_one_metre_a_second_a_thin_wall_stops_the_robot(heading, direction):
    start = heading if direction > 0 else heading + 180
    for gap in (0.01, 13.7, 200):
        run = finished(f"0: v={direction * 1000}", place=facing_wall(gap, start), time_limit=4)
        assert gap - 0.2 < run.truth.x <= gap + 1e-6
        assert run.truth.y == pytest.approx(
            run.truth.x * sin(radians(heading)) / cos(radians(heading)), abs=1e-6
        )
        assert run.truth.collisions == 1


def test_no_wild_driving_gets_the_robot_into_a_wall():
    post, sliver = Circle(400, 300, 0.5), Polygon(((200, 400), (600, 401), (600, 400)))
    place = world("room", obstacles=(post, sliver))
    random, robot = Random(1), Simulator(place, KHEPERA, Noise.HARSH, 1)
    for tick in range(6000):
        if tick % 8 == 0:
            speed = random.randint(-127, 127)
            robot.drive([speed, speed + random.randint(-20, 20)])
        before = robot.body.pose
        robot.wait(0.05)
        assert place.obstruction(robot.body.pose[:2], RADIUS - 1e-6) is None
        assert dist(before[:2], robot.body.pose[:2]) < 2 * RADIUS + 15
    assert robot.body.collisions > 20


def test_a_robot_that_touches_a_wall_can_turn_and_back_away():
    run = finished(
        "0: t<2; v=fast; #1\n1: t<3; v=back; v=fast", place=facing_wall(30), time_limit=6
    )
    assert run.truth.collisions == 2
    assert run.odometry.x == pytest.approx(run.truth.x, abs=0.1)


def test_no_sensor_sees_through_a_wall_that_it_touches():
    run = finished("0: v=fast", place=facing_wall(5), time_limit=1)
    assert run.inputs["front"] < 1.5


def test_wheel_speeds_come_in_whole_steps_and_keep_the_curve_at_the_limit():
    throttle = Throttle(KHEPERA.drive, {})
    assert throttle.steps({"v": 59, "phi": 8}) == (7, 8)
    assert throttle.steps({"v": 3, "phi": 0}) == (0, 0)
    command = throttle.limited({"v": 1e9, "phi": -1e9})
    assert command["v"] / command["phi"] == pytest.approx(-1016 / 360)
    assert max(throttle.steps(command)) == 127
    assert Throttle(KHEPERA.drive, {"v": 50}).limited({"v": -96, "phi": 9}) == {"v": -50, "phi": 9}


WINDING = "0: t<20; v=fast, phi=to_left; #1\n1: t<35; v=fast; v=120, phi=-t/2"


def test_without_noise_odometry_is_within_a_millimetre_after_five_metres():
    run = experiment(WINDING)
    while run.truth.path_length < 5000:
        run.step()
        assert dist(run.truth.pose[:2], run.odometry.pose[:2]) < 1


def test_that_holds_too_for_a_robot_that_keeps_turning_on_the_spot():
    for name in ("arena", "boxes", "corners", "corridor"):
        run = experiment(
            "0: front<near or min(ir1, ir4)<15; phi=hard_left; v=fast", place=world(name)
        )
        while run.truth.path_length < 5000:
            run.step()
            assert dist(run.truth.pose[:2], run.odometry.pose[:2]) < 1


def test_with_noise_odometry_drifts_and_harsh_drifts_more():
    def drift(noise):
        runs = [finished("0: v=fast", noise=noise, seed=s, time_limit=52) for s in range(10)]
        return mean(dist(run.truth.pose[:2], run.odometry.pose[:2]) for run in runs)

    assert 30 < drift(Noise.REALISTIC) < drift(Noise.HARSH) / 2


def test_realistic_sensor_noise_is_five_per_cent_plus_two_counts():
    robot = Simulator(facing_wall(5), KHEPERA, Noise.REALISTIC, 0)
    near, _, far = zip(*(robot.sense().proximity[2:7:2] for _ in range(3000)), strict=True)
    assert stdev(near) / mean(near) == pytest.approx(0.05, rel=0.1)
    assert stdev(far) == pytest.approx(2, rel=0.15)


def test_a_lamp_is_brighter_ahead_and_hidden_by_a_wall():
    def light(*obstacles):
        place = World("lit", Pose(0, 0, 0), obstacles=obstacles, lamps=((300, 0),))
        return Simulator(place, KHEPERA, Noise.OFF, 0).sense_light()

    assert light()[2] < light()[1] < light()[6] == 500
    assert set(light(Circle(150, 0, 50))) == {500}


def test_a_start_inside_a_wall_is_refused():
    with pytest.raises(ExmorError, match="overlaps obstacle 1"):
        Simulator(facing_wall(-1), KHEPERA, Noise.OFF, 0)
