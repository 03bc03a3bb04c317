"""What the robot is about to do, and why; and the breakpoints that wait for a rule."""

from dataclasses import dataclass, field

from exmor.behaviours.behaviour import Verdict
from exmor.behaviours.stack import Stack
from exmor.experiment.loop import Experiment
from exmor.fuzzy.controller import FuzzyController
from exmor.geometry import Pose
from exmor.levels import Level
from exmor.plugins.controller import PythonController
from exmor.plugins.sketch import Shape, placed
from exmor.rules.evaluator import DecisionTree
from exmor.rules.explain import explain
from exmor.text.assistance import RuleTrace
from exmor.text.diagnostics import ControlFault

_MOST_RULES_SHOWN = 60


@dataclass(frozen=True)
class Lookahead:
    """The next decision, and its reasons.

    `paths` holds the levels that were asked. There is no verdict once the run is over.
    """

    verdict: Verdict | None = None
    paths: dict[Level, list[RuleTrace]] = field(default_factory=dict)
    strengths: dict[Level, dict[int, float]] = field(default_factory=dict)
    remarks: dict[Level, str] = field(default_factory=dict)
    stack: Stack | None = None  # as it will be after that verdict


def look_ahead(experiment: Experiment) -> Lookahead:
    if experiment.outcome:
        return Lookahead()
    try:
        verdict, stack = experiment.peek()
    except ControlFault:
        return Lookahead()  # the next step reports it
    lookahead, inputs = Lookahead(verdict, stack=stack), experiment.inputs
    for level in Level:
        behaviour = stack.behaviours.get(level)
        if behaviour is None or behaviour.latest is None:
            continue
        controller, decision = behaviour.controller, behaviour.latest
        if isinstance(controller, DecisionTree):
            memory = experiment.stack.behaviours[level].memory
            path = explain(controller, decision, inputs, memory, _MOST_RULES_SHOWN)
            lookahead.paths[level] = path
        elif isinstance(controller, FuzzyController):
            own = controller.translated(inputs)
            lookahead.paths[level] = controller.reasoner.explain(decision, own, _MOST_RULES_SHOWN)
        lookahead.strengths[level] = dict(decision.visited)
        if decision.remark and not isinstance(controller, PythonController):
            lookahead.remarks[level] = decision.remark
    return lookahead


def sketch_of(experiment: Experiment, lookahead: Lookahead) -> list[Shape]:
    """All that the scene, the sensors and a Python controller draw, in the world's frame."""
    true, believed = experiment.pose, experiment.odometry.pose
    scene, readings = experiment.vehicle.drawing()
    shapes = [*scene, *(placed(shape, true) for shape in readings)]
    # What the controller believes is drawn around the robot, wherever drift has taken its frame.
    frame = Pose(*true.to_world(*believed.from_world((0, 0))), true.heading - believed.heading)
    for behaviour in (lookahead.stack or experiment.stack).behaviours.values():
        if isinstance(behaviour.controller, PythonController):
            drawn = behaviour.controller.sketch(behaviour.memory)
            shapes += [placed(each, frame) for each in drawn]
    return shapes


class Breakpoints:
    """The rules at which a run pauses.

    A rule is asked twenty times a second, so its breakpoint is hit only when a decision newly
    reaches the rule, or when the rule's answer changes.
    """

    def __init__(self) -> None:
        self.rules: set[tuple[Level, int]] = set()
        self._latest: set[tuple[Level, int, bool]] = set()

    def toggle(self, level: Level, rule: int) -> None:
        self.rules ^= {(level, rule)}

    def rearm(self) -> None:
        self._latest = set()

    def hit(self, experiment: Experiment) -> tuple[Level, int] | None:
        """The breakpoint that the next decision runs into, if any. Ask once before each step."""
        earlier, is_armed = self._latest, bool(self.rules) and experiment.outcome is None
        self._latest = self._visits(experiment) if is_armed else set()
        new = self._latest - earlier
        return min(new)[:2] if new else None

    def _visits(self, experiment: Experiment) -> set[tuple[Level, int, bool]]:
        try:
            _, stack = experiment.peek()
        except ControlFault:
            return set()
        return {
            (level, rule, held > 0)
            for level, behaviour in stack.behaviours.items()
            for rule, held in (behaviour.latest.visited if behaviour.latest else ())
            if (level, rule) in self.rules
        }
