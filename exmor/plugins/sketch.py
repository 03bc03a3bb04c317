"""What a plug-in can draw, with no knowledge of the window. Colours are #rrggbb or #rrggbbaa."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from exmor.geometry import Point, Pose


class Line(NamedTuple):
    """A line through some points, drawn in the arena.

    Args:
        points: Its corners (x, y) in order, in mm.
        colour: As #rrggbb or #rrggbbaa. Default: grey.
    """

    points: Sequence[Point]
    colour: str = "#888888"


class Disc(NamedTuple):
    """A filled circle, drawn in the arena.

    Args:
        at: Its centre (x, y), in mm.
        radius: In mm.
        colour: As #rrggbb or #rrggbbaa. Default: grey.
    """

    at: Point
    radius: float
    colour: str = "#888888"


class Picture(NamedTuple):
    """An image, shown in the Lab panel.

    Args:
        caption: The words above it.
        pixels: A numpy array of rows, columns and RGB, from 0 to 255.
    """

    caption: str
    pixels: Any


class Lamp(NamedTuple):
    """An indicator light, shown in the Lab panel.

    Args:
        caption: The words beside it.
        is_lit: Whether it is on.
    """

    caption: str
    is_lit: bool


Shape = Line | Disc | Picture | Lamp


def placed(shape: Shape, frame: Pose) -> Shape:
    """Convert a shape from that frame into the world's."""
    if isinstance(shape, Line):
        return shape._replace(points=[frame.to_world(*point) for point in shape.points])
    return shape._replace(at=frame.to_world(*shape.at)) if isinstance(shape, Disc) else shape
