"""A run that can be wound back and taken up again from any moment.

A copy of the run is kept every few seconds, and at every intervention. Any other moment is
reached by stepping on from the copy before it, which gives exactly what happened then.
"""

from bisect import bisect_right
from pathlib import Path
from typing import NamedTuple

from exmor.control import Outputs
from exmor.experiment.loop import Experiment
from exmor.experiment.setup import Setup
from exmor.geometry import Pose
from exmor.platforms.vehicle import TICKS_PER_SECOND
from exmor.recording.recorder import Recorder
from exmor.recording.trace import observed_step
from exmor.text.textfile import replacing
from exmor.timeline.history import History

KEPT_TICKS = 3600 * TICKS_PER_SECOND
_TICKS_BETWEEN_COPIES = 5 * TICKS_PER_SECOND


class _Checkpoint(NamedTuple):
    tick: int
    experiment: Experiment


class Timeline:
    """A run with its history, which can be rewound and changed.

    `experiment` is the run at the moment shown. `setup` is what it goes on under from there.
    `rewrites` counts the times that recorded ticks were changed, for those who keep drawings.
    """

    def __init__(self, setup: Setup, kept_ticks: int = KEPT_TICKS) -> None:
        self.rewrites = 0
        self._kept_ticks = kept_ticks
        self.restart(setup)

    @property
    def now(self) -> int:
        return self.experiment.ticks

    def restart(self, setup: Setup) -> None:
        self.experiment = self._begin(setup)
        self.setup = setup
        self.history = History(setup.context, self._kept_ticks + 10 * _TICKS_BETWEEN_COPIES)
        self.rewrites += 1
        self._manual: Outputs | None = None
        self._checkpoints = [_Checkpoint(0, self.experiment.copy())]
        self._last_intervention = 0
        self._is_revised = False

    def reset(self) -> None:
        self.restart(self.setup)

    def step(self) -> None:
        self.apply_changes()
        if self.now < self.history.end:
            self.experiment.step()  # the recorded future happens once more
            return
        self.history.append(observed_step(self.experiment))
        if self.now % _TICKS_BETWEEN_COPIES == 0:
            self._checkpoints.append(_Checkpoint(self.now, self.experiment.copy()))
        if self.history.is_full:
            del self._checkpoints[: self._checkpoint_at(self.now - self._kept_ticks)]
            self.history.forget_before(self._checkpoints[0].tick)

    def seek(self, tick: int) -> None:
        tick = max(self.history.first, min(tick, self.history.end))
        self.experiment = self._checkpoints[self._checkpoint_at(tick)].experiment.copy()
        while self.now < tick:
            self.experiment.step()

    def apply_changes(self) -> None:
        """Get ready to go on. Interventions that lie ahead are not repeated, but apply at once."""
        has_new_steering = self.experiment.manual != self._manual
        if self._is_revised and self.now == 0:
            self.restart(self.setup)
        elif self._is_revised or has_new_steering or self.now < self._last_intervention:
            self._intervene()

    def branch(self) -> Experiment:
        """A copy that goes on from here as the run would, if the user left it alone."""
        twin = self.experiment.copy()
        if twin.setup is not self.setup or twin.manual is not None:
            twin.manual = None
            twin.revise(self.setup)
        return twin

    def revise(self, setup: Setup) -> None:
        """Change the setup from this moment on.

        What was recorded after this moment stays to be looked at, until the run goes on.
        """
        self.setup, self._is_revised = setup, True
        if self.now < self.history.end:
            self.experiment.revise(setup)
        else:
            self.apply_changes()

    def steer(self, outputs: Outputs | None) -> None:
        """Drive by hand, or with None give the wheels back to the levels."""
        if outputs != self._manual:
            self._manual = outputs
            self._intervene()

    def place(self, pose: Pose) -> None:
        self.experiment.place(pose)
        self._intervene()
        self.history.mark_lift()

    def save(self, path: Path) -> None:
        """Write all that can be wound back to as a recording."""
        ends = [each.tick for each in self._checkpoints[1:]] + [self.history.end]
        with replacing(path) as file:
            recorder = Recorder(lambda line: file.write(line.encode()))
            for checkpoint, end in zip(self._checkpoints, ends, strict=True):
                run = checkpoint.experiment.copy()
                recorder.write_changes(run)
                while run.ticks < end:
                    recorder.write_tick(run, run.step())
            recorder.write_end(run)

    def _begin(self, setup: Setup) -> Experiment:
        return Experiment(setup)

    def _intervene(self) -> None:
        """Apply the user's changes, and drop the recorded future, which no longer follows."""
        experiment, now = self.experiment, self.now
        if experiment.setup is not self.setup or experiment.manual != self._manual:
            experiment.manual = self._manual
            experiment.revise(self.setup)
        self._is_revised = False
        if now < self.history.end:
            self.rewrites += 1
        self.history.end = self._last_intervention = now
        del self._checkpoints[self._checkpoint_at(now - 1) + 1 :]
        self._checkpoints.append(_Checkpoint(now, experiment.copy()))

    def _checkpoint_at(self, tick: int) -> int:
        """The index of the last checkpoint that is not later than `tick`."""
        return bisect_right(self._checkpoints, tick, key=lambda each: each.tick) - 1
