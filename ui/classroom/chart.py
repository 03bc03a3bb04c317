"""One of the report's pictures, drawn when it is first looked at."""

from collections.abc import Callable

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PySide6.QtGui import QImage, QPainter

from exmor.classroom.ranking import Ranking

from ..common.theme import Colours
from ..common.widgets import Canvas

_PIXELS_PER_INCH_OF_A_LINE = 6  # so that its text grows with the window's


class Chart(Canvas):
    """A widget that shows what `plot` draws of a ranking, and keeps the picture until resized."""

    def __init__(self, plot: Callable[[Figure, Ranking], None]) -> None:
        super().__init__()
        self._plot = plot
        self._ranking: Ranking | None = None
        self._drawn: tuple[object, QImage] | None = None
        self.setMinimumSize(400, 300)

    def show_ranking(self, ranking: Ranking) -> None:
        self._ranking, self._drawn = ranking, None
        self.update()

    def draw(self, painter: QPainter, colours: Colours) -> None:
        density, line = self.devicePixelRatioF(), self.fontMetrics().height()
        key = self.size(), density, line
        if self._ranking and (self._drawn is None or self._drawn[0] != key):
            dpi = min(line * _PIXELS_PER_INCH_OF_A_LINE, self.height() / 4)
            size = self.width() / dpi, self.height() / dpi
            canvas = FigureCanvasAgg(Figure(size, dpi * density, layout="constrained"))
            self._plot(canvas.figure, self._ranking)
            pixels, (width, height) = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
            self._drawn = key, QImage(pixels, width, height, QImage.Format.Format_RGBA8888).copy()
        if self._drawn:
            painter.drawImage(self.rect(), self._drawn[1])
