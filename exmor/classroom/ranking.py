"""From marks to a ranking: by trials solved, then time, then how near the rest came, then size.

Mapping methods all drive alike, so the quality of their maps stands in place of the time.
"""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from math import inf, sqrt
from statistics import fmean, stdev
from typing import NamedTuple

from exmor.classroom.marking import Mark
from exmor.classroom.outline import Outline, outline_of
from exmor.classroom.similarity import similar_pairs
from exmor.classroom.students import Submission
from exmor.course.bound import least_time
from exmor.course.trials import Exam
from exmor.plugins.loading import PluginKind
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import read_text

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

    `gap` is to the entry above. `same_rules`, `same_paths` and `similar` hold the places of others,
    counted from 0. The first two are plain facts; only `similar` hints at a copy.
    """

    submission: Submission
    mark: Mark
    rank: int = 0
    gap: Gap | None = None
    same_rules: tuple[int, ...] = ()
    same_paths: tuple[int, ...] = ()
    similar: tuple[int, ...] = ()
    is_starter: bool = False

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
    def only_maps(self) -> bool:
        """Whether it is a mapping method, so that its paths and times are not its own."""
        return self.mark.kind is PluginKind.MAPPING

    @property
    def map_quality(self) -> float | None:
        """The mean over all trials, from 0 to 1. None if no map was judged."""
        shares = [each.map_quality for each in self.mark.results if each.map_quality is not None]
        return round(fmean(shares), 4) if shares else None

    @property
    def merit(self) -> tuple[float, ...]:
        """The key that entries are sorted by. Lower is better."""
        time = inf if self.mean_time is None or self.only_maps else self.mean_time
        quality = (self.map_quality or 0) if self.only_maps else 0
        missed = round(sum(result.shortfall for result in self.mark.results), 3)
        return not self.mark.results, -len(self.times), time, -quality, missed, self.mark.size or 0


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
    def timed(self) -> list[Entry]:
        """The entries that have times of their own."""
        return [entry for entry in self.entries if entry.times and not entry.only_maps]

    @cached_property
    def contenders(self) -> list[Entry]:
        """The entries that solved as many trials as the best, so that their times compare."""
        best = max((len(entry.times) for entry in self.timed), default=0)
        return [entry for entry in self.timed if len(entry.times) == best]

    @cached_property
    def front(self) -> list[Entry]:
        """The contenders that nobody beats in time without being larger, or the reverse."""
        best, least_size = set(), inf
        for time, size in sorted({(e.mean_time or 0.0, e.mark.size or 0) for e in self.contenders}):
            if size < least_size:
                best.add((time, size))
                least_size = size
        return [each for each in self.contenders if (each.mean_time, each.mark.size) in best]


def rank(exam: Exam, submissions: Sequence[Submission], marks: Sequence[Mark]) -> Ranking:
    starter, distinct = _starter_of(exam), exam.distinct_trials
    entries = [
        Entry(submission, mark, is_starter=bool(starter) and mark.outline == starter)
        for submission, mark in zip(submissions, marks, strict=True)
    ]
    entries.sort(key=lambda each: (each.merit, each.name, each.submission.file))
    same_rules = _duplicates(entries, lambda entry: entry.mark.bare_text)
    same_paths = _duplicates(entries, _fingerprint)
    similar: list[list[int]] = [[] for _ in entries]
    for one, other in sorted(similar_pairs([each.mark.outline for each in entries], starter)):
        if _are_independent(entries[one], entries[other]):
            similar[one].append(other)
            similar[other].append(one)
    ranked: list[Entry] = []
    for place, entry in enumerate(entries):
        above = ranked[-1] if ranked else None
        ranked.append(
            replace(
                entry,
                rank=above.rank if above and above.merit == entry.merit else place + 1,
                gap=_paired_gap(entry, above, exam.exercise.time_limit, distinct)
                if above
                else None,
                same_rules=same_rules[place],
                same_paths=tuple(sorted(set(same_paths[place]) - set(same_rules[place]))),
                similar=tuple(similar[place]),
            )
        )
    return Ranking(exam, ranked)


def _starter_of(exam: Exam) -> Outline:
    exercise = exam.exercise
    with suppress(ExmorError):
        if exercise.starter:
            checked = exam.context.check(read_text(exercise.starter), exercise.level)
            return outline_of(checked.require())
    return ()


def _are_independent(one: Entry, other: Entry) -> bool:
    """Whether two files come from people who were not to work together."""
    first, second = one.submission, other.submission
    is_one_student = first.owner and first.owner == second.owner
    return not (is_one_student or (first.group and first.group == second.group))


def _paired_gap(entry: Entry, other: Entry, time_limit: float, trials: list[int]) -> Gap | None:
    """Student's t interval on the differences in those trials. A failure counts as the limit."""
    if len(trials) < 2 or not entry.times or entry.only_maps or other.only_maps:
        return None
    from scipy.special import stdtrit  # slow to load

    def times(each: Entry) -> list[float]:
        results = (each.mark.results[index] for index in trials)
        return [result.time if result.is_solved else time_limit for result in results]

    differences = [ours - theirs for ours, theirs in zip(times(entry), times(other), strict=True)]
    count, mean = len(differences), round(fmean(differences), 6)
    half = float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * stdev(differences) / sqrt(count)
    return Gap(mean, mean - half, mean + half)


def _duplicates(
    entries: Sequence[Entry], key: Callable[[Entry], Hashable]
) -> list[tuple[int, ...]]:
    """For each entry, the others with the same key. A starter or a single rule has none."""
    keys = [None if each.is_starter or each.mark.rules == 1 else key(each) for each in entries]
    groups: dict[Hashable, list[int]] = {}
    for place, each in enumerate(keys):
        if each:
            groups.setdefault(each, []).append(place)
    return [
        tuple(
            other
            for other in groups.get(keys[place], ())
            if other != place and _are_independent(entry, entries[other])
        )
        for place, entry in enumerate(entries)
    ]


def _fingerprint(entry: Entry) -> bytes:
    """A hash of an entry's paths.

    Equal for rules that were only renumbered or reworded. Failing alike says nothing.
    """
    tracks = b"".join(result.track.tobytes() for result in entry.mark.results)
    return sha256(tracks).digest() if entry.times and not entry.only_maps else b""
