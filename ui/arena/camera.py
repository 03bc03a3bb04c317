"""Which part of the world is on the screen."""

from dataclasses import dataclass, replace
from math import floor, log10

from PySide6.QtCore import QPointF
from PySide6.QtGui import QTransform

from exmor.geometry import Point

_SMALLEST_SCALE, _LARGEST_SCALE = 1e-4, 12.0
_SMALLEST_VIEW = 500.0  # mm
_MARGIN = 22  # pixels


@dataclass(frozen=True)
class Camera:
    """A view of the world on a widget of `width` by `height` pixels.

    `x, y` is the point in the middle, and `scale` is in pixels per mm.
    """

    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    width: int = 1
    height: int = 1

    @property
    def transform(self) -> QTransform:
        dx, dy = self.width / 2 - self.x * self.scale, self.height / 2 + self.y * self.scale
        return QTransform(self.scale, 0, 0, -self.scale, dx, dy)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The left, bottom, right and top of what is in view, in mm."""
        half_width, half_height = self.width / 2 / self.scale, self.height / 2 / self.scale
        return self.x - half_width, self.y - half_height, self.x + half_width, self.y + half_height

    @property
    def round_length(self) -> float:
        """A length such as 50 or 100 mm that takes between 40 and 100 pixels."""
        power = 10.0 ** floor(log10(100 / self.scale))
        return next(n * power for n in (5, 2, 1) if n * power * self.scale <= 100.001)

    def to_screen(self, point: Point) -> QPointF:
        return self.transform.map(QPointF(*point))

    def to_world(self, pixel: QPointF) -> Point:
        x, y = pixel.x() - self.width / 2, self.height / 2 - pixel.y()
        return self.x + x / self.scale, self.y + y / self.scale

    def sees(self, point: Point) -> bool:
        left, bottom, right, top = self.bounds
        return left <= point[0] <= right and bottom <= point[1] <= top

    def fitted(
        self, left: float, bottom: float, right: float, top: float, margin: float = _MARGIN
    ) -> "Camera":
        """This camera, moved and zoomed to show that rectangle, with `margin` pixels round it."""
        x_scale = (self.width - 2 * margin) / max(right - left, _SMALLEST_VIEW)
        y_scale = (self.height - 2 * margin) / max(top - bottom, _SMALLEST_VIEW)
        scale = max(_SMALLEST_SCALE, min(x_scale, y_scale))
        return replace(self, x=(left + right) / 2, y=(bottom + top) / 2, scale=scale)

    def zoomed(self, factor: float, about: QPointF) -> "Camera":
        """This camera, zoomed by `factor` so that the point at the pixel `about` stays there."""
        scale = max(_SMALLEST_SCALE, min(_LARGEST_SCALE, self.scale * factor))
        return replace(self, scale=scale).holding(self.to_world(about), about)

    def holding(self, point: Point, at: QPointF) -> "Camera":
        """This camera, moved so that the point of the world lies at that pixel."""
        x, y = self.to_world(at)
        return replace(self, x=self.x + point[0] - x, y=self.y + point[1] - y)
