"""A robot as data: its body, drive and sensors, read from a TOML file."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from math import cos, radians, sin
from pathlib import Path

from exmor.control import GOAL_SIGNALS, ODOMETRY_SIGNALS, Outputs, Signal
from exmor.immutable import Immutable
from exmor.robot.calibration import FULL_SCALE, Curve
from exmor.robot.drive import DifferentialDrive, Wheels
from exmor.text.diagnostics import suggest
from exmor.text.tomlfile import Table, read_toml, write_toml
from exmor.values import groups_with

FORMAT = 2  # which added [measured_wheels]
PROTOCOLS = ("khepera", "e-puck")
TRUSTED_SHARE = 0.84


@dataclass(frozen=True)
class ProximitySensor:
    """A proximity sensor at x, y on the body. `light` names its ambient-light input, if any.

    Beyond `trusted_reach`, an echo is so faint that noise looks the same.
    """

    name: str
    place: float
    x: float
    y: float
    facing: float
    reach: float
    beam_width: float
    curve: Curve
    light: str
    trusted_reach: float

    @property
    def rays(self) -> tuple[float, ...]:
        """The directions of the fan that stands for its beam."""
        return self.facing - self.beam_width / 2, self.facing, self.facing + self.beam_width / 2


@dataclass(frozen=True)
class Profile(Immutable):
    """A round robot on two wheels. `sides` are inputs, each the nearest of some sensors."""

    name: str
    description: str
    radius: float
    drive: DifferentialDrive
    sensors: tuple[ProximitySensor, ...]
    sides: Mapping[str, tuple[str, ...]]
    protocol: str = PROTOCOLS[0]
    full_scale: int = FULL_SCALE
    overhang = 0.0  # it is not drawn out to a length

    @property
    def light_inputs(self) -> list[str]:
        return [sensor.light for sensor in self.sensors if sensor.light]

    @property
    def sensing_radius(self) -> float:
        """How far from its middle it can sense a wall, in mm."""
        return self.radius + max((sensor.reach for sensor in self.sensors), default=0)

    def outputs(self, limits: Outputs) -> dict[str, Signal]:
        return self.drive.outputs(limits)

    def inputs(self) -> dict[str, Signal]:
        reach = {sensor.name: sensor.reach for sensor in self.sensors}
        signals = []
        for sensor in self.sensors:
            meaning = f"distance to an obstacle {_direction(sensor.facing)}"
            signals.append(Signal(sensor.name, meaning, "mm", "sensor", 0, sensor.reach, True))
        for side, members in self.sides.items():
            meaning = f"the nearer of {' and '.join(members)}"
            shortest = min(reach[member] for member in members)
            signals.append(Signal(side, meaning, "mm", "sensor", 0, shortest))
        signals += [*GOAL_SIGNALS, *ODOMETRY_SIGNALS]
        for sensor in self.sensors:
            if sensor.light:
                meaning = f"light {_direction(sensor.facing)}; lower is brighter"
                signals.append(Signal(sensor.light, meaning, "counts", None, 0, self.full_scale))
        return {signal.name: signal for signal in signals}


def read_profile(path: Path) -> Profile:
    return profile_from(read_toml(path, "robot", FORMAT), path.stem)


def write_profile(path: Path, profile: Profile) -> None:
    # The older format where it will do, as older releases can read it.
    write_toml(path, FORMAT if profile.drive.measured else 1, profile_items(profile))


def profile_items(profile: Profile) -> dict[str, object]:
    """What `profile_from` reads."""
    measured = profile.drive.measured
    return {
        **{key: getattr(profile, key) for key in ("name", "description", "protocol", "full_scale")},
        "diameter": 2 * profile.radius,
        "drive": {key: getattr(profile.drive, key) for key in _DRIVE_LIMITS},
        **({"measured_wheels": asdict(measured)} if measured else {}),
        "sides": {side: list(members) for side, members in profile.sides.items()},
        "sensor": [
            {"name": sensor.name}
            | ({"light": sensor.light} if sensor.light else {})
            | {key: getattr(sensor, key) for key in _GEOMETRY}
            | asdict(sensor.curve)
            for sensor in profile.sensors
        ],
    }


def profile_from(table: Table, name: str) -> Profile:
    table.allow(
        *("name", "description", "protocol", "full_scale", "diameter"),
        *("drive", "measured_wheels", "proximity", "sensor", "sides"),
    )
    radius = table.number("diameter", low=10, high=2000) / 2
    drive = _read_drive(table.table("drive"))
    if "measured_wheels" in table:
        drive = replace(drive, measured=_read_wheels(table.table("measured_wheels"), drive))
    taken = {signal.name for signal in (*GOAL_SIGNALS, *ODOMETRY_SIGNALS)} | set(drive.outputs({}))
    common = table.table("proximity")
    common.allow(*_RESPONSE_LIMITS)
    sensors = tuple(_read_sensor(entry, common, radius, taken) for entry in table.tables("sensor"))
    sides = _read_sides(table.table("sides"), [sensor.name for sensor in sensors], taken)
    name, description = table.text("name", name), table.text("description", "")
    protocol = table.choice("protocol", PROTOCOLS, PROTOCOLS[0])
    full_scale = round(table.number("full_scale", FULL_SCALE, 15, _LARGEST_COUNT))
    return Profile(name, description, radius, drive, sensors, sides, protocol, full_scale)


_LARGEST_COUNT = 65_535
_GEOMETRY = ("place", "facing", "reach", "trusted_reach", "beam_width")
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
    "floor": (0, _LARGEST_COUNT),
    "gain": (1, 100_000),
    "half_distance": (0.1, 10_000),
    "exponent": (0.1, 10),
}


def _read_drive(table: Table) -> DifferentialDrive:
    table.allow(*_DRIVE_LIMITS)
    figures = {key: table.number(key, None, *limits) for key, limits in _DRIVE_LIMITS.items()}
    return DifferentialDrive(**figures, measured=None)


def _read_wheels(table: Table, drive: DifferentialDrive) -> Wheels:
    table.allow("mismatch", "base")
    base = table.number("base", drive.wheel_base, drive.wheel_base / 2, drive.wheel_base * 2)
    return Wheels(table.number("mismatch", 0, -0.1, 0.1), base)


def _read_sensor(table: Table, common: Table, radius: float, taken: set[str]) -> ProximitySensor:
    table.allow("name", "light", "place", "facing", "trusted_reach", *_RESPONSE_LIMITS)
    response = {
        key: (table if key in table else common).number(key, None, *limits)
        for key, limits in _RESPONSE_LIMITS.items()
    }
    reach, beam_width = response.pop("reach"), response.pop("beam_width")
    name = _claim(table, "name", table.text("name"), taken)
    light = _claim(table, "light", table.text("light"), taken) if "light" in table else ""
    place, facing = table.number("place", None, -360, 360), table.number("facing", None, -180, 180)
    x, y = radius * cos(radians(place)), radius * sin(radians(place))
    trusted = table.number("trusted_reach", TRUSTED_SHARE * reach, 0, reach)
    curve = Curve(**response)
    return ProximitySensor(name, place, x, y, facing, reach, beam_width, curve, light, trusted)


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
