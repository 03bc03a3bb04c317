"""All submissions in one arena, replayed together. They pass through each other."""

from time import perf_counter

from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QSlider, QVBoxLayout, QWidget

from exmor.classroom.feedback import seconds
from exmor.classroom.ranking import Ranking
from exmor.course.judge import TrialResult
from exmor.course.wording import describe_trial
from exmor.text.diagnostics import shortened

from ..arena import scenery
from ..arena.camera import Camera
from ..common.i18n import _
from ..common.theme import Colours, pen, translucent
from ..common.widgets import Canvas, fill_layout, label

_SPEEDS = (0.25, 0.5, 1.0, 2.0, 5.0, 20.0)
_TICKS_PER_SECOND = 100  # of the slider
_MOST_TRAILS = 60
_GOLDEN_ANGLE = 0.381966  # of the colour circle, so that neighbours differ most


class RaceView(Canvas):
    """Draws all robots at one moment of a trial, and a board of those that have arrived."""

    def __init__(self) -> None:
        super().__init__()
        self.ranking: Ranking | None = None
        self.trial, self.time = 0, 0.0
        self.setMinimumSize(400, 260)

    @property
    def runners(self) -> list[tuple[str, TrialResult]]:
        entries = self.ranking.entries if self.ranking else ()
        return [(each.name, each.mark.results[self.trial]) for each in entries if each.mark.results]

    def arrivals(self) -> list[tuple[float, int]]:
        """The time and the index of each robot that has arrived, the earliest first."""
        solved = [(r.duration, i) for i, (_name, r) in enumerate(self.runners) if r.is_solved]
        return sorted(each for each in solved if each[0] <= self.time)

    def draw(self, painter: QPainter, colours: Colours) -> None:
        if self.ranking is None:
            return
        world, runners = self.ranking.exam.trials[self.trial].world, self.runners
        radius, line = self.ranking.exam.context.robot.radius, self.fontMetrics().height()
        board = min(15 * line, self.width() // 3)
        seen = [p for _name, r in runners[:_MOST_TRAILS] if r.is_solved for p in r.points()[::5]]
        bounds = world.bounds(*seen, (world.goal or world.start)[:2])
        camera = Camera(width=self.width() - board, height=self.height())
        camera = camera.fitted(*bounds, margin=line if world.boundary else 4 * line)
        painter.setClipRect(0, 0, camera.width, camera.height)
        painter.setTransform(camera.transform)
        scenery.draw_world(painter, world, camera, colours)
        for index, (_name, result) in enumerate(runners[:_MOST_TRAILS]):
            points = [*result.points(self.time), result.pose_at(self.time)[:2]]
            painter.setPen(pen(translucent(_hue(index, colours), 0.6), 2))
            painter.drawPolyline(scenery.polygon(points))
        if world.goal:
            scenery.draw_goal(painter, world.goal, colours)
        for index, (_name, result) in reversed(list(enumerate(runners))):
            fill = translucent(_hue(index, colours), 0.75)
            scenery.draw_robot(painter, radius, result.pose_at(self.time), fill, colours)
        painter.resetTransform()
        self._draw_names(painter, camera, radius * camera.scale, colours)
        painter.setClipping(False)
        room = QRectF(camera.width + line, 0, board - line, self.height())
        self._draw_board(painter, room, colours)

    def _draw_names(
        self, painter: QPainter, camera: Camera, radius: float, colours: Colours
    ) -> None:
        """Draw each name beside its robot, moved down where another is in the way."""
        metrics, taken = self.fontMetrics(), list[QRectF]()
        for index, (name, result) in enumerate(self.runners[:_MOST_TRAILS]):
            if result.is_solved and result.duration <= self.time:
                continue  # it is on the board
            name, at = shortened(name, 24), camera.to_screen(result.pose_at(self.time)[:2])
            place = QRectF(0, 0, metrics.horizontalAdvance(name) + 8, metrics.height())
            place.moveBottomLeft(at + QPointF(2.5 * radius, -radius))
            while any(place.intersects(each) for each in taken):
                place.translate(0, metrics.height() / 2)
            taken.append(place)
            painter.setPen(pen(_hue(index, colours)))
            painter.drawLine(at, place.bottomLeft())
            painter.fillRect(place, translucent(colours.base, 0.75))
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, name)

    def _draw_board(self, painter: QPainter, room: QRectF, colours: Colours) -> None:
        metrics, runners, arrivals = self.fontMetrics(), self.runners, self.arrivals()
        row, times = QRectF(room), [time for time, _index in arrivals]
        row.setHeight(1.25 * metrics.height())
        for time, index in arrivals[: int(room.height() / row.height())]:
            name = f"{times.index(time) + 1}. {runners[index][0]}"
            width = int(row.width()) - metrics.horizontalAdvance("000.00 s ")
            painter.setPen(_hue(index, colours))
            painter.drawText(row, 0, metrics.elidedText(name, Qt.TextElideMode.ElideRight, width))
            painter.setPen(QColor(colours.text))
            painter.drawText(row, Qt.AlignmentFlag.AlignRight, f"{seconds(time)} s")
            row.translate(0, row.height())


class Race(QWidget):
    """The race view with its playback controls."""

    def __init__(self) -> None:
        super().__init__()
        self.view, self.trial, self.speed = RaceView(), QComboBox(), QComboBox()
        self.play, self.clock = QPushButton(_("Start")), label(wraps=False)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.speed.addItems([f"{each:g}×" for each in _SPEEDS])
        self.speed.setCurrentIndex(_SPEEDS.index(1))
        self._timer, self._last_frame = QTimer(self, interval=16), 0.0
        self._timer.timeout.connect(self._frame)
        self.play.clicked.connect(self._toggle)
        self.trial.activated.connect(self._select_trial)
        self.slider.valueChanged.connect(lambda at: self._show(at / _TICKS_PER_SECOND))
        controls, column = QHBoxLayout(), QVBoxLayout(self)
        parts = self.play, self.trial, self.slider, self.clock, self.speed
        fill_layout(controls, *parts, stretch=self.slider)
        column.addWidget(self.view, 1)
        column.addLayout(controls)

    def show_ranking(self, ranking: Ranking) -> None:
        """Show a ranking's race. With only the names changed, the race goes on."""
        earlier, self.view.ranking = self.view.ranking, ranking
        if earlier is None or earlier.exam is not ranking.exam:
            self.trial.clear()
            self.trial.addItems([f"{t.number}: {describe_trial(t)}" for t in ranking.exam.trials])
            self._select_trial(0)
        self.view.update()

    def _select_trial(self, trial: int) -> None:
        """Go to the start of a trial's race.

        It ends with the last arrival, as nobody wants to wait for the time limit.
        """
        self.view.trial = trial
        results = [result for _name, result in self.view.runners]
        solved = [result for result in results if result.is_solved]
        self._end = max((result.duration for result in solved or results), default=0)
        self.slider.setMaximum(round(self._end * _TICKS_PER_SECOND))
        self._run(False)
        self._show(0)

    def _toggle(self) -> None:
        if self.view.time >= self._end:
            self._show(0)
        self._run(not self._timer.isActive())

    def _run(self, is_on: bool) -> None:
        self._last_frame = perf_counter()
        self.play.setText(_("Pause") if is_on else _("Start"))
        if is_on:
            self._timer.start()
        else:
            self._timer.stop()

    def _frame(self) -> None:
        earlier, self._last_frame = self._last_frame, perf_counter()
        passed = (self._last_frame - earlier) * _SPEEDS[self.speed.currentIndex()]
        self._show(min(self._end, self.view.time + passed))
        if self.view.time >= self._end:
            self._run(False)

    def _show(self, time: float) -> None:
        self.view.time = time
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(time * _TICKS_PER_SECOND))
        self.clock.setMinimumWidth(self.fontMetrics().horizontalAdvance("000.0 s"))
        self.clock.setText(f"{time:.1f} s")
        self.view.update()


def _hue(index: int, colours: Colours) -> QColor:
    lightness = 0.68 if colours.is_dark else 0.36
    return QColor.fromHslF((0.57 + index * _GOLDEN_ANGLE) % 1, 0.75, lightness)
