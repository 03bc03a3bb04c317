"""A pinhole camera that paints things from far to near, with soft edges."""

from collections.abc import Sequence
from functools import partial
from math import atan2, cos, dist, radians, sin

import numpy as np
from numpy.typing import ArrayLike, NDArray

from exmor.api import Point, Pose
from exmor.labs.balls.homography import Floats
from exmor.labs.balls.known import (
    BALL_RADIUS,
    BAND_HEIGHT,
    BEACON_RADIUS,
    BEACONS,
    CAMERA_HEIGHT,
    COLUMNS,
    HALF_SIDE,
    MAT_DOTS,
    ROWS,
)
from exmor.labs.balls.layout import Ball

Colour = tuple[float, float, float]

BOX_HEIGHT = 150.0
PAINTS: dict[str, Colour] = {
    "red": (0.8, 0.1, 0.1),
    "yellow": (0.85, 0.78, 0.1),
    "green": (0.1, 0.7, 0.15),
    "blue": (0.1, 0.28, 0.8),
}
_FLOOR, _BEYOND, _BOX, _LID = ((grey, grey, grey) for grey in (0.6, 0.54, 0.11, 0.16))
_FOCAL_LENGTH, _PITCH = 110.0, radians(30)  # in pixels, and downwards
_DOT_RADIUS = 22.0
_HALF_ROUND = np.radians(np.linspace(-90, 90, 7))
_ROUND = np.radians(np.arange(0, 360, 30))

# From ahead, left and up of the lens to a pixel's column and row, each times the depth.
_LENS = np.array(
    [[_FOCAL_LENGTH, 0, (COLUMNS - 1) / 2], [0, _FOCAL_LENGTH, (ROWS - 1) / 2], [0, 0, 1]]
) @ np.array([[0, -1, 0], [-sin(_PITCH), 0, -cos(_PITCH)], [cos(_PITCH), 0, -sin(_PITCH)]])
_COLUMNS, _ROWS = np.arange(COLUMNS, dtype=np.float32), np.arange(ROWS, dtype=np.float32)[:, None]


class View:
    """The picture that the camera sees from one pose, painted thing by thing.

    `planes` are red, green and blue, from 0 to 1.
    """

    def __init__(self, pose: Pose, background: Colour = _BEYOND) -> None:
        c, s = cos(radians(pose.heading)), sin(radians(pose.heading))
        self._matrix = (_LENS @ np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])).T
        self._eye = np.array([pose.x, pose.y, CAMERA_HEIGHT])
        self.planes = np.full((3, ROWS, COLUMNS), np.reshape(background, (3, 1, 1)), np.float32)

    def project(self, points: ArrayLike) -> Floats:
        """Project points, each an x, a y and a height, into the picture.

        Each gives its column and its row, both times its depth, and then its depth.
        """
        return np.asarray(np.subtract(points, self._eye) @ self._matrix)

    def paint(self, corners: ArrayLike, colour: Colour) -> None:
        """Fill a convex outline, whose corners go anticlockwise as it is seen."""
        projected = self.project(corners)
        if not (window := _window(projected)):
            return
        u, v, w = projected.T
        next_u, next_v, next_w = projected[[*range(1, len(projected)), 0]].T
        # An edge's line in the picture is a cross product, even if an end is behind the lens.
        lines = np.array(
            [next_v * w - next_w * v, next_w * u - next_u * w, next_u * v - next_v * u]
        )
        a, b, c = (lines / (np.hypot(*lines[:2]) + 1e-9)).astype(np.float32)[:, :, None, None]
        rows, columns = window
        cover = ((a * _COLUMNS[columns] + (b * _ROWS[rows] + c)).min(axis=0) + 0.5).clip(0, 1)
        patch = self.planes[:, rows, columns]
        patch += cover * (np.array(colour, np.float32)[:, None, None] - patch)

    def paint_box(self, corners: Sequence[Point]) -> None:
        x, y, _ = self._eye
        for (x0, y0), (x1, y1) in zip(corners, [*corners[1:], corners[0]], strict=True):
            if (x1 - x0) * (y - y0) < (y1 - y0) * (x - x0):
                side = [(x0, y0, 0), (x1, y1, 0), (x1, y1, BOX_HEIGHT), (x0, y0, BOX_HEIGHT)]
                self.paint(side, _BOX)
        self.paint([(*corner, BOX_HEIGHT) for corner in corners], _LID)

    def paint_beacon(self, at: Point, upper: str, lower: str) -> None:
        outline = self.beacon_outline(at)
        if _window(self.project(outline)):
            self.paint(outline, PAINTS[lower])
            outline[: len(_HALF_ROUND), 2] = BAND_HEIGHT
            self.paint(outline, PAINTS[upper])

    def beacon_outline(self, at: Point) -> Floats:
        """A beacon's outline: the near half of its foot, and the far half of its top."""
        angles = atan2(self._eye[1] - at[1], self._eye[0] - at[0]) + _HALF_ROUND
        half = BEACON_RADIUS * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        return np.vstack([np.add((*at, 0), half), np.subtract((*at, 2 * BAND_HEIGHT), half)])

    def paint_ball(self, ball: Ball) -> None:
        """Paint a ball as a disc that faces the lens."""
        middle = np.array([*ball.at, BALL_RADIUS])
        x, y, z = (middle - self._eye) / dist(middle, self._eye)
        level = np.hypot(x, y)
        right, up = (y / level, -x / level, 0), (-z * x / level, -z * y / level, level)
        rim = np.outer(np.cos(_ROUND), right) + np.outer(np.sin(_ROUND), up)
        self.paint(middle + BALL_RADIUS * rim, PAINTS[ball.colour])


def render(
    pose: Pose, boxes: Sequence[Sequence[Point]], balls: Sequence[Ball]
) -> NDArray[np.float32]:
    """The colour planes of the field as seen from `pose`, before lighting and noise."""
    view, half = View(pose), HALF_SIDE
    view.paint([(half, half, 0), (-half, half, 0), (-half, -half, 0), (half, -half, 0)], _FLOOR)
    # Beacons stand at the edge, so they hide nothing but each other.
    for colours, at in sorted(BEACONS.items(), key=lambda each: -dist(each[1], pose[:2])):
        view.paint_beacon(at, *colours)
    things = [(np.mean(box, axis=0).tolist(), partial(view.paint_box, box)) for box in boxes]
    things += [(ball.at, partial(view.paint_ball, ball)) for ball in balls]
    for _, paint in sorted(things, key=lambda each: -dist(each[0], pose[:2])):
        paint()
    return view.planes


def render_mat() -> NDArray[np.float32]:
    """The colour planes of the calibration mat, before lighting and noise."""
    view = View(Pose(0, 0, 0), (0.9, 0.9, 0.9))
    dot = _DOT_RADIUS * np.column_stack([np.cos(_ROUND), np.sin(_ROUND), 0 * _ROUND])
    for x, y in np.reshape(MAT_DOTS, (-1, 2)):
        view.paint(np.add((x, y, 0), dot), _BOX)
    return view.planes


def _window(projected: Floats) -> tuple[slice, slice] | None:
    """The rows and columns that an outline may cover."""
    u, v, depth = projected.T.tolist()
    if max(depth) <= 0:
        return None
    if min(depth) <= 0:
        return slice(None), slice(None)
    spans = []
    for scaled, size in (v, ROWS), (u, COLUMNS):
        pixels = [each / far for each, far in zip(scaled, depth, strict=True)]
        spans.append(slice(max(0, int(min(pixels))), min(size, int(max(pixels) + 2))))
    return (spans[0], spans[1]) if all(span.start < span.stop for span in spans) else None
