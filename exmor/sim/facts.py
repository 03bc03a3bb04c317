"""The figures by which a world, a maze or a map is described."""

from exmor.formats.maze import Maze
from exmor.formats.rosmap import FREE, OCCUPIED, UNKNOWN, OccupancyMap
from exmor.sim.loading import Loaded


def facts_about(loaded: Loaded) -> dict[str, object]:
    """The figures of a world, and of the maze or map it was made from, by their JSON keys."""
    world, original = loaded.world, loaded.original
    left, bottom, right, top = world.bounds()
    facts: dict[str, object] = {
        "name": world.name,
        "kind": "world",
        "size_mm": [round(right - left, 1), round(top - bottom, 1)],
        "obstacles": len(world.obstacles),
        "start": list(world.start),
        "goal": [number for number in world.goal if number is not None] if world.goal else None,
    }
    if isinstance(original, Maze):
        return facts | _of_maze(original)
    return facts | _of_map(original) if original else facts


def _of_maze(maze: Maze) -> dict[str, object]:
    moves, goal = maze.moves_from_start(), maze.nearest_goal()
    return {
        "kind": "maze",
        "width": maze.width,
        "height": maze.height,
        "wall_pieces": len(maze.southern) + len(maze.western),
        "reachable_cells": len(moves),
        "goal_cells": [list(cell) for cell in maze.goals],
        "shortest_path": None if goal is None else moves[goal] + 1,
    }


def _of_map(grid: OccupancyMap) -> dict[str, object]:
    states = {"occupied": OCCUPIED, "free": FREE, "unknown": UNKNOWN}
    counts = {name: int((grid.cells == state).sum()) for name, state in states.items()}
    return {"kind": "map", "width": grid.cells.shape[1], "height": grid.cells.shape[0], **counts}
