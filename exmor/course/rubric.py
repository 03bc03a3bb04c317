"""What an exercise gives points for. A student's points follow from their own file alone."""

from dataclasses import dataclass, replace
from math import floor
from typing import NamedTuple

from exmor.text.diagnostics import counted, listing
from exmor.text.tomlfile import Table

_PARTS = ("solved", "passed", "runs", "fast", "small")
_MOST_POINTS = 10_000


class Work(NamedTuple):
    """All that a rubric asks about one hand-in. `time` is the mean, in seconds."""

    runs: bool
    solved: int
    trials: int
    passed: bool
    time: float | None = None
    size: int | None = None
    is_late: bool = False
    is_starter: bool = False


class Award(NamedTuple):
    """Points, and a sentence for each of their parts."""

    points: float
    reasons: tuple[str, ...]


@dataclass(frozen=True)
class Rubric:
    """The points for each achievement, and those that being late costs.

    `solved` is given by the share of the trials. `fast` is for passing with a mean time of at most
    `time`, and `small` for passing with a size of at most `size`.
    """

    solved: float = 7
    passed: float = 3
    runs: float = 0
    fast: float = 0
    small: float = 0
    late: float = 0
    time: float = 0
    size: int = 0

    @property
    def most_points(self) -> float:
        return round(self.solved + self.passed + self.runs + self.fast + self.small, 2)

    def scaled_to(self, most_points: float) -> "Rubric":
        """A copy with the same proportions that adds up to `most_points`."""
        factor = most_points / self.most_points
        parts = {name: round(getattr(self, name) * factor, 2) for name in _PARTS}
        largest = max(parts, key=parts.__getitem__)  # it takes up what rounding has left over
        parts[largest] = round(parts[largest] + most_points - sum(parts.values()), 2)
        return replace(self, late=round(self.late * factor, 2), **parts)

    def award(self, work: Work) -> Award:
        if work.is_starter:
            return Award(0.0, ("No points: the file is the starter, unchanged.",))
        parts = [part for part in self._parts(work) if part[0]]
        points = round(float(sum(got for _, got, _ in parts)), 2)
        reasons = [f"{got:g} of {most:g}: {why}." for most, got, why in parts]
        if work.is_late and (lost := min(self.late, points)):
            points = round(points - lost, 2)
            reasons.append(f"Minus {lost:g}: handed in late.")
        return Award(points, tuple(reasons))

    def _parts(self, work: Work) -> list[tuple[float, float, str]]:
        """For each part, the most that it gives, what it gives here, and why."""
        is_fast = work.passed and work.time is not None and work.time <= self.time
        is_small = work.passed and work.size is not None and work.size <= self.size
        fast = f"a mean time of at most {self.time:g} s"
        small = f"a size of at most {self.size}"
        if work.passed:
            fast = f"the aim is {fast}, and it took {work.time or 0:g} s"
            small = f"the aim is {small}, and it has {work.size or 'none'}"
        else:
            fast, small = (f"{aim} counts only with a pass" for aim in (fast, small))
        runs = "the file runs" if work.runs else "the file does not run"
        solved = f"solved {work.solved} of {counted(work.trials, 'trial')}"
        return [
            (self.runs, self.runs * work.runs, runs),
            (self.solved, self._share(work), solved),
            (self.passed, self.passed * work.passed, "passed" if work.passed else "not passed"),
            (self.fast, self.fast * is_fast, fast),
            (self.small, self.small * is_small, small),
        ]

    def _share(self, work: Work) -> float:
        """To a tenth, or a hundredth where points are few. Only all trials give all points."""
        if work.solved == work.trials:
            return self.solved
        steps = 10 if self.most_points >= 5 else 100
        nearest = floor(round(steps * self.solved * work.solved / work.trials, 6) + 0.5)
        return (nearest if nearest / steps < self.solved else max(0, nearest - 1)) / steps


def describe_rubric(rubric: Rubric) -> str:
    """The rubric in a sentence."""
    parts = (
        (rubric.runs, "for a file that runs"),
        (rubric.solved, "by the share of trials solved"),
        (rubric.passed, "for passing"),
        (rubric.fast, f"for passing in at most {rubric.time:g} s on average"),
        (rubric.small, f"for passing with a size of at most {rubric.size}"),
    )
    given = listing([f"{points:g} {what}" for points, what in parts if points], "and")
    late = f"; handing in late costs {rubric.late:g}" if rubric.late else ""
    return f"Up to {rubric.most_points:g} point{'s' * (rubric.most_points != 1)}: {given}{late}."


def read_rubric(exercise: Table) -> Rubric:
    """The `[points]` of an exercise. A key that is left out keeps its default."""
    table = exercise.table("points")
    table.allow(*Rubric.__annotations__)
    for part, limit, example in (("fast", "time", 12), ("small", "size", 20)):
        if part in table and limit not in table:
            hint = f"Add a line such as {limit} = {example}."
            raise table.fault(part, f"needs the {limit} that earns these points", hint)
        if limit in table and part not in table:
            raise table.fault(limit, "earns no points yet", f"Add a line such as {part} = 2.")
    points = {
        name: round(table.number(name, getattr(Rubric, name), 0, _MOST_POINTS), 2)
        for name in (*_PARTS, "late")
    }
    rubric = Rubric(**points, time=table.number("time", 0, low=0), size=table.whole("size", 0))
    if not rubric.most_points:
        raise exercise.fault("points", "add up to 0", "Give some, such as solved = 10.")
    return rubric
