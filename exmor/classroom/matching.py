"""Finds the same person in two lists, however each writes names. It never guesses."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TypeVar

Ours = TypeVar("Ours", bound=Hashable)
Theirs = TypeVar("Theirs", bound=Hashable)

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_NAMELESS = re.compile(r"(?i)(participant|teilnehme|anon_).*|[\W\d_]*")
_MOST_WORDS = 8
_MOST_NAMESAKES = 3


def pair_by_keys(
    ours: Mapping[Ours, Iterable[str]], theirs: Mapping[Theirs, Iterable[str]]
) -> dict[Ours, Theirs]:
    """The pairs who share a key with each other, and with nobody else."""
    index = _index(theirs)
    # Two holders of a key are enough to know that it does not decide.
    found = {
        one: {other for key in keys for other in index.get(key, [])[:2]}
        for one, keys in ours.items()
    }
    claims = Counter(other for others in found.values() for other in others)
    crowded = {key for keys in ours.values() for key in keys if len(index.get(key, [])) > 2}
    claims.update(other for key in crowded for other in index[key])
    return {
        one: other
        for one, others in found.items()
        for other in others
        if len(others) == 1 and claims[other] == 1
    }


def pair_by_names(ours: Mapping[Ours, str], theirs: Mapping[Theirs, str]) -> dict[Ours, Theirs]:
    """The pairs whose names fit. The closest spellings go first, so Müller is not Mueller."""
    pairs: dict[Ours, Theirs] = {}
    steps: tuple[Callable[[str], set[str]], ...] = (_in_order, _in_any_order, _in_any_spelling)
    for keys in steps:
        taken = set(pairs.values())
        pairs |= pair_by_keys(
            {one: keys(name) for one, name in ours.items() if one not in pairs},
            {other: keys(name) for other, name in theirs.items() if other not in taken},
        )
    return pairs


def look_alikes(ours: Mapping[Ours, str], theirs: Mapping[Theirs, str]) -> dict[Ours, list[Theirs]]:
    """For each of ours, the few of theirs who share the most of the name."""

    def keys(name: str) -> set[str]:
        return _in_any_spelling(name) | {_plain(word) for word in words(name)}

    index, found = _index({other: keys(name) for other, name in theirs.items()}), {}
    for one, name in ours.items():
        groups = (index.get(key, []) for key in sorted(keys(name)))
        shared = Counter(other for each in groups if len(each) <= _MOST_NAMESAKES for other in each)
        most = max(shared.values(), default=0)
        found[one] = [other for other, count in shared.items() if count == most]
    return found


def may_be_one(name: str, other: str, *, allows_new_name: bool = False) -> bool:
    """Whether two names that come with the same number can be one person's.

    Either may be hidden, in another script, or have lost letters. With `allows_new_name`, as
    after a wedding, one word in common will do.
    """
    name, other = (re.sub(r"\([^()]*\)", " ", each) for each in (name, other))
    if _NAMELESS.fullmatch(name) or _NAMELESS.fullmatch(other):
        return True
    if _is_latin(name) != _is_latin(other) or _in_any_spelling(name) & _in_any_spelling(other):
        return True
    if not allows_new_name and re.fullmatch(r"[A-Za-z ,.-]*", name + other):
        ours, theirs = set(words(name)), set(words(other))
        return ours <= theirs or theirs <= ours
    enough = any if allows_new_name else all
    return any(
        enough(_is_within(word, whole) for word in words(part))
        for part, whole in ((name, other), (other, name))
    )


def words(name: str) -> list[str]:
    """The words of a name, in lower case."""
    name = re.sub(r"['’`´]", "", unicodedata.normalize("NFC", name).lower())
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in name).split()


def sorting_key(name: str) -> tuple[str, str]:
    """A key that puts Özil among the other names with an O."""
    return _plain(name.casefold()), name


def _index(people: Mapping[Theirs, Iterable[str]]) -> dict[str, list[Theirs]]:
    index = defaultdict(list)
    for person, keys in people.items():
        for key in filter(None, keys):
            index[key].append(person)
    return index


def _is_latin(name: str) -> bool:
    return any("LATIN" in unicodedata.name(c, "") for c in name)


def _is_within(word: str, name: str) -> bool:
    def spellings(text: str) -> set[str]:
        bare = text.encode("ascii", "ignore").decode()
        return {_plain(text), _plain(text.translate(_SPELLED_OUT)), bare} - {""}

    wholes = spellings("".join(words(name)))
    return any(part in whole for part in spellings(word) for whole in wholes)


def _in_order(name: str) -> set[str]:
    return {" ".join(words(name))}


def _in_any_order(name: str) -> set[str]:
    return {" ".join(sorted(words(name)))}


def _in_any_spelling(name: str) -> set[str]:
    """With and without accents, and run together as in Canvas's "albersanna"."""
    parts, keys = words(re.sub(r"\([^()]*\)", " ", name))[:_MOST_WORDS], set()
    spellings = [list(map(_plain, parts)), [_plain(w.translate(_SPELLED_OUT)) for w in parts]]
    if all(word.isascii() for word in spellings[0]):
        spellings.append([word.encode("ascii", "ignore").decode() for word in parts])
    for spelling in spellings:
        keys.add(" ".join(sorted(spelling)))
        if not any(word.isdigit() for word in spelling[:-1]):
            keys |= {"".join(spelling[n:] + spelling[:n]) for n in range(len(spelling))}
    return keys


def _plain(word: str) -> str:
    """Latin letters without accents. Other scripts stay, as different names sound alike."""
    from anyascii import anyascii

    return "".join(anyascii(c) if "LATIN" in unicodedata.name(c, "") else c for c in word)
