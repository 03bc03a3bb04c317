"""Finds files that are so alike that a teacher may want to look. It is a hint, never a penalty.

Only a student's own work is compared: what the starter has is left out. Short answers coincide
honestly, so a likeness counts only from a certain weight, which is about a count of words.
"""

from collections.abc import Sequence
from itertools import combinations
from math import isclose

from exmor.classroom.outline import Outline, Part

_LEAST_WEIGHT_IF_EQUAL = 24  # three plain rules weigh about 23
_LEAST_WEIGHT_IF_NUDGED = 32
_WEIGHT_OF_AN_ODD_NUMBER = 6  # such as 13.7, which two people seldom both choose
_LEAST_SHARE = 0.75  # of the own work of each
_NUDGE = 0.35  # the share by which a number may differ
_SHARE_OF_NUMBERS_NEAR = 0.6
_MOST_PARTS_COMPARED = 60  # the heaviest; so that one huge file cannot slow the class down


def similar_pairs(outlines: Sequence[Outline], starter: Outline) -> set[tuple[int, int]]:
    """The indexes of each two that look like copies, the lower first."""
    works = {index: _own_work(each, starter) for index, each in enumerate(outlines)}
    weights = {index: sum(map(_weight, parts)) for index, parts in works.items()}
    heavy = [index for index in works if weights[index] >= _LEAST_WEIGHT_IF_EQUAL]
    shapes = {index: {part.words for part in works[index]} for index in heavy}
    return {
        (one, other)
        for one, other in combinations(heavy, 2)
        if shapes[one] & shapes[other] and _are_alike(works[one], works[other], starter)
    }


def _own_work(outline: Outline, starter: Outline) -> list[Part]:
    own = [part for part in outline if part not in starter]
    return sorted(own, key=_weight, reverse=True)[:_MOST_PARTS_COMPARED]


def _are_alike(one: list[Part], other: list[Part], starter: Outline) -> bool:
    given = {part.words for part in starter}  # only its numbers can be the student's own
    unmatched, shared, evidence, is_equal = list(other), 0, 0, True
    for part in one:
        near = (each for each in unmatched if _is_near(part, each))
        twin = part if part in unmatched else next(near, None)
        if twin is None:
            continue
        unmatched.remove(twin)
        shared += len(part.words)
        is_equal = is_equal and twin == part
        same_numbers = [a for a, b in zip(part.numbers, twin.numbers, strict=True) if a == b]
        evidence += _weight_of_numbers(same_numbers)
        evidence += 0 if part.words in given else len(part.words)
    longest = max(sum(len(part.words) for part in each) for each in (one, other))
    least = _LEAST_WEIGHT_IF_EQUAL if is_equal else _LEAST_WEIGHT_IF_NUDGED
    return shared >= _LEAST_SHARE * longest and evidence >= least


def _is_near(one: Part, other: Part) -> bool:
    if one.words != other.words:
        return False
    pairs = zip(one.numbers, other.numbers, strict=True)
    near = sum(isclose(a, b, rel_tol=_NUDGE) for a, b in pairs)
    return near >= int(_SHARE_OF_NUMBERS_NEAR * len(one.numbers))


def _weight(part: Part) -> int:
    return len(part.words) + _weight_of_numbers(part.numbers)


def _weight_of_numbers(numbers: Sequence[float]) -> int:
    odd = {abs(number) for number in numbers if not float(2 * number).is_integer()}
    return _WEIGHT_OF_AN_ODD_NUMBER * len(odd)
