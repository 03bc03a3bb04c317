"""Listing and opening serial ports, with messages for what usually goes wrong."""

import errno
import sys
from contextlib import suppress
from typing import NamedTuple

import serial
from serial.tools.list_ports import comports

from exmor.robot.interface import RobotFault
from exmor.text.diagnostics import error, listing

_SECONDS_PER_READ = 0.02  # short, as `SerialLine` keeps the deadlines
_SECONDS_PER_WRITE = 0.5


class Port(NamedTuple):
    """A serial port of this computer."""

    name: str
    description: str


def list_ports() -> list[Port]:
    """List this computer's serial ports, USB adapters first."""
    found = sorted(comports(), key=lambda port: (port.vid is None, port))
    return [Port(port.device, port.description.replace("n/a", "")) for port in found]


def open_port(name: str, baud: int) -> serial.Serial:
    """Open a device or a pyserial URL, or raise a RobotFault that says what to try."""
    try:
        port = serial.serial_for_url(
            name,
            baudrate=baud,
            stopbits=serial.STOPBITS_TWO,
            timeout=_SECONDS_PER_READ,
            # That kind of URL refuses a limit on writing.
            write_timeout=None if name.lower().startswith("rfc2217:") else _SECONDS_PER_WRITE,
            exclusive=True,
        )
    except Exception as fault:  # each kind of URL has its own ways of failing
        problem, hint = explain(name, fault, sys.platform)
        raise RobotFault(error(f'The port "{name}" {problem}.', hint)) from None
    # An FTDI adapter otherwise holds back each reply for up to 16 ms.
    with suppress(AttributeError, ValueError, OSError, NotImplementedError):
        port.set_low_latency_mode(True)
    return port


def explain(name: str, fault: Exception, platform: str) -> tuple[str, str]:
    """Why a port did not open, and what to try."""
    code, text = getattr(fault, "errno", None), str(fault)
    if code in (errno.EAGAIN, errno.EBUSY) or (platform == "win32" and "PermissionError" in text):
        return "is in use by another program", "Close that program, or another ExmoR window."
    if code == errno.EACCES:
        hint = "On Linux, run: sudo usermod -aG dialout $USER. Then log out, and in again."
        return "may not be used by you", hint
    if "://" in name:
        hint = "Write it like socket://localhost:7000, and check that the other end is running."
        return ("refuses the connection" if "refused" in text else "cannot be reached"), hint
    names = [port.name for port in list_ports()]
    hint = f"Check the cable. This computer has {listing(names, 'and') if names else 'no ports'}."
    if code == errno.ENOENT or "FileNotFoundError" in text:
        return "does not exist", hint
    return "cannot be opened as a serial port", hint
