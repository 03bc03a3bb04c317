"""The balls lab, after a student report on a robot that collects balls by a phone's camera."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random
from statistics import fmean
from typing import ClassVar

from exmor.api import Controller, Lab, Pose, Robot, Signal, option
from exmor.labs.balls import known
from exmor.labs.balls.collector import Collector
from exmor.labs.balls.colours import Thresholds
from exmor.labs.balls.homography import Floats, calibrate
from exmor.labs.balls.known import HUES
from exmor.labs.balls.layout import draw_layout
from exmor.labs.balls.lighting import LIGHTS
from exmor.labs.balls.localising import Locator
from exmor.labs.balls.scene import CageBarrier, Camera, Field, picture_of_mat
from exmor.labs.balls.spotting import Spotter
from exmor.labs.balls.vision import Vision
from exmor.labs.kit import Odometer, RangeSensor, WheeledDrive

_CONES = {"left": (55, 60), "front": (0, 50), "right": (-55, 60)}  # direction and width
_REACH = 800.0


@dataclass(frozen=True)
class Balls(Lab):
    title = "Collecting balls"
    task = (
        "Bring every ball to the round target within 5 minutes, and touch no box, beacon or fence. "
        "The robot is not told where it starts: two beacons in one picture show it."
    )
    time_limit = 300.0
    trials = 2 * len(LIGHTS)
    starter = Path(__file__).with_name("starter.rules")
    values: ClassVar[Mapping[str, float]] = {
        "sensor.close": 180,
        "sensor.near": 250,
        "sensor.far": 500,
        "goal.close": 120,
        "goal.near": 400,
        "goal.far": 1200,
        "speed.slow": 150,
        "speed.fast": known.TOP_SPEED,
        "speed.back": -100,
        "turn.r_slow": 60,
        "turn.r_fast": known.TOP_TURN,
        "turn.l_slow": -60,
        "turn.l_fast": -known.TOP_TURN,
    }

    light: str = option("each", "the lighting; the trials can take each in turn", "each", *LIGHTS)
    adapt: bool = option(True, "whether the picture is adapted to the light before the thresholds")
    saturation: float = option(0.45, "the least saturation of a coloured pixel", 0, 1)
    value: float = option(0.3, "the least value, or brightness, of a coloured pixel", 0, 1)
    hue_width: float = option(25.0, "degrees that a pixel may be off a colour's hue", 0, 90)
    red_hue: float = option(HUES["red"], "the hue of red, in degrees", 0, 360)
    yellow_hue: float = option(HUES["yellow"], "the hue of yellow, in degrees", 0, 360)
    green_hue: float = option(HUES["green"], "the hue of green, in degrees", 0, 360)
    blue_hue: float = option(HUES["blue"], "the hue of blue, in degrees", 0, 360)
    balls: float = option(4.0, "how many balls there are", 1, 8)
    boxes: float = option(3.0, "how many boxes stand in the way", 0, 4)
    drift: float = option(0.02, "deviation of the share by which the odometry is off", 0, 0.1)

    def robot(self) -> Robot:
        rangers = [
            RangeSensor(name, Pose(0, 0, facing), _REACH, width, error=0.01, period=0.1)
            for name, (facing, width) in _CONES.items()
        ]
        hues = {colour: getattr(self, f"{colour}_hue") for colour in HUES}
        thresholds = Thresholds(hues, self.hue_width, self.saturation, self.value)
        return Robot(
            "Ball collector",
            known.RADIUS,
            WheeledDrive(known.TOP_SPEED, known.TOP_TURN, known.ACCELERATION),
            [*rangers, Odometer(self.drift), CageBarrier(), Camera()],
            perceivers=[Vision(thresholds, _homography(), adapts=self.adapt), Locator(), Spotter()],
            actions=[Signal("cage", "1 shuts the cage, and 0 opens it", "", None, 0, 1)],
            drift=None,
        )

    def scene(self, number: int, random: Random) -> Field:
        light = list(LIGHTS)[(number - 1) % len(LIGHTS)] if self.light == "each" else self.light
        return Field(draw_layout(round(self.boxes), round(self.balls), random), light, random)

    def controllers(self) -> Mapping[str, Callable[[], Controller]]:
        return {"collector": Collector}

    def summary(self, trials: Sequence[Mapping[str, float | str]]) -> Mapping[str, float | str]:
        row: dict[str, float | str] = {}
        for light in LIGHTS:
            if lit := [trial for trial in trials if trial.get("light") == light]:
                done, all_ = (sum(int(t[key]) for t in lit) for key in ("delivered", "balls"))
                row[f"balls delivered, {light}"] = f"{done} of {all_}"
        ways = [float(trial.get("way", 0)) for trial in trials]
        return {**row, "mean way (m)": round(fmean(ways) / 1000, 1)}


@cache
def _homography() -> Floats:
    return calibrate(picture_of_mat())
