"""A robot with no profile in a recording: what is written of it, and what plays it again.

Such a recording holds named inputs and drawings in place of raw counts. So it opens without its
lab, and runs none of the lab's code.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from math import inf
from typing import Any, NamedTuple

from exmor.control import Outputs, Signal
from exmor.geometry import LARGEST_COORDINATE, Pose
from exmor.platforms.platform import Platform
from exmor.platforms.vehicle import Vehicle
from exmor.plugins.parts import Drive
from exmor.plugins.scene import Robot, Sensor
from exmor.plugins.sketch import Disc, Lamp, Line, Shape
from exmor.robot.interface import Hardware
from exmor.robot.odometry import Odometry
from exmor.sim.noise import Noise
from exmor.sim.world import World
from exmor.text.tomlfile import Table
from exmor.values import GROUPS


class Snapshot(NamedTuple):
    """What the robot sensed at one moment, and what there was to draw."""

    inputs: Mapping[str, float]
    world: World
    scene: list[Shape]
    senses: list[Shape]


class RecordedPlatform(Platform):
    """The robot that `robot_items` describes. `views` has what it went through, tick by tick."""

    can_simulate = False

    def __init__(self, table: Table) -> None:
        sensor, values = Sensor(), table.table("values")
        sensor.signals = list(map(_signal_from, table.tables("inputs")))
        self.robot = Robot(
            table.text("name"),
            table.number("radius", low=0.001),
            Drive(),
            [sensor],
            actions=list(map(_signal_from, table.tables("outputs"))),
            length=table.number("length", low=0),
            drift=table.optional_number("drift", 0),
        )
        self.values = {name: values.number(name) for name in values}
        self.views: dict[int, Snapshot] = {}

    def start(
        self, world: World, noise: Noise, seed: int, trial: int, hardware: Hardware | None
    ) -> Vehicle:
        return _RecordedVehicle(self, world.start)


class _RecordedVehicle(Vehicle):
    def __init__(self, platform: RecordedPlatform, start: Pose) -> None:
        self._platform, self._tick = platform, 0
        self.inputs, self.odometry = dict(platform.views[0].inputs), Odometry(start)
        self.drifts = bool(getattr(platform.robot, "drift", 0))

    @property
    def changed_world(self) -> World:
        return self._platform.views[self._tick].world

    def tick(self, command: Outputs) -> None:
        self._tick += 1
        self.inputs.update(self._platform.views[self._tick].inputs)

    def drawing(self) -> tuple[list[Shape], list[Shape]]:
        return self._platform.views[self._tick][2:]


def robot_items(platform: Platform) -> dict[str, object]:
    """What `RecordedPlatform` reads."""
    robot = platform.robot
    drift = getattr(robot, "drift", None)
    return {
        "name": robot.name,
        "radius": robot.radius,
        "length": 2 * (robot.radius + robot.overhang),
        **({} if drift is None else {"drift": drift}),
        "inputs": list(map(_signal_items, platform.sensed())),
        "outputs": list(map(_signal_items, robot.outputs({}).values())),
        "values": dict(platform.values),
    }


def shape_items(shapes: Sequence[Shape]) -> list[list[object]]:
    """Shapes in whole mm. Pictures are left out, as they would make a recording huge."""
    items: list[list[object]] = []
    for shape in shapes:
        if isinstance(shape, Line):
            items.append(["line", shape.colour, *(round(n) for at in shape.points for n in at)])
        elif isinstance(shape, Disc):
            items.append(["disc", shape.colour, *map(round, (*shape.at, shape.radius))])
        elif isinstance(shape, Lamp):
            items.append(["lamp", shape.caption, int(shape.is_lit)])
    return items


def shapes_from(items: Sequence[Any]) -> list[Shape]:
    shapes: list[Shape] = []
    for kind, text, *numbers in items:
        if max(map(abs, numbers), default=0) > 2 * LARGEST_COORDINATE:
            raise ValueError
        if kind == "line":
            shapes.append(Line(list(zip(numbers[::2], numbers[1::2], strict=True)), str(text)))
        elif kind == "disc":
            x, y, radius = numbers
            shapes.append(Disc((x, y), radius, str(text)))
        else:
            shapes.append(Lamp(str(text), any(numbers)))
    return shapes


def _signal_items(signal: Signal) -> dict[str, object]:
    return {key: value for key, value in asdict(signal).items() if value not in (None, inf, -inf)}


def _signal_from(table: Table) -> Signal:
    group = table.choice("group", GROUPS, "") if "group" in table else None
    low = table.number("low") if "low" in table else -inf
    high = table.number("high") if "high" in table else inf
    return Signal(table.text("name"), table.text("meaning"), table.text("unit"), group, low, high)
