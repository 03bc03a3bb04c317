"""An exercise's conditions and trials in words, for the terminal, the window and the report."""

from math import isfinite

from exmor.behaviours.approach import ARRIVAL_ANGLE, ARRIVAL_DISTANCE
from exmor.course.charting import LEAST_ON_A_WALL
from exmor.course.exercise import Exercise, Language, RandomGoals
from exmor.course.progress import SQUARE
from exmor.course.trials import Trial
from exmor.levels import Level
from exmor.text.diagnostics import counted, listing


def conditions(exercise: Exercise) -> list[str]:
    """All that a solution is held to, in sentences."""
    success, outputs = exercise.success, exercise.platform.robot.outputs({})
    aims = [
        exercise.level is Level.APPROACH and f"stop within {success.tolerance:g} mm of the goal",
        exercise.level is Level.TASK and "do the task",
        success.distance and f"get {success.distance:g} mm from the start",
        success.squares and f"enter {success.squares} squares of {SQUARE:g} mm",
        success.wall and f"pass {success.wall:.0%} of the outer wall within sensor range",
        success.sectors and f"visit {success.sectors:.0%} of the sectors",
        success.mapped and f"get {success.mapped:.0%} of the wall onto the map",
    ]
    aim = listing([*filter(None, aims)] or ["drive"], "and")
    if not success.collisions:
        aim += ", with no collision"
    elif isfinite(success.collisions):
        aim += f", with at most {counted(int(success.collisions), 'collision')}"
    passing = [
        "solve every trial" if success.share == 1 else f"solve {success.share:.0%} of the trials",
        success.time and f"take at most {success.time:g} s on average",
        success.rules and f"use at most {counted(success.rules, 'rule')}",
    ]
    lines = [
        f"In each trial, {aim}. You have {exercise.time_limit:g} s.",
        f"To pass, {listing([*filter(None, passing)], 'and')}.",
    ]
    if exercise.level is Level.APPROACH:
        lines.append(_when_it_counts(exercise))
    if success.mapped:
        lines.append(f"{LEAST_ON_A_WALL:.0%} of the map's occupied cells must lie on a true wall.")
    limits = [f"{name} to {top:g} {outputs[name].unit}" for name, top in exercise.limits.items()]
    if limits:
        lines.append(f"The robot holds {listing(limits, 'and')}.")
    if exercise.level.has_avoider and not exercise.has_avoider:
        lines.append("Level 1 does not step in.")
    if exercise.language is Language.CLASSIC:
        lines.append("Rules must keep to the classic language.")
    if exercise.language is Language.FUZZY:
        lines.append("It must be a fuzzy controller.")
    return lines


def _when_it_counts(exercise: Exercise) -> str:
    goals, near = exercise.goals, min(ARRIVAL_DISTANCE, exercise.success.tolerance)
    words = (
        f"The clock stops when the robot comes to rest there for good, or when rho is {near:g} mm "
        "or less."
    )
    if isinstance(goals, RandomGoals):
        may_have_headings = goals.have_headings
    else:  # with none of its own, it takes the world's
        may_have_headings = not goals or any(goal.heading is not None for goal in goals)
    if may_have_headings:
        words += f" Where the goal has a heading, it must face that within {ARRIVAL_ANGLE:g}°."
    return words


def describe_trial(trial: Trial) -> str:
    start, goal = trial.world.start, trial.world.goal
    if trial.title:
        return trial.title
    if goal is None:
        return f"{trial.world.name}, from {start.x:.0f}, {start.y:.0f}"
    heading = "" if goal.heading is None else f", facing {goal.heading:.0f}°"
    return f"{trial.world.name}, to {goal.x:z.0f}, {goal.y:z.0f}{heading}"
