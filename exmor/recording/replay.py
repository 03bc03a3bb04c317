"""A recording, played as if it were a run.

The recorded readings go through the ordinary loop, so that rules light up and sectors get marked.
But poses, verdicts and the outcome are the recording's own.
"""

from math import dist

from exmor.behaviours.behaviour import Verdict
from exmor.behaviours.stack import Stack
from exmor.experiment.loop import Experiment, Outcome
from exmor.geometry import wrap
from exmor.recording.reader import Recording
from exmor.robot.tape import TapedRobot
from exmor.text.diagnostics import ExmorError, error

_ROUNDING = 0.002


class Replay(Experiment):
    """A run whose every step is taken from a recording."""

    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        super().__init__(recording.moments[0].setup, TapedRobot(recording.tape))
        self._follow()

    def step(self) -> Verdict:
        verdict = self.recording.verdicts[self.ticks]
        super().step()
        self._follow()
        return verdict

    def peek(self) -> tuple[Verdict, Stack]:
        return self.recording.verdicts[self.ticks], super().peek()[1]

    def _follow(self) -> None:
        recording = self.recording
        moment, pose = recording.moments[self.ticks], self.odometry.pose
        self.truth = moment.truth
        if moment.setup is not self.setup:
            self.revise(moment.setup)
        if moment.was_lifted and self.stack.navigator:
            self.stack.navigator.interrupt()
        if moment.was_lifted and self.localiser:
            self.localiser.place(moment.odometry)
        askew = abs(wrap(pose.heading - moment.odometry.heading))
        if max(askew, dist(pose[:2], moment.odometry[:2])) > _ROUNDING:
            self.vehicle.correct(moment.odometry)
            self._check_finished()
        self.outcome = self.fault = self.manual = None
        if self.ticks < len(recording.verdicts):
            verdict = recording.verdicts[self.ticks]
            self.manual = None if verdict.level else verdict.outputs
        elif recording.outcome is Outcome.ERROR:
            self.fail(ExmorError(error(recording.reason)))
        else:
            self.outcome, self.reason = recording.outcome or Outcome.FINISHED, recording.reason
            self.rested_at = recording.rested_at
