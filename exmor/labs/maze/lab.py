"""The maze challenge of the PICO robot."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random
from statistics import fmean
from typing import ClassVar

from exmor.api import Controller, Lab, Robot, Scene, Signal, option
from exmor.labs.kit import Laser, WheeledDrive
from exmor.labs.maze import pico
from exmor.labs.maze.beams import Beams
from exmor.labs.maze.compass import Compass
from exmor.labs.maze.doors import Doors
from exmor.labs.maze.forces import Forces
from exmor.labs.maze.layout import draw_layout
from exmor.labs.maze.mouse import RandomMouse
from exmor.labs.maze.nodes import Nodes
from exmor.labs.maze.pledge import Pledge
from exmor.labs.maze.scene import MazeScene
from exmor.labs.maze.tremaux import Tremaux

_FOLDER = Path(__file__).parent
_SIDES = {"small": (4, 4), "medium": (5, 6), "large": (7, 8)}


@dataclass(frozen=True)
class Maze(Lab):
    """The lab in which a robot with a laser finds a door and leaves a maze."""

    title = "The maze"
    task = (
        "Leave the maze within 7 minutes. Touch no wall, and never stand still for 30 s. "
        "One dead end is a door: it opens within 5 s if you stand still within 1.3 m and ring."
    )
    time_limit = 420.0
    trials = 5
    starter = _FOLDER / "starter.rules"
    values: ClassVar[Mapping[str, float]] = {
        "sensor.close": 300,
        "sensor.near": 600,
        "sensor.far": pico.BELL_RANGE,
        "speed.slow": 250,
        "speed.fast": pico.TOP_SPEED,
        "speed.back": -150,
        "turn.r_slow": 35,
        "turn.r_fast": 68,
        "turn.l_slow": -35,
        "turn.l_fast": -68,
    }

    size: str = option("medium", "4, 5 to 6, or 7 to 8 cells a side", *_SIDES)
    crookedness: float = option(40.0, "how far a wall's end may be off the grid, in mm", 0, 100)
    noise: float = option(10.0, "deviation of the laser's readings, in mm", 0, 30)
    drift: float = option(0.02, "deviation of the share by which the odometry is off", 0, 0.1)

    def robot(self) -> Robot:
        laser = Laser(
            pico.LASER_SPAN, pico.LASER_RAYS, pico.LASER_REACH, self.noise, pico.LASER_PERIOD
        )
        return Robot(
            "PICO",
            pico.RADIUS,
            WheeledDrive(pico.TOP_SPEED, pico.TOP_TURN, pico.ACCELERATION, omni=True),
            [laser],
            perceivers=[Beams(), Nodes(), Doors(), Compass(), Forces()],
            actions=[Signal("bell", "1 rings the bell", "", None, 0, 1)],
            drift=self.drift,
        )

    def scene(self, number: int, random: Random) -> Scene:
        columns, rows = (random.randint(*_SIDES[self.size]) for _ in range(2))
        return MazeScene(draw_layout(columns, rows, random), self.crookedness, random)

    def controllers(self) -> Mapping[str, Callable[[], Controller] | Path]:
        return {
            "pledge": Pledge,
            "tremaux": Tremaux,
            "mouse": RandomMouse,
            "pledge-rules": _FOLDER / "pledge.rules",
        }

    def summary(self, trials: Sequence[Mapping[str, float | str]]) -> Mapping[str, float | str]:
        def each(figure: str) -> list[float]:
            return [float(trial.get(figure, 0)) for trial in trials]

        return {
            "doors opened": round(sum(each("opened"))),
            "mean way (m)": round(fmean(each("way")) / 1000, 1),
            "mean rings": round(fmean(each("rings")), 1),
            "longest standstill (s)": round(max(each("standstill")), 1),
        }
