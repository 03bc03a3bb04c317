"""The walls that are known, for recognising them again and for correcting the pose by them."""

from math import atan2, cos, degrees, sin
from statistics import median

from exmor.behaviours.navigation.track import Track, TrackPoint
from exmor.geometry import Point, Pose, wrap
from exmor.immutable import Flat

_SAME_HEADING = 35.0  # degrees
STRAIGHT_POINTS = 10
_STRAIGHT_WITHIN = 2.0  # mm from the line
_STEADY_WITHIN = 12.0  # degrees
_SAME_DIRECTION = 6.0  # degrees
# Errors this small are the wall follower's own, and correcting them would add to the drift.
_LEAST_ANGLE, _LEAST_OFFSET = 1.0, 6.0
_SHARE_CORRECTED = 0.5
# To run alongside a known track: the points that are compared, and those needed in all.
_ALONGSIDE_POINTS, _FEWEST_POINTS = 8, 12
_ALONGSIDE_ANGLE, _ALONGSIDE_DISTANCE = 8, 8  # degrees off its heading; mm ahead of its point


class Landmarks(Flat):
    """The tracks along all known walls."""

    def __init__(self) -> None:
        self._known = Track()
        self._directions: list[tuple[float, ...]] = []  # for each point, those of its wall

    def add(self, loop: list[TrackPoint], directions: tuple[float, ...]) -> None:
        for point in loop:
            self._known.add(point)
        self._directions += [directions] * len(loop)

    def match(self, point: TrackPoint, reach: float) -> tuple[TrackPoint, tuple[float, ...]] | None:
        """The nearest known point with the same heading, and the directions of its wall."""
        for _, index in sorted(self._known.near(point, reach)):
            if abs(wrap(point.turn - self._known.points[index].turn)) < _SAME_HEADING:
                return self._known.points[index], self._directions[index]
        return None


def straight_direction(points: list[Point]) -> float | None:
    """The direction of the line that fits these points of a wall, or None if they lie on none."""
    if len(points) < STRAIGHT_POINTS:
        return None
    middle_x, middle_y = (sum(values) / len(points) for values in zip(*points, strict=True))
    offsets = [(x - middle_x, y - middle_y) for x, y in points]
    angle = atan2(sum(2 * x * y for x, y in offsets), sum(x * x - y * y for x, y in offsets)) / 2
    is_straight = all(abs(y * cos(angle) - x * sin(angle)) < _STRAIGHT_WITHIN for x, y in offsets)
    return degrees(angle) if is_straight else None


def heading_error(direction: float, known: tuple[float, ...]) -> float | None:
    """How many degrees a wall's direction is off the `known` ones, or their right angles.

    Walls mostly run parallel or square to each other. It is None if this one does so to none.
    """
    errors = [(direction - each + 45) % 90 - 45 for each in known]
    errors = [error for error in errors if abs(error) < _SAME_DIRECTION]
    return median(errors) if errors else None


def is_ragged(directions: tuple[float, ...]) -> bool:
    """Whether a wall runs in too many directions to serve as a compass, as a curved one does."""
    return len({(direction + 5) % 90 // 10 for direction in directions}) > 4


def is_steady(track: list[TrackPoint]) -> bool:
    """Whether the robot has lately driven straight.

    While the robot turns, its side sensor meets the wall askew and misplaces it.
    """
    turns = [point.turn for point in track[-STRAIGHT_POINTS - 2 :]]
    return max(turns) - min(turns) < _STEADY_WITHIN


def without_heading_error(pose: Pose, error: float) -> Pose:
    """The pose, turned back by a share of the error. A small error is left alone."""
    corrected = pose._replace(heading=pose.heading - _SHARE_CORRECTED * error)
    return corrected if abs(error) > _LEAST_ANGLE else pose


def shifted_towards(pose: Pose, track: list[TrackPoint], known: TrackPoint) -> Pose:
    """The pose, moved sideways towards a known track if the robot runs alongside it.

    Along a wall, nothing tells where one is.
    """
    ahead, aside = track[-1].offset_from(known)
    angle = max(abs(wrap(point.turn - known.turn)) for point in track[-_ALONGSIDE_POINTS:])
    is_alongside = angle < _ALONGSIDE_ANGLE and abs(ahead) < _ALONGSIDE_DISTANCE
    if len(track) < _FEWEST_POINTS or not is_alongside or abs(aside) < _LEAST_OFFSET:
        return pose
    x, y = Pose(pose.x, pose.y, known.turn).to_world(0, -_SHARE_CORRECTED * aside)
    return Pose(x, y, pose.heading)


def closed(loop: list[TrackPoint]) -> list[TrackPoint]:
    """The loop with the gap between its ends spread evenly along it."""
    aside = loop[-1].offset_from(loop[0])[1]
    if abs(aside) < _LEAST_OFFSET:
        return loop
    dx, dy = Pose(0, 0, loop[0].turn).to_world(0, -aside / (len(loop) - 1))
    return [TrackPoint(x + i * dx, y + i * dy, turn) for i, (x, y, turn) in enumerate(loop)]
