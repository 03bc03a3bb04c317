"""The robots' commands: a request in, its reply out."""

import re
from collections.abc import Callable, Sequence

from exmor.emulator.motors import Motors
from exmor.robot.interface import Hardware

_PROTOCOL_ERROR = "z,Protocol error"
_NOT_FOUND = "z,Command not found"
_NUMBER = re.compile(r" *[-+]?[0-9]{1,10} *")
_CHANNEL_OR_LAMP = re.compile("I, *[0-5]|L, *[01], *[0-2]")  # those that a Khepera has

# How many numbers it takes, what it is called, and what it does.
_Command = tuple[int, str, Callable[..., Sequence[object] | None]]


class Firmware:
    """Answers requests as a robot does, with a list of lines. A subclass lists the commands."""

    banner: tuple[str, ...]
    counter_bits: int
    top_step: int

    def __init__(self, robot: Hardware, counters_at_start: int = 0) -> None:
        self.motors = Motors(robot, self.counter_bits, counters_at_start)
        self._robot = robot
        self._commands = self._list_commands()

    def answer(self, request: str) -> list[str]:
        letter, *arguments = request.split(",")
        if letter not in self._commands:
            return [_NOT_FOUND] if request else []
        count, _, do = self._commands[letter]
        if len(arguments) != count or not all(map(_NUMBER.fullmatch, arguments)):
            return [_PROTOCOL_ERROR]
        return [",".join(map(str, [letter.lower(), *(do(*map(int, arguments)) or ())]))]

    def reset(self) -> list[str]:
        """Stop the motors, zero the counters, and return the start-up banner."""
        self.motors.reset()
        return list(self.banner)

    def _list_commands(self) -> dict[str, _Command]:
        raise NotImplementedError

    def _help(self) -> list[str]:
        return [f'"{letter}" {meaning}' for letter, (_, meaning, _) in self._commands.items()]

    def _set_speeds(self, *speeds: int) -> None:
        self.motors.set_speeds([max(-self.top_step, min(self.top_step, each)) for each in speeds])


class Khepera(Firmware):
    """The commands of a Khepera I or II."""

    banner = (
        "ROM of minirobot KHEPERA, emulated by ExmoR, Rev. 5.01",
        "Serial Communication Protocol",
    )
    counter_bits = 32
    top_step = 127

    def answer(self, request: str) -> list[str]:
        if request == "restart":
            return self.reset()
        if request == "list":
            return self._help()
        if request.startswith(("I,", "L,")) and not _CHANNEL_OR_LAMP.fullmatch(request):
            return [_PROTOCOL_ERROR]
        return super().answer(request)

    def _list_commands(self) -> dict[str, _Command]:
        motors, robot = self.motors, self._robot
        return {
            "A": (3, "speed controller", _accept),
            "B": (0, "version", lambda: ["5.02", "5.01"]),
            "C": (2, "drive to a position", lambda *to: setattr(motors, "targets", to)),
            "D": (2, "set the speeds", self._set_speeds),
            "E": (0, "speeds", lambda: motors.measured),
            "F": (3, "position controller", _accept),
            "G": (2, "set the counters", lambda *to: motors.set_counters(to)),
            "H": (0, "counters", lambda: motors.counters),
            "I": (1, "analogue input", lambda channel: [0]),
            "J": (4, "speed profile", lambda *n: setattr(motors, "profiles", [n[:2], n[2:]])),
            "K": (0, "state of the motors", self._state),
            "L": (2, "lamp", _accept),
            "N": (0, "proximity", lambda: robot.sense().proximity),
            "O": (0, "ambient light", robot.sense_light),
        }

    def _state(self) -> list[int]:
        motors = self.motors
        mode = int(motors.targets is None)  # as in K-Team's own toolbox; other sources differ
        wheels = zip(motors.on_target, motors.errors, strict=True)
        return [value for is_there, error in wheels for value in (int(is_there), mode, error)]


class EPuck(Firmware):
    """The text commands of an e-puck."""

    banner = ("WELCOME to the SerCom protocol on e-Puck, emulated by ExmoR",)
    counter_bits = 16
    top_step = 1000

    def answer(self, request: str) -> list[str]:
        request = request.upper()
        if request == "R":
            return ["r", *self.reset()]
        if request.startswith("B"):
            return ["b"]
        return self._help() if request == "H" else super().answer(request)

    def _list_commands(self) -> dict[str, _Command]:
        motors, robot = self.motors, self._robot
        return {
            "D": (2, "set the speeds", self._set_speeds),
            "E": (0, "speeds", lambda: motors.speeds),
            "L": (2, "lamp", _accept),
            "N": (0, "proximity", lambda: _from_front_right(robot.sense().proximity)),
            "O": (0, "ambient light", lambda: _from_front_right(robot.sense_light())),
            "P": (2, "set the counters", lambda *to: motors.set_counters(to)),
            "Q": (0, "counters", lambda: motors.counters),
            "S": (0, "stop", lambda: self._set_speeds(0, 0)),
            "V": (0, "version", lambda: ["Version 2.0.0, emulated by ExmoR"]),
        }


FIRMWARES: dict[str, type[Firmware]] = {"khepera": Khepera, "e-puck": EPuck}


def _accept(*_settings: int) -> None:
    """The simulator has nothing that these would change."""


def _from_front_right(counts: Sequence[int]) -> list[int]:
    """Put readings into the e-puck's order. A profile lists its sensors from the left side."""
    return [*counts[3:], *counts[:3]]
