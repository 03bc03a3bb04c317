"""The localiser at work in whole runs, judged by the truth."""

from dataclasses import replace
from math import dist
from statistics import median

import pytest
from rooms import odd_room

from exmor.analysis.observing import latest_map, mapper_for
from exmor.analysis.survey import GroundTruth
from exmor.behaviours.navigation.routing import Detour, Routing
from exmor.controllers.context import Context, default_text
from exmor.experiment.result import result_as_json
from exmor.geometry import Goal, Pose, wrap
from exmor.levels import Level
from exmor.mapping.options import MapOptions
from exmor.platforms.platform import WheeledPlatform
from exmor.robot.drive import Wheels
from exmor.sim.generating import random_room
from exmor.sim.noise import Noise
from exmor.sim.world import Polygon, World
from helpers import CONTEXT, exmor_json, experiment

BOX = World("", Pose(700, 200, 0), "", Polygon.box((0, 0), (900, 800)))
SEEDS = range(100, 108)


def start(place, noise=Noise.REALISTIC, seed=0, level=Level.EXPLORE, **options):
    options.setdefault("time_limit", 3000 if level is Level.EXPLORE else 120)
    text = default_text(level.driver)
    return experiment(text, level, place, "default", noise=noise, seed=seed, **options)


def scored(run):
    """Drives to the end, and gives the survey and the share of occupied cells on a wall."""
    mapper, path = mapper_for(run, MapOptions()), []
    while run.outcome is None:
        mapper.observe(run.inputs)
        run.step()
        path.append(run.pose[:2])
    truth = GroundTruth(run.setup.world, run.setup.context.profile, path)
    return truth.survey(80), truth.score(latest_map(run, mapper)).on_a_wall


def drift(run):
    return dist(run.truth.pose[:2], run.odometry.pose[:2])


def room(seed):
    return random_room(seed)


@pytest.mark.parametrize("make", [room, odd_room])
@pytest.mark.parametrize(
    ("noise", "on_a_wall", "most_drift"), [(Noise.REALISTIC, 0.95, 15), (Noise.WORN, 0.9, 25)]
)
def test_it_explores_and_maps_rooms_of_any_shape(make, noise, on_a_wall, most_drift):
    runs = [start(make(seed), noise, seed) for seed in SEEDS]
    surveys, shares = zip(*map(scored, runs), strict=True)
    assert all(each.obstacles_found == each.obstacles for each in surveys)
    assert sum(each.sectors_visited < 0.98 * each.sectors_reachable for each in surveys) <= 1
    assert median(shares) >= on_a_wall and median(map(drift, runs)) <= most_drift
    assert not any(run.truth.collisions for run in runs)


@pytest.mark.parametrize("seed", range(4))
def test_with_no_noise_slanted_and_curved_walls_add_no_error(seed):
    run = start(odd_room(seed), Noise.OFF)
    assert scored(run)[1] >= 0.99 and drift(run) <= 2 and run.outcome == "explored"


def test_a_bad_map_never_ends_as_a_plain_success():
    runs = [start(odd_room(seed), Noise.HARSH, seed) for seed in SEEDS]
    bad = [result_as_json(run) for run in runs if scored(run)[1] < 0.6]
    assert bad and all(each["outcome"] == "stuck" and "place" in each["message"] for each in bad)


def test_it_learns_how_its_wheels_differ():
    errors = []
    for seed in SEEDS:
        run = start(BOX, Noise.WORN, seed)
        run.run()
        errors.append(run.localiser.mismatch - (run.truth._right_size - run.truth._left_size))
    assert median(map(abs, errors)) < 0.0025 / 5


@pytest.mark.parametrize("mismatch", [0.0025, -0.0025])
def test_another_robots_calibration_does_not_bend_the_map(mismatch):
    drive = CONTEXT.profile.drive
    drive = replace(drive, measured=Wheels(mismatch, drive.wheel_base))
    context = Context(WheeledPlatform(replace(CONTEXT.profile, drive=drive)))
    assert scored(start(BOX, Noise.OFF, context=context))[1] > 0.95


def test_level_3_maps_better_than_by_odometry_alone():
    def share(corrects):
        options = {"level": Level.MAP, "routing": Routing(corrects_drift=corrects)}
        return median(scored(start(room(seed), seed=seed, **options))[1] for seed in SEEDS)

    assert share(True) >= 0.8 > share(False)


def test_the_map_is_drawn_anew_along_the_corrected_path():
    gains = []
    for seed in SEEDS:
        run = start(BOX, Noise.WORN, seed, time_limit=70)
        mapper = mapper_for(run, MapOptions())
        while run.outcome is None:
            mapper.observe(run.inputs)
            run.step()
        truth = GroundTruth(BOX, run.setup.context.profile, [run.pose[:2]])
        as_driven = truth.score(mapper.raster()).on_a_wall
        gains.append(truth.score(latest_map(run, mapper)).on_a_wall - as_driven)
    assert sum(gains) > 0.3


def test_it_mostly_recovers_from_a_push_that_its_wheels_did_not_feel():
    def recovers(seed):
        run = start(BOX, seed=seed)
        while run.stack.navigator.loops == 0:
            run.step()
        x, y, heading = run.truth.pose
        run.truth.place(Pose(x - 20, y, heading + 4))
        run.run()
        return drift(run) < 15 and abs(wrap(run.truth.pose.heading - run.odometry.heading)) < 3

    assert sum(map(recovers, range(20))) >= 16


def test_a_robot_that_is_put_down_elsewhere_goes_on_from_there():
    run = start(BOX, level=Level.MAP)
    for _ in range(600):
        run.step()
    run.place(Pose(300, 500, 170))
    run.run()
    path = run.localiser.path()
    assert drift(run) < 15 and dist(path[-1, 1:3], run.odometry.pose[:2]) < 0.01
    assert dist(path[0, 1:3], BOX.start[:2]) < 0.01


def test_a_copy_goes_on_exactly_alike_and_leaves_the_original_alone():
    run = start(room(1), Noise.WORN)
    for _ in range(900):
        run.step()
    twin = run.copy()
    assert (twin.run(), twin.odometry.pose) == (run.run(), run.odometry.pose)
    assert (twin.localiser.path() == run.localiser.path()).all()


def test_only_runs_that_map_or_plan_are_corrected():
    def is_corrected(level, **routing):
        place = replace(BOX, goal=Goal(100, 100))
        return bool(
            start(place, level=level, goal=place.goal, routing=Routing(**routing)).localiser
        )

    assert is_corrected(Level.MAP) and is_corrected(Level.APPROACH, detour=Detour.PLAN)
    assert not (is_corrected(Level.APPROACH) or is_corrected(Level.MOVE))
    assert not is_corrected(Level.EXPLORE, corrects_drift=False)


def test_a_recording_gives_the_same_map_as_its_run(tmp_path):
    options = "--level", "map", "--world", "room:7002", "--noise", "worn", "--time-limit", 60
    driven = exmor_json("run", *options, "--record", tmp_path / "a.exmor")
    replayed = exmor_json("replay", tmp_path / "a.exmor")
    assert replayed["odometry"] == driven["odometry"]
    assert replayed["map"] == driven["map"]
    assert (
        exmor_json("run", *options, "--uncorrected")["map"]["on_a_wall"]
        < driven["map"]["on_a_wall"]
    )
