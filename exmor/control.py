"""The one controller interface: named inputs in, a command and its explanation out."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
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
UNKNOWN_SIGNALS = (
    Signal("unknown_ahead", "floor ahead that is not seen yet", "%", None, 0, 100),
    Signal("unknown_left", "floor to the left that is not seen yet", "%", None, 0, 100),
    Signal("unknown_right", "floor to the right that is not seen yet", "%", None, 0, 100),
)
WAY_SIGNALS = (
    Signal("way_angle", "way to an unvisited place; positive is left", "deg", "angle", -180, 180),
    Signal("way_distance", "length of the way to the nearest unvisited place", "mm", "goal", low=0),
)
MAP_SIGNALS = (*UNKNOWN_SIGNALS, *WAY_SIGNALS)


@dataclass(frozen=True)
class Vocabulary:
    """Everything that a controller's text may name.

    `map_inputs` are the inputs from the map. They are among `inputs` at levels 3 and 5 only.
    """

    inputs: Mapping[str, Signal]
    outputs: Mapping[str, Signal]
    values: Values = field(default_factory=Values)
    classic_only: bool = False
    map_inputs: frozenset[str] = frozenset()

    def without(self, own_names: Collection[str]) -> "Vocabulary":
        """Leave out the map inputs that a file has as names of its own, since it may be older."""
        hidden = self.map_inputs.intersection(own_names)
        inputs = {name: signal for name, signal in self.inputs.items() if name not in hidden}
        return replace(self, inputs=inputs, map_inputs=self.map_inputs - hidden)


def needs_the_map(name: str) -> tuple[str, str]:
    """The message and the hint for a map input that is read at a level with no map."""
    message = f"{name} comes from the map, so only levels 3 and 5 can read it."
    return message, "Use the tab 3 Map or 5 Explore. In a command, give --level map or explore."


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
