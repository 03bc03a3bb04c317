"""The walls that are known, for recognising them again and for correcting the pose by them."""

from math import atan2, cos, degrees, sin
from statistics import median

from exmor.behaviours.navigation.track import Track, TrackPoint
from exmor.geometry import Point, Pose, wrap
from exmor.immutable import Flat

_SAME_HEADING = 35.0
STRAIGHT_POINTS = 10
_STRAIGHT_WITHIN = 2.0  # mm from the line
_STEADY_WITHIN = 12.0  # degrees
_SAME_DIRECTION = 6.0  # degrees
# Errors this small are the wall follower's own, and correcting them would add to the drift.
_LEAST_ANGLE, _LEAST_OFFSET = 1.0, 6.0
_SHARE_CORRECTED = 0.5


class Landmarks(Flat):
    """The tracks along all known walls."""

    def __init__(self) -> None:
        self._known = Track()
        self._directions: list[tuple[float, ...]] = []  # for each mark, those of its wall

    def add(self, loop: list[TrackPoint], directions: tuple[float, ...]) -> None:
        for mark in loop:
            self._known.add(mark)
        self._directions += [directions] * len(loop)

    def match(self, mark: TrackPoint, reach: float) -> tuple[TrackPoint, tuple[float, ...]] | None:
        """The nearest known mark with the same heading, and the directions of its wall."""
        for _, index in sorted(self._known.near(mark, reach)):
            if abs(wrap(mark.turn - self._known.marks[index].turn)) < _SAME_HEADING:
                return self._known.marks[index], self._directions[index]
        return None


def straight_direction(points: list[Point]) -> float | None:
    """Of the line that fits these points of a wall, if they lie on one."""
    if len(points) < STRAIGHT_POINTS:
        return None
    middle_x, middle_y = (sum(values) / len(points) for values in zip(*points, strict=True))
    offsets = [(x - middle_x, y - middle_y) for x, y in points]
    angle = atan2(sum(2 * x * y for x, y in offsets), sum(x * x - y * y for x, y in offsets)) / 2
    is_straight = all(abs(y * cos(angle) - x * sin(angle)) < _STRAIGHT_WITHIN for x, y in offsets)
    return degrees(angle) if is_straight else None


def heading_error(direction: float, known: tuple[float, ...]) -> float | None:
    """Walls mostly run parallel or square to each other. None if this one does so to none."""
    errors = [(direction - each + 45) % 90 - 45 for each in known]
    errors = [error for error in errors if abs(error) < _SAME_DIRECTION]
    return median(errors) if errors else None


def is_ragged(directions: tuple[float, ...]) -> bool:
    """A curved or ragged wall runs in many directions, and is no compass."""
    return len({(direction + 5) % 90 // 10 for direction in directions}) > 4


def is_steady(marks: list[TrackPoint]) -> bool:
    """While the robot turns, its side sensor meets the wall askew and misplaces it."""
    turns = [mark.turn for mark in marks[-STRAIGHT_POINTS - 2 :]]
    return max(turns) - min(turns) < _STEADY_WITHIN


def turned_back(pose: Pose, error: float) -> Pose:
    return (
        pose._replace(heading=pose.heading - _SHARE_CORRECTED * error)
        if abs(error) > _LEAST_ANGLE
        else pose
    )


def drawn_onto(pose: Pose, marks: list[TrackPoint], known: TrackPoint) -> Pose:
    """Sideways towards a known track. Along a wall, nothing tells where one is."""
    ahead, aside = marks[-1].offset_from(known)
    is_alongside = (
        all(abs(wrap(mark.turn - known.turn)) < 8 for mark in marks[-8:]) and abs(ahead) < 8
    )
    if len(marks) < 12 or not is_alongside or abs(aside) < _LEAST_OFFSET:
        return pose
    return Pose(
        *Pose(pose.x, pose.y, known.turn).to_world(0, -_SHARE_CORRECTED * aside), pose.heading
    )


def closed(loop: list[TrackPoint]) -> list[TrackPoint]:
    """The loop with the gap between its ends spread evenly along it."""
    aside = loop[-1].offset_from(loop[0])[1]
    if abs(aside) < _LEAST_OFFSET:
        return loop
    dx, dy = Pose(0, 0, loop[0].turn).to_world(0, -aside / (len(loop) - 1))
    return [TrackPoint(mark.x + i * dx, mark.y + i * dy, mark.turn) for i, mark in enumerate(loop)]
