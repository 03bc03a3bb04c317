"""A robot during one run, as the control loop sees it: named outputs in, named inputs out."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from exmor.control import Outputs
from exmor.geometry import Pose
from exmor.plugins.sketch import Shape
from exmor.robot.odometry import Odometry
from exmor.sim.world import World

TICKS_PER_SECOND = 20
TICK = 1 / TICKS_PER_SECOND


class Truth(Protocol):
    """What only a simulator knows. It is for drawing and judging."""

    @property
    def pose(self) -> Pose: ...

    @property
    def path_length(self) -> float: ...

    @property
    def collisions(self) -> int: ...


class Judgement(NamedTuple):
    """How a task stands. `problem` is None while it goes on, and empty once it is solved.

    `time` is what it is ranked by, if not by the clock. `figures` are for a summary.
    """

    problem: str | None
    time: float | None
    figures: Mapping[str, float | str]


class Vehicle:
    """One robot in one run.

    Attributes:
        inputs: What it senses where it now stands.
        truth: None unless it is simulated.
        odometry: Where it believes it is.
        drifts: Whether its simulated odometry strays from the truth.
    """

    inputs: dict[str, float]
    odometry: Odometry
    truth: Truth | None = None
    drifts = False

    @property
    def judgement(self) -> Judgement | None:
        """What the judge of its own task says so far. None if it has no such judge."""
        return None

    @property
    def changed_world(self) -> World | None:
        """The world as it is now, where that can change during a run."""
        return None

    def prepare(self, limits: Outputs, speed_cap: float, reads: frozenset[str]) -> None:
        """Take the limits, and the inputs to sense: before the first tick, and after an edit."""

    def limited(self, wanted: Outputs) -> Outputs:
        """A number for each output, within the limits."""
        return wanted

    def would_move(self, command: Outputs) -> bool:
        return any(command.values())

    def tick(self, command: Outputs) -> None:
        """Drive for one tick, and sense."""
        raise NotImplementedError

    def place(self, pose: Pose) -> None:
        """Lift the robot, put it down elsewhere, and tell its odometry so."""
        self.correct(pose)

    def correct(self, pose: Pose) -> None:
        """Move only the odometry."""
        self.odometry.place(pose)

    def drawing(self) -> tuple[list[Shape], list[Shape]]:
        """Shapes of its scene in the world's frame, and of its readings in its own frame."""
        return [], []

    def readings(self) -> dict[str, object]:
        """What a recording must hold to give the same inputs again."""
        return {"inputs": dict(self.inputs)}
