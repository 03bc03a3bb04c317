"""Reads a maze that is drawn in text, listed as numbers, or packed into 256 bytes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path

from exmor.formats.maze import LARGEST_SIDE, Cell, Maze
from exmor.text.diagnostics import ExmorError, error
from exmor.text.source import plain
from exmor.text.textfile import read_text

_POSTS = re.compile(r"(?:[o+O*][-. _=]{3})+[o+O*]")
_BORDER = re.compile(r"(?m)^([ \t]*)(?:[o+O*][-_=]{3})+[o+O*][ \t]*$")
_NUMBERS = re.compile(r"\s*([0-9]{1,4})[\s,]+([0-9]{1,4})((?:[\s,]+[01]){4})\s*")
_PACKED_SIDE = 16  # cells
_FIRST_LINES = 20  # a listed maze names a cell within these

# For each cell, its line in the file and whether it has a wall to the north, east, south and west.
_Sides = dict[Cell, tuple[int | None, list[bool]]]


def is_maze_text(text: str) -> bool:
    text = plain(text)
    lines = text.split("\n", _FIRST_LINES)[:_FIRST_LINES]
    return bool(_BORDER.search(text) or any(map(_NUMBERS.fullmatch, lines)))


def is_packed_maze(path: Path) -> bool:
    return _packed(path) is not None


def read_maze(path: Path) -> Maze:
    """Read a maze in any of the three forms. Its content tells which, as `.maz` is used for two."""
    if data := _packed(path):
        walls = [[bool(byte >> bit & 1) for bit in range(4)] for byte in data]
        return _from_sides({divmod(i, _PACKED_SIDE): (None, w) for i, w in enumerate(walls)}, path)
    text = plain(read_text(path))
    if border := _BORDER.search(text):
        above = text.count("\n", 0, border.start())
        lines = [line[len(border[1]) :].rstrip() for line in text.split("\n")[above:]]
        return _from_drawing(lines, above + 1, path)
    if is_maze_text(text):
        return _from_sides(_listed_sides(text, path), path)
    hint = "A drawn maze starts with a line like +---+---+ or o---o---o."
    raise _fault(path, None, "This is not a maze in any form that ExmoR knows.", hint)


def _packed(path: Path) -> bytes | None:
    with suppress(OSError):
        if path.stat().st_size == _PACKED_SIDE**2:
            data = path.read_bytes()
            # Its first cell has walls to the south and the west; no text starts like that.
            return data if data[0] & 12 == 12 and data[0] < 32 and min(data) < 9 else None
    return None


def _from_drawing(lines: list[str], first_line: int, path: Path) -> Maze:
    length = len(lines[0])
    rows = 0  # whatever follows the drawing is ignored
    while rows < len(lines) and lines[rows][:1] in ("|" if rows % 2 else "o+O*") and lines[rows]:
        rows += 1
    for row, line in enumerate(lines[:rows]):
        if len(line) != length or not (line.endswith("|") if row % 2 else _POSTS.fullmatch(line)):
            hint = (
                f"Each line has {length} characters, with a post or a wall in every fourth column."
            )
            raise _fault(path, first_line + row, "This line does not fit the maze's grid.", hint)
    if rows < 3 or not _BORDER.fullmatch(lines[rows - 1]):
        hint = "The maze must have a wall all round. Is the file complete?"
        raise _fault(
            path, first_line + min(rows, len(lines) - 1), "The maze is not closed here.", hint
        )
    width, height = length // 4, rows // 2
    _check_size(width, height, path)
    drawn = lines[rows - 1 :: -1]  # from south to north

    def cells(across: int, up: int, column: int, row: int, marks: str) -> Iterator[Cell]:
        places = product(range(across), range(up))
        return ((x, y) for x, y in places if drawn[2 * y + row][4 * x + column].upper() in marks)

    # A dot is a wall that nobody has seen. It is left out.
    return Maze(
        width,
        height,
        southern=frozenset(cells(width, height + 1, 2, 0, "-_=")),
        western=frozenset(cells(width + 1, height, 0, 1, "|")),
        start=next(cells(width, height, 2, 1, "S"), (0, 0)),
        marked_goals=tuple(cells(width, height, 2, 1, "G")),
    )


def _listed_sides(text: str, path: Path) -> _Sides:
    sides: _Sides = {}
    for number, line in enumerate(text.split("\n"), start=1):
        if found := _NUMBERS.fullmatch(line):
            cell = int(found[1]), int(found[2])
            if cell in sides:
                raise _fault(
                    path, number, f"Cell {cell} is also on line {sides[cell][0]}.", "Keep one."
                )
            sides[cell] = number, [digit == "1" for digit in re.findall("[01]", found[3])]
        elif re.match(r"\s*[0-9]", line):
            hint = "Write x y N E S W, with 1 for a wall and 0 for none."
            raise _fault(path, number, "This line does not describe a cell.", hint)
    return sides


def _from_sides(sides: _Sides, path: Path) -> Maze:
    width, height = (max(cell[axis] for cell in sides) + 1 for axis in (0, 1))
    _check_size(width, height, path)
    for x, y in product(range(width), range(height)):
        if (x, y) not in sides:
            raise _fault(path, None, f"Cell {x, y} is missing.", "Is the file complete?")
        line, walls = sides[x, y]
        for side, other in enumerate([(x, y + 1), (x + 1, y), (x, y - 1), (x - 1, y)]):
            is_border = not (0 <= other[0] < width and 0 <= other[1] < height)
            if is_border and not walls[side]:
                raise _fault(path, line, f"The border is open at cell {x, y}.", "Close it.")
            if other in sides and sides[other][1][(side + 2) % 4] != walls[side]:
                message = f"Cells {x, y} and {other} disagree on the wall between them."
                raise _fault(path, line, message, "Give it in both, or in neither.")
    # The border is closed and neighbours agree, so each cell's south and west walls tell the rest.
    southern = {cell for cell, (_, (_, _, south, _)) in sides.items() if south}
    western = {cell for cell, (_, (_, _, _, west)) in sides.items() if west}
    southern.update((x, height) for x in range(width))
    western.update((width, y) for y in range(height))
    return Maze(width, height, frozenset(southern), frozenset(western))


def _check_size(width: int, height: int, path: Path) -> None:
    if max(width, height) > LARGEST_SIDE:
        message = (
            f"The maze has {width} by {height} cells, more than the limit of {LARGEST_SIDE} a side."
        )
        raise _fault(path, None, message, "Use a smaller one.")


def _fault(path: Path, line: int | None, message: str, hint: str) -> ExmorError:
    return ExmorError(error(message, hint, str(path), line=line))
