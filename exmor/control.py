"""The one controller interface: named inputs in, a command and its explanation out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Protocol, runtime_checkable

from exmor.values import Values

InputValues = Mapping[str, float]
Outputs = Mapping[str, float]
Memory = dict[str, float]


@dataclass(frozen=True)
class Signal:
    """An input or an output of a robot, as rules can use it.

    Args:
        name: What rules call it, in lower case.
        meaning: A few words that the editor shows for it.
        unit: "mm", "deg", "mm/s", "deg/s", "s", or "" for none.
        group: The named values that go with it: "sensor", "goal", "angle", "speed" or "turn".
            Default: none.
        low: Its lowest value. An output is cut off there. Default: no limit.
        high: Its highest value, likewise.
        classic: Whether the classic language may use it. Default: no.
    """

    name: str
    meaning: str
    unit: str
    group: str | None = None
    low: float = -inf
    high: float = inf
    classic: bool = False


GOAL_SIGNALS = (
    Signal("rho", "distance to the goal", "mm", "goal", low=0, classic=True),
    Signal("alpha", "angle to the goal, positive to the left", "deg", "angle", -180, 180, True),
    Signal("beta", "angle to the goal's heading", "deg", "angle", -180, 180, True),
)
ODOMETRY_SIGNALS = (
    Signal("x", "x position, by odometry", "mm", "goal"),
    Signal("y", "y position, by odometry", "mm", "goal"),
    Signal("theta", "heading, by odometry", "deg", "angle", -180, 180),
    Signal("t", "time since the start", "s", low=0),
)
GOAL_INPUTS = frozenset(signal.name for signal in GOAL_SIGNALS)


@dataclass(frozen=True)
class Vocabulary:
    """Everything that a controller's text may name."""

    inputs: Mapping[str, Signal]
    outputs: Mapping[str, Signal]
    values: Values = field(default_factory=Values)
    classic_only: bool = False


@dataclass(slots=True)
class Decision:
    """A controller's answer.

    `outputs` is None for `pass`. `visited` pairs each rule that was looked at with how far its
    condition held, from 0 to 1. `rule` is the one that settled the matter. `remark` tells of
    anything out of the ordinary.
    """

    outputs: Outputs | None
    visited: Sequence[tuple[int, float]] = ()
    rule: int | None = None
    remark: str = ""

    @property
    def path(self) -> list[int]:
        return [number for number, _ in self.visited]


@runtime_checkable
class CompiledController(Protocol):
    """Rules, a fuzzy controller or a user's Python, ready to decide.

    It holds no state: what it remembers is in `memory`, so it can be swapped between two ticks.
    """

    @property
    def text(self) -> str:
        """What it was made from."""

    @property
    def reads(self) -> frozenset[str]:
        """The inputs that it needs."""

    @property
    def rule_count(self) -> int: ...

    def decide(self, inputs: InputValues, memory: Memory) -> Decision: ...
