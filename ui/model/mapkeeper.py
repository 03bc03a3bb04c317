"""Builds the maps from the recorded run, so that they follow a rewind and any change of options.

A map is large, so it is not part of the copies that make rewinding possible.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from math import inf
from time import perf_counter

from PySide6.QtCore import QObject, QTimer, Signal

from exmor.behaviours.navigation.routing import Detour
from exmor.levels import Level
from exmor.mapping.mapper import Mapper, Raster
from exmor.mapping.options import MapOptions, Method, OwnMethod
from exmor.text.diagnostics import ExmorError

from .session import Session

_SECONDS_PER_SLICE = 0.006
_SECONDS_BETWEEN_PICTURES = 0.2
_SHARE_OF_TIME_FOR_PICTURES = 0.05
_LEAST_REVISION, _REVISION_A_SECOND = 15.0, 0.3  # mm


class MapKeeper(QObject):
    """Keeps the maps up to date with the timeline, a short slice of work at a time."""

    changed = Signal()
    failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.options = MapOptions()
        self.rasters: dict[Method | OwnMethod, Raster] = {}
        self._session = session
        self._compares = False
        self._mappers: list[Mapper] = []
        self._built_for: object = None
        self._next_tick = 0
        self._picture_due = self._revision = 0.0
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._work)
        session.moved.connect(self._catch_up)

    @property
    def raster(self) -> Raster | None:
        return self.rasters.get(self.options.method)

    @property
    def is_up_to_date(self) -> bool:
        return not self._timer.isActive()

    def use_all_sensors(self) -> None:
        self.options = replace(self.options, sensors=None)

    def choose(self, options: MapOptions) -> None:
        self.options = options
        self._catch_up()

    def compare(self, is_wanted: bool) -> None:
        """Turn the building of all three maps, at any level, on or off."""
        self._compares = is_wanted
        self._catch_up()

    def _catch_up(self) -> None:
        choices, timeline = self._session.choices, self._session.timeline
        plans = choices.level is Level.APPROACH and choices.detour is Detour.PLAN
        methods = []
        if self._compares and choices.platform.profile:
            methods = list(dict.fromkeys([*Method, self.options.method]))
        elif plans or choices.level in (Level.MAP, Level.EXPLORE):
            methods = [self.options.method]
        task = methods, self.options, timeline.rewrites
        if task != self._built_for or timeline.now < self._next_tick:
            context, start = choices.context, choices.world.start[:2]
            self._mappers = []
            with self._reporting():
                self._mappers = [
                    Mapper(context.profile, replace(self.options, method=each), start)
                    for each in methods
                ]
            self._built_for, self._next_tick, self._picture_due = task, 0, 0.0
            self._revision = 0.0
        if self._mappers or self.rasters:
            self._timer.start(0)

    def _work(self) -> None:
        timeline, deadline = self._session.timeline, perf_counter() + _SECONDS_PER_SLICE
        oldest = timeline.history.first
        self._next_tick = max(self._next_tick, oldest) if self._mappers else timeline.now
        while (is_drawn := self._draw_readings(deadline)) and self._next_tick < timeline.now:
            inputs = timeline.history.inputs_at(self._next_tick)
            for mapper in self._mappers:
                mapper.observe(inputs)
            self._next_tick += 1
            if perf_counter() > deadline:
                is_drawn = self._draw_readings(inf)
                break
        has_caught_up, wait = self._next_tick >= timeline.now, self._picture_due - perf_counter()
        self._timer.setInterval(int(max(0, wait) * 1000) + 1 if has_caught_up and is_drawn else 0)
        # While a map is drawn anew, the old picture stays.
        if is_drawn and wait <= 0 and not (has_caught_up and self._follow_corrections()):
            if has_caught_up:
                self._timer.stop()
            self._draw()

    def _draw_readings(self, deadline: float) -> bool:
        """Draw until the deadline, and tell whether all is drawn."""
        with self._reporting():
            for mapper in self._mappers:
                while mapper.draw_next():
                    if perf_counter() > deadline:
                        return False
        return True

    def _follow_corrections(self) -> bool:
        """Begin to draw anew if the path has changed, and tell whether it has.

        That takes time. So it waits for a larger change the longer the run, or for the run's end.
        """
        run = self._session.timeline.experiment
        least = 0 if run.outcome else _LEAST_REVISION + _REVISION_A_SECOND * run.time
        if not run.localiser or abs(run.localiser.revision - self._revision) <= least:
            return False
        self._revision, path = run.localiser.revision, run.localiser.path()
        with self._reporting():
            for mapper in self._mappers:
                mapper.follow(path)
        return True

    def _draw(self) -> None:
        began = perf_counter()
        with self._reporting():
            self.rasters = {mapper.options.method: mapper.raster() for mapper in self._mappers}
        pause = (perf_counter() - began) / _SHARE_OF_TIME_FOR_PICTURES
        self._picture_due = began + max(_SECONDS_BETWEEN_PICTURES, pause)
        self.changed.emit()

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except ExmorError as fault:
            self._mappers, self.rasters = [], {}
            self.failed.emit(fault.summary)
