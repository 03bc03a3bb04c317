"""The dialogue in which a teacher mends a slip in a student's rules."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from exmor.classroom.students import Student
from exmor.course.exercise import Exercise
from exmor.text.diagnostics import Severity, shortened

from ..common.i18n import _
from ..common.theme import code_font
from ..common.widgets import fill_layout, label

_LONGEST_CHECKED = 20_000  # characters; a longer text would hold up each key


class MendingDialogue(QDialog):
    """Shows the text that counts with its first error. The student's own file is never changed."""

    def __init__(self, student: Student, exercise: Exercise, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Mend the rules of {name}").format(name=shortened(student.name)))
        self.resize(parent.window().size() * 0.7)
        self._context, self._level = exercise.context(), exercise.level
        self.text, self.problem = QPlainTextEdit(), label()
        self.text.setFont(code_font())
        self.text.textChanged.connect(self._check)
        self.text.setPlainText(student.submissions[0].text)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(_("Use this text"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        fill_layout(QVBoxLayout(self), self.text, self.problem, buttons, stretch=self.text)
        self._check()

    def _check(self) -> None:
        text = self.text.toPlainText()
        if not text.strip():
            self.problem.setText(_("Type or paste the student's rules here."))
        elif len(text) > _LONGEST_CHECKED:
            self.problem.setText(_("This text is too long to check while you type."))
        else:
            found = self._context.check(text, self._level).diagnostics
            first = next((each for each in found if each.severity is Severity.ERROR), None)
            where = _("Line {number}: ").format(number=first.line) if first and first.line else ""
            self.problem.setText(
                f"{where}{first.message} {first.hint}" if first else _("No errors.")
            )
