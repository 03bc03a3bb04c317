"""The truth of a trial, its judge, and the sensors that need the candle's light."""

from collections.abc import Iterable, Mapping
from math import atan2, degrees, dist
from random import Random
from typing import Any, NamedTuple, cast

import numpy as np

from exmor.api import (
    Circle,
    Command,
    Disc,
    Inputs,
    Line,
    Picture,
    Pose,
    Robot,
    Scene,
    Sensor,
    Shape,
    Signal,
    Velocity,
)
from exmor.labs.fire import zephyr
from exmor.labs.fire.house import House
from exmor.labs.fire.light import FAR, Candlelight, Floats
from exmor.labs.fire.score import score

HOME_RADIUS = 150.0
BLOW_SECONDS, GAS_SECONDS = 0.3, 15.0

_RAMP_ADVANCE, _RAMP_TURN = 0.85, 0.95  # of what the wheels do
_LEAST_DAYLIGHT, _MOST_DAYLIGHT = 0.005, 0.02
_RAYS = np.arange(-125.0, 126.0, 5.0)
_RANGE_ERROR, _LIGHT_ERROR, _FLICKER, _PIXEL_NOISE = 0.03, 0.05, 0.04, 2.0
_DETECTOR_CONE, _LIGHT_LOBE = 70.0, 45.0
_GLARE_RADIUS = 25.0
_PIXEL_SCALE, _BRIGHTEST_WALL = 400.0, 190.0
_ROUNDING = 1e-6
_TOUCHING = 0.1  # mm; the simulator stops a robot nearer than this to what it hits
_FIRE, _COLD, _HOME, _RAMP, _JET = "#e69f00", "#888888", "#009e73", "#cc79a7", "#56b4e9"


class LightScan(NamedTuple):
    """What lies round the robot's middle: along each of the rays, and towards the flame."""

    distances: Floats
    walls: Floats
    flame: float
    bearing: float
    distance: float


class HouseScene(Scene):
    """One house with its candle, its ramps and its judge."""

    def __init__(self, house: House, random: Random) -> None:
        super().__init__(house.world(), random)
        self.house, self.is_lit, self.wall_contacts = house, True, 0
        self._flame = house.candle.x, house.candle.y
        self._light = Candlelight(self, self._flame, house.plan.rooms()[house.room].floor)
        self._daylight = random.uniform(_LEAST_DAYLIGHT, _MOST_DAYLIGHT)
        self._view: tuple[tuple[Pose, bool], LightScan] | None = None
        self._gas, self._is_blowing = GAS_SECONDS, False
        self._blown = self._updated_at = 0.0
        self.figures = {"room": house.room, "wall_contacts": 0, "candle_touched": 0}

    def move(self, robot: Robot, velocity: Velocity, seconds: float) -> float:
        actual, before = self._over_ramps(velocity), self.collisions
        share = super().move(robot, actual, seconds)
        if share == 1:
            self.velocity = velocity
            return share
        if self._touches(self.house.candle):
            self.figures["candle_touched"] = 1
            self.fail("touched the candle")
        elif not any(map(self._touches, self.house.furniture)):
            self.wall_contacts += self.collisions - before
            self.figures["wall_contacts"] = self.wall_contacts
        return share

    def update(self, command: Command) -> None:
        seconds, self._updated_at = self.time - self._updated_at, self.time
        self._is_blowing = command.get("blow", 0) >= 0.5 and self._gas > _ROUNDING
        if self._is_blowing:
            self._gas -= seconds
        self._blown = self._blown + seconds if self._is_blowing and self._is_on_target() else 0.0
        if self.is_lit and self._blown > BLOW_SECONDS - _ROUNDING:
            self.is_lit, self.figures["out_at"] = False, self.time
        if self.problem is not None:
            return
        if self.is_lit and self._gas <= _ROUNDING:
            self.fail("ran out of gas")
        elif not self.is_lit and dist(self.pose[:2], self.house.plan.home[:2]) <= HOME_RADIUS:
            ramps, furniture = bool(self.house.ramps), bool(self.house.furniture)
            out_at = float(self.figures["out_at"])
            marks = score(out_at, self.wall_contacts, ramps=ramps, furniture=furniture)
            self.figures |= {"home_at": self.time, "score": marks}
            self.succeed(marks)

    def draw(self) -> Iterable[Shape]:
        yield Disc(self.house.plan.home[:2], HOME_RADIUS, _HOME + "50")
        for ramp in self.house.ramps:
            a, b, c, d = ramp.floor.polygon.corners
            yield Line([a, b, c, d, a, c, b, d], _RAMP)
        colour = _FIRE if self.is_lit else _COLD
        yield Disc(self._flame, zephyr.JET_REACH, colour + "20")
        yield Disc(self._flame, self.house.candle.radius, colour)
        if self._is_blowing:
            nozzle = self.pose.to_world(zephyr.RADIUS, 0)
            edges = (self.pose.heading + side * zephyr.JET_HALF_ANGLE for side in (1, -1))
            ends = [Pose(*nozzle, edge).to_world(zephyr.JET_REACH, 0) for edge in edges]
            yield Line([nozzle, *ends, nozzle], _JET)

    def view(self) -> LightScan:
        """What lies round the robot now. It is cached, so one cast serves all light sensors."""
        if self._view is None or self._view[0] != (self.pose, self.is_lit):
            self._view = (self.pose, self.is_lit), self._look()
        return self._view[1]

    def _touches(self, circle: Circle) -> bool:
        return circle.depth(self.pose[:2]) > -zephyr.RADIUS - _TOUCHING

    def _look(self) -> LightScan:
        x, y, heading = self.pose
        distances, _ = self.cast((x, y), heading + _RAYS, FAR)
        walls, flame = np.full(len(_RAYS), self._daylight), 0.0
        if self.is_lit:
            rays = np.radians(heading + _RAYS)
            hits = x + distances * np.cos(rays), y + distances * np.sin(rays)
            walls += self._light.on_walls(*hits)
            flame = self._light.direct((x, y))
        ahead, left = self.pose.from_world(self._flame)
        return LightScan(
            distances, walls, flame, degrees(atan2(left, ahead)), dist((x, y), self._flame)
        )

    def _is_on_target(self) -> bool:
        nozzle = self.pose.to_world(zephyr.RADIUS, 0)
        ahead, left = Pose(*nozzle, self.pose.heading).from_world(self._flame)
        return (
            dist(nozzle, self._flame) <= zephyr.JET_REACH
            and abs(degrees(atan2(left, ahead))) <= zephyr.JET_HALF_ANGLE
            and self._light.direct(nozzle) > 0
        )

    def _over_ramps(self, wheels: Velocity) -> Velocity:
        for ramp in self.house.ramps:
            if ramp.floor.holds(self.pose[:2]):
                turn = _RAMP_TURN * wheels.turn + ramp.twist * wheels.ahead / 1000
                return Velocity(_RAMP_ADVANCE * wheels.ahead, 0, turn)
        return wheels


class Infrareds(Sensor):
    """Seven infrared sensors on the rim. Each gives the nearest distance in its cone, and light."""

    def __init__(self) -> None:
        self._angles = np.array(zephyr.INFRARED_ANGLES)
        self._cones = _cones(zephyr.INFRARED_ANGLES, zephyr.INFRARED_CONE)
        ways = [_way(angle) for angle in zephyr.INFRARED_ANGLES]
        self.signals = [
            Signal(name, f"infrared distance {way}", "mm", "sensor", 0, zephyr.INFRARED_REACH)
            for name, way in zip(zephyr.INFRAREDS, ways, strict=True)
        ] + [
            Signal(name, f"light from {way}", "", None, 0, zephyr.BRIGHTEST)
            for name, way in zip(zephyr.LIGHTS, ways, strict=True)
        ]

    def read(self, scene: Scene) -> Mapping[str, Any]:
        view, reach = cast(HouseScene, scene).view(), zephyr.INFRARED_REACH
        gaps = view.distances[self._cones].min(axis=1) - zephyr.RADIUS
        noisy = gaps * scene.random.normal(1, _RANGE_ERROR, len(gaps))
        gaps = np.where(gaps < reach, np.minimum(noisy, reach), reach)
        lobes = np.maximum(0, 1 - np.abs(self._angles - view.bearing) / _LIGHT_LOBE)
        lights = _readings(view.walls[self._cones].mean(axis=1) + view.flame * lobes, scene)
        return dict(zip(zephyr.INFRAREDS + zephyr.LIGHTS, gaps.tolist() + lights, strict=True))

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        for name, angle in zip(zephyr.INFRAREDS, zephyr.INFRARED_ANGLES, strict=True):
            ray, gap = Pose(0, 0, angle), inputs[name]
            ends = [ray.to_world(zephyr.RADIUS + along, 0) for along in (0, gap)]
            yield Line(ends, "#0072b2" if gap < zephyr.INFRARED_REACH else _COLD + "60")


class FlameDetectors(Sensor):
    """A flame detector to each side. They sense the flame, and the walls that it lights."""

    def __init__(self) -> None:
        self._angles = np.array(list(zephyr.DETECTORS.values()))
        self._cones = _cones(zephyr.DETECTORS.values(), _DETECTOR_CONE)
        self.signals = [
            Signal(name, f"flame detector {_way(angle)}", "", None, 0, zephyr.BRIGHTEST)
            for name, angle in zephyr.DETECTORS.items()
        ]

    def read(self, scene: Scene) -> Mapping[str, Any]:
        view = cast(HouseScene, scene).view()
        faces_flame = np.abs(self._angles - view.bearing) <= _DETECTOR_CONE / 2
        light = view.walls[self._cones].mean(axis=1) + view.flame * faces_flame
        return dict(zip(zephyr.DETECTORS, _readings(light, scene), strict=True))


class LineCamera(Sensor):
    """A camera with one row of pixels.

    Gives Python the array `pixels`, from left to right. Only the flame saturates them.
    """

    def __init__(self) -> None:
        step = zephyr.FIELD_OF_VIEW / zephyr.PIXELS
        self._angles = zephyr.FIELD_OF_VIEW / 2 - step * (np.arange(zephyr.PIXELS) + 0.5)

    def read(self, scene: Scene) -> Mapping[str, Any]:
        view = cast(HouseScene, scene).view()
        walls = _PIXEL_SCALE * np.interp(self._angles, _RAYS, view.walls)
        pixels = np.minimum(walls, _BRIGHTEST_WALL)
        pixels += scene.random.normal(0, _PIXEL_NOISE, zephyr.PIXELS)
        if view.flame:
            glare = degrees(atan2(_GLARE_RADIUS * scene.random.normal(1, _FLICKER), view.distance))
            pixels[np.abs(self._angles - view.bearing) <= glare] = 255
        return {"pixels": np.maximum(pixels, 0).astype(int)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        yield Picture("Line camera", np.repeat(inputs["pixels"][None, :, None], 3, axis=2))


def _cones(angles: Iterable[float], width: float) -> Any:
    """For each angle, a row with the numbers of the rays in its cone."""
    return np.array([np.flatnonzero(np.abs(_RAYS - angle) <= width / 2) for angle in angles])


def _readings(light: Floats, scene: Scene) -> list[float]:
    noisy = light * scene.random.normal(1, _LIGHT_ERROR, len(light))
    return list((zephyr.BRIGHTEST * np.minimum(noisy, 1)).tolist())


def _way(angle: float) -> str:
    side = "left" if angle > 0 else "right"
    return f"{abs(angle):g} degrees to the {side}" if angle else "straight ahead"
