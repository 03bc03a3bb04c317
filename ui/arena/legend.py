"""The strip below the arena: what each kind of line means, the preview's times, and the scale."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from exmor.experiment.loop import Outcome
from exmor.experiment.result import has_ended_unsure
from exmor.levels import Level
from exmor.timeline.preview import Preview

from ..common.i18n import _
from ..common.theme import Colours, pen

_SAMPLE = 22  # pixels of line before each entry
_ENDS = {
    Outcome.REACHED: _("goal at {time} s"),
    Outcome.EXPLORED: _("explored at {time} s"),
    Outcome.STUCK: _("stuck at {time} s"),
    Outcome.TIMEOUT: _("out of time at {time} s"),
    Outcome.SOLVED: _("solved at {time} s"),
    Outcome.FAILED: _("fails at {time} s"),
    Outcome.ERROR: _("error at {time} s"),
}

LegendItem = tuple[QPen, str]


def preview_pens(colours: Colours) -> tuple[QPen, QPen]:
    """The pens for the latest preview, and for the one before."""
    latest = pen(colours.text, 1.5, Qt.PenStyle.DashLine)
    return latest, pen(colours.faint, 1.5, Qt.PenStyle.DotLine)


def preview_caption(preview: Preview) -> str:
    """How and when a preview ends, and how often it bumps."""
    run = preview.experiment
    goes_on = _("no goal by {time} s") if run.setup.level is Level.APPROACH else _("up to {time} s")
    caption = _ENDS.get(run.outcome or Outcome.FINISHED, goes_on)
    if has_ended_unsure(run) or (run.outcome is Outcome.EXPLORED and run.setup.routing.strategy):
        caption = _("stops at {time} s")
    caption = caption.format(time=f"{run.time_taken:.2f}")
    if preview.bumps:
        caption += _(", bumps: {count}").format(count=len(preview.bumps))
    return caption


def draw_entries(
    painter: QPainter, entries: list[LegendItem], room: QRectF, colours: Colours
) -> None:
    """Draw the legend's items side by side, as many as fit."""
    x, y = room.left(), room.center().y()
    for line, text in entries:
        width = painter.fontMetrics().horizontalAdvance(text)
        if x + _SAMPLE + 6 + width > room.right():
            return
        painter.setPen(line)
        painter.drawLine(QLineF(x, y, x + _SAMPLE, y))
        painter.setPen(QColor(colours.text))
        place = QRectF(x + _SAMPLE + 6, room.top(), width + 2, room.height())
        painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, text)
        x = place.right() + 14


def draw_scale(
    painter: QPainter, length: float, scale: float, end: QPointF, colours: Colours
) -> float:
    """Draw a bar of `length` mm up to `end`. Gives the left edge of its caption."""
    text = f"{length:g} mm" if length < 1000 else f"{length / 1000:g} m"
    left, right, y = end.x() - length * scale, end.x(), end.y()
    painter.setPen(pen(colours.faint))
    painter.drawLines(
        [QLineF(left, y, right, y), *(QLineF(x, y - 3, x, y + 3) for x in (left, right))]
    )
    left -= painter.fontMetrics().horizontalAdvance(text) + 6
    painter.drawText(QRectF(left, y - 20, 200, 40), Qt.AlignmentFlag.AlignVCenter, text)
    return left
