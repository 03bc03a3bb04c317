"""What is said about an entry, in the terminal, the window and the report."""

from statistics import fmean

from exmor.classroom.ranking import Entry, Ranking
from exmor.course.exercise import Exercise
from exmor.text.diagnostics import ExmorError, Severity, listing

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
    if success.time is not None and not entry.only_maps and (entry.mean_time or 0) > success.time:
        return f"It took {entry.mean_time:.2f} s on average, and may take {success.time:g} s."
    if success.rules and (entry.mark.rules or 0) > success.rules:
        return f"It has {entry.mark.rules} rules, and may have {success.rules}."
    return ""


def remarks(entry: Entry, ranking: Ranking) -> list[str]:
    """Sentences on an entry's warnings, and on how it compares with the starter and the others."""
    said = []
    warnings = [each for each in entry.mark.diagnostics if each.severity is Severity.WARNING]
    if entry.mark.results and warnings:  # such as a rule that is ignored
        first = next((each for each in warnings if each.fix), warnings[0])
        if first.fix or shortfall(entry, ranking.exam.exercise):
            said.append(f"Line {first.line}: {first.message}" if first.line else first.message)
    if entry.only_maps:
        said.append(map_words(entry))
    if entry.is_starter:
        said.append("It is the unchanged starter.")
    if entry.submission.group:
        said.append(f"Handed in with the group {entry.submission.group}.")
    same = [place for place in entry.similar if place in entry.same_rules]
    similar = [place for place in entry.similar if place not in entry.same_rules]
    for places, words in ((same, "Same rules as"), (similar, "Very similar to the rules of")):
        if places:
            said.append(f"{words} {few([ranking.entries[place].name for place in places])}.")
    if entry.gap and not entry.gap.is_clear and entry.gap.low != entry.gap.high:
        said.append("Its time cannot be told apart from the one above.")
    return said


def map_words(entry: Entry) -> str:
    """How good a mapping method's maps are, on average."""
    mapped, on_a_wall = (
        fmean(float(result.figures[key]) for result in entry.mark.results)
        for key in ("mapped", "on_a_wall")
    )
    return (
        f"Map quality {entry.map_quality:.1%}: it shows {mapped:.1%} of the wall, "
        f"and {on_a_wall:.1%} of its occupied cells lie on a wall."
    )


def few(names: list[str]) -> str:
    """The first few names, and how many more there are."""
    more = len(names) - _MOST_NAMES
    return listing([*names[:_MOST_NAMES], f"{more} more"] if more > 1 else names, "and")


def points_text(points: float | None) -> str:
    return "" if points is None else f"{points:zg}"


def seconds(time: float | None) -> str:
    return "" if time is None else f"{time:z.2f}"
