"""What a plug-in can draw, with no knowledge of the window. Colours are #rrggbb or #rrggbbaa."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from exmor.geometry import Point, Pose


class Line(NamedTuple):
    points: Sequence[Point]
    colour: str = "#888888"


class Disc(NamedTuple):
    at: Point
    radius: float
    colour: str = "#888888"


class Picture(NamedTuple):
    """Shown beside the arena. `pixels` is an array of rows, columns and RGB, from 0 to 255."""

    caption: str
    pixels: Any


class Lamp(NamedTuple):
    """Shown beside the arena, lit or dark."""

    caption: str
    is_lit: bool


Shape = Line | Disc | Picture | Lamp


def placed(shape: Shape, frame: Pose) -> Shape:
    """From that frame into the world's."""
    if isinstance(shape, Line):
        return shape._replace(points=[frame.to_world(*point) for point in shape.points])
    return shape._replace(at=frame.to_world(*shape.at)) if isinstance(shape, Disc) else shape
