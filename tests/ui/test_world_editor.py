import pytest

from exmor.sim.loading import load_world
from exmor.sim.world import Circle, Polygon
from exmor.sim.worldfile import read_world
from helpers import PROJECT, exmor_json, sample
from student import answering


@pytest.fixture
def builder(student):
    student.menu("World", "New world")
    return student


def world_of(student):
    return student.session.choices.world


def test_draw_undo_save_and_run(builder, tmp_path):
    for tool, start, end in [
        ("Box", (302, 298), (398, 452)),
        ("Circle", (700, 600), (751, 602)),
        ("Wall", (600, 2), (601, 298)),
        ("Box", (800, 100), (900, 200)),
    ]:
        builder.click(tool)
        builder.drag(start, end)
    builder.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Shift+Z")
    builder.click("Lamp")
    builder.click_at((502, 701))
    with answering(tmp_path / "mine"):
        builder.click("Save world")
    saved = read_world(tmp_path / "mine.toml")
    assert saved == world_of(builder)
    assert (saved.obstacles[:2], saved.lamps) == (
        (Polygon.box((300, 300), (400, 450)), Circle(700, 600, 50)),
        ((500, 700),),
    )
    assert set(saved.obstacles[2].corners) == {(595, 0), (605, 0), (595, 300), (605, 300)}
    assert not builder.workspace.world.is_modified
    arguments = "--level", "move", "--avoid", "none", "--world", tmp_path / "mine.toml"
    assert exmor_json("run", *arguments)["pose"][0] == pytest.approx(595 - 27.5, abs=0.2)


def test_move_reshape_and_delete(builder):
    builder.click("Box")
    builder.drag((300, 300), (400, 400))
    builder.click("Select")
    builder.drag((350, 350), (451, 349))
    builder.drag((500, 400), (600, 500))
    assert world_of(builder).obstacles == (Polygon.box((400, 300), (600, 500)),)
    builder.press("Del")
    assert world_of(builder).obstacles == ()
    builder.click_at((1000, 400))
    builder.drag((1000, 800), (700, 600))
    assert world_of(builder).boundary == Polygon.box((0, 0), (700, 600))


def test_without_snapping_a_shape_lies_where_it_was_drawn(builder):
    builder.click("Snap")
    builder.click("Circle")
    builder.drag((505, 405), (560, 405))
    (circle,) = world_of(builder).obstacles
    assert (circle.x, circle.y, circle.radius) == pytest.approx((505, 405, 55), abs=2)


@pytest.mark.parametrize(
    ("one", "opposite", "words"),
    [((50, 50), (200, 200), "no room at its start"), ((300, 300), (500, 302), "enclose nothing")],
)
def test_an_impossible_shape_is_refused(builder, one, opposite, words):
    builder.click("Box")
    builder.drag(one, opposite)
    assert world_of(builder).obstacles == ()
    assert words in builder.advice


def test_only_edits_in_the_editor_are_unsaved_work(student):
    student.drag((120, 90), (400, 400))
    assert not student.workspace.world.is_modified
    student.press("Ctrl+E")
    student.drag((400, 400), (400, 100))
    with answering("Cancel") as asked:
        student.menu("World", "New world")
    assert "Save the changes to Arena?" in asked[0]
    assert world_of(student).name == "Arena"


@pytest.mark.parametrize(
    ("find", "maze", "ros_map", "scale"),
    [
        ((PROJECT / "tests").joinpath, "inputs/worlds/marked.txt", "saved/map.yaml", 2),
        (sample, "worlds/mazes/apec2019.txt", "worlds/ros/turtlebot3/map.yaml", 0.25),
    ],
    ids=["own", "samples"],
)
def test_mazes_and_maps_open_but_are_never_saved_over(student, find, maze, ros_map, scale):
    student.open(find(maze))
    assert (world_of(student).start, student.workspace.world.path) == ((90, 90, 90), None)
    student.open(find(ros_map), scale)
    assert world_of(student) == load_world(find(ros_map), scale).world
    with answering(7):
        student.menu("World", "Random room")
    assert world_of(student) == load_world("room:7").world
