"""One trial seen from above, as numbers for a small SVG picture."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil, dist, isfinite

from exmor.course.judge import TrialResult
from exmor.geometry import Point, Pose
from exmor.plugins.sketch import Disc, Line, Shape
from exmor.sim.world import Circle, Polygon, World

SIDE = 400

_MOST_POINTS = 400
_SMALLEST_SPAN = 200.0  # mm
_ARROW = 30  # in the picture's units
_LAMP = "#f0c419"


@dataclass(frozen=True)
class View:
    """A square picture of `SIDE` units. Lines are SVG point lists; discs are x, y and radius."""

    boundary: str
    polygons: Sequence[str]
    circles: Sequence[tuple[float, ...]]
    lines: Sequence[tuple[str, str]]
    discs: Sequence[tuple[tuple[float, ...], str]]
    path: str
    start: Point
    end: Point
    goal: Point | None
    arrows: Sequence[str]
    blamed: Point | None


def view_of(world: World, shapes: Sequence[Shape], result: TrialResult) -> View:
    """The world, what a lab draws in it, and the path that was driven."""
    path = [point for point in result.points() if isfinite(sum(point))] or [world.start[:2]]
    left, bottom, right, top = _bounds(world, path)
    scale = 0.84 * SIDE / max(right - left, top - bottom, _SMALLEST_SPAN)

    def placed(point: Sequence[float]) -> Point:
        x, y = point[0] - (left + right) / 2, point[1] - (bottom + top) / 2
        return round(SIDE / 2 + scale * x, 1), round(SIDE / 2 - scale * y, 1)

    def line(points: Iterable[Sequence[float]]) -> str:
        return " ".join(f"{x:g},{y:g}" for x, y in map(placed, points))

    def disc(centre: Point, radius: float) -> tuple[float, ...]:
        return *placed(centre), round(scale * radius, 1)

    def arrow(pose: Pose) -> str:
        corners = (0, 0), (1, 0), (0.75, 0.16), (1, 0), (0.75, -0.16)
        return line(pose.to_world(x * _ARROW / scale, y * _ARROW / scale) for x, y in corners)

    goal, poses = world.goal, [world.start]
    if goal and goal.heading is not None:
        poses.append(Pose(goal.x, goal.y, goal.heading))
    discs = [(disc(each.at, each.radius), each.colour) for each in shapes if isinstance(each, Disc)]
    return View(
        boundary=line(world.boundary.corners) if world.boundary else "",
        polygons=[line(each.corners) for each in world.obstacles if isinstance(each, Polygon)],
        circles=[disc((c.x, c.y), c.radius) for c in world.obstacles if isinstance(c, Circle)],
        lines=[(line(each.points), each.colour) for each in shapes if isinstance(each, Line)],
        discs=[*discs, *((disc(lamp, 7 / scale), _LAMP) for lamp in world.lamps)],
        path=line([*path[:: ceil(len(path) / _MOST_POINTS)], path[-1]]),
        start=placed(world.start),
        end=placed(path[-1]),
        goal=placed(goal[:2]) if goal else None,
        arrows=list(map(arrow, poses)),
        blamed=placed(result.blame.place) if result.blame else None,
    )


def _bounds(world: World, path: Sequence[Point]) -> tuple[float, float, float, float]:
    """The box to show. A robot that has run away must not shrink the task to a dot."""
    goal = (world.goal or world.start)[:2]
    left, bottom, right, top = world.bounds(goal)
    reach = 2 * max(right - left, top - bottom, _SMALLEST_SPAN)
    return world.bounds(goal, *(point for point in path if dist(point, world.start[:2]) < reach))
