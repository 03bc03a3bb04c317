"""The thesis's marks for a run, and its grades for a scenario."""

from collections.abc import Sequence

FULFILLED, STOPPED, TOUCHED = "+", "=", "-"


def grade(marks: Sequence[str]) -> str:
    """A scenario's grade from the marks of its runs: good, sufficient or failed.

    The thesis counts out of five runs. Any other number is held to the same shares.
    """
    touched = marks.count(TOUCHED)
    if 5 * touched > len(marks):
        return "failed"
    is_good = not touched and 5 * marks.count(FULFILLED) >= 3 * len(marks)
    return "good" if is_good else "sufficient"
