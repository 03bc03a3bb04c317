"""The world file format."""

import json
from collections.abc import Iterable
from pathlib import Path

from exmor.geometry import Pose
from exmor.sim.lighting import LEAST_REFLECTANCE, MOST_REFLECTANCE
from exmor.sim.world import Circle, Obstacle, Polygon, World
from exmor.text.diagnostics import ExmorError, error
from exmor.text.textfile import write_text
from exmor.text.tomlfile import Table, read_toml

FORMAT = 1


def read_world(path: Path) -> World:
    table = read_toml(path, "world", FORMAT)
    if "start" not in table and {"task", "level", "limits", "values"} & set(table):
        message, hint = "This is an exercise, not a world.", "Pass it to exmor run --exercise."
        raise ExmorError(error(message, hint, str(path)))
    return world_from(table, path.stem)


def world_from(table: Table, name: str) -> World:
    """The world that a TOML table describes. `name` is used if the table has none."""
    table.allow(
        *("name", "description", "boundary", "start", "goal"),
        *("obstacle", "lamp", "reflectance", "daylight"),
    )
    x, y, *heading = table.numbers("start", "x, y, heading", "x, y")
    return World(
        name=table.text("name", name),
        description=table.text("description", ""),
        start=Pose(x, y, heading[0] if heading else 0.0),
        goal=table.goal("goal"),
        reflectance=table.number("reflectance", 1, LEAST_REFLECTANCE, MOST_REFLECTANCE),
        daylight=table.number("daylight", 0, 0, 1),
        boundary=_read_polygon(table, "boundary") if "boundary" in table else None,
        obstacles=tuple(_read_obstacle(entry) for entry in table.tables("obstacle")),
        lamps=tuple(_read_lamp(entry) for entry in table.tables("lamp")),
    )


def write_world(path: Path, world: World) -> None:
    write_text(path, world_text(world))


def world_text(world: World) -> str:
    """A world as the text of its file.

    It is written line by line, as TOML libraries give every coordinate a line of its own.
    """
    lines = [f"format = {FORMAT}", f"name = {_text(world.name)}"]
    if world.description:
        lines.append(f"description = {_text(world.description)}")
    if world.boundary:
        lines.append(f"boundary = {_corners(world.boundary)}")
    lines.append(f"start = {_row(world.start)}")
    if world.goal:
        lines.append(f"goal = {_row(n for n in world.goal if n is not None)}")
    if (world.reflectance, world.daylight) != (1, 0):
        lines += [f"reflectance = {world.reflectance}", f"daylight = {world.daylight}"]
    for shape in world.obstacles:
        if isinstance(shape, Circle):
            lines += ["", "[[obstacle]]", f"circle = {_row((shape.x, shape.y, shape.radius))}"]
        else:
            lines += ["", "[[obstacle]]", f"polygon = {_corners(shape)}"]
    for lamp in world.lamps:
        lines += ["", "[[lamp]]", f"at = {_row(lamp)}"]
    return "\n".join(lines) + "\n"


def _read_obstacle(table: Table) -> Obstacle:
    table.allow("polygon", "circle")
    if "circle" not in table:
        return _read_polygon(table, "polygon")
    if "polygon" in table:
        raise table.fault("circle", "stands beside a polygon", "Give each its own [[obstacle]].")
    circle = Circle(*table.numbers("circle", "x, y, radius"))
    if circle.radius <= 0:
        raise table.fault("circle", "needs a radius above 0", "The radius is its third number.")
    return circle


def _read_polygon(table: Table, key: str) -> Polygon:
    polygon = Polygon(tuple(table.points(key)))
    if len(set(polygon.corners)) < 3:
        hint = "Draw a wall as a thin box, with four corners."
        raise table.fault(key, "needs at least three different corners", hint)
    if not polygon.is_simple:
        hint = "List the corners in the order in which you would walk round it."
        raise table.fault(key, "crosses itself or encloses nothing", hint)
    return polygon


def _read_lamp(table: Table) -> tuple[float, float]:
    table.allow("at")
    x, y = table.numbers("at", "x, y")
    return x, y


def _text(text: str) -> str:
    # A JSON string is a TOML string, but for the one control character that JSON lets through.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _row(numbers: Iterable[float]) -> str:
    return f"[{', '.join(repr(float(n)).removesuffix('.0') for n in numbers)}]"


def _corners(polygon: Polygon) -> str:
    return f"[{', '.join(map(_row, polygon.corners))}]"
