"""A row of numbers for each tick of the recent past: enough for trails and plots."""

from collections.abc import Iterator
from itertools import pairwise
from math import nan

import numpy as np
from numpy.typing import NDArray

from exmor.controllers.context import Context
from exmor.levels import Level
from exmor.recording.trace import Tick

Numbers = NDArray[np.float32]

_DRIVERS: list[Level | None] = [*Level, None]
_OWN_COLUMNS = ["true x", "true y", "driver", "lifted"]


class History:
    """The recent ticks as rows of numbers, from `first` up to, but not including, `end`."""

    def __init__(self, context: Context, capacity: int) -> None:
        self.first = self.end = 0
        self._inputs = [*context.robot.inputs(), *context.platform.map_signals]
        self._outputs = list(context.robot.outputs({}))
        names = [*_OWN_COLUMNS, *self._inputs, *self._outputs]
        self._columns = {name: index for index, name in enumerate(names)}
        self._rows: Numbers = np.empty((capacity, len(names)), np.float32)

    @property
    def is_full(self) -> bool:
        return self.end - self.first == len(self._rows)

    def append(self, tick: Tick) -> None:
        inputs, outputs = tick.inputs, tick.verdict.outputs
        row = [tick.pose.x, tick.pose.y, _DRIVERS.index(tick.verdict.level), 0]
        row += [inputs.get(name, nan) for name in self._inputs]
        row += [outputs.get(name, 0) for name in self._outputs]
        self._rows[self.end - self.first] = row
        self.end += 1

    def mark_lift(self) -> None:
        """Note that the robot was lifted after the last tick, so that the trail breaks there."""
        if self.end > self.first:
            self._rows[self.end - self.first - 1, self._columns["lifted"]] = 1

    def forget_before(self, tick: int) -> None:
        self._rows[: self.end - tick] = self._between(tick, self.end)
        self.first = tick

    def series(self, name: str, start: int, end: int) -> Numbers:
        """The values of an input or an output over time; NaN where the robot did not sense it."""
        return self._between(start, end)[:, self._columns[name]]

    def inputs_at(self, tick: int) -> dict[str, float]:
        row = self._rows[tick - self.first, len(_OWN_COLUMNS) :].tolist()
        return dict(zip(self._inputs, row, strict=False))

    def places(self, start: int, end: int, *, believed: bool = False) -> Numbers:
        """Where the robot was, or where its odometry had it."""
        names = ("x", "y") if believed else ("true x", "true y")
        return self._between(start, end)[:, [self._columns[name] for name in names]]

    def stretches(self, start: int, end: int) -> Iterator[tuple[Level | None, int, int]]:
        """Who had the wheels, with the first and the last tick of each unbroken stretch."""
        start = max(start, self.first)
        drivers = np.where(self.series("lifted", start, end), -1, self.series("driver", start, end))
        changes = np.flatnonzero(np.diff(drivers)) + 1
        for begin, finish in pairwise([0, *changes.tolist(), len(drivers)]):
            if finish > begin and drivers[begin] >= 0:
                yield _DRIVERS[int(drivers[begin])], start + begin, start + finish

    def _between(self, start: int, end: int) -> Numbers:
        return self._rows[max(0, start - self.first) : max(0, min(end, self.end) - self.first)]
