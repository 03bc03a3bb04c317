"""The truth of one field: its balls, the cage, the judge, and the sensors that look at them."""

from collections.abc import Iterable, Mapping
from math import dist, hypot
from random import Random
from typing import Any, cast

import numpy as np
import shapely
from numpy.typing import NDArray

from exmor.api import (
    Circle,
    Command,
    Disc,
    Inputs,
    Lamp,
    Line,
    Picture,
    Point,
    Polygon,
    Scene,
    Sensor,
    Shape,
    Signal,
    World,
)
from exmor.labs.balls import known
from exmor.labs.balls.known import BALL_RADIUS, BEACONS, CAGE_AHEAD, HALF_SIDE, RADIUS
from exmor.labs.balls.layout import Ball, Layout
from exmor.labs.balls.lighting import LIGHTS
from exmor.labs.balls.rendering import BOX_HEIGHT, PAINTS, View, render, render_mat

_PLAY = 25.0  # how far off its middle line a ball fits into the cage
_FUNNEL = 45.0  # and how far off it is still guided in
_TARGET, _CAGE = "#cc79a760", "#444444"


class Field(Scene):
    """One field with its balls, the robot's cage and the judge.

    `balls` are those that lie free. One that lies on the target drops out of the field.
    """

    def __init__(self, layout: Layout, light: str, random: Random) -> None:
        fence = Polygon.box((-HALF_SIDE, -HALF_SIDE), (HALF_SIDE, HALF_SIDE))
        posts = (Circle(*at, known.BEACON_RADIUS) for at in BEACONS.values())
        obstacles: tuple[Polygon | Circle, ...] = (*map(Polygon, layout.boxes), *posts)
        world = World(f"Field in {light} light", layout.start, "", fence, obstacles)
        super().__init__(world, random)
        self.boxes, self.balls = layout.boxes, list(layout.balls)
        self.light = LIGHTS[light].varied(random)
        self.caged: Ball | None = None
        self._is_shut = False
        self.figures.update(light=light, balls=len(self.balls), delivered=0)

    def update(self, command: Command) -> None:
        self._work_the_cage(shut=command["cage"] >= 0.5)
        rolled = map(self._pushed, self.balls)
        self.balls = [ball for ball in rolled if dist(ball.at, known.TARGET) > known.TARGET_RADIUS]
        left = len(self.balls) + (self.caged is not None)
        self.figures.update(delivered=int(self.figures["balls"]) - left, way=self.path_length)
        if self.collisions:
            self.fail("touched a box, a beacon or the fence")
        elif not left:
            self.succeed()

    def draw(self) -> Iterable[Shape]:
        yield Disc(known.TARGET, known.TARGET_RADIUS, _TARGET)
        for (upper, lower), at in BEACONS.items():
            yield Disc(at, known.BEACON_RADIUS, _ink(lower))
            yield Disc(at, 0.6 * known.BEACON_RADIUS, _ink(upper))
        for ball in filter(None, [*self.balls, self.caged]):
            yield Disc(ball.at, BALL_RADIUS, _ink(ball.colour))
        back, side = CAGE_AHEAD - BALL_RADIUS, _PLAY + BALL_RADIUS
        bars = [(RADIUS, side), (back, side), (back, -side), (RADIUS, -side)]
        if self._is_shut:
            bars.append(bars[0])
        yield Line([self.pose.to_world(*at) for at in bars], _CAGE)

    def ball_in_cage(self) -> Ball | None:
        inside = (ball for ball in self.balls if dist(ball.at, self.pose[:2]) < RADIUS)
        return self.caged or next(inside, None)

    def beacons_in_view(self) -> list[Point]:
        """The beacons that are wholly in the picture, with no box or ball before their foot."""
        view, found = View(self.pose), []
        hidden = [self._shadow(shapely.Polygon(box), BOX_HEIGHT) for box in self.boxes]
        for ball in self.balls:
            hidden.append(self._shadow(shapely.Point(ball.at).buffer(BALL_RADIUS), 2 * BALL_RADIUS))
        for at in BEACONS.values():
            u, v, depth = view.project(view.beacon_outline(at)).T
            is_framed = (u >= 0) & (u <= (known.COLUMNS - 1) * depth)
            is_framed &= (v >= 0) & (v <= (known.ROWS - 1) * depth)
            foot = shapely.Point(at).buffer(known.BEACON_RADIUS)
            if is_framed.all() and not any(foot.intersects(each) for each in hidden):
                found.append(at)
        return found

    def _shadow(self, footprint: shapely.Polygon, height: float) -> shapely.Geometry:
        """The floor that a thing hides from the camera."""
        eye, corners = np.array(self.pose[:2]), shapely.get_coordinates(footprint)
        far = eye + (corners - eye) / (1 - height / known.CAMERA_HEIGHT)
        return shapely.MultiPoint(np.vstack([corners, far])).convex_hull

    def _work_the_cage(self, *, shut: bool) -> None:
        if shut and not self._is_shut and (ball := self.ball_in_cage()):
            self.balls.remove(ball)
            self.caged = ball
        self._is_shut = shut
        if self.caged:
            self.caged = self.caged._replace(at=self.pose.to_world(CAGE_AHEAD, 0))
            if not shut:
                self.balls.append(self.caged)
                self.caged = None

    def _pushed(self, ball: Ball) -> Ball:
        """The ball after the robot has pushed it.

        It rolls into an open cage, or else out of the robot's way, but into no box or fence.
        """
        ahead, left = self.pose.from_world(ball.at)
        if (reach := hypot(ahead, left) / (RADIUS + BALL_RADIUS)) >= 1:
            return ball
        if not self._is_shut and ahead > 0 and abs(left) <= _FUNNEL:
            at = self.pose.to_world(max(ahead, CAGE_AHEAD), max(-_PLAY, min(_PLAY, left)))
        else:
            at = self.pose.to_world(ahead / (reach or 1), left / (reach or 1))
        return ball if self.world.obstruction(at, BALL_RADIUS) else ball._replace(at=at)


class Camera(Sensor):
    """The colour camera.

    Gives Python `picture`, of rows, columns and RGB, and `frame`, which counts the pictures.
    """

    period = known.CAMERA_PERIOD

    def __init__(self) -> None:
        self._frame = 0

    def read(self, scene: Scene) -> Mapping[str, Any]:
        field = cast(Field, scene)
        self._frame += 1
        planes = render(field.pose, field.boxes, field.balls)
        return {"picture": field.light.expose(planes, field.random), "frame": self._frame}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        yield Picture("Camera", inputs["picture"])


class CageBarrier(Sensor):
    """The light barrier that tells whether a ball is in the cage."""

    signals = (Signal("in_cage", "1 if a ball is in the cage, be it open or shut", "", None, 0, 1),)

    def read(self, scene: Scene) -> Mapping[str, Any]:
        return {"in_cage": float(cast(Field, scene).ball_in_cage() is not None)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        yield Lamp("Ball in the cage", bool(inputs["in_cage"]))


def picture_of_mat() -> NDArray[np.uint8]:
    """The picture of the colour mat. It is taken once, in good light, before any trial."""
    return LIGHTS["normal"].expose(render_mat(), np.random.default_rng(0))


def _ink(colour: str) -> str:
    return "#" + bytes(round(255 * each) for each in PAINTS[colour]).hex()
