"""Runs a marking beside the window, and tells how far it is."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer, Signal

from exmor.classroom.ranking import rank
from exmor.classroom.students import Submission
from exmor.classroom.workers import Marking
from exmor.course.trials import Exam
from exmor.text.diagnostics import ExmorError

_MILLISECONDS_BETWEEN_POLLS = 10


class Marker(QObject):
    """Marks submissions in other processes, and polls them from a timer."""

    progressed = Signal()  # it has begun, got further, or ended in any way
    ranked = Signal(object)
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.marking: Marking | None = None
        self._timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_POLLS)
        self._timer.timeout.connect(self._work)

    def start(self, exam: Exam, submissions: Sequence[Submission]) -> None:
        self.cancel()
        self._exam, self._submissions = exam, submissions
        self.marking = Marking(exam, submissions, None)
        self._timer.start()
        self.progressed.emit()

    def cancel(self) -> None:
        if self.marking:
            self.marking.cancel()
            self.marking = None
            self._timer.stop()
            self.progressed.emit()

    def _work(self) -> None:
        marking = self.marking
        assert marking
        try:
            marking.work(0)
        except ExmorError as fault:
            self.cancel()
            self.failed.emit(fault.summary)
        self.progressed.emit()
        if marking.is_done:
            self.cancel()
            self.ranked.emit(rank(self._exam, self._submissions, marking.marks))
