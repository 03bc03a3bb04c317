"""A robot as data: its body, drive and sensors, read from a TOML file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from math import cos, radians, sin
from pathlib import Path

from exmor.control import GOAL_SIGNALS, ODOMETRY_SIGNALS, Signal
from exmor.diagnostics import suggest
from exmor.immutable import Immutable
from exmor.robot.calibration import FULL_SCALE, Curve
from exmor.robot.drive import DifferentialDrive
from exmor.tomlfile import Table, read_toml
from exmor.values import groups_with

FORMAT = 1


@dataclass(frozen=True)
class Sensor:
    """A proximity sensor at x, y on the body. `light` names its ambient-light input, if any."""

    name: str
    x: float
    y: float
    facing: float
    reach: float
    beam_width: float
    curve: Curve
    light: str

    @property
    def trusted_reach(self) -> float:
        """Beyond this, an echo is so faint that noise looks the same."""
        return 0.84 * self.reach

    @property
    def rays(self) -> tuple[float, ...]:
        """The directions of the fan that stands for its beam."""
        return self.facing - self.beam_width / 2, self.facing, self.facing + self.beam_width / 2


@dataclass(frozen=True)
class Profile(Immutable):
    """`sides` are further inputs, each the nearest reading of some sensors."""

    name: str
    description: str
    radius: float
    drive: DifferentialDrive
    sensors: tuple[Sensor, ...]
    sides: Mapping[str, tuple[str, ...]]

    @property
    def light_inputs(self) -> list[str]:
        return [sensor.light for sensor in self.sensors if sensor.light]

    def inputs(self) -> dict[str, Signal]:
        reach = {sensor.name: sensor.reach for sensor in self.sensors}
        signals = []
        for sensor in self.sensors:
            meaning = f"distance to an obstacle {_direction(sensor.facing)}"
            signals.append(Signal(sensor.name, meaning, "mm", "sensor", 0, sensor.reach, True))
        for side, members in self.sides.items():
            meaning = f"the nearer of {' and '.join(members)}"
            signals.append(
                Signal(side, meaning, "mm", "sensor", 0, min(map(reach.__getitem__, members)))
            )
        signals += [*GOAL_SIGNALS, *ODOMETRY_SIGNALS]
        for sensor in self.sensors:
            if sensor.light:
                meaning = f"light {_direction(sensor.facing)}; lower is brighter"
                signals.append(Signal(sensor.light, meaning, "counts", None, 0, FULL_SCALE))
        return {signal.name: signal for signal in signals}


def read_profile(path: Path) -> Profile:
    table = read_toml(path, "robot", FORMAT)
    table.allow("name", "description", "diameter", "drive", "proximity", "sensor", "sides")
    radius = table.number("diameter", low=10, high=2000) / 2
    drive = _read_drive(table.table("drive"))
    taken = {signal.name for signal in (*GOAL_SIGNALS, *ODOMETRY_SIGNALS)} | set(drive.outputs({}))
    common = table.table("proximity")
    common.allow(*_RESPONSE_LIMITS)
    sensors = tuple(_read_sensor(entry, common, radius, taken) for entry in table.tables("sensor"))
    sides = _read_sides(table.table("sides"), [sensor.name for sensor in sensors], taken)
    name, description = table.text("name", path.stem), table.text("description", "")
    return Profile(name, description, radius, drive, sensors, sides)


_DRIVE_LIMITS = {
    "wheel_base": (1, 2000),
    "pulse": (0.001, 10),
    "speed_step": (0.01, 100),
    "top_speed": (1, 10_000),
    "top_turn": (1, 3600),
    "lag": (0.001, 10),
}
_RESPONSE_LIMITS = {
    "reach": (1, 10_000),
    "beam_width": (0, 120),
    "floor": (0, FULL_SCALE),
    "gain": (1, 100_000),
    "half_distance": (0.1, 10_000),
    "exponent": (0.1, 10),
}


def _read_drive(table: Table) -> DifferentialDrive:
    table.allow(*_DRIVE_LIMITS)
    return DifferentialDrive(
        **{key: table.number(key, None, *limits) for key, limits in _DRIVE_LIMITS.items()}
    )


def _read_sensor(table: Table, common: Table, radius: float, taken: set[str]) -> Sensor:
    table.allow("name", "light", "place", "facing", *_RESPONSE_LIMITS)
    response = {
        key: (table if key in table else common).number(key, None, *limits)
        for key, limits in _RESPONSE_LIMITS.items()
    }
    reach, beam_width = response.pop("reach"), response.pop("beam_width")
    name = _claim(table, "name", table.text("name"), taken)
    light = _claim(table, "light", table.text("light"), taken) if "light" in table else ""
    place = radians(table.number("place", low=-360, high=360))
    x, y, facing = radius * cos(place), radius * sin(place), table.number("facing", None, -180, 180)
    return Sensor(name, x, y, facing, reach, beam_width, Curve(**response), light)


def _read_sides(table: Table, sensors: list[str], taken: set[str]) -> dict[str, tuple[str, ...]]:
    sides = {}
    for side in table:
        sides[_claim(table, side, side, taken)] = members = tuple(table.texts(side))
        for member in members:
            if member not in sensors:
                hint = suggest(member, sensors) if sensors else "Add a [[sensor]] first."
                raise table.fault(side, f"names {member}, which is no sensor", hint)
    return sides


def _claim(table: Table, key: str, name: str, taken: set[str]) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise table.fault(key, "is not a name that rules can use", "Use a-z, digits and _.")
    if name in taken or groups_with(name):
        raise table.fault(key, f"is {name}, which already means something", "Choose another name.")
    taken.add(name)
    return name


def _direction(facing: float) -> str:
    if facing in (0, 180, -180):
        return "behind" if facing else "straight ahead"
    return f"{abs(facing):g} degrees to the {'left' if facing > 0 else 'right'}"
