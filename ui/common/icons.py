"""Icons drawn from plain shapes, in colours that suit both themes."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap, QPolygonF

from .theme import set_style

_SIZE = 96  # large, so that it stays sharp on any screen
_GREY = "#76818e"


def _bar(left: float, right: float) -> list[tuple[float, float]]:
    return [(left, 3), (right, 3), (right, 13), (left, 13)]


# On a grid of 16 by 16.
_ICONS: dict[str, tuple[str, list[list[tuple[float, float]]]]] = {
    "run": ("#009e73", [[(4, 2), (14, 8), (4, 14)]]),
    "pause": (_GREY, [_bar(4, 7), _bar(9, 12)]),
    "step": (_GREY, [[(3, 3), (10, 8), (3, 13)], _bar(10.5, 13)]),
    "stop": ("#d55e00", [_bar(3, 13)]),
    "reset": (_GREY, [[(13, 3), (6, 8), (13, 13)], _bar(3, 5.5)]),
    "exmor": (
        "#0072b2",
        [[(5, 1), (11, 1), (15, 5), (15, 11), (11, 15), (8, 6), (5, 15), (1, 11), (1, 5)]],
    ),
}


def icon(name: str) -> QIcon:
    colour, outlines = _ICONS[name]
    picture = QPixmap(_SIZE, _SIZE)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SIZE / 16, _SIZE / 16)
        set_style(painter, None, colour)
        for outline in outlines:
            painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in outline]))
    return QIcon(picture)
