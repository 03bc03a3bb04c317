"""A picture of the robot with each sensor's name and reading, and below it the other inputs."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QTransform

from exmor.geometry import Pose

from ..arena import scenery
from ..common.i18n import _
from ..common.theme import Colours
from ..common.widgets import Canvas, label
from ..model.session import Session
from ..model.workspace import Workspace
from .panel import Panel

_FACING_UP = Pose(0, 0, 90)


class RobotPicture(Canvas):
    """Draws the robot with each sensor's beam, name and reading."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session

    def minimumSizeHint(self) -> QSize:
        return QSize(13, 12) * self.fontMetrics().height()

    def captions(self) -> list[str]:
        run = self._session.experiment
        return [f"{s.name}\n{run.inputs[s.name]:.0f}" for s in run.setup.context.profile.sensors]

    def draw(self, painter: QPainter, colours: Colours) -> None:
        run, line = self._session.experiment, self.fontMetrics().height()
        profile = run.setup.context.platform.profile
        if profile is None:
            return
        scale = (min(self.width(), self.height()) / 2 - 2.2 * line) / profile.sensing_radius
        to_screen = QTransform(scale, 0, 0, -scale, self.width() / 2, self.height() / 2)
        painter.setTransform(to_screen)
        scenery.draw_beams(painter, profile, _FACING_UP, run.inputs, colours)
        scenery.draw_robot(painter, profile.radius, _FACING_UP, QColor(colours.faint), colours)
        painter.resetTransform()
        painter.setPen(QColor(colours.text))
        for sensor, caption in zip(profile.sensors, self.captions(), strict=True):
            eye = Pose(*_FACING_UP.to_world(sensor.x, sensor.y), 90 + sensor.facing)
            middle = to_screen.map(QPointF(*eye.to_world(sensor.reach + 1.1 * line / scale, 0)))
            place = QRectF(0, 0, 8 * line, 3 * line)
            place.moveCenter(middle)
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, caption)


class RobotPanel(Panel):
    """The Sensors panel: the robot's picture, and its other inputs as text."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.picture, self.others = RobotPicture(self.session), label()
        self.others.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.column.addWidget(self.picture, 1)
        self.column.addWidget(self.others)

    def refresh(self) -> None:
        run = self.session.experiment
        profile = run.setup.context.platform.profile
        self.picture.setVisible(profile is not None)
        if profile is None:
            self.others.setText(_("This robot's sensors are in the arena and in the Lab panel."))
            return
        sides = [f"{side}\u00a0{run.inputs[side]:.0f}" for side in profile.sides]
        lines = [_("In mm: {readings}").format(readings=", ".join(sides))]
        light = [f"{run.inputs[name]:.0f}" for name in profile.light_inputs if name in run.inputs]
        if light:
            lines.append(_("Light: {readings}").format(readings=" ".join(light)))
        self.others.setText("\n".join(lines))
        self.picture.update()
