"""The run that the window shows, and every way in which a user can act on it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from exmor.control import Outputs
from exmor.experiment.loop import Experiment
from exmor.experiment.setup import Setup
from exmor.geometry import Goal, Pose
from exmor.levels import Level
from exmor.link.driver import SPEED_CAP
from exmor.plugins.sketch import Shape
from exmor.robot.tape import Frame
from exmor.text.diagnostics import ControlFault
from exmor.timeline.lookahead import Breakpoints, Lookahead, look_ahead, sketch_of
from exmor.timeline.readonly import LiveTimeline, ReplayTimeline
from exmor.timeline.timeline import Timeline

from .choices import Choices


class Session(QObject):
    """The user's choices, and the timeline that runs under them."""

    chosen = Signal()  # the choices are new
    future_changed = Signal()  # the way ahead may be another: an edit, a rewind, a lifted robot
    moved = Signal()  # anything about the moment shown is new
    sketch_failed = Signal(str)
    recording_changed = Signal()  # at the moment shown, it has another level or other rules

    def __init__(self, choices: Choices, parent: QObject) -> None:
        super().__init__(parent)
        self.choices = choices
        self.timeline = Timeline(choices.setup())
        self.breakpoints = Breakpoints()
        self.real_speed_cap = SPEED_CAP
        self._lookahead: Lookahead | None = None
        self._sketch: list[Shape] | None = None
        self._recorded: Setup | None = None

    @property
    def experiment(self) -> Experiment:
        return self.timeline.experiment

    @property
    def is_simulated(self) -> bool:
        return not isinstance(self.timeline, LiveTimeline | ReplayTimeline)

    @property
    def lookahead(self) -> Lookahead:
        self._lookahead = self._lookahead or look_ahead(self.experiment)
        return self._lookahead

    @property
    def sketch(self) -> list[Shape]:
        """What plug-ins draw for this moment. A drawing that fails is left out."""
        if self._sketch is None:
            self._sketch = []
            try:
                self._sketch = sketch_of(self.experiment, self.lookahead)
            except ControlFault as fault:
                self.sketch_failed.emit(fault.summary)
        return self._sketch

    def choose(self, **changes: Any) -> None:
        """Change some of the choices. If they are refused by an ExmorError, nothing changes."""
        choices = replace(self.choices, **changes)
        if choices == self.choices:
            return
        setup, is_an_edit = choices.setup(*changes), changes.keys() <= {"controllers", "context"}
        if isinstance(self.timeline, ReplayTimeline) and not is_an_edit:
            if not choices.platform.can_simulate:
                return
            self._switch(Timeline(setup))
        elif choices.can_follow(self.choices):
            self.timeline.revise(setup)
        else:
            self.timeline.restart(setup)
            self.breakpoints.rearm()
        self.choices, self._lookahead = choices, None
        self.chosen.emit()
        self._announce_new_future()

    def use_simulator(self) -> None:
        if not self.is_simulated:
            self.choices = replace(self.choices, speed_cap=None)
            self._switch(Timeline(self.choices.setup()))
            self._announce_new_future()

    def use_robot(self, first: Frame) -> None:
        """Go over to a real robot. After a lost connection, the run goes on where it was."""
        if isinstance(self.timeline, LiveTimeline):
            self.timeline.reconnect(first)
        else:
            self.choices = replace(self.choices, speed_cap=self.real_speed_cap)
            self._switch(LiveTimeline(self.choices.setup(), first))
        self._announce_new_future()

    def use_recording(self, timeline: ReplayTimeline) -> None:
        self._switch(timeline)
        self._announce_new_future()

    def cap_real_speed(self, cap: float) -> None:
        self.real_speed_cap = cap
        if isinstance(self.timeline, LiveTimeline):
            self.choose(speed_cap=cap)

    def sense_again(self, frame: Frame) -> None:
        if isinstance(self.timeline, LiveTimeline):
            self.timeline.refresh(frame)
            self.announce_move()

    def set_goal(self, goal: Goal) -> None:
        self.choose(world=replace(self.choices.world, goal=goal))

    def place_robot(self, pose: Pose) -> None:
        """Put the robot there, if there is room. Before the run has begun, this moves the start."""
        world = self.choices.world
        if world.obstruction(pose[:2], self.choices.context.robot.radius):
            return
        if self.timeline.now == 0:
            goal = self.timeline.setup.goal or world.goal
            self.choose(world=replace(world, start=pose, goal=goal))
        else:
            self.timeline.place(pose)
            self._announce_new_future()

    def steer(self, outputs: Outputs | None) -> None:
        self.timeline.steer(outputs)
        self._announce_new_future()

    def reset(self) -> None:
        self.timeline.reset()
        self.breakpoints.rearm()
        self._announce_new_future()

    def seek(self, tick: int) -> None:
        self.timeline.seek(tick)
        self.breakpoints.rearm()
        self._announce_new_future()

    def announce_move(self) -> None:
        self._lookahead, self._sketch, setup = None, None, self.experiment.setup
        if isinstance(self.timeline, ReplayTimeline) and setup is not self._recorded:
            self._recorded, routing = setup, setup.routing
            self.choices = replace(
                self.choices,
                level=setup.level,
                avoid=Level.AVOID in setup.controllers,
                detour=routing.detour,
                sector=routing.sector,
                uncorrected=not routing.corrects_drift,
            )
            self.chosen.emit()
            self.recording_changed.emit()
        self.moved.emit()

    def _switch(self, timeline: Timeline) -> None:
        timeline.rewrites += self.timeline.rewrites  # so that no drawing of the old one is kept
        self.timeline, self._lookahead = timeline, None
        self.breakpoints.rearm()

    def _announce_new_future(self) -> None:
        self.future_changed.emit()
        self.announce_move()
