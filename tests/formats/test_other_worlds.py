"""Mazes, ROS maps and generated worlds."""

from itertools import combinations
from random import Random

import numpy as np
import pytest
import shapely
from PIL import Image

from exmor.formats.mazefile import read_maze
from exmor.formats.rosmap import FREE, OCCUPIED, UNKNOWN, read_ros_map
from exmor.sim.facts import facts_about
from exmor.sim.loading import load_world
from exmor.sim.world import Circle
from exmor.sim.worldfile import read_world
from exmor.text.diagnostics import ExmorError
from helpers import PROJECT, exmor, exmor_json, sample, written

INPUTS = PROJECT / "tests" / "inputs" / "worlds"
# Counted in the files: width, height, walls across and walls upright with the border, reachable
# cells, goal cells, and the cells on the shortest way with both its ends.
OWN_MAZES = {
    # To the upper left goal: 2 east, 1 north, 2 west, 1 north, 1 east, 1 north, 1 west.
    "marked.txt": (5, 4, 17, 13, 20, [[0, 3], [3, 2]], 10),
    # To the middle: 3 north, 3 east, 1 south, 1 west.
    "unmarked.map": (4, 4, 13, 11, 16, [[1, 1], [1, 2], [2, 1], [2, 2]], 9),
    "shut-in.txt": (3, 3, 8, 7, 2, [[1, 1]], None),
    # A dot is no wall. North, east, north.
    "half-seen.maze": (3, 3, 9, 8, 6, [[2, 2]], 4),
    # The middle column holds both goals, and the lower one is next to the start.
    "listed.maz": (3, 2, 7, 5, 6, [[1, 0], [1, 1]], 2),
}
CENTRE = [[7, 7], [7, 8], [8, 7], [8, 8]]
MAZES = {
    "apec2019.txt": (16, 16, 157, 127, 256, CENTRE, 106),
    "5x5_test1.txt": (16, 16, 61, 49, 50, CENTRE, None),
    "ieee2016.map": (16, 16, 136, 140, 256, CENTRE, 68),
    "04_test_01.maze": (4, 4, 10, 15, 16, [[1, 0]], 16),
    "16MM2019H_Cheese.maze": (16, 16, 105, 83, 142, [[4, 4], [4, 5], [5, 4], [5, 5]], 39),
    "twoByThree.maz": (2, 3, 4, 7, 6, [[0, 1], [1, 1]], 2),
}
DRAWN = "+---+---+\n| S     |\n+   +---+\n|     G |\n+---+---+\n"
LISTED = "0 0 0 0 1 1\n0 1 1 0 0 1\n1 0 1 1 1 0\n1 1 1 1 1 0\n"
HEADER = """image: m.png
resolution: 0.01
origin: [0, 0, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
"""


def ros_map(folder, pixels, header=HEADER):
    Image.fromarray(np.array(pixels, np.uint8)).save(folder / "m.png")
    return written(folder / "m.yaml", header)


def maze_file(name):
    return INPUTS / name if name in OWN_MAZES else sample(f"worlds/mazes/{name}")


@pytest.mark.parametrize("name", OWN_MAZES | MAZES)
def test_a_maze_has_its_figures(name):
    loaded = load_world(maze_file(name))
    maze, facts = loaded.original, facts_about(loaded)
    pieces = len(maze.southern), len(maze.western)
    rest = facts["reachable_cells"], facts["goal_cells"], facts["shortest_path"]
    assert (facts["width"], facts["height"], *pieces, *rest) == (OWN_MAZES | MAZES)[name]


@pytest.mark.parametrize("wanted", [*OWN_MAZES, "04_test_01.maze", "twoByThree.maz", "maze:5x4:1"])
def test_the_world_has_a_wall_exactly_where_the_maze_has_one(wanted):
    loaded = load_world(wanted if ":" in wanted else maze_file(wanted))
    maze = loaded.original
    for x, y in np.ndindex(maze.width, maze.height):
        for other in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
            doorway = (x + other[0] + 1) * 90, (y + other[1] + 1) * 90
            is_open = loaded.world.obstruction(doorway, 83.9) is None
            assert is_open == (other in maze.neighbours((x, y)))


def test_all_spellings_give_the_same_maze(tmp_path):
    maze = read_maze(written(tmp_path / "a.txt", DRAWN))
    assert (maze.start, maze.goals) == ((0, 1), ((1, 0),))
    pasted = (
        "My maze\n\n"
        + "".join(
            f"  {line}  \n" for line in DRAWN.replace("+", "o").replace("-", "–").splitlines()
        )
        + "Best time: 9 s"
    )
    assert read_maze(written(tmp_path / "b.txt", pasted)) == maze
    listed = read_maze(written(tmp_path / "c.num", LISTED))
    assert (listed.southern, listed.western) == (maze.southern, maze.western)


def test_a_packed_maze_is_told_by_its_content(tmp_path):
    maze = load_world("maze:16x16:3").original
    ways = [(0, 1), (1, 0), (0, -1), (-1, 0)]
    data = [
        sum(
            1 << bit
            for bit, (dx, dy) in enumerate(ways)
            if (x + dx, y + dy) not in maze.neighbours((x, y))
        )
        for x, y in np.ndindex(16, 16)
    ]
    (tmp_path / "packed.bin").write_bytes(bytes(data))
    assert load_world(tmp_path / "packed.bin").original == maze


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (DRAWN.replace("| S     |", "| S    |"), 2, "does not fit"),
        (DRAWN[:20], 3, "not closed"),
        (DRAWN.replace("|     G |", "      G |"), 4, "not closed"),
        (LISTED.replace("1 0 1 1 1 0", "1 0 0 1 1 0"), 3, "disagree"),
        (LISTED.replace("0 0 0 0 1 1", "0 0 0 0 0 1"), 1, "border is open"),
        (LISTED.replace("1 0 1 1 1 0\n", ""), None, "(1, 0) is missing"),
        (LISTED + "2 2 1", 5, "does not describe a cell"),
        (LISTED + "9999 0 1 1 1 1", None, "limit of 64"),
        ("hello", None, "not a maze"),
    ],
)
def test_a_broken_maze_is_refused_at_its_line(text, line, words, tmp_path):
    with pytest.raises(ExmorError) as fault:
        load_world(written(tmp_path / "m.maz", text))
    assert (words in fault.value.summary, fault.value.diagnostics[0].line) == (True, line)


@pytest.mark.parametrize(
    ("name", "size", "counts", "first", "in_lower_half"),
    [
        ("turtlebot3/map.yaml", (384, 384), [795, 7939, 138722], (179, 148), 320),
        ("depot/depot.yaml", (604, 307), [5947, 179481, 0], (28, 2), 3680),
    ],
)
def test_a_sample_map_has_its_figures(name, size, counts, first, in_lower_half):
    loaded = load_world(sample(f"worlds/ros/{name}"), 0.2)
    facts, occupied = facts_about(loaded), loaded.original.cells == OCCUPIED
    assert (facts["width"], facts["height"]) == size
    assert [facts["occupied"], facts["free"], facts["unknown"]] == counts
    assert tuple(np.argwhere(occupied)[0][::-1]) == first
    assert occupied[: size[1] // 2].sum() == in_lower_half
    assert loaded.world.obstruction(loaded.world.start[:2], 50) is None


@pytest.mark.parametrize(("free_thresh", "unknown"), [("0.196", 60 * 40 - 50 * 30), ("0.25", 0)])
def test_a_map_as_ros_saves_it_has_its_figures(free_thresh, unknown, tmp_path):
    # A room of 50 by 30 pixels in a grey margin. Grey is 50 / 255 = 0.1961 occupied.
    pixels = np.full((40, 60), 205, np.uint8)
    pixels[2:32, 4:54] = 0
    pixels[3:31, 5:53] = 254
    pixels[24:28, 20:25] = 0  # a box, low in the picture
    (tmp_path / "m.pgm").write_bytes(b"P5\n# 0.050 m/pix\n60 40\n255\n" + pixels.tobytes())
    header = HEADER.replace("png", "pgm").replace("0.01", "0.050000").replace("0.196", free_thresh)
    header = header.replace("[0, 0, 0]", "[-1.500000, -1.000000, 0.000000]") + "mode: trinary\n"
    loaded = load_world(written(tmp_path / "m.yaml", header), 0.4)
    facts, occupied = facts_about(loaded), loaded.original.cells == OCCUPIED
    walls = 50 * 30 - 48 * 28 + 4 * 5
    assert (facts["width"], facts["height"]) == (60, 40)
    assert (facts["occupied"], facts["unknown"]) == (walls, unknown)
    assert facts["free"] == 60 * 40 - walls - unknown
    # Rows count from the bottom: the room's lowest is 39 - 31, and the box lies below row 20.
    assert np.argwhere(occupied)[0].tolist() == [8, 4]
    assert occupied[:20].sum() == 50 + 2 * 11 + 4 * 5
    assert loaded.world.obstruction(loaded.world.start[:2], 50) is None
    # A pixel is 20 mm, and the corner is at (-600, -400). This is the middle of the box.
    assert loaded.world.obstruction((-600 + 22.5 * 20, -400 + 14 * 20), 1)


@pytest.mark.parametrize(
    ("change", "cells"),
    [
        (("", ""), [OCCUPIED, OCCUPIED, UNKNOWN, FREE]),
        (("negate: 0", "negate: true"), [FREE, UNKNOWN, OCCUPIED, OCCUPIED]),
        (("0.196", "25e-2"), [OCCUPIED, OCCUPIED, FREE, FREE]),
        (("negate: 0", "negate: 0\nmode: raw"), [FREE, OCCUPIED, UNKNOWN, UNKNOWN]),
    ],
)
def test_grey_values_follow_the_header(change, cells, tmp_path):
    path = ros_map(tmp_path, [[0, 80, 205, 254]], HEADER.replace(*change))
    assert read_ros_map(path).cells.tolist() == [cells]


def test_a_map_becomes_a_world_in_its_own_frame(tmp_path):
    pixels = np.full((30, 40), 254)
    pixels[2:6, 30:36] = 0  # near the picture's top right
    header = HEADER.replace("[0, 0, 0]", "[1, 2, 1.5707963267948966]")
    world = load_world(ros_map(tmp_path, pixels, header), 2).world
    assert world.bounds() == (2000 - 600, 4000, 2000, 4000 + 800)
    assert shapely.Polygon(world.obstacles[0].corners).bounds == (1440, 4600, 1520, 4720)


def test_a_speckled_map_gives_a_world_that_can_be_saved(tmp_path):
    pixels = np.where(np.random.default_rng(0).random((80, 80)) < 0.2, 0, 254)
    path = ros_map(tmp_path, pixels)
    exmor("world", path, "--scale", "10", "-o", tmp_path / "w.toml")
    assert read_world(tmp_path / "w.toml") == load_world(path, 10).world


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("m.png", "n.png"), "picture is missing"),
        (("m.png", "m.yaml"), "picture cannot be read"),
        (("0.01", "0,01"), "resolution must be a number"),
        (("0.01", "900"), "smaller scale"),
        (("[0, 0, 0]", "[0, 0]"), "[x, y, yaw]"),
        (("[0, 0, 0]", "[0, 0, -1e308]"), "absurdly large"),
        (("[0, 0, 0]", "[0, 0"), "not a valid YAML"),
        (("negate: 0\n", ""), "negate is missing"),
        (("negate: 0", "negate: 1"), "no free space"),
        (("0.196", "0.9"), "above occupied_thresh"),
        ((HEADER, "- a list"), "not a ROS map"),
    ],
)
def test_a_broken_map_is_refused_with_its_cause(change, words, tmp_path):
    with pytest.raises(ExmorError) as fault:
        load_world(ros_map(tmp_path, [[254, 254]], HEADER.replace(*change)))
    assert words in fault.value.summary


@pytest.mark.parametrize(
    ("header", "words"),
    [
        (b"P5 5000 5000 255\n", "limit of"),
        (b"P5 99999 99999 255\n", "limit of"),
        (b"P5 50 50 255\n", "cannot be read"),
    ],
)
def test_an_oversized_or_cut_off_picture_is_refused(header, words, tmp_path):
    (tmp_path / "m.pgm").write_bytes(header + b"\xfe" * 100)
    with pytest.raises(ExmorError, match=words):
        load_world(written(tmp_path / "m.yaml", HEADER.replace("png", "pgm")))


@pytest.mark.parametrize(
    ("name", "original"), [("m.maz", DRAWN), ("m.maz", LISTED), ("m.yaml", HEADER)]
)
def test_mutated_files_give_a_world_or_a_message(name, original, tmp_path):
    random, outcomes = Random(0), set()
    ros_map(tmp_path, [[254, 254]])
    for _ in range(600):
        at, piece = random.randrange(len(original)), random.choice(["", *"+-|oSG.019 \n:[]&*!é"])
        try:
            load_world(
                written(
                    tmp_path / name,
                    original[:at] + piece + original[at + random.choice([0, 1, 9]) :],
                )
            )
            outcomes.add("world")
        except ExmorError as fault:
            outcomes.add("message" if fault.summary else "")
    assert outcomes == {"world", "message"}


@pytest.mark.parametrize("seed", range(60))
def test_a_generated_room_keeps_its_promises(seed):
    world = load_world(f"room:{seed}").world
    _, _, width, height = world.bounds()
    assert min(width, height) >= 800 and max(width, height) <= 1500
    assert 1 <= len(world.obstacles) <= 4
    areas = [
        shapely.Point(s.x, s.y).buffer(s.radius)
        if isinstance(s, Circle)
        else shapely.Polygon(s.corners)
        for s in world.obstacles
    ]
    assert all(area.is_valid for area in areas)
    walls = [shapely.LinearRing(world.boundary.corners), *areas]
    assert min(one.distance(other) for one, other in combinations(walls, 2)) >= 120
    assert [world.obstruction(spot[:2], 60) for spot in (world.start, world.goal)] == [None, None]
    assert world == load_world(f"room:{seed}").world != load_world(f"room:{seed + 1}").world


@pytest.mark.parametrize("seed", range(10))
def test_every_cell_of_a_generated_maze_can_be_reached(seed):
    assert facts_about(load_world(f"maze:{seed}"))["reachable_cells"] == 64


def test_the_commands_take_such_worlds(tmp_path):
    maze = written(tmp_path / "m.txt", DRAWN)
    facts = exmor_json("world", maze, "--scale", "2", "--plot", tmp_path / "m.png")
    assert (facts["kind"], facts["start"], facts["shortest_path"]) == ("maze", [180, 540, 90], 3)
    assert Image.open(tmp_path / "m.png").size == (960, 780)
    task = written(
        tmp_path / "task.toml", 'level = "move"\nworld = "maze:3"\nscale = 2\ntime_limit = 9'
    )
    direct = exmor_json(
        "run", "--level", "move", "--world", "maze:3", "--scale", "2", "--time-limit", "9"
    )
    assert exmor_json("run", "--exercise", task) == direct | {"solved": True}
    assert "larger scale" in exmor("run", "--world", maze, "--scale", "0.2", status=1).stderr
    assert "--scale cannot be" in exmor("world", maze, "--scale", "-1", status=2).stderr
    assert "maze:5x4:7" in exmor("world", "maze:big", status=1).stderr
