"""Joins a fuzzy controller's variables to the robot's. The result is comments in the text."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGridLayout,
    QVBoxLayout,
    QWidget,
)

from exmor.fuzzy import is_fis
from exmor.fuzzy.binding import Bindings, Link, with_equations
from exmor.fuzzy.check import CheckedFuzzy

from ..common.i18n import _
from ..common.widgets import fill_layout, label, scrolling

_LARGEST = 1e6
_UNBOUND, _FIXED, _FIRST_SOURCE = range(3)  # places in a row's list


class LinkRow:
    """The widgets for one equation: target = source * factor + offset."""

    def __init__(
        self, grid: QGridLayout, target: str, sources: list[str], link: Link | None
    ) -> None:
        self.source = QComboBox()
        self.factor = _field(link.factor if link else 1)
        self.offset = _field(link.offset if link else 0)
        self.source.addItems([_("not bound"), _("a fixed value"), *sources])
        self.source.setAccessibleName(target)
        self.source.currentIndexChanged.connect(self._enable)
        if link:
            index = _FIRST_SOURCE + sources.index(link.source) if link.source else _FIXED
            self.source.setCurrentIndex(index)
        self._enable()
        parts = (
            label(f"{target} =", wraps=False),
            self.source,
            label("×"),
            self.factor,
            label("+"),
            self.offset,
        )
        row = grid.rowCount()
        for column, part in enumerate(parts):
            grid.addWidget(part, row, column)

    @property
    def link(self) -> Link | None:
        index, factor, offset = self.source.currentIndex(), self.factor.value(), self.offset.value()
        if index >= _FIRST_SOURCE and factor:
            return Link(self.source.currentText(), factor, offset)
        return None if index == _UNBOUND else Link("", 0.0, offset)

    def _enable(self) -> None:
        self.factor.setEnabled(self.source.currentIndex() >= _FIRST_SOURCE)
        self.offset.setEnabled(self.source.currentIndex() != _UNBOUND)


class BindingDialogue(QDialog):
    """The dialogue with a row for each input of the controller and each output of the robot."""

    def __init__(self, checked: CheckedFuzzy, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Bind variables"))
        self._checked = checked
        system, vocabulary, bindings = checked.system, checked.vocabulary, checked.bindings
        grid = QGridLayout(table := QWidget())
        grid.addWidget(label(_("What the controller reads from the robot:")), 0, 0, 1, 6)
        self.inputs = {
            name: LinkRow(grid, name, list(vocabulary.inputs), bindings.inputs.get(name))
            for name in system.needs
        }
        grid.addWidget(
            label(_("What the robot gets from the controller:")), grid.rowCount(), 0, 1, 6
        )
        self.outputs = {
            name: LinkRow(grid, name, list(system.outputs), bindings.outputs.get(name))
            for name in vocabulary.outputs
        }
        grid.setColumnStretch(1, 1)
        buttons = QDialogButtonBox()
        buttons.addButton(_("OK"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(_("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        fill_layout(QVBoxLayout(self), scrolling(table), buttons)
        self.resize(table.sizeHint().width() + 60, min(600, table.sizeHint().height() + 70))

    def bound_text(self) -> str:
        """The controller's text, with the chosen equations as comments."""
        checked = self._checked
        chosen = Bindings(
            {name: row.link for name, row in self.inputs.items() if row.link},
            {name: row.link for name, row in self.outputs.items() if row.link},
        )
        equations = chosen.beyond(Bindings.by_name(checked.system, checked.vocabulary))
        return with_equations(
            checked.source.text, equations, "%" if is_fis(checked.source.plain) else "//"
        )


def _field(value: float) -> QDoubleSpinBox:
    return QDoubleSpinBox(decimals=4, minimum=-_LARGEST, maximum=_LARGEST, value=value)
