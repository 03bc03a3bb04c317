"""Timelines whose past cannot be changed: a real robot's run, and a recording."""

from collections.abc import Sequence

from exmor.control import Outputs
from exmor.experiment.loop import Experiment
from exmor.experiment.setup import Setup
from exmor.geometry import Pose
from exmor.recording.reader import Recording
from exmor.recording.replay import Replay
from exmor.robot.interface import Readings
from exmor.robot.tape import Frame, Tape, TapedRobot
from exmor.text.diagnostics import ControlFault
from exmor.timeline.timeline import Timeline


class LiveTimeline(Timeline):
    """The timeline of a real robot.

    The caller talks to the robot: it sends `next_steps()`, and hands the answer to `advance`.
    """

    def __init__(self, setup: Setup, first: Frame) -> None:
        self._latest = first
        super().__init__(setup)

    def next_steps(self) -> Sequence[int]:
        """The wheel speeds to send next. The robot can only go on from the present."""
        self._seek_to_end()
        self.apply_changes()
        try:
            return self.experiment.wheeled.throttle.steps(self.experiment.peek()[0].outputs)
        except ControlFault:  # the step will report it
            return 0, 0

    def advance(self, frame: Frame) -> None:
        self._seek_to_end()
        self._tape[self.now + 1] = self._spliced(frame)
        super().step()
        while (oldest := next(iter(self._tape))) < self.history.first:
            del self._tape[oldest]

    def refresh(self, frame: Frame) -> None:
        """Take new readings while the robot stands."""
        if self.history.end == 0:
            self._latest = frame
            self._start_again()
        elif self.now == self.history.end:
            self._tape[self.now] = self._spliced(frame)
            self.experiment.sense_again()
            self._intervene()

    def reconnect(self, frame: Frame) -> None:
        """Go on over a new connection, which counts time and pulses from zero again."""
        self._latest = frame
        self._splice_onto(self._tape[self.history.end].readings)

    def step(self) -> None:
        self.seek(self.now + 1)

    def apply_changes(self) -> None:
        if self.now == self.history.end:
            super().apply_changes()

    def revise(self, setup: Setup) -> None:
        self.setup, self._is_revised = setup, True
        self.apply_changes()

    def steer(self, outputs: Outputs | None) -> None:
        self._seek_to_end()
        super().steer(outputs)

    def place(self, pose: Pose) -> None:
        self._seek_to_end()
        super().place(pose)

    def _begin(self, setup: Setup) -> Experiment:
        self._splice_onto(Readings(0.0, (), (0, 0)))
        self._tape = Tape({0: self._spliced(self._latest)})
        return Experiment(setup, TapedRobot(self._tape))

    def _start_again(self) -> None:
        manual = self._manual
        self.restart(self.setup)
        self.steer(manual)

    def _seek_to_end(self) -> None:
        if self.now < self.history.end:
            self.seek(self.history.end)

    def _splice_onto(self, joint: Readings) -> None:
        latest = self._latest.readings
        self._time_shift = joint.time - latest.time
        self._pulse_shifts = [a - b for a, b in zip(joint.encoders, latest.encoders, strict=True)]

    def _spliced(self, frame: Frame) -> Frame:
        self._latest, readings = frame, frame.readings
        pulses = [a + b for a, b in zip(readings.encoders, self._pulse_shifts, strict=True)]
        time = round(readings.time + self._time_shift, 4)
        return Frame(Readings(time, readings.proximity, pulses), frame.light)


class ReplayTimeline(Timeline):
    """The timeline of a recording. Nothing that the user does changes it."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        super().__init__(recording.moments[0].setup, len(recording.verdicts))
        while self.experiment.outcome is None:
            super().step()
            if recording.moments[self.now].was_lifted:
                self.history.mark_lift()
        self.seek(0)

    def step(self) -> None:
        super().step()
        self.setup = self.experiment.setup

    def seek(self, tick: int) -> None:
        super().seek(tick)
        self.setup = self.experiment.setup

    def reset(self) -> None:
        self.seek(0)

    def branch(self) -> Experiment:
        return self.experiment.copy()

    def apply_changes(self) -> None:
        pass

    def revise(self, setup: Setup) -> None:
        pass

    def steer(self, outputs: Outputs | None) -> None:
        pass

    def place(self, pose: Pose) -> None:
        pass

    def _begin(self, setup: Setup) -> Experiment:
        return Replay(self.recording)
