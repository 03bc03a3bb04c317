"""What differs between the robots' protocols. They look alike, and the same letter can mean
"read the counters" to one and "print the help" to another.
"""

from dataclasses import dataclass

# These three mean the same to every robot of the family, so they are safe before one is identified.
SPEEDS, PROXIMITY, LIGHT = "D", "N", "O"
STOP = f"{SPEEDS},0,0"

SENSORS = 8


@dataclass(frozen=True)
class Dialect:
    """The commands and limits of one kind of robot.

    `rates` are in baud. `version` and `counters` are the letters that ask for those. `order` says
    where in a reply each sensor stands, clockwise from the left side.
    """

    name: str
    rates: tuple[int, ...]  # the likeliest first
    version: str
    counters: str
    counter_bits: int
    top_step: int
    counts: range
    reply_lengths: tuple[int, ...]
    order: tuple[int, ...]


KHEPERA = Dialect(
    name="Khepera",
    rates=(9600, 38400, 19200, 57600, 115200),
    version="B",
    counters="H",
    counter_bits=32,
    top_step=127,
    counts=range(1024),
    reply_lengths=(SENSORS,),
    order=tuple(range(SENSORS)),
)
E_PUCK = Dialect(
    name="e-puck",
    rates=(115200,),
    version="V",
    counters="Q",
    counter_bits=16,
    top_step=1000,
    counts=range(-4095, 4096),  # it subtracts its own calibration, so a count can be negative
    reply_lengths=(SENSORS, SENSORS + 2),  # some firmware adds two sensors of an extension
    order=(5, 6, 7, 0, 1, 2, 3, 4),
)
DIALECTS = {"khepera": KHEPERA, "e-puck": E_PUCK}
