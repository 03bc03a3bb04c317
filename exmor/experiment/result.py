"""How a run went, judged by the simulator's truth."""

from collections.abc import Iterable
from dataclasses import asdict
from math import dist

from exmor.experiment.loop import Experiment, Outcome
from exmor.fuzzy.controller import FuzzyController
from exmor.fuzzy.model import spell
from exmor.rules.coverage import BranchCount, count_branches
from exmor.rules.evaluator import DecisionTree
from exmor.text.diagnostics import shortened


def miss_distance(experiment: Experiment) -> float | None:
    goal, truth = experiment.setup.goal, experiment.truth
    return dist(truth.pose[:2], goal[:2]) if goal and truth else None


def doubt_about_the_map(experiment: Experiment) -> str:
    """Why the map of a run that ended well cannot be trusted, or nothing."""
    localiser = experiment.localiser
    return localiser.trouble() if localiser and experiment.outcome is Outcome.FINISHED else ""


def has_ended_unsure(experiment: Experiment) -> bool:
    """Whether an explorer did all its work, but does not trust its map."""
    ending = experiment.stack.navigator.ending if experiment.stack.navigator else None
    return experiment.outcome is Outcome.STUCK and ending is not None and ending.is_success


def describe_outcome(experiment: Experiment) -> str:
    time = f"{experiment.time_taken:.2f} s"
    if experiment.outcome is Outcome.EXPLORED and experiment.setup.routing.strategy:
        return f"Stopped exploring after {time}."  # a strategy may end whenever it likes
    if has_ended_unsure(experiment):
        return f"Stopped exploring after {time}, but {experiment.reason}."
    if doubt := doubt_about_the_map(experiment):
        return f"Drove for {time}, but {doubt}."
    return {
        None: f"Running for {time}.",
        Outcome.REACHED: f"Reached the goal in {time}.",
        Outcome.EXPLORED: f"Explored the world in {time}.",
        Outcome.FINISHED: f"Drove for {time}.",
        Outcome.TIMEOUT: f"Did not get to the end within the time limit of {time}.",
        Outcome.STUCK: f"Stuck after {time}: {experiment.reason}.",
        Outcome.SOLVED: f"Solved in {time}.",
        Outcome.FAILED: f"After {time} the robot {experiment.reason}.",
        Outcome.ERROR: f"Stopped by an error after {time}.",
    }[experiment.outcome]


def branch_counts(experiment: Experiment) -> list[BranchCount]:
    """How often each branch of the chosen level's rules was taken."""
    behaviour = experiment.stack.behaviours[experiment.setup.driving_level]
    controller = behaviour.controller
    if isinstance(controller, FuzzyController):
        return [
            BranchCount(
                rule.number,
                "then",
                shortened(", ".join(map(spell, rule.conclusions))),
                behaviour.hits.get((rule.number, True), 0),
            )
            for rule in controller.reasoner.system.rules
        ]
    if isinstance(controller, DecisionTree):
        return count_branches(controller, behaviour.hits)
    return []


def result_as_json(experiment: Experiment) -> dict[str, object]:
    """The result as `--json` gives it. What only a simulator knows is null on a real robot."""
    setup, truth, miss = experiment.setup, experiment.truth, miss_distance(experiment)
    result: dict[str, object] = {
        "outcome": experiment.outcome,
        "level": setup.level,
        "time_s": experiment.time_taken,
        "steps": experiment.ticks,
        "path_mm": round((truth or experiment.odometry).path_length, 3),
        "collisions": truth.collisions if truth else None,
        "rules": setup.driver.rule_count,
        "seed": setup.seed,
        "pose": rounded(truth.pose) if truth else None,
        "odometry": rounded(experiment.odometry.pose),
    }
    if setup.goal:
        result["miss_mm"] = None if miss is None else round(miss, 3)
    if experiment.outcome in (Outcome.STUCK, Outcome.FAILED) or doubt_about_the_map(experiment):
        result["message"] = describe_outcome(experiment)
    if experiment.fault:
        result["message"] = experiment.fault.summary
    return result | {"branches": [asdict(count) for count in branch_counts(experiment)]}


def rounded(numbers: Iterable[float]) -> list[float]:
    """The numbers as JSON should show them: to three places, and never -0."""
    return [round(number, 3) + 0.0 for number in numbers]
