"""Which of the student's rules was at the wheels when a trial went wrong."""

from collections import Counter, deque
from typing import NamedTuple

from exmor.behaviours.behaviour import Verdict
from exmor.experiment.loop import STUCK_SECONDS, Experiment, Outcome
from exmor.fuzzy.controller import FuzzyController
from exmor.geometry import Point
from exmor.levels import Level
from exmor.platforms.vehicle import TICK, TICKS_PER_SECOND
from exmor.rules.evaluator import DecisionTree


class Blame(NamedTuple):
    """Who drove when a trial went wrong, when and where that was, and a sentence that says so.

    `rule` is one of the student's own, or None: for Python, or if something built in was driving.
    """

    rule: int | None
    level: Level
    time: float
    place: Point
    words: str


class _Driver(NamedTuple):
    rule: int | None
    level: Level
    name: str


class Witness:
    """Keeps a run's latest verdicts and its first collision, to say afterwards who was driving."""

    def __init__(self, run: Experiment) -> None:
        self._run = run
        self._latest: deque[Verdict] = deque(maxlen=STUCK_SECONDS * TICKS_PER_SECOND)
        self.collision: Blame | None = None

    def watch(self, verdict: Verdict, collisions: int) -> None:
        self._latest.append(verdict)
        if collisions and self.collision is None:
            driver = self._driver(verdict)
            self.collision = self._blame(driver, "was driving when the robot hit the wall")

    def of_the_error(self) -> Blame | None:
        """The rule that the run's fault points at. None if it points at no rule."""
        setup, fault = self._run.setup, self._run.fault
        if fault is None or not isinstance(tree := setup.driver, DecisionTree):
            return None
        found = fault.diagnostics[0]
        for number, rule in tree.rules.items():
            if (found.file, found.line) == (tree.source.name, tree.source.place(rule.span).line):
                driver = _Driver(number, setup.level.driver, f"Rule {number}")
                return self._blame(driver, "stopped the robot with an error")
        return None

    def of_the_end(self) -> Blame | None:
        """Who drove at the end. None if the robot believed that it had done its task."""
        outcome, latest = self._run.outcome, self._latest
        if not latest or outcome in (Outcome.REACHED, Outcome.EXPLORED):
            return None
        if outcome is Outcome.FAILED:
            return self._blame(self._driver(latest[-1]), "was driving when the trial failed")
        ((driver, ticks),) = Counter(map(self._driver, latest)).most_common(1)
        share = "most" if 2 * ticks > len(latest) else "the largest part"
        end = "the robot was found stuck" if outcome is Outcome.STUCK else "the time was up"
        span = f"the {len(latest) * TICK:.3g} s before {end}"
        return self._blame(driver, f"was driving for {share} of {span}")

    def _driver(self, verdict: Verdict) -> _Driver:
        setup = self._run.setup
        level = verdict.level or setup.level
        if setup.routing.strategy and level is not Level.AVOID:
            return _Driver(None, level, "The strategy")
        if verdict.built_in or level.driver is not setup.level.driver:
            return _Driver(None, level, f"The built-in {verdict.built_in or 'avoider'}")
        if verdict.rule is None:
            return _Driver(None, level, "The controller")
        aside = ", the strongest," if isinstance(setup.driver, FuzzyController) else ""
        return _Driver(verdict.rule, level, f"Rule {verdict.rule}{aside}")

    def _blame(self, driver: _Driver, deed: str) -> Blame:
        run, words = self._run, f"{driver.name} {deed}."
        return Blame(driver.rule, driver.level, run.time, run.pose[:2], words)
