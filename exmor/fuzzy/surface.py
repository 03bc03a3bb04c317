"""An output over a grid of one or two inputs. It is worked out a slice at a time."""

from collections.abc import Mapping
from contextlib import suppress
from time import perf_counter

import numpy as np

from exmor.fuzzy.controller import Reasoner

STEPS = 41


class Surface:
    """The control surface of one output, over the inputs in `axes`.

    `heights[row, column]` is NaN where no rule fires. The inputs in `held` keep their values.
    """

    def __init__(
        self, reasoner: Reasoner, output: str, axes: list[str], held: Mapping[str, float]
    ) -> None:
        self.output, self.axes = output, axes
        self.extents = [reasoner.system.inputs[name].extent for name in axes]
        self.heights = np.full((STEPS if len(axes) == 2 else 1, STEPS), np.nan)
        self._reasoner, self._inputs = reasoner, dict(held)
        self._places = [np.linspace(*extent, STEPS).tolist() for extent in self.extents]
        self._done = 0

    @property
    def is_done(self) -> bool:
        return self._done == self.heights.size

    def work_for(self, seconds: float) -> None:
        """Fill in more heights, for about that long."""
        deadline = perf_counter() + seconds
        while not self.is_done and perf_counter() < deadline:
            row, column = divmod(self._done, STEPS)
            for name, places, index in zip(self.axes, self._places, (column, row), strict=False):
                self._inputs[name] = places[index]
            with suppress(ArithmeticError, ValueError):  # a formula with no value leaves a hole
                self.heights[row, column] = self._reasoner.engine.infer(self._inputs).outputs[
                    self.output
                ]
            self._done += 1
