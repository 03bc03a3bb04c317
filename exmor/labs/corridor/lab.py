"""The corridor lab, after a thesis on obstacle avoidance for a robotic suitcase."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from random import Random
from typing import ClassVar

from exmor.api import Controller, Lab, Robot, Scene, option
from exmor.labs.corridor.controllers import RangeHistogram, SquareRepulsiveForce, VectorAddition
from exmor.labs.corridor.grades import grade
from exmor.labs.corridor.scene import SCENARIOS, CorridorScene
from exmor.labs.corridor.smoothing import MEANS
from exmor.labs.corridor.suitcase import sonar_angles, suitcase


@dataclass(frozen=True)
class Corridor(Lab):
    """The lab in which a suitcase with four sonars avoids the walls of a corridor."""

    title = "The corridor"
    task = (
        "Steer the suitcase along the corridor and over the green line, or through a doorway, "
        "without touching anything. In a dead end, stop beyond the line. It cannot reverse, "
        "and needs 1.5 m to stop from full speed."
    )
    trials = 5 * len(SCENARIOS)
    compared = 3
    starter = Path(__file__).with_name("starter.rules")
    values: ClassVar[Mapping[str, float]] = {
        "sensor.close": 500,
        "sensor.near": 1000,
        "sensor.far": 2500,
        "speed.slow": 700,
        "speed.fast": 2000,
        "angle.pos_small": 10,
        "angle.pos_big": 40,
        "angle.neg_small": -10,
        "angle.neg_big": -40,
    }

    inner_angle: float = option(20.0, "degrees from straight ahead to the inner sonars", 5, 85)
    outer_angle: float = option(50.0, "degrees from straight ahead to the outer sonars", 5, 85)
    smoothing: str = option("none", "the mean that replaces each reading", "none", *MEANS)
    scans: float = option(3.0, "how many scans that mean is taken of", 1, 20)

    def robot(self) -> Robot:
        return suitcase(self._angles(), self.smoothing, round(self.scans))

    def scene(self, number: int, random: Random) -> Scene:
        return CorridorScene(list(SCENARIOS)[(number - 1) % len(SCENARIOS)], random)

    def controllers(self) -> Mapping[str, Callable[[], Controller]]:
        return {
            "square-force": partial(SquareRepulsiveForce, self._angles()),
            "vector-addition": partial(VectorAddition, self._angles()),
            "range-histogram": partial(RangeHistogram, self._angles()),
        }

    def summary(self, trials: Sequence[Mapping[str, float | str]]) -> Mapping[str, str]:
        marks: dict[str, list[str]] = {}
        for trial in filter(None, trials):
            marks.setdefault(str(trial["scenario"]), []).append(str(trial["mark"]))
        return {name: f"{''.join(each)} {grade(each)}" for name, each in marks.items()}

    def _angles(self) -> dict[str, float]:
        return sonar_angles(self.inner_angle, self.outer_angle)
