"""From marks to a ranking: by trials solved, then by time, then by the number of rules."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from math import inf, sqrt
from pathlib import PurePath
from statistics import fmean, stdev
from typing import NamedTuple

from exmor.classroom.marking import Mark
from exmor.classroom.students import Submission
from exmor.course.bound import least_time
from exmor.course.trials import Exam

CONFIDENCE = 0.95


class Gap(NamedTuple):
    """How many seconds a trial one entry is slower than another, with the confidence interval."""

    mean: float
    low: float
    high: float

    @property
    def is_clear(self) -> bool:
        return not self.low <= 0 <= self.high


@dataclass(frozen=True)
class Entry:
    """A submission with its mark and its place in the ranking.

    `gap` is to the entry above. `same_rules` and `same_paths` hold the places of others, counted
    from 0.
    """

    submission: Submission
    mark: Mark
    rank: int = 0
    gap: Gap | None = None
    same_rules: tuple[int, ...] = ()
    same_paths: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        return self.submission.name

    @cached_property
    def times(self) -> list[float]:
        """The times of the trials that it solved, in seconds."""
        return [result.time for result in self.mark.results if result.is_solved]

    @property
    def mean_time(self) -> float | None:
        return round(fmean(self.times), 6) if self.times else None

    @property
    def spread(self) -> float | None:
        return stdev(self.times) if len(self.times) > 1 else None

    @property
    def collisions(self) -> int:
        return sum(result.collisions for result in self.mark.results)

    @property
    def merit(self) -> tuple[float, ...]:
        """The key that entries are sorted by. Lower is better."""
        time = inf if self.mean_time is None else self.mean_time
        return not self.mark.results, -len(self.times), time, self.mark.rules or 0


@dataclass(frozen=True)
class Ranking:
    """All entries of one exam, the best first."""

    exam: Exam
    entries: Sequence[Entry]

    @cached_property
    def least_time(self) -> float | None:
        """The mean over all trials of a time that nobody can beat."""
        exam = self.exam
        times = [least_time(exam.exercise, exam.context, trial.world) for trial in exam.trials]
        return None if None in times else fmean(time or 0.0 for time in times)

    @cached_property
    def contenders(self) -> list[Entry]:
        """The entries that solved as many trials as the best, so that their times compare."""
        best = len(self.entries[0].times)
        return [entry for entry in self.entries if best and len(entry.times) == best]

    @cached_property
    def front(self) -> list[Entry]:
        """The contenders that nobody beats in time without needing more rules, or the reverse."""
        scores = {(entry.mean_time or 0.0, entry.mark.rules or 0) for entry in self.contenders}
        best = {
            (time, rules)
            for time, rules in scores
            if not any(t <= time and r <= rules for t, r in scores - {(time, rules)})
        }
        return [each for each in self.contenders if (each.mean_time, each.mark.rules) in best]

    def without_folders(self) -> "Ranking":
        """A copy with bare file names, so that a report does not show the teacher's folders."""
        entries = []
        for entry in self.entries:
            notes = tuple(replace(d, file=PurePath(d.file).name) for d in entry.mark.diagnostics)
            entries.append(replace(entry, mark=replace(entry.mark, diagnostics=notes)))
        return Ranking(self.exam, entries)

    def anonymous(self) -> "Ranking":
        """A copy with no names. Quoted lines may give a name away, so they go too."""
        entries = []
        for place, entry in enumerate(self.entries, start=1):
            notes = tuple(
                replace(d, file="", quote="", column=None) for d in entry.mark.diagnostics
            )
            mark = replace(entry.mark, diagnostics=notes)
            entries.append(
                replace(entry, submission=Submission(f"Robot {place}", "", ""), mark=mark)
            )
        return Ranking(self.exam, entries)


def rank(exam: Exam, submissions: Sequence[Submission], marks: Sequence[Mark]) -> Ranking:
    entries = list(map(Entry, submissions, marks))
    entries.sort(key=lambda each: (each.merit, each.name, each.submission.file))
    same_rules = _duplicates(entries, lambda entry: entry.mark.bare_text)
    same_paths = _duplicates(entries, _fingerprint)
    ranked: list[Entry] = []
    for place, entry in enumerate(entries):
        above = ranked[-1] if ranked else None
        number = above.rank if above and above.merit == entry.merit else place + 1
        gap = paired_gap(entry, above, exam.exercise.time_limit) if above else None
        paths = tuple(sorted(set(same_paths[place]) - set(same_rules[place])))
        ranked.append(Entry(entry.submission, entry.mark, number, gap, same_rules[place], paths))
    return Ranking(exam, ranked)


def paired_gap(entry: Entry, other: Entry, time_limit: float) -> Gap | None:
    """Student's t interval on the differences, trial by trial. A failure counts as the limit."""
    if len(entry.mark.results) < 2 or not entry.times:
        return None
    from scipy.special import stdtrit  # slow to load

    differences = [
        (ours.time if ours.is_solved else time_limit)
        - (theirs.time if theirs.is_solved else time_limit)
        for ours, theirs in zip(entry.mark.results, other.mark.results, strict=True)
    ]
    count, mean = len(differences), round(fmean(differences), 6)
    half = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * stdev(differences) / sqrt(count)
    return Gap(mean, mean - half, mean + half)


def _duplicates(
    entries: Sequence[Entry], key: Callable[[Entry], Hashable]
) -> list[tuple[int, ...]]:
    keys, groups = list(map(key, entries)), dict[Hashable, list[int]]()
    for place, each in enumerate(keys):
        groups.setdefault(each, []).append(place)
    return [
        tuple(other for other in groups[each] if each and other != place)
        for place, each in enumerate(keys)
    ]


def _fingerprint(entry: Entry) -> bytes:
    """A hash of an entry's paths.

    Equal for rules that were only renumbered or reworded. Failing alike says nothing.
    """
    tracks = b"".join(result.track.tobytes() for result in entry.mark.results)
    return sha256(tracks).digest() if entry.times else b""
