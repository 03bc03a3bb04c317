"""The one way to a world: built in, generated, or from a world file, a maze or a map."""

import re
from dataclasses import dataclass
from pathlib import Path

from exmor.data import WORLDS, is_generated
from exmor.formats.maze import LARGEST_SIDE, Maze
from exmor.formats.mazefile import is_maze_text, is_packed_maze, read_maze
from exmor.formats.rosmap import OccupancyMap, is_ros_map_text, read_ros_map
from exmor.geometry import LARGEST_COORDINATE
from exmor.sim.converting import map_world, maze_world
from exmor.sim.generating import random_maze, random_room
from exmor.sim.world import World
from exmor.sim.worldfile import read_world
from exmor.text.diagnostics import ExmorError, error, shortened
from exmor.text.textfile import MEGABYTE, read_text

_GENERATED = re.compile(r"(?:room|maze(?::([0-9]{1,4})x([0-9]{1,4}))?):([0-9]{1,18})")
_USUAL_MAZE = 8  # cells a side
_BY_SUFFIX = {".toml": "world", ".yaml": "map", ".yml": "map"} | dict.fromkeys(
    [".maz", ".maze", ".map", ".num"], "maze"
)


@dataclass(frozen=True)
class Loaded:
    """A world, and in `original` the maze or the map that it was made from, if any."""

    world: World
    original: Maze | OccupancyMap | None = None


def load_world(wanted: str | Path, scale: float = 1.0) -> Loaded:
    """Load a world by its name, its file or a seed such as room:7, `scale` times as large."""
    if isinstance(wanted, str) and is_generated(wanted):
        loaded = _generate(wanted, scale)
    else:
        loaded = _read(WORLDS.find(str(wanted)), scale)
    if max(map(abs, loaded.world.bounds())) > LARGEST_COORDINATE:
        message = f"The world reaches further than the limit of {LARGEST_COORDINATE / 1000:,.0f} m."
        raise ExmorError(error(message, "Give it a smaller scale.", str(wanted)))
    return loaded


def kind_of(path: Path) -> str | None:
    """What a file holds: "world", "maze" or "map", or None for any other, such as rules."""
    if is_packed_maze(path):
        return "maze"
    text = read_text(path, 8 * MEGABYTE)
    if re.search(r"(?m)^\s*start\s*=\s*\[", text):
        return "world"
    if is_ros_map_text(text):
        return "map"
    return "maze" if is_maze_text(text) else _BY_SUFFIX.get(path.suffix.lower())


def _read(path: Path, scale: float) -> Loaded:
    if path.suffix.lower() in (".pgm", ".png", ".bmp"):
        hint = "Open the .yaml file that goes with it."
        raise ExmorError(error("This is only a map's picture.", hint, str(path)))
    kind = kind_of(path)
    if kind == "maze":
        maze = read_maze(path)
        return Loaded(maze_world(maze, path.stem, scale), maze)
    if kind == "map":
        grid = read_ros_map(path)
        return Loaded(map_world(grid, path.stem, scale), grid)
    return Loaded(read_world(path).scaled(scale))


def _generate(wanted: str, scale: float) -> Loaded:
    found = _GENERATED.fullmatch(wanted.lower())
    sides = [int(side or _USUAL_MAZE) for side in found.groups()[:2]] if found else []
    if not found or not all(2 <= side <= LARGEST_SIDE for side in sides):
        hint = f"Write room:7, maze:7 or maze:5x4:7 (2 to {LARGEST_SIDE} a side); 7 is the seed."
        raise ExmorError(error(f'"{shortened(wanted)}" does not describe a world.', hint))
    seed = int(found[3])
    if wanted.lower().startswith("room"):
        return Loaded(random_room(seed).scaled(scale))
    maze = random_maze(seed, *sides)
    return Loaded(maze_world(maze, f"Maze {seed}", scale), maze)
