"""From each fresh picture to the beacons and the balls in it."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from exmor.api import Inputs, Line, Perceiver, Picture, Pose, Shape, Signal
from exmor.labs.balls.colours import Thresholds, adapted, blobs_of, classified, planes_of
from exmor.labs.balls.homography import Floats
from exmor.labs.balls.odometry import reckoned
from exmor.labs.balls.things import ball_place, sighting, split_beacons

_COLOURS = {
    "red": (255, 0, 0),
    "yellow": (255, 230, 0),
    "green": (0, 200, 0),
    "blue": (60, 110, 255),
}
_BEACON_OUTLINE, _BALL_OUTLINE = (255, 255, 255), (255, 120, 255)
_SIGHT_LINE = "#0072b280"


class Vision(Perceiver):
    """Finds the beacons and the balls in each new picture.

    It gives Python `blobs`, `sightings` of beacons, and balls' `spots` in the odometry's frame.
    """

    signals = (Signal("beacons", "how many beacons were measured in the picture", "", None, 0, 8),)

    def __init__(self, thresholds: Thresholds, homography: Floats, *, adapts: bool) -> None:
        self._thresholds, self._homography, self._adapts = thresholds, homography, adapts
        self._frame, self._taken_at = 0, Pose(0, 0, 0)
        self._classes = np.zeros((1, 1), np.uint8)
        self._outlines: list[tuple[int, int, int, int, tuple[int, int, int]]] = []

    def perceive(self, inputs: Inputs) -> Mapping[str, Any]:
        if inputs["frame"] == self._frame:
            return {}
        self._frame, self._taken_at = inputs["frame"], reckoned(inputs)
        planes = planes_of(inputs["picture"])
        planes = adapted(planes) if self._adapts else planes
        self._classes = classified(planes, self._thresholds)
        blobs = blobs_of(self._classes, list(self._thresholds.hues))
        beacons, rest = split_beacons(blobs)
        sightings = [seen for each in beacons if (seen := sighting(each, planes, self._homography))]
        balls = {blob: place for blob in rest if (place := ball_place(blob, self._homography))}
        self._outlines = [(b.left, b.top, b.right, b.bottom, _BALL_OUTLINE) for b in balls]
        for upper, lower in beacons:
            left, right = min(upper.left, lower.left), max(upper.right, lower.right)
            self._outlines.append((left, upper.top, right, lower.bottom, _BEACON_OUTLINE))
        spots = [self._taken_at.to_world(*place) for place in balls.values()]
        return {"blobs": blobs, "sightings": sightings, "spots": spots, "beacons": len(sightings)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        palette = np.array(
            [(0, 0, 0), *(_COLOURS[name] for name in self._thresholds.hues)], np.uint8
        )
        pixels = np.pad(palette[self._classes], [(1, 1), (1, 1), (0, 0)])
        for left, top, right, bottom, colour in self._outlines:
            pixels[[top, bottom + 1], left : right + 2] = colour
            pixels[top : bottom + 2, [left, right + 1]] = colour
        yield Picture("Blobs", pixels[1:-1, 1:-1])
        x, y, heading = self._taken_at
        for seen in inputs["sightings"]:
            end = Pose(x, y, heading + seen.bearing).to_world(seen.distance, 0)
            yield Line([(0, 0), reckoned(inputs).from_world(end)], _SIGHT_LINE)
