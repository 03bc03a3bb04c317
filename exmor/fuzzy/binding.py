"""Connects a fuzzy system's variables to the robot's inputs and outputs.

A variable that is named like one of those binds by itself. Any other needs an equation, from
`--bind` or from a comment in the file: `bind: Distance = front / 10`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from exmor.control import Vocabulary
from exmor.fuzzy.building import LARGEST_NUMBER, bounded, look_up
from exmor.fuzzy.model import System, Word
from exmor.text.diagnostics import shortened, suggest
from exmor.text.source import plain

EXAMPLE = "Distance=front/10 or phi=Steer*70-35"

BIND_COMMENT = re.compile(r"(?im)^[ \t]*(?://|#|%)[ \t]*bind:[ \t]*(.*?)[ \t]*$")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"
_SCALING = re.compile(rf"(?i)\s*(?:([*/])\s*([-+]?{_NUMBER}))?\s*(?:([-+])\s*({_NUMBER}))?\s*")
_LONGEST_EQUATION = 300  # characters


class FaultyBinding(Exception):
    """An equation that cannot be used. Its arguments are a message and a hint."""


class NoSuchVariable(FaultyBinding):
    """An equation that names none of the system's variables. It may be meant for another file."""


@dataclass(frozen=True)
class Link:
    """The right side of a binding: source * factor + offset. With no source, it is a constant."""

    source: str
    factor: float = 1.0
    offset: float = 0.0

    def __str__(self) -> str:
        if not self.source:
            return f"{self.offset:.10g}"
        factor = f" * {self.factor:.10g}" if self.factor != 1 else ""
        offset = (
            f" {'-' if self.offset < 0 else '+'} {abs(self.offset):.10g}" if self.offset else ""
        )
        return self.source + factor + offset


@dataclass
class Bindings:
    """The links between a fuzzy system and the robot.

    `inputs` go by the system's variable, and `outputs` by the robot's.
    """

    inputs: dict[str, Link] = field(default_factory=dict)
    outputs: dict[str, Link] = field(default_factory=dict)

    @classmethod
    def by_name(cls, system: System, vocabulary: Vocabulary) -> "Bindings":
        """Bind each variable that is named like one of the robot's inputs or outputs."""
        return cls(
            {n: Link(n.lower()) for n in system.inputs if n.lower() in vocabulary.inputs},
            {n.lower(): Link(n) for n in system.outputs if n.lower() in vocabulary.outputs},
        )

    def add(self, equation: str, system: System, vocabulary: Vocabulary) -> None:
        """Add an equation, with the variable on either side. Raises FaultyBinding."""
        left, equals, right = (part.strip() for part in plain(equation).partition("="))
        if not (left and equals and right) or len(equation) > _LONGEST_EQUATION:
            raise FaultyBinding(
                f'"{shortened(equation)}" is not a binding.', f"Write it like {EXAMPLE}"
            )
        variable, output = look_up(left, system.inputs), look_up(left, system.outputs)
        signal = left.lower()
        if variable and (link := _link(right, vocabulary.inputs)):
            self.inputs[variable.name] = link
        elif signal in vocabulary.outputs and (link := _link(right, system.outputs)):
            self.outputs[signal] = link
        elif signal in vocabulary.inputs and (link := _link(right, system.inputs)) and link.source:
            self.inputs[link.source] = _inverse(link, signal)
        elif output and (link := _link(right, vocabulary.outputs)) and link.source:
            self.outputs[link.source] = _inverse(link, output.name)
        else:
            raise _binding_error(left, right, system, vocabulary)

    def beyond(self, natural: "Bindings") -> list[str]:
        """The equations that turn those bindings into these."""
        pairs = ((self.inputs, natural.inputs), (self.outputs, natural.outputs))
        return [
            f"{name} = {link}"
            for own, given in pairs
            for name, link in own.items()
            if given.get(name) != link
        ]


def equations_in(plain_text: str) -> list[Word]:
    """The equations in a file's `bind:` comments."""
    return [Word.of(found, 1) for found in BIND_COMMENT.finditer(plain_text)]


def with_equations(text: str, equations: Iterable[str], comment: str) -> str:
    """The text with these equations in place of its own, below its opening comments."""
    lines = [line for line in text.split("\n") if not BIND_COMMENT.match(plain(line))]
    top = next(
        (i for i, line in enumerate(lines) if not line.lstrip().startswith(("//", "#", "%"))), 0
    )
    lines[top:top] = [f"{comment} bind: {equation}" for equation in equations]
    return "\n".join(lines)


def _link(text: str, sources: Iterable[str]) -> Link | None:
    """Read a number, or one of the sources with its scaling. None if it is neither.

    Names are tried whole, as those of a FIS file may hold hyphens and spaces.
    """
    if re.fullmatch(rf"(?i)[-+]?{_NUMBER}", text):
        return Link("", 0.0, float(text)) if abs(float(text)) <= LARGEST_NUMBER else None
    sign, text = (-1, text[1:].lstrip()) if text.startswith("-") else (1, text)
    for name in sorted(sources, key=len, reverse=True):
        scaling = _SCALING.fullmatch(text, len(name))
        if not scaling or not text.lower().startswith(name.lower()):
            continue
        if 1 / LARGEST_NUMBER <= abs(factor := float(scaling[2] or 1)) <= LARGEST_NUMBER:
            offset = bounded(scaling[3] + scaling[4]) if scaling[4] else 0.0
            return Link(name, sign * (1 / factor if scaling[1] == "/" else factor), offset)
    return None


def _inverse(link: Link, source: str) -> Link:
    return Link(source, 1 / link.factor, -link.offset / link.factor + 0.0)


def _binding_error(left: str, right: str, system: System, vocabulary: Vocabulary) -> FaultyBinding:
    word = found[0] if (found := re.search(r"[^\W\d]\w*", right)) else ""
    signals = {*vocabulary.inputs, *vocabulary.outputs}
    if look_up(left, system.variables) is None and look_up(word, system.variables) is None:
        name = word if left.lower() in signals and word else left
        hint = suggest(name, map(str.lower, system.variables))
        return NoSuchVariable(f"The controller has no variable {shortened(name)}.", hint)
    hint = f"Join an input to an input, or an output to an output, as in {EXAMPLE}"
    if look_up(left, system.variables) and word.lower() not in signals:
        fitting = vocabulary.outputs if look_up(left, system.outputs) else vocabulary.inputs
        hint = suggest(word, fitting)
    return FaultyBinding(f"{shortened(left)} cannot be bound to {shortened(right)}.", hint)
