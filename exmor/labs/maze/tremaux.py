"""Trémaux's algorithm."""

from collections import Counter
from collections.abc import Iterable, Sequence

from exmor.api import Disc, Inputs, Shape
from exmor.labs.maze.walker import Square, Walker

_ONCE, _TWICE, _MARK_RADIUS = "#009e73", "#d55e00", 60.0


class Tremaux(Walker):
    """Marks each passage that it drives through, and takes none a third time."""

    def __init__(self) -> None:
        super().__init__()
        self.marks = Counter[tuple[float, float]]()  # by the passage's middle

    def choose(self, ways: Sequence[Square], inputs: Inputs) -> Square:
        marks = {way: self.marks[self._passage_to(way)] for way in ways}
        back = self.previous
        if back and marks[back] == 1 and any(marks[way] for way in ways if way != back):
            chosen = back  # a new passage has led to a known square, so this is a loop
        else:
            chosen = min(ways, key=marks.__getitem__)
        if marks[chosen] >= 2:  # it has been everywhere, so it must have missed the door
            self.marks.clear()
        self.marks[self._passage_to(chosen)] += 1
        return chosen

    def draw(self) -> Iterable[Shape]:
        for passage, count in self.marks.items():
            yield Disc(self.in_odometry(passage), _MARK_RADIUS, _ONCE if count == 1 else _TWICE)

    def _passage_to(self, square: Square) -> tuple[float, float]:
        return (self.square[0] + square[0]) / 2, (self.square[1] + square[1]) / 2
