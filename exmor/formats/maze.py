"""A micromouse maze, as cells and the walls between them. Cell (0, 0) is in the south-west."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

Cell = tuple[int, int]

LARGEST_SIDE = 64


@dataclass(frozen=True)
class Maze:
    """A grid of cells, with walls between some of them.

    `southern` holds (x, y) if there is a wall on that cell's south side; `western` likewise.

    So the northern border belongs to cells one row beyond the maze, and the eastern one too.
    """

    width: int
    height: int
    southern: frozenset[Cell]
    western: frozenset[Cell]
    start: Cell = (0, 0)
    marked_goals: tuple[Cell, ...] = ()

    @property
    def goals(self) -> tuple[Cell, ...]:
        """The marked cells, or else the central ones."""
        xs, ys = (sorted({(side - 1) // 2, side // 2}) for side in (self.width, self.height))
        return self.marked_goals or tuple((x, y) for x in xs for y in ys)

    def neighbours(self, cell: Cell) -> Iterator[Cell]:
        """The cells next to this one with no wall in between."""
        x, y = cell
        for (to_x, to_y), is_walled in (
            ((x, y + 1), (x, y + 1) in self.southern),
            ((x + 1, y), (x + 1, y) in self.western),
            ((x, y - 1), cell in self.southern),
            ((x - 1, y), cell in self.western),
        ):
            if not is_walled and 0 <= to_x < self.width and 0 <= to_y < self.height:
                yield to_x, to_y

    def moves_from_start(self) -> dict[Cell, int]:
        """The fewest moves to each cell that can be reached, nearest first."""
        moves, waiting = {self.start: 0}, deque([self.start])
        while waiting:
            cell = waiting.popleft()
            for neighbour in self.neighbours(cell):
                if neighbour not in moves:
                    moves[neighbour] = moves[cell] + 1
                    waiting.append(neighbour)
        return moves

    def nearest_goal(self) -> Cell | None:
        """The goal that takes the fewest moves, or None if there is no way to any."""
        goals = set(self.goals)
        return next((cell for cell in self.moves_from_start() if cell in goals), None)
