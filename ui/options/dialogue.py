"""The distances, angles and speeds behind the names. A change is applied and saved at once."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from exmor.controllers.settings import user_settings_path, write_settings
from exmor.controllers.valuechanges import ValueChanges
from exmor.geometry import LARGEST_COORDINATE
from exmor.levels import MOVEMENT_LEVELS, Level
from exmor.text.diagnostics import ExmorError
from exmor.values import DEFAULTS, GROUPS, SECOND_NAMES, Group, quantity

from ..common.i18n import _
from ..common.widgets import fill_layout, label
from ..common.words import level_name
from ..model.workspace import Workspace
from .picture import ValuePicture

_PAGES = {
    "sensor": (_("Obstacles"), _("How far an obstacle is from a sensor.")),
    "goal": (_("Goal"), _("How far the goal is from the robot.")),
    "angle": (_("Angles"), _("How far off course. Positive is to the left.")),
    "speed": (_("Speeds"), _("The picture shows how far the robot gets in a second.")),
    "turn": (_("Turns"), _("Positive is to the left. The picture shows a second's turn.")),
}
_SPIN_STEPS = {"sensor": 1, "goal": 5, "angle": 5, "speed": 8, "turn": 5}  # in each group's unit
_LEVELS: list[Level | None] = [None, *MOVEMENT_LEVELS]


class OptionsDialogue(QDialog):
    """The dialogue that edits the named values, with a tab for each group."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Named values"))
        self._workspace = workspace
        self.fields: dict[str, QDoubleSpinBox] = {}
        self.remarks: dict[str, QLabel] = {}
        self._pictures: dict[str, ValuePicture] = {}
        self.level, self.tabs = QComboBox(), QTabWidget()
        self.level.addItems([level_name(each) if each else _("All levels") for each in _LEVELS])
        self.level.currentIndexChanged.connect(self._refresh)
        for group in GROUPS.values():
            self.tabs.addTab(self._page(group), _PAGES[group.name][0])
        buttons = QDialogButtonBox()
        roles = QDialogButtonBox.ButtonRole
        self.reset = buttons.addButton(_("Back to the defaults"), roles.ResetRole)
        close = buttons.addButton(_("Close"), roles.RejectRole)
        for button in (self.reset, close):
            button.setAutoDefault(False)  # Enter confirms a number
        self.reset.clicked.connect(lambda: self._store({}))
        buttons.rejected.connect(self.reject)
        top = QHBoxLayout()
        fill_layout(top, label(_("Values for"), wraps=False), self.level)
        top.addStretch()
        column = QVBoxLayout(self)
        column.addLayout(top)
        fill_layout(column, self.tabs, buttons, stretch=self.tabs)
        workspace.session.chosen.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    @property
    def _settings(self) -> ValueChanges:
        return self._workspace.settings

    @property
    def _level(self) -> Level | None:
        return _LEVELS[self.level.currentIndex()]

    def _page(self, group: Group) -> QWidget:
        page, names = QWidget(), group.recommended
        grid = QGridLayout(page)
        grid.setVerticalSpacing(2)
        grid.addWidget(label(_PAGES[group.name][1]), 0, 0, 1, 3)
        for index, name in enumerate(names):
            key, row = group.key(name), 1 + 2 * index
            field = self.fields[key] = QDoubleSpinBox(suffix=f" {group.unit}", decimals=1)
            field.setKeyboardTracking(False)
            field.setRange(-LARGEST_COORDINATE, LARGEST_COORDINATE)
            field.setSingleStep(_SPIN_STEPS[group.name])
            field.setAccessibleName(key)
            field.valueChanged.connect(partial(self._set, key))
            self.remarks[key] = label()
            self.remarks[key].setEnabled(False)
            also = f" ({SECOND_NAMES[name]})" if name in SECOND_NAMES else ""
            grid.addWidget(label(name + also, wraps=False), row, 0)
            grid.addWidget(field, row, 1)
            grid.addWidget(self.remarks[key], row + 1, 0, 1, 2)
        radius = self._workspace.own_profile.radius
        self._pictures[group.name] = ValuePicture(group.name, radius)
        grid.addWidget(self._pictures[group.name], 1, 2, 2 * len(names) + 1, 1)
        grid.setRowStretch(2 * len(names) + 1, 1)
        grid.setColumnStretch(2, 1)
        return page

    def _set(self, key: str, value: float) -> None:
        self._store({**self._settings.own(self._level), key: value})

    def _store(self, values: dict[str, float]) -> None:
        settings = self._settings.with_own(self._level, values)
        self._workspace.change_values(settings)
        try:
            write_settings(user_settings_path(), settings)
        except ExmorError as fault:
            self._workspace.message_shown.emit(fault.summary)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        settings, level = self._settings, self._level
        values = {**DEFAULTS, **settings.all_levels, **settings.own(level)}
        for key, field in self.fields.items():
            with QSignalBlocker(field):
                field.setValue(values[key])
            self.remarks[key].setText(self._exceptions(key))
        for group in GROUPS.values():
            shown = {name: values[group.key(name)] for name in group.recommended}
            self._pictures[group.name].show_values(shown)

    def _exceptions(self, key: str) -> str:
        """Sentences that say where another value overrides the one in the field."""
        remarks = []
        for level in [self._level] if self._level else MOVEMENT_LEVELS:
            in_rules = self._workspace.documents[level].checked.own_values
            if key in in_rules:
                text = _("The rules of {level} set it to {value}.")
            elif not self._level and key in self._settings.own(level):
                text = _("For {level} it is {value}.")
            else:
                continue
            value = quantity({**self._settings.at(level), **in_rules}[key], "")
            remarks.append(text.format(level=level_name(level), value=value))
        return " ".join(remarks)
