"""The serial line: choosing a port, how the link stands, and what goes over it."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from exmor.link.dialects import KHEPERA
from exmor.link.ports import list_ports

from ..common.i18n import _
from ..common.theme import code_font
from ..common.widgets import as_tooltip, fill_layout, label
from ..model.connection import Status
from ..model.workspace import Workspace
from .panel import Panel

_MILLISECONDS_BETWEEN_LOOKS = 250


class PortChoice(QComboBox):
    """A combo box of serial ports, listed afresh as adapters come and go. A URL can be typed."""

    def __init__(self, last_port: str) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setAccessibleName(_("Port"))
        self.setEditText(last_port)
        self.list_afresh()

    def list_afresh(self) -> None:
        typed = self.currentText()
        self.clear()
        ports = list_ports()
        for index, port in enumerate(ports):
            self.addItem(port.name)
            self.setItemData(index, as_tooltip(port.description), Qt.ItemDataRole.ToolTipRole)
        # One with no description is part of the computer, and seldom the robot's.
        self.setEditText(typed or next((port.name for port in ports if port.description), ""))

    def showPopup(self) -> None:
        self.list_afresh()
        super().showPopup()


class LinkPanel(Panel):
    """The panel that connects a real robot, and shows the serial traffic."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._connection = connection = workspace.connection
        self.port, self.baud = PortChoice(connection.port), QComboBox()
        self.baud.addItem(_("Any baud rate"), None)
        for rate in sorted(KHEPERA.rates):
            self.baud.addItem(str(rate), rate)
        self.button = QPushButton()
        self.button.clicked.connect(self._toggle)
        self.speed_cap = QSpinBox(suffix=" mm/s", minimum=10, maximum=1020, singleStep=10)
        self.speed_cap.setValue(round(self.session.real_speed_cap))
        self.speed_cap.setKeyboardTracking(False)  # typing 100 must not pass through 1000
        self.speed_cap.valueChanged.connect(self.session.cap_real_speed)
        self.holds = QCheckBox(_("Hold the traffic"))
        self.status = label()
        self.traffic = QPlainTextEdit(readOnly=True)
        self.traffic.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.traffic.setPlaceholderText(_("What is sent and received appears here."))
        caption = label(_("Port"), wraps=False)
        self._add_row(caption, self.port, self.baud, self.button, wide=self.port)
        cap = label(_("Top speed of a wheel"), wraps=False)
        self._add_row(cap, self.speed_cap, gap := QWidget(), self.holds, wide=gap)
        fill_layout(self.column, self.status, self.traffic, stretch=self.traffic)
        connection.changed.connect(self._show_link)
        timer = QTimer(self, interval=_MILLISECONDS_BETWEEN_LOOKS)
        timer.timeout.connect(self._show_link)
        timer.start()
        self.use_look()

    def use_look(self) -> None:
        self.traffic.setFont(code_font())

    def showEvent(self, event: QShowEvent) -> None:
        self._show_link()

    def _add_row(self, *parts: QWidget, wide: QWidget) -> None:
        row = QHBoxLayout()
        fill_layout(row, *parts, stretch=wide)
        self.column.addLayout(row)

    def _toggle(self) -> None:
        if self._connection.status is not Status.OFFLINE:
            self.workspace.use_simulator()
        elif port := self.port.currentText().strip():
            self.workspace.connect_robot(port, self.baud.currentData())
        else:
            message = _("Plug in the robot, and choose its port from the list.")
            self.workspace.message_shown.emit(message)

    def _show_link(self) -> None:
        if not self.isVisible():
            return
        connection, robot = self._connection, self._connection.robot
        is_offline = connection.status is Status.OFFLINE
        self.button.setText(_("Connect") if is_offline else _("Disconnect"))
        self.port.setEnabled(is_offline)
        self.baud.setEnabled(is_offline)
        offline = _("Not connected. The profile in use: {name}.")
        status = connection.problem or offline.format(name=self.workspace.own_profile.name)
        if connection.status is Status.CONNECTING:
            status = _("Looking for the robot…")
        elif robot and not is_offline:
            text = _("Version {version}, at {baud} baud. Bad replies: {count}.")
            status = text.format(version=robot.version, baud=robot.baud, count=robot.bad_replies)
        self.status.setText(status)
        text = "\n".join(connection.traffic.copy())
        if not self.holds.isChecked() and text != self.traffic.toPlainText():
            self.traffic.setPlainText(text)
            bar = self.traffic.verticalScrollBar()
            bar.setValue(bar.maximum())
