"""What is said about an exercise and about an entry, in the terminal, the window and the report."""

from exmor.classroom.ranking import Entry, Ranking
from exmor.course.exercise import Exercise, Language
from exmor.course.judge import SQUARE
from exmor.course.trials import Trial, time_limit_of
from exmor.levels import Level
from exmor.text.diagnostics import ExmorError, counted, listing

_MOST_NAMES = 4


def conditions(exercise: Exercise) -> list[str]:
    """All that a solution is held to."""
    if exercise.lab:
        return [f"You have {time_limit_of(exercise):g} s for each trial."]
    success, units = exercise.success, {"v": "mm/s", "phi": "deg/s"}
    aims = [
        exercise.level is Level.APPROACH and f"stop within {success.tolerance:g} mm of the goal",
        exercise.level is Level.EXPLORE and "explore the world",
        success.distance and f"get {success.distance:g} mm from the start",
        success.squares and f"enter {success.squares} squares of {SQUARE:g} mm",
        success.wall and f"pass {success.wall:.0%} of the outer wall within sensor range",
    ]
    bumps = (
        f"at most {counted(success.collisions, 'collision')}"
        if success.collisions
        else "no collision"
    )
    passing = [
        "solve every trial" if success.share == 1 else f"solve {success.share:.0%} of the trials",
        success.time and f"take at most {success.time:g} s on average",
        success.rules and f"use at most {counted(success.rules, 'rule')}",
    ]
    limits = [f"{name} to {limit:g} {units[name]}" for name, limit in exercise.limits.items()]
    lines = [
        f"In each trial, {listing([*filter(None, aims)] or ['drive'], 'and')}, "
        f"with {bumps}. You have {time_limit_of(exercise):g} s.",
        f"To pass, {listing([*filter(None, passing)], 'and')}.",
        limits and f"The robot holds {listing(limits, 'and')}.",
        not exercise.has_avoider
        and exercise.level is not Level.AVOID
        and "Level 1 does not step in.",
        exercise.language is Language.CLASSIC and "Rules must keep to the classic language.",
        exercise.language is Language.FUZZY and "It must be a fuzzy controller.",
    ]
    return [line for line in lines if isinstance(line, str)]


def shortfall(entry: Entry, exercise: Exercise) -> str:
    """Why it has not passed, or nothing if it has."""
    results, success, solved = entry.mark.results, exercise.success, len(entry.times)
    if not results:
        return ExmorError(*entry.mark.diagnostics).summary
    if solved < round(success.share * len(results), 6):
        number, first = next((n, each) for n, each in enumerate(results, 1) if not each.is_solved)
        count = f"It solved {solved} of {len(results)}. In trial {number} it"
        return f"{count if results[1:] else 'It'} {first.problem.rstrip('.')}."
    if success.time is not None and (entry.mean_time or 0) > success.time:
        return f"It took {entry.mean_time:.2f} s on average, and may take {success.time:g} s."
    if success.rules and (entry.mark.rules or 0) > success.rules:
        return f"It has {entry.mark.rules} rules, and may have {success.rules}."
    return ""


def remarks(entry: Entry, ranking: Ranking) -> list[str]:
    """How it stands to the others."""

    def names(places: tuple[int, ...]) -> str:
        shown = [ranking.entries[place].name for place in places[:_MOST_NAMES]]
        more = len(places) - len(shown)
        return listing(shown + [f"{more} more"] * bool(more), "and")

    said = []
    if entry.same_rules:
        said.append(f"Same rules as {names(entry.same_rules)}.")
    if entry.same_paths:
        said.append(f"Drives exactly like {names(entry.same_paths)}.")
    if entry.gap and not entry.gap.is_clear and (entry.gap.low or not said):
        said.append("Its time cannot be told apart from the one above.")
    return said


def describe_trial(trial: Trial) -> str:
    start, goal = trial.world.start, trial.world.goal
    if trial.is_a_labs:
        return trial.world.description or trial.world.name
    if goal is None:
        return f"{trial.world.name}, from {start.x:.0f}, {start.y:.0f}"
    heading = "" if goal.heading is None else f", facing {goal.heading:.0f}°"
    return f"{trial.world.name}, to {goal.x:z.0f}, {goal.y:z.0f}{heading}"


def seconds(time: float | None) -> str:
    return "" if time is None else f"{time:z.2f}"
