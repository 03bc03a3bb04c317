"""Level 5's corrections of its pose, each against a drift of known size, with no noise."""

from dataclasses import replace

import pytest

from exmor.behaviours.navigation.landmarks import closed
from exmor.behaviours.navigation.routing import Routing
from exmor.behaviours.navigation.track import TrackPoint
from exmor.controllers.context import default_text
from exmor.geometry import Pose, wrap
from exmor.levels import Level
from exmor.sim.world import Polygon, World
from helpers import experiment

ROOM = World("", Pose(700, 200, 0), "", Polygon.box((0, 0), (900, 800)))


def explorer(corrects, place=ROOM):
    routing = Routing(corrects_drift=corrects)
    text = default_text(Level.APPROACH)
    return experiment(text, Level.EXPLORE, place, "default", routing=routing, time_limit=1000)


def drive_until(run, is_done):
    while not is_done():
        assert run.outcome is None
        run.step()


def mislead(run, ticks, x=0.0, heading=0.0):
    """Adds that much to the odometry, a little in each tick, as slipping wheels would."""
    for _ in range(ticks):
        pose = run.odometry.pose
        run.odometry.place(Pose(pose.x + x / ticks, pose.y, pose.heading + heading / ticks))
        run.step()


@pytest.mark.parametrize("drift", [20, -20])
@pytest.mark.parametrize("corrects", [True, False])
def test_closing_a_long_loop_takes_the_gap_out_of_the_pose(corrects, drift):
    # The lap begins and ends on the east wall, so a drift in x is the gap between its ends. It
    # gathers along the north wall, where nothing else can tell of it.
    run = explorer(corrects)
    drive_until(run, lambda: run.truth.pose.y > 700 and run.truth.pose.x < 750)
    mislead(run, 80, x=drift)
    drive_until(run, lambda: run.truth.pose.y < 100 and run.truth.pose.x > 700)
    assert run.odometry.pose.x - run.truth.pose.x == pytest.approx(drift, abs=2)
    drive_until(run, lambda: run.stack.navigator.loops == 1)
    left = run.odometry.pose.x - run.truth.pose.x
    assert left == pytest.approx(0 if corrects else drift, abs=3)
    assert run.truth.path_length < 200 + 2 * (900 + 800)  # so it took one lap


def test_the_gap_is_spread_evenly_along_the_loop():
    # It sets out northwards, and comes back 12 mm too far east. So each leg gives up 3 mm.
    corners = [(0, 0, 90), (0, 100, 180), (-100, 100, 270), (-100, -50, 360), (12, 0, 450)]
    spread = [(0, 0, 90), (-3, 100, 180), (-106, 100, 270), (-109, -50, 360), (0, 0, 450)]
    found = closed([TrackPoint(*each) for each in corners])
    assert [tuple(mark) for mark in found] == [pytest.approx(each, abs=1e-9) for each in spread]


@pytest.mark.parametrize("drift", [4, -4])
@pytest.mark.parametrize("corrects", [True, False])
def test_straight_walls_serve_as_a_compass(corrects, drift):
    # A longer room, so that the drift sets in after the 1.5 m from which a new wall is trusted.
    run = explorer(corrects, World("", Pose(1400, 100, 0), "", Polygon.box((0, 0), (1600, 1200))))
    drive_until(run, lambda: run.truth.pose.y > 1100 and run.truth.pose.x < 800)
    mislead(run, 10, heading=drift)
    drive_until(run, lambda: run.truth.pose.y < 200)
    # Each bearing halves the error, until it is a degree or less.
    left = wrap(run.odometry.pose.heading - run.truth.pose.heading)
    assert left == pytest.approx(0 if corrects else drift, abs=1.2)


@pytest.mark.parametrize("drift", [16, -16])
@pytest.mark.parametrize("corrects", [True, False])
def test_along_a_known_wall_it_draws_itself_onto_its_earlier_track(corrects, drift):
    # To get to the room's other half, it must follow the partition once more.
    run = explorer(corrects, replace(ROOM, obstacles=(Polygon.box((440, 0), (460, 640)),)))
    drive_until(run, lambda: run.stack.navigator.loops == 1)
    mislead(run, 40, x=drift)
    assert run.run() == "explored"
    # Each correction halves the offset, until it is under 6 mm.
    left = run.odometry.pose.x - run.truth.pose.x
    assert left == pytest.approx(0 if corrects else drift, abs=6)
