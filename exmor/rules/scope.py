"""What the names in one rule file mean, and what to say about a name that means nothing."""

import re
from dataclasses import dataclass
from itertools import islice

from exmor.control import Vocabulary, needs_the_map
from exmor.rules import syntax
from exmor.rules.units import Dimension
from exmor.text.diagnostics import closest, listing, shortened
from exmor.text.source import Findings, Span
from exmor.values import FULL_NAMES, GROUPS, Group, groups_with

MOST_CANDIDATES = 200  # of the file's own names, when a misspelt name is compared with them
# Someone who writes left_slow means a turn to the left, but its look-alike l_slow turns right.
_TURN_GUESS = re.compile(r"(?=.*?(left|right))(.*(?:fast|hard|sharp))?")


@dataclass(frozen=True)
class OwnName:
    """A name that the file defines. One whose definition is faulty has the value None."""

    value: float | None
    dimension: Dimension | None
    is_memory: bool
    span: Span


class Scope:
    """The names that one rule file can use, and their values.

    `own` holds the names that it defines, and `redefined` the named values that it changes. `uses`
    tells, for each name in the text, its full form: `near` may be `sensor.near`.
    """

    def __init__(self, vocabulary: Vocabulary, findings: Findings) -> None:
        self.vocabulary = vocabulary
        self.values = vocabulary.values.merged()
        self.redefined: dict[str, Span] = {}
        self.own: dict[str, OwnName] = {}
        self.defined_further_down: set[str] = set()
        self.uses: dict[Span, str] = {}
        self._findings = findings

    def owners(self, name: str) -> list[Group]:
        """The groups that a bare or a full name may belong to."""
        group, dot, bare = name.rpartition(".")
        return [owner for owner in groups_with(bare) if not dot or owner.name == group]

    def report_unknown(self, name: syntax.Name, groups: list[Group], role: str = "") -> None:
        """Report an unknown name, with the best hint that can be found.

        `groups` are those that would fit here. `role` is "input" where one is needed.
        """
        text, error = shortened(name.text), self._findings.error
        if name.text in self.defined_further_down:
            error(name.span, f"{text} is not defined yet.", "Move its definition above this line.")
        elif name.text in self.vocabulary.map_inputs:
            error(name.span, *needs_the_map(name.text))
        elif family := self._numbered_family(name.text):
            message = f"There is no {text}: the sensors are {family[0]} to {family[-1]}."
            error(name.span, message, f"Counting starts at {family[0]}.")
        elif guess := self._guess(name.text, groups):
            error(name.span, f"The name {text} is unknown.", f"Did you mean {guess}?", guess)
        else:
            error(name.span, f"The name {text} is unknown.", self._advice(name.text, groups, role))

    def _numbered_family(self, name: str) -> list[str]:
        stem = name.rstrip("0123456789")
        pattern = re.compile(re.escape(stem) + "[0-9]+")
        return [known for known in self.vocabulary.inputs if pattern.fullmatch(known)]

    def _guess(self, name: str, groups: list[Group]) -> str | None:
        if "." in name:
            elsewhere = [full for full in FULL_NAMES if full.endswith(name[name.index(".") :])]
            return elsewhere[0] if len(elsewhere) == 1 else closest(name, FULL_NAMES)
        if GROUPS["turn"] in groups and (turn := _TURN_GUESS.match(name)):
            return f"{'hard' if turn[2] else 'to'}_{turn[1]}"
        values = [bare for group in groups or GROUPS.values() for bare in group.names]
        own = islice(self.own, MOST_CANDIDATES)
        look_alike = name[:2] + name[2:].replace("o", "0").replace("l", "1")
        if look_alike in self.vocabulary.inputs:
            return look_alike
        return closest(name, [*values, *own]) or closest(name, self.vocabulary.inputs)

    def _advice(self, name: str, groups: list[Group], role: str) -> str:
        if owner := GROUPS.get(name.partition(".")[0]):
            return f"The group {owner.name} has {listing(owner.recommended, 'and')}."
        if role == "input":
            return f"A rule can test {listing(_in_ranges(list(self.vocabulary.inputs)))}."
        offers = [bare for group in groups for bare in group.recommended]
        own = f"define it on a line of its own: {shortened(name)} = 50"
        return f"Use {listing([*offers, 'a number'])}, or {own}"


def _in_ranges(names: list[str]) -> list[str]:
    """`ir0 to ir7` in place of all eight."""
    families: dict[str, list[str]] = {}
    for name in names:
        families.setdefault(name.rstrip("0123456789"), []).append(name)
    return [f"{f[0]} to {f[-1]}" if len(f) > 1 else f[0] for f in families.values()]
