"""The plan of a maze: which cells are joined, and where the start, the door and the exit are."""

from dataclasses import dataclass
from itertools import pairwise, product
from random import Random

Cell = tuple[int, int]
Passage = frozenset[Cell]

_EXTRA_PASSAGES = 2
_FEWEST_STEPS_TO_THE_DOOR = 4


@dataclass(frozen=True)
class Layout:
    """A maze as cells, and the passages between them.

    `room` holds the cells of its one open space. `way_out` leads from the dead end with the door to
    the first cell outside.
    """

    columns: int
    rows: int
    passages: frozenset[Passage]
    room: frozenset[Cell]
    start: Cell
    way_out: tuple[Cell, ...]

    @property
    def door(self) -> Passage:
        return frozenset(self.way_out[:2])


def draw_layout(columns: int, rows: int, random: Random) -> Layout:
    """A random maze with a room, a loop, and a door on the way out."""
    while not (layout := _attempt(columns, rows, random)):
        pass
    return layout


def _attempt(columns: int, rows: int, random: Random) -> Layout | None:
    cells = set(product(range(columns), range(rows)))
    way_out = _way_out(cells, random)
    if not way_out:
        return None
    (x, y), behind = way_out[:2]
    porch = 2 * x - behind[0], 2 * y - behind[1]
    free = cells - set(way_out)
    width, depth = random.choice([(2, 2), (2, 3), (3, 2)])
    left, bottom = random.randint(0, columns - width), random.randint(0, rows - depth)
    room = set(product(range(left, left + width), range(bottom, bottom + depth)))
    if porch not in free or not room <= free:
        return None
    passages = _spanning_tree(free, random)
    passages |= {frozenset((a, b)) for a in room for b in _beside(a) if b in room}
    # A wall with an end at the room might only widen it; any other leaves an island.
    pairs = [(a, b) for a in sorted(free - room) for b in _beside(a) if a < b and b in free - room]
    walls = [pair for pair in pairs if frozenset(pair) not in passages]
    if len(walls) < _EXTRA_PASSAGES:
        return None
    passages |= {frozenset(pair) for pair in random.sample(walls, _EXTRA_PASSAGES)}
    steps = _steps_from(porch, passages)
    starts = sorted(cell for cell in steps if steps[cell] + 1 >= _FEWEST_STEPS_TO_THE_DOOR)
    if len(steps) < len(free) or not starts or not _has_island(columns, rows, passages):
        return None
    passages |= {frozenset(pair) for pair in pairwise([porch, *way_out])}
    start = random.choice(starts)
    return Layout(columns, rows, frozenset(passages), frozenset(room), start, tuple(way_out))


def _way_out(cells: set[Cell], random: Random) -> list[Cell]:
    """The cells from the door's dead end to the outside, or none if the attempt led nowhere.

    They are chosen from the outside in.
    """
    doorways = [(b, a) for a in sorted(cells) for b in _beside(a) if b not in cells]
    way = list(random.choice(doorways))
    for _ in range(random.randint(1, 3)):
        onward = [cell for cell in _beside(way[-1]) if cell in cells and cell not in way]
        if not onward:
            return []
        way.append(random.choice(onward))
    return way[::-1]


def _spanning_tree(cells: set[Cell], random: Random) -> set[Passage]:
    trail = [random.choice(sorted(cells))]
    unseen, passages = cells - set(trail), set()
    while trail:
        # Mostly the newest cell, for long corridors; at times an older one, for junctions.
        cell = trail[-1] if random.random() < 0.75 else random.choice(trail)
        if onward := [each for each in _beside(cell) if each in unseen]:
            trail.append(random.choice(onward))
            unseen.remove(trail[-1])
            passages.add(frozenset((cell, trail[-1])))
        else:
            trail.remove(cell)
    return passages


def _has_island(columns: int, rows: int, passages: set[Passage]) -> bool:
    """Whether some wall stands free of the outer one, so that a loop leads round it."""
    walls = {frozenset(ends) for ends, passage in borders(columns, rows) if passage not in passages}
    return len(_steps_from((0, 0), walls)) < len({post for wall in walls for post in wall})


def borders(columns: int, rows: int) -> list[tuple[tuple[Cell, Cell], Passage]]:
    """Each place for a wall: its two posts, and the passage that it would close.

    A post has the number of the cell whose lower left corner it is.
    """
    vertical = product(range(columns + 1), range(rows))
    horizontal = product(range(columns), range(rows + 1))
    return [
        *((((x, y), (x, y + 1)), frozenset({(x - 1, y), (x, y)})) for x, y in vertical),
        *((((x, y), (x + 1, y)), frozenset({(x, y - 1), (x, y)})) for x, y in horizontal),
    ]


def _steps_from(first: Cell, links: set[Passage]) -> dict[Cell, int]:
    """The number of steps to each cell that `links` lead to from `first`."""
    steps, queue = {first: 0}, [first]
    for cell in queue:
        for each in _beside(cell):
            if each not in steps and frozenset((cell, each)) in links:
                steps[each] = steps[cell] + 1
                queue.append(each)
    return steps


def _beside(cell: Cell) -> list[Cell]:
    x, y = cell
    return [(x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)]
