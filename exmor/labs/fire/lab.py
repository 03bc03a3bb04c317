"""The fire-fighting contest, after a report on the robot Zephyr."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random
from statistics import fmean
from typing import ClassVar

from exmor.api import Controller, Lab, Pose, Robot, Scene, Signal, option
from exmor.labs.fire import zephyr
from exmor.labs.fire.behaviours import BehaviourBased
from exmor.labs.fire.contest import Contest
from exmor.labs.fire.flame import FlameFinder
from exmor.labs.fire.house import draw_house
from exmor.labs.fire.scene import FlameDetectors, HouseScene, Infrareds, LineCamera
from exmor.labs.kit import RangeSensor, WheeledDrive

_LAST_ECHO, _SONAR_ERROR, _DRIFT = 35.0, 0.004, 0.01


@dataclass(frozen=True)
class Fire(Lab):
    """The lab in which a robot finds a candle in a house, puts it out and comes home."""

    title = "The fire-fighting contest"
    task = (
        "Find the candle in one of the four rooms, blow it out from 30 cm or less without touching "
        "it, and come back to the green circle. Each touch of a wall adds 5 s to your time."
    )
    time_limit = 120.0
    trials = 10
    compared = 2
    starter = Path(__file__).with_name("starter.rules")
    values: ClassVar[Mapping[str, float]] = {
        "sensor.close": 60,
        "sensor.near": 130,
        "sensor.far": 240,
        "speed.slow": 200,
        "speed.fast": zephyr.TOP_SPEED,
        "speed.back": -150,
        "turn.r_slow": 60,
        "turn.r_fast": 180,
        "turn.l_slow": -60,
        "turn.l_fast": -180,
    }

    furniture: bool = option(True, "a cylinder stands in each room")
    ramps: bool = option(True, "two ramps in the halls spoil the odometry")

    def robot(self) -> Robot:
        sonars = [
            RangeSensor(
                name,
                Pose(*Pose(0, 0, angle).to_world(zephyr.RADIUS, 0), angle),
                zephyr.SONAR_REACH,
                width=zephyr.SONAR_CONE,
                steepest=_LAST_ECHO - zephyr.SONAR_CONE / 2,
                error=_SONAR_ERROR,
            )
            for name, angle in zephyr.SONARS.items()
        ]
        return Robot(
            "Zephyr",
            zephyr.RADIUS,
            WheeledDrive(zephyr.TOP_SPEED, zephyr.TOP_TURN, zephyr.ACCELERATION),
            [*sonars, Infrareds(), FlameDetectors(), LineCamera()],
            perceivers=[FlameFinder()],
            actions=[Signal("blow", "1 works the extinguisher", "", None, 0, 1)],
            drift=_DRIFT,
        )

    def scene(self, number: int, random: Random) -> Scene:
        return HouseScene(draw_house(random, furniture=self.furniture, ramps=self.ramps), random)

    def controllers(self) -> Mapping[str, Callable[[], Controller]]:
        return {"behaviour-based": BehaviourBased, "contest": Contest}

    def summary(self, trials: Sequence[Mapping[str, float | str]]) -> Mapping[str, float | str]:
        def each(figure: str) -> list[float]:
            return [float(trial[figure]) for trial in trials if figure in trial]

        def mean(figure: str) -> float | str:
            return round(fmean(each(figure)), 1) if each(figure) else "-"

        return {
            "put out": len(each("out_at")),
            "candles touched": round(sum(each("candle_touched"))),
            "wall contacts": round(sum(each("wall_contacts"))),
            "out after (s)": mean("out_at"),
            "home after (s)": mean("home_at"),
            "mean score": mean("score"),
        }
