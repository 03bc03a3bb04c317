"""Tells namesakes apart."""

from collections.abc import Sequence
from pathlib import PurePath


def distinct(names: Sequence[str], paths: Sequence[str], ids: Sequence[str] = ()) -> list[str]:
    """The names, with a label added to any that several share.

    The label is their ids, or the first part of their paths that tells them apart, or a number.
    """
    namesakes: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        namesakes.setdefault(name, []).append(index)
    result = list(names)
    taken = {name for name, group in namesakes.items() if len(group) == 1}
    for name, group in namesakes.items():
        if len(group) == 1:
            continue
        columns = [
            [ids[index] for index in group] if ids else [],
            *zip(*(PurePath(paths[index]).parts for index in group), strict=False),
            [str(number) for number in range(1, len(group) + 1)],
        ]
        labels = next(each for each in columns if all(each) and len(set(each)) == len(group))
        for index, label in zip(group, labels, strict=True):
            result[index] = unused(f"{name} ({label})", taken)
    return result


def unused(name: str, taken: set[str]) -> str:
    """The name, with a number if it is taken. From then on it is."""
    free, number = name, 1
    while free in taken:
        number += 1
        free = f"{name} ({number})"
    taken.add(free)
    return free
