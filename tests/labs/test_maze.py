"""The maze lab: its mazes, its door, what it sees in a scan, its judge and its controllers."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import atan2, degrees, dist
from random import Random

import pytest
import shapely

from exmor.api import Polygon, Pose, Scene, World, run_lab, wrap
from exmor.labs.maze.lab import Maze
from exmor.labs.maze.layout import Layout
from exmor.labs.maze.scene import MazeScene
from exmor.labs.maze.tremaux import Tremaux
from helpers import exmor_json

PITCH, RADIUS = 1050, 200
DOOR_X = 3 * PITCH


def row_of_four(random):
    """A straight corridor, with the door after its third cell and the exit after its fourth."""
    cells = [(x, 0) for x in range(5)]
    passages = frozenset(map(frozenset, pairwise(cells)))
    return MazeScene(Layout(4, 1, passages, frozenset(), (0, 0), tuple(cells[2:])), 0, random)


def drive(controller, make=row_of_four, start=None, seconds=420, **options):
    """One trial of the lab's robot in a scene of our own."""

    @dataclass(frozen=True)
    class Staged(Maze):
        time_limit = seconds

        def scene(self, number, random):
            scene = make(random)
            scene.world = replace(scene.world, start=start or scene.world.start)
            return scene

    return run_lab(Staged(**options), controller, trials=1)[0]


def facing_the_door(distance):
    return Pose(DOOR_X - distance, PITCH / 2, 0)


def among(*walls):
    """The faces of these walls run along the given points."""
    slabs = [shapely.LineString(each).buffer(1, join_style="mitre", quad_segs=1) for each in walls]
    shapes = tuple(Polygon(tuple(each.exterior.coords[:-1])) for each in slabs)
    return lambda random: Scene(World("Walls", Pose(0, 0, 0), obstacles=shapes), random)


def seen(*walls, heading=0):
    ticks = []
    drive(lambda inputs: ticks.append(dict(inputs)), among(*walls), Pose(0, 0, heading), 0.1)
    return ticks[0]


def dead_end(distance=700, width=1000, side=1000):
    half, mouth = width / 2, distance - side
    return [(mouth, -half), (distance, -half), (distance, half), (mouth, half)]


def reachable_floor(scene, obstacles):
    """Where the robot's centre can get to, with 100 mm to spare."""
    walls = shapely.union_all([shapely.Polygon(each.corners) for each in obstacles])
    floor = shapely.box(*walls.buffer(PITCH).bounds) - walls.buffer(RADIUS + 100, 2)
    start = shapely.Point(scene.pose[:2])
    return next(part for part in shapely.get_parts(floor) if part.contains(start))


@pytest.mark.parametrize("size", ["small", "medium", "large"])
def test_each_maze_keeps_its_promises(size):
    for seed in range(12):
        scene = Maze(size=size).scene(1, Random(seed))
        layout, obstacles = scene.layout, scene.world.obstacles
        outside = shapely.Point(-600, -600)
        shut = reachable_floor(scene, obstacles)
        assert not shut.contains(outside)
        assert reachable_floor(scene, obstacles[:-1]).contains(outside)
        assert shut.interiors, "no loop"
        porch = layout.way_out[0]
        assert shut.contains(shapely.Point([(each + 0.5) * PITCH for each in porch]))
        (way_in,) = (each for each in layout.passages if porch in each and each != layout.door)
        assert len({cell for cell, _ in way_in | layout.door}) in (1, 3), "no side walls"
        middle = shapely.MultiPoint(list(layout.room)).centroid
        middle = shapely.Point((middle.x + 0.5) * PITCH, (middle.y + 0.5) * PITCH)
        assert shut.contains(middle.buffer(600)), "no open space"
        edges = [edge for each in obstacles for edge in each.edges if dist(*edge) > 500]
        slants = [abs(wrap(4 * degrees(atan2(b[1] - a[1], b[0] - a[0])))) / 4 for a, b in edges]
        assert 1 < max(slants) < 6


def test_mazes_come_from_the_seed():
    scenes = [Maze().scene(1, Random(seed)) for seed in [*range(10), 0]]
    assert len({scene.layout for scene in scenes}) == 10
    assert scenes[0].world == scenes[-1].world
    assert {side for s in scenes for side in (s.layout.columns, s.layout.rows)} == {5, 6}


@pytest.mark.parametrize(
    ("distance", "rules", "opened"),
    [
        (1090, "0: bell=1", 1),
        (1090, "0: t<0.01; bell=1; v=0", 1),
        (1110, "0: bell=1", 0),  # its back is out of range
        (700, "0: v=0", 0),
        (700, "0: v=20, bell=1", 0),
        (700, "0: side=20, bell=1", 0),
        (700, "0: phi=20, bell=1", 0),
    ],
)
def test_the_door_opens_within_5_s_of_a_ring_at_a_standstill_in_range(distance, rules, opened):
    result = drive(rules, start=facing_the_door(distance), seconds=5.1)
    assert result.figures["opened"] == opened


def test_the_door_is_a_wall_until_it_has_opened():
    start = facing_the_door(600)
    hasty = drive("0: t<0.2; bell=1; v=fast", start=start)
    assert (hasty.outcome, hasty.message) == ("failed", "touched a wall")
    patient = drive("0: front<far; bell=1; v=fast", start=start)
    assert (patient.outcome, patient.figures["rings"]) == ("solved", 1)
    assert patient.pose.x > 4 * PITCH + RADIUS


@pytest.mark.parametrize("rules", ["0: v=0", "0: phi=hard_left"])
def test_a_standstill_fails_after_30_s(rules):
    result = drive(rules)
    assert (result.outcome, result.message, result.time) == ("failed", "stood still for 30 s", 30)


def test_a_robot_that_keeps_moving_fails_after_7_minutes():
    class Blind(Maze):  # which makes seven minutes cheap
        def robot(self):
            return replace(super().robot(), sensors=(), perceivers=())

        def scene(self, number, random):
            scene = row_of_four(random)
            scene.world = replace(scene.world, start=facing_the_door(2000))
            return scene

    def shuttle(inputs):
        return {"v": 200 if inputs["t"] % 4 < 2 else -200}

    (result,) = run_lab(Blind(), shuttle, trials=1)
    assert (result.outcome, result.time, result.collisions) == ("timeout", 420, 0)


def test_nodes_lie_at_the_corners_and_ends_of_walls():
    nook, screen = [(0, -600), (1200, -600), (1200, 300)], [(300, 700), (-400, 700)]
    inputs = seen(nook, screen)
    assert (inputs["corners"], inputs["ends"]) == (1, 4)
    for chain, wall in zip(inputs["chains"], (nook, screen), strict=True):
        assert max(dist(*pair) for pair in zip(chain, wall, strict=True)) < 70


def test_an_empty_floor_has_no_nodes_and_no_forces():
    inputs = seen([(9000, 0), (9000, 100)])
    assert inputs["chains"] == () and inputs["door"] == inputs["front"] == 3500
    assert not any(inputs[name] for name in ("push_ahead", "push_left", "pull", "align"))


@pytest.mark.parametrize(
    ("wall", "heading", "at_door"),
    [
        (dead_end(), 0, 1),
        (dead_end(width=520), 0, 1),
        (dead_end(width=1480), 0, 1),
        (dead_end(side=330), 0, 1),
        (dead_end(), 20, 1),
        (dead_end(), 60, 0),
        (dead_end(distance=1500), 0, 0),
    ],
)
def test_a_dead_end_is_recognised(wall, heading, at_door):
    inputs = seen(wall, heading=heading)
    assert (len(inputs["dead_ends"]), inputs["at_door"]) == (1, at_door)
    assert inputs["door"] == pytest.approx(wall[1][0], abs=40)
    assert inputs["door_angle"] == pytest.approx(-heading, abs=5)


NO_DOORS = {
    "too wide": [dead_end(width=1800)],
    "too narrow": [dead_end(width=420)],
    "too shallow": [dead_end(side=180)],
    "an S-bend": [[(0, -1200), (700, -1200), (700, -400), (1600, -400)]],
    "a corner": [dead_end()[:3]],
    "a funnel": [[(0, -1100), (700, -400), (700, 400), (0, 1100)]],
    "a gap in the end": [[*dead_end()[:2], (700, -200)], [(700, 200), *dead_end()[2:]]],
    "a T-junction": [
        [(-300, -500), (300, -500)],
        [(1300, -900), (1300, 900)],
        [(0, 500), (300, 500)],
    ],
}


@pytest.mark.parametrize("shape", NO_DOORS)
def test_other_shapes_are_no_door(shape):
    inputs = seen(*NO_DOORS[shape])
    assert inputs["chains"] and not inputs["dead_ends"] and not inputs["at_door"]


def test_beams_find_the_free_side():
    inputs = seen([(-500, -600), (450, -600), (450, 900)])
    assert [inputs[f"space_{beam}"] for beam in ("left", "front", "right")] == [1, 0, 0]
    assert (inputs["front"], inputs["right"]) == pytest.approx((450, 600), abs=35)


def test_a_near_wall_pushes_a_far_one_pulls_and_a_slanted_one_turns():
    near, resting, far = (seen([(-2000, -gap), (2000, -gap)]) for gap in (300, 500, 700))
    assert near["push_left"] > 100 and near["pull"] < 0
    assert resting["push_left"] == resting["pull"] == 0
    assert far["push_left"] == 0 and far["pull"] > 100
    assert seen([(300, -900), (300, 900)])["push_ahead"] < -100
    slanted = seen([(-2000, -500), (2000, -500)], heading=-20)
    assert slanted["skew"] == pytest.approx(20, abs=2) and slanted["align"] > 0


def test_the_heading_holds_while_the_odometry_drifts():
    ticks = []

    def spin(inputs):
        ticks.append((inputs["heading"], inputs["theta"]))
        return {"phi": 60}

    result = drive(spin, start=facing_the_door(600), seconds=20, drift=0.1)
    heading, theta = ticks[-1]
    assert heading > 3 * 360 and abs(wrap(heading - result.pose.heading)) < 6
    assert abs(wrap(theta - result.pose.heading)) > 20


@pytest.mark.parametrize("controller", ["pledge", "tremaux", "mouse"])
def test_each_controller_leaves_mazes(controller):
    for result in run_lab(Maze(size="small"), controller, trials=2, seed=3):
        assert (result.outcome, result.collisions, result.figures["opened"]) == ("solved", 0, 1)


def test_pledge_in_rules_drives_as_it_does_in_python():
    python, rules = exmor_json("lab", "maze", "pledge", "pledge-rules", "--trials", 2)[
        "controllers"
    ]
    assert python["succeeded"] == 2 and python["summary"]["mean rings"] > 1
    assert rules["results"] == python["results"]


def test_tremaux_takes_no_passage_a_third_time():
    taken = []

    class Watched(Tremaux):
        def choose(self, ways, inputs):
            chosen = super().choose(ways, inputs)
            taken.append(frozenset((self.square, chosen)))
            return chosen

    assert run_lab("maze", Watched, trials=1, seed=1_000_003)[0].outcome == "solved"
    assert max(map(taken.count, taken)) == 2


def test_the_starter_drives_without_contact_but_does_not_get_out():
    result = drive(Maze.starter, lambda random: Maze().scene(1, random), seconds=40)
    assert (result.outcome, result.collisions) == ("timeout", 0)
    assert result.figures["way"] > 3000
