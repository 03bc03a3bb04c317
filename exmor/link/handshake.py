"""Meeting a robot: find its baud rate, stop it, and make sure what kind it is."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

from exmor.link.dialects import E_PUCK, KHEPERA, LIGHT, PROXIMITY, SENSORS, STOP, Dialect
from exmor.link.line import BadReply, SerialLine, Silence
from exmor.robot.interface import RobotFault
from exmor.text.diagnostics import error, listing

_Reply = TypeVar("_Reply")
_TRIES = 3
_ANY_LENGTH, _ANY_COUNT = tuple(range(1, 40)), range(-(2**32), 2**32)
_PROFILES = {KHEPERA: "khepera or khepera2", E_PUCK: "e-puck"}


def find_rate(line: SerialLine, rates: Sequence[int]) -> int:
    """Find the first baud rate at which the robot confirms a stop."""
    heard: BadReply | None = None
    for rate in [*rates] * (_TRIES if len(rates) == 1 else 2):
        line.set_rate(rate)
        line.send("")  # ends whatever half a request the robot still holds
        try:
            line.ask(STOP)
        except BadReply as fault:
            heard = heard if isinstance(fault, Silence) else fault
        else:
            return rate
    where = f'on "{line.name}" at {listing(rates)} baud'
    if heard is None:
        hint = "Check the port, the cable and the power, and that the robot is in a serial mode."
        raise RobotFault(error(f"No robot answers {where}.", hint))
    others = [rate for rate in sorted(KHEPERA.rates) if rate not in rates]
    hint = "Check that this is the robot's port, and that the robot is in a serial mode."
    hint = f"The baud rate may be wrong: try {listing(others)}. {hint}" if others else hint
    raise RobotFault(error(f"What answers {where} makes no sense: {heard}.", hint))


def identify(line: SerialLine, expected: Dialect) -> str:
    """The robot's version. A robot of another kind is refused before it gets a foreign command."""
    proximity = _with_retries(lambda: line.ask_numbers(PROXIMITY, _ANY_LENGTH, _ANY_COUNT))
    if len(proximity) not in E_PUCK.reply_lengths:
        raise _unknown(f"it gives {len(proximity)} readings, not {SENSORS}")
    light = _with_retries(lambda: line.ask_numbers(LIGHT, _ANY_LENGTH, _ANY_COUNT))
    # Out of the sun, an e-puck's light readings lie far above a Khepera's highest.
    is_e_puck = len(proximity) > SENSORS or any(n not in KHEPERA.counts for n in proximity + light)
    if is_e_puck and expected is not E_PUCK:
        raise _mistaken(E_PUCK, expected)
    try:
        version = _with_retries(lambda: line.ask(expected.version))
    except RobotFault:
        if expected is E_PUCK and not is_e_puck:
            raise _mistaken(KHEPERA, expected) from None
        raise
    line.is_in_sync = False  # an e-puck may add a second line
    if not version:  # to an e-puck, B is a lamp
        raise _mistaken(E_PUCK, expected)
    if expected is KHEPERA and not re.fullmatch(r"[0-9.]+,[0-9.]+", ",".join(version)):
        raise _unknown(f'its version is "{",".join(version)}"')
    return ", ".join(map(str.strip, version)).removeprefix("Version ")


def _with_retries(ask: Callable[[], _Reply]) -> _Reply:
    for _ in range(_TRIES - 1):
        with suppress(BadReply):
            return ask()
    try:
        return ask()
    except BadReply as fault:
        raise _unknown(str(fault)) from None


def _unknown(evidence: str) -> RobotFault:
    message = f"The robot does not answer as a Khepera I or II or an e-puck does: {evidence}."
    hint = "Check the cable. ExmoR cannot drive other robots, as their commands differ."
    return RobotFault(error(message, hint))


def _mistaken(found: Dialect, expected: Dialect) -> RobotFault:
    message = (
        f"The robot answers as the {found.name} does, but the profile is the {expected.name}'s."
    )
    return RobotFault(error(message, f"Choose the robot {_PROFILES[found]}."))
