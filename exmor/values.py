"""Named values, such as `near` and `fast`, and who may change them.

From weakest to strongest: the defaults here, the user's settings, the rule file, the exercise.
In settings and exercises, a value for one level beats one for all levels.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache


@dataclass(frozen=True)
class Group:
    """The named values for one kind of quantity, such as the speeds `slow` and `fast`."""

    name: str
    unit: str
    noun: str
    defaults: Mapping[str, float]

    @property
    def names(self) -> list[str]:
        """All names, those that we recommend first."""
        second = [name for name, first in SECOND_NAMES.items() if first in self.defaults]
        return [*second, *self.defaults]

    @property
    def recommended(self) -> list[str]:
        """The names to offer, which leave out the misleading `l_` and `r_` ones."""
        return [name for name in self.names if name not in SECOND_NAMES.values()]

    def key(self, name: str) -> str:
        """The one key, such as `turn.r_slow`, under which a value is kept."""
        return f"{self.name}.{SECOND_NAMES.get(name, name)}"


# The paper's l_ and r_ name the wheel that runs ahead, so l_slow turns right.
SECOND_NAMES = {
    "to_left": "r_slow",
    "hard_left": "r_fast",
    "to_right": "l_slow",
    "hard_right": "l_fast",
}

_ANGLES = {"pos_small": 10, "pos_big": 60, "neg_small": -10, "neg_big": -60}
_TURNS = {"r_slow": 35, "r_fast": 70, "l_slow": -35, "l_fast": -70}
GROUPS = {
    group.name: group
    for group in (
        Group("sensor", "mm", "a distance to an obstacle", {"close": 10, "near": 25, "far": 40}),
        Group("goal", "mm", "a distance to the goal", {"close": 50, "near": 150, "far": 400}),
        Group("angle", "deg", "an angle", _ANGLES),
        Group("speed", "mm/s", "a speed", {"stop": 0, "slow": 56, "fast": 96, "back": -40}),
        Group("turn", "deg/s", "a rate of turn", _TURNS),
    )
}

FULL_NAMES = [f"{group.name}.{name}" for group in GROUPS.values() for name in group.names]
DEFAULTS = {
    group.key(name): float(value)
    for group in GROUPS.values()
    for name, value in group.defaults.items()
}


@lru_cache(maxsize=1024)
def groups_with(name: str) -> list[Group]:
    """The groups that have a value of that name, such as `near`."""
    return [group for group in GROUPS.values() if name in group.names]


def quantity(value: float, unit: str) -> str:
    """A value for people to read. A rate of turn says which way it turns."""
    text = f"{round(value, 2) + 0.0:.10g} {unit}".rstrip()
    if unit == "deg/s" and value:
        text += ", turns left" if value > 0 else ", turns right"
    return text


@dataclass(frozen=True)
class Values:
    """The named values of one level: `preset` lies under a rule file's own, `fixed` over them."""

    preset: Mapping[str, float] = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)

    def merged(self) -> dict[str, float]:
        """Every value by its key, for a rule file that changes none."""
        return {**DEFAULTS, **self.preset, **self.fixed}
