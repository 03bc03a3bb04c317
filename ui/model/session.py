"""The run that the window shows, and every way in which a user can act on it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from exmor.control import Outputs
from exmor.experiment.choices import Choices
from exmor.experiment.insight import Breakpoints, Insight, look_into
from exmor.experiment.loop import Experiment
from exmor.experiment.timeline import Timeline
from exmor.geometry import Goal, Pose


class Session(QObject):
    chosen = Signal()  # the choices are new
    diverted = Signal()  # the way ahead may be another: an edit, a rewind, a lifted robot
    moved = Signal()  # anything about the moment shown is new

    def __init__(self, choices: Choices, parent: QObject) -> None:
        super().__init__(parent)
        self.choices = choices
        self.timeline = Timeline(choices.setup())
        self.breakpoints = Breakpoints()
        self._insight: Insight | None = None

    @property
    def experiment(self) -> Experiment:
        return self.timeline.experiment

    @property
    def insight(self) -> Insight:
        self._insight = self._insight or look_into(self.experiment)
        return self._insight

    def choose(self, **changes: Any) -> None:
        """Raises an ExmorError, and changes nothing, if the robot cannot start in the world."""
        choices = replace(self.choices, **changes)
        if choices == self.choices:
            return
        if choices.can_follow(self.choices):
            self.timeline.revise(choices.setup())
        else:
            self.timeline.restart(choices.setup())
            self.breakpoints.rearm()
        self.choices, self._insight = choices, None
        self.chosen.emit()
        self._announce_diversion()

    def set_goal(self, goal: Goal) -> None:
        self.choose(world=replace(self.choices.world, goal=goal))

    def place_robot(self, pose: Pose) -> None:
        """Before the run has begun, this moves the start. A place with no room is ignored."""
        world = self.choices.world
        if world.obstruction(pose[:2], self.choices.terms.profile.radius):
            return
        if self.timeline.now == 0:
            self.choose(
                world=replace(world, start=pose, goal=self.timeline.setup.goal or world.goal)
            )
        else:
            self.timeline.place(pose)
            self._announce_diversion()

    def steer(self, outputs: Outputs | None) -> None:
        self.timeline.steer(outputs)
        self._announce_diversion()

    def reset(self) -> None:
        self.timeline.restart(self.timeline.setup)
        self.breakpoints.rearm()
        self._announce_diversion()

    def seek(self, tick: int) -> None:
        self.timeline.seek(tick)
        self.breakpoints.rearm()
        self._announce_diversion()

    def announce_move(self) -> None:
        self._insight = None
        self.moved.emit()

    def _announce_diversion(self) -> None:
        self.diverted.emit()
        self.announce_move()
