"""The nearest ball, kept in mind while it is too close for the camera."""

from collections.abc import Iterable, Mapping
from math import dist
from typing import Any

from exmor.api import Disc, Inputs, Lamp, Perceiver, Point, Pose, Shape, Signal
from exmor.labs.balls.known import BALL_RADIUS, CAGE_AHEAD, HALF_SIDE
from exmor.labs.balls.odometry import polar, reckoned

_TOO_CLOSE = 380.0  # mm; a nearer ball is not wholly in the picture
_KEPT_SECONDS = 4.0
_SAME_BALL = 100.0  # mm
_BALL_COLOUR = "#cc79a760"


class Spotter(Perceiver):
    """Tracks the balls in view, and those that have just passed under the camera.

    It gives Python `balls`, in the odometry's frame and the nearest first.
    """

    signals = (
        Signal("ball_seen", "1 if a ball is in view, or has just passed under it", "", None, 0, 1),
        Signal("ball_distance", "distance to the nearest such ball, or 0", "mm", "goal", 0),
        Signal("ball_bearing", "angle to it, positive to the left", "deg", "angle", -180, 180),
    )

    def __init__(self) -> None:
        self._frame = 0
        self._seen_at: dict[Point, float] = {}

    def perceive(self, inputs: Inputs) -> Mapping[str, Any]:
        pose = reckoned(inputs)
        if inputs["frame"] != self._frame:
            self._frame = inputs["frame"]
            spots = [spot for spot in inputs["spots"] if _is_in_field(spot, inputs)]
            self._seen_at = dict.fromkeys(spots, float(inputs["t"])) | {
                old: time
                for old, time in self._seen_at.items()
                if CAGE_AHEAD < dist(old, pose[:2]) < _TOO_CLOSE
                and inputs["t"] - time < _KEPT_SECONDS
                and not inputs["in_cage"]
                and all(dist(old, spot) > _SAME_BALL for spot in spots)
            }
        balls = sorted(self._seen_at, key=lambda spot: dist(spot, pose[:2]))
        distance, bearing = polar(pose.from_world(balls[0])) if balls else (0.0, 0.0)
        nearest = {"ball_distance": distance, "ball_bearing": bearing}
        return {"balls": balls, "ball_seen": float(bool(balls)), **nearest}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        yield Lamp("Ball seen", bool(inputs["ball_seen"]))
        for spot in inputs["balls"]:
            yield Disc(reckoned(inputs).from_world(spot), 1.5 * BALL_RADIUS, _BALL_COLOUR)


def _is_in_field(spot: Point, inputs: Inputs) -> bool:
    """Whether a spot lies inside the fence, as far as the robot knows.

    A half hidden beacon may look like a ball, but seems to lie beyond the fence.
    """
    if not inputs["located"]:
        return True
    in_field = Pose(inputs["field_x"], inputs["field_y"], inputs["heading"])
    return max(map(abs, in_field.to_world(*reckoned(inputs).from_world(spot)))) < HALF_SIDE
