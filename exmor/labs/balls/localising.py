"""The robot's place from two beacons, and then its heading."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import dist, sqrt

import numpy as np

from exmor.api import Disc, Inputs, Lamp, Perceiver, Point, Pose, Shape, Signal, wrap
from exmor.labs.balls.known import CAMERA_HEIGHT, HALF_SIDE, TARGET
from exmor.labs.balls.odometry import polar, reckoned
from exmor.labs.balls.things import Sighting

_BEARING_ERROR, _FOOT_ERROR = 0.1, 0.05  # degrees across the picture, and down it
_LEAST_DISTANCE_ERROR = 3.0  # mm
_LARGEST_RESIDUAL = 6.0  # in such errors
_REFINEMENTS = 4
_GAIN = 0.5  # the weight of a new fix, against what is known already
_LOST = 300.0  # mm between the two, from which the new one alone counts
_TARGET_COLOUR = "#cc79a7"


def circle_crossings(one: Point, radius: float, other: Point, other_radius: float) -> list[Point]:
    """The two points where two circles cross.

    They lie left and right of the line between the centres. Circles that miss count as touching.
    """
    apart, direction = polar((other[0] - one[0], other[1] - one[1]))
    along = (radius**2 - other_radius**2 + apart**2) / (2 * apart)
    aside = sqrt(max(0.0, radius**2 - along**2))
    return [Pose(*one, direction).to_world(along, side) for side in (aside, -aside)]


def pose_from_two(one: Sighting, other: Sighting) -> Pose:
    """The robot's pose, from the distances and bearings of two beacons.

    Both crossings may be in the field, but only from one are the beacons in the order seen.
    """
    left, right = circle_crossings(one.at, one.distance, other.at, other.distance)
    place = left if other.bearing > one.bearing else right
    first, second = (
        polar(Pose(*place, 0).from_world(each.at))[1] - each.bearing for each in (one, other)
    )
    return Pose(*place, wrap(first + wrap(second - first) / 2))


def fix(sightings: Sequence[Sighting]) -> Pose | None:
    """The robot's pose from the beacons in one picture.

    It is None without two beacons that agree on a place in the field.
    """
    pairs = [(one, other) for one, other in combinations(sightings, 2) if one.at != other.at]
    if not pairs:
        return None
    pairs.sort(key=lambda pair: -abs(pair[0].bearing - pair[1].bearing))
    # If all together do not agree, one of them may be half hidden.
    for pair, used in [(pairs[0], sightings), *((pair, pair) for pair in pairs)]:
        pose, residual = _refined(pose_from_two(*pair), used)
        if residual <= _LARGEST_RESIDUAL and max(abs(pose.x), abs(pose.y)) < HALF_SIDE:
            return pose
    return None


def _refined(pose: Pose, sightings: Sequence[Sighting]) -> tuple[Pose, float]:
    """The pose improved by least squares, and its largest residual.

    Circles alone are vague where they cross at a flat angle.
    """
    for _ in range(_REFINEMENTS):
        rows = []
        for at, distance, bearing in sightings:
            dx, dy = at[0] - pose.x, at[1] - pose.y
            far, direction = polar((dx, dy))
            error = _LEAST_DISTANCE_ERROR + np.radians(_FOOT_ERROR) * far**2 / CAMERA_HEIGHT
            rows.append(np.array([-dx / far, -dy / far, 0, distance - far]) / error)
            turn, miss = np.degrees(1 / far**2), wrap(bearing - direction + pose.heading)
            rows.append(np.array([dy * turn, -dx * turn, -1, miss]) / _BEARING_ERROR)
        slopes, misses = np.array(rows)[:, :3], np.array(rows)[:, 3]
        x, y, heading = (pose + np.linalg.lstsq(slopes, misses, rcond=None)[0]).tolist()
        pose = Pose(x, y, wrap(heading))
    return pose, float(np.abs(misses).max())


class Locator(Perceiver):
    """Tracks the robot's pose in the field by the beacons.

    Odometry carries the pose from one fix to the next. All is 0 before the first.
    """

    signals = (
        Signal("located", "1 once two beacons have been seen together", "", None, 0, 1),
        Signal("field_x", "x in the field, by the beacons", "mm", "goal"),
        Signal("field_y", "y in the field, by the beacons", "mm", "goal"),
        Signal("heading", "heading in the field, by the beacons", "deg", "angle", -180, 180),
        Signal("target_distance", "distance to the target's middle", "mm", "goal", 0),
        Signal("target_bearing", "angle to it, positive to the left", "deg", "angle", -180, 180),
    )

    def __init__(self) -> None:
        self._frame, self._odometry = 0, Pose(0, 0, 0)
        self._pose: Pose | None = None

    def perceive(self, inputs: Inputs) -> Mapping[str, float]:
        before, now = self._odometry, reckoned(inputs)
        if pose := self._pose:
            turned = wrap(pose.heading + now.heading - before.heading)
            pose = Pose(*pose.to_world(*before.from_world(now[:2])), turned)
        if inputs["frame"] != self._frame and (fixed := fix(inputs["sightings"])):
            pose = _blended(pose, fixed) if pose and dist(pose[:2], fixed[:2]) < _LOST else fixed
        self._frame, self._odometry, self._pose = inputs["frame"], now, pose
        values = (1.0, *pose, *polar(pose.from_world(TARGET))) if pose else (0.0,) * 6
        return {signal.name: value for signal, value in zip(self.signals, values, strict=True)}

    def draw(self, inputs: Inputs) -> Iterable[Shape]:
        yield Lamp("Located", self._pose is not None)
        if self._pose:
            yield Disc(self._pose.from_world(TARGET), 15, _TARGET_COLOUR)


def _blended(old: Pose, new: Pose) -> Pose:
    heading = wrap(old.heading + _GAIN * wrap(new.heading - old.heading))
    return Pose(old.x + _GAIN * (new.x - old.x), old.y + _GAIN * (new.y - old.y), heading)
