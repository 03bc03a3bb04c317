"""What is said about an entry, in the terminal, the window and the report."""

from exmor.classroom.ranking import Entry, Ranking
from exmor.course.exercise import Exercise
from exmor.text.diagnostics import ExmorError, listing

_MOST_NAMES = 4


def shortfall(entry: Entry, exercise: Exercise) -> str:
    """Why an entry has not passed, or nothing if it has."""
    results, success, solved = entry.mark.results, exercise.success, len(entry.times)
    if not results:
        return ExmorError(*entry.mark.diagnostics).summary
    if solved < round(success.share * len(results), 6):
        number, first = next((n, each) for n, each in enumerate(results, 1) if not each.is_solved)
        count = f"It solved {solved} of {len(results)}. In trial {number} it"
        return f"{count if len(results) > 1 else 'It'} {first.problem.rstrip('.')}."
    if success.time is not None and (entry.mean_time or 0) > success.time:
        return f"It took {entry.mean_time:.2f} s on average, and may take {success.time:g} s."
    if success.rules and (entry.mark.rules or 0) > success.rules:
        return f"It has {entry.mark.rules} rules, and may have {success.rules}."
    return ""


def remarks(entry: Entry, ranking: Ranking) -> list[str]:
    """Sentences on how an entry compares with the others."""

    def names(places: tuple[int, ...]) -> str:
        shown = [ranking.entries[place].name for place in places[:_MOST_NAMES]]
        more = len(places) - len(shown)
        return listing([*shown, f"{more} more"] if more else shown, "and")

    said = []
    if entry.same_rules:
        said.append(f"Same rules as {names(entry.same_rules)}.")
    if entry.same_paths:
        said.append(f"Drives exactly like {names(entry.same_paths)}.")
    if entry.gap and not entry.gap.is_clear and (entry.gap.low or not said):
        said.append("Its time cannot be told apart from the one above.")
    return said


def seconds(time: float | None) -> str:
    return "" if time is None else f"{time:z.2f}"
