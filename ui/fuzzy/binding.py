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
from ..common.widgets import label, scrolling

_LARGEST = 1e6


class LinkRow:
    """target = source * factor + offset"""

    def __init__(
        self, grid: QGridLayout, target: str, sources: list[str], link: Link | None
    ) -> None:
        self.source, self.factor, self.offset = (
            QComboBox(),
            _field(link.factor if link else 1),
            _field(link.offset if link else 0),
        )
        self._sources = sources
        self.source.addItems([_("not bound"), _("a fixed value"), *sources])
        self.source.setAccessibleName(target)
        self.source.currentIndexChanged.connect(self._enable)
        self.source.setCurrentIndex(
            0 if link is None else 2 + sources.index(link.source) if link.source else 1
        )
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
        if index == 0:
            return None
        return (
            Link(self._sources[index - 2], factor, offset)
            if index > 1 and factor
            else Link("", 0.0, offset)
        )

    def _enable(self) -> None:
        self.factor.setEnabled(self.source.currentIndex() > 1)
        self.offset.setEnabled(self.source.currentIndex() > 0)


class BindingDialogue(QDialog):
    def __init__(self, checked: CheckedFuzzy, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Bind variables"))
        self._checked, table = checked, QWidget()
        system, vocabulary, bindings, grid = (
            checked.system,
            checked.vocabulary,
            checked.bindings,
            QGridLayout(table),
        )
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
        column = QVBoxLayout(self)
        column.addWidget(scrolling(table))
        column.addWidget(buttons)
        self.resize(table.sizeHint().width() + 60, min(600, table.sizeHint().height() + 70))

    def bound_text(self) -> str:
        checked = self._checked
        chosen = Bindings(
            *(
                {name: link for name, row in rows.items() if (link := row.link)}
                for rows in (self.inputs, self.outputs)
            )
        )
        equations = chosen.beyond(Bindings.by_name(checked.system, checked.vocabulary))
        return with_equations(
            checked.source.text, equations, "%" if is_fis(checked.source.plain) else "//"
        )


def _field(value: float) -> QDoubleSpinBox:
    return QDoubleSpinBox(decimals=4, minimum=-_LARGEST, maximum=_LARGEST, value=value)
