"""A picture of a run: the world, the true path coloured by level, and the odometry's path."""

import warnings
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from matplotlib import patches
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exmor.analysis.survey import MapScore
from exmor.experiment.loop import Experiment
from exmor.geometry import Goal, Point, Pose
from exmor.levels import COLOURS, Level
from exmor.mapping.colours import KEY, as_pixels
from exmor.mapping.mapper import Raster
from exmor.plugins.sketch import Disc, Line, Shape
from exmor.recording.trace import Tick
from exmor.sim.world import Circle, World
from exmor.text.diagnostics import counted
from exmor.text.textfile import replacing

_WALL = "#444b54"


class PathPlot:
    """Collects a run's poses tick by tick, and saves them as a picture."""

    def __init__(self) -> None:
        self._levels: list[Level | None] = []
        self._true: list[Point] = []
        self._believed: list[Point] = []

    def write(self, tick: Tick) -> None:
        self._levels.append(tick.verdict.level)
        self._true.append(tick.pose[:2])
        self._believed.append(tick.odometry[:2])

    def save(self, path: Path, experiment: Experiment, raster: Raster | None = None) -> None:
        setup = experiment.setup
        axes = _axes_with(experiment.world, setup.context.robot.radius, setup.goal)
        if raster:
            _draw_map(axes, raster)
        draw_shapes(axes, experiment.vehicle.drawing()[0])
        self._draw_paths(axes, experiment)
        _draw_robot(axes, experiment.pose, setup.context.robot.radius, "-")
        truth = experiment.truth
        title = f"{setup.world.name}: {experiment.outcome} after {experiment.time_taken:g} s, "
        title += counted(truth.collisions, "collision") if truth else "by odometry"
        _save(axes, title, path)

    def _draw_paths(self, axes: Axes, experiment: Experiment) -> None:
        believed = [*self._believed, experiment.odometry.pose[:2]]
        if experiment.setup.context.platform.has_odometry:
            axes.plot(*zip(*believed, strict=True), "--", c="#888", linewidth=1, label="odometry")
        true, start = [*self._true, experiment.pose[:2]], 0
        gap = (float("nan"), float("nan"))
        stretches: dict[Level | None, list[Point]] = {}
        for level, ticks in groupby(self._levels):
            end = start + len(list(ticks))
            stretches.setdefault(level, []).extend([*true[start : end + 1], gap])
            start = end
        for level, points in stretches.items():
            axes.plot(*zip(*points, strict=True), color=COLOURS[level], linewidth=1.5, label=level)


def save_world_picture(
    path: Path, world: World, radius: float, raster: Raster | None = None
) -> None:
    axes = _axes_with(world, radius, world.goal)
    if raster:
        _draw_map(axes, raster)
    _save(axes, world.name, path)


def save_maps(
    path: Path, world: World, maps: Sequence[tuple[str, Raster, MapScore | None]]
) -> None:
    """Save a picture of the maps side by side, each over the true walls."""
    figure = Figure(figsize=(5 * len(maps), 5.8), layout="constrained")
    for index, (name, raster, score) in enumerate(maps, start=1):
        axes = figure.add_subplot(1, len(maps), index, xlabel="x (mm)", aspect="equal")
        draw_world(axes, world)
        _draw_map(axes, raster)
        if score:
            name += f"\n{score.on_a_wall or 0:.0%} of cells on a wall, "
            name += f"{score.wall_mapped or 0:.0%} of the wall mapped"
        axes.set_title(name)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=len(KEY))
    write_figure(figure, path)


def _draw_map(axes: Axes, raster: Raster) -> None:
    left, bottom, right, top = raster.bounds
    pixels, extent = as_pixels(raster), (left, right, bottom, top)
    image = axes.imshow(pixels, origin="lower", extent=extent, zorder=1.5, interpolation="nearest")
    image.sticky_edges.x.clear()
    image.sticky_edges.y.clear()
    axes.autoscale()
    for kind, rgba in KEY.items():  # empty patches, for the legend
        axes.fill([], [], color=[part / 255 for part in rgba], linewidth=0, label=kind)


def _axes_with(world: World, radius: float, goal: Goal | None) -> Axes:
    figure = Figure(figsize=(8, 6.5), layout="constrained")
    axes = figure.add_subplot(xlabel="x (mm)", ylabel="y (mm)")
    axes.set_aspect("equal", adjustable="datalim")
    draw_world(axes, world)
    _draw_robot(axes, world.start, radius, ":")
    axes.plot(world.start.x, world.start.y, ".", color="black", label="start")
    if goal:
        axes.plot(goal.x, goal.y, "*", color="#cc79a7", markersize=15, label="goal", zorder=3)
    if goal and goal.heading is not None:
        tip = Pose(goal.x, goal.y, goal.heading).to_world(2 * radius, 0)
        axes.annotate("", tip, goal[:2], arrowprops={"arrowstyle": "->", "color": "#cc79a7"})
        axes.update_datalim([tip])
    return axes


def _save(axes: Axes, title: str, path: Path) -> None:
    figure = axes.figure
    assert isinstance(figure, Figure)
    axes.set_title(title, parse_math=False)
    figure.legend(loc="outside lower center", ncols=6, frameon=False)
    write_figure(figure, path)


def write_figure(figure: Figure, path: Path) -> None:
    with replacing(path) as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a world named in any script
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=120)


def draw_world(axes: Axes, world: World) -> None:
    if world.boundary:
        outline = patches.Polygon(world.boundary.corners, fill=False, color=_WALL, linewidth=2)
        axes.add_patch(outline)
    for shape in world.obstacles:
        if isinstance(shape, Circle):
            patch: patches.Patch = patches.Circle((shape.x, shape.y), shape.radius)
        else:
            patch = patches.Polygon(shape.corners)
        patch.set(facecolor="#c5cad1", edgecolor=_WALL)
        axes.add_patch(patch)
    for lamp in world.lamps:
        axes.plot(*lamp, "o", color="#f0c419", markersize=12)


def draw_shapes(axes: Axes, shapes: Iterable[Shape]) -> None:
    for shape in shapes:
        if isinstance(shape, Line):
            line = patches.Polygon(shape.points, closed=False, fill=False, color=shape.colour)
            axes.add_patch(line)
        elif isinstance(shape, Disc):
            axes.add_patch(patches.Circle(shape.at, shape.radius, color=shape.colour))


def _draw_robot(axes: Axes, pose: Pose, radius: float, line: str) -> None:
    axes.add_patch(patches.Circle(pose[:2], radius, fill=False, linestyle=line, zorder=3))
    nose = pose.to_world(radius, 0)
    axes.plot([pose.x, nose[0]], [pose.y, nose[1]], line, color="black", linewidth=1)
