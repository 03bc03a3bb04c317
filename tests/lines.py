"""The far end of a serial line: the emulator in a thread or a process, or a script of bytes."""

import os
import re
import select
import subprocess
import sys
from contextlib import contextmanager
from threading import Thread

import pytest
import serial

from exmor.data import ROBOTS
from exmor.emulator.ends import LoopbackPort, PseudoTerminal
from exmor.emulator.firmware import FIRMWARES
from exmor.emulator.server import Emulator
from exmor.link.driver import SerialRobot
from exmor.robot.profile import read_profile
from exmor.sim.noise import Noise
from exmor.sim.simulator import Simulator
from helpers import KHEPERA, world

needs_terminal = pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminals")


def profile(name):
    return read_profile(ROBOTS.paths()[name])


class FastClock:
    """Shared by driver and emulator, so that neither waits and a busy machine changes nothing."""

    time = 0.0

    def now(self):
        return self.time

    def sleep(self, seconds):
        self.time += max(0.0, seconds)


class Bench:
    """An emulated robot. `heard` is every request that reached it."""

    def __init__(self, place="open", robot=KHEPERA, kind="tcp", baud=None, faults=(), **more):
        self.profile, self.heard, self.driver = robot, [], None
        self.clock = None if more.get("real_time") else FastClock()
        place = world(place) if isinstance(place, str) else place
        simulator = Simulator(place, robot, more.get("noise", Noise.OFF), more.get("seed", 0))
        firmware = FIRMWARES[robot.protocol](simulator, more.get("counters", 0))
        end = PseudoTerminal(baud) if kind == "pty" else LoopbackPort(more.get("port", 0))
        self.body, self.port, self.motors = simulator.body, end.address, firmware.motors
        self.emulator = Emulator(firmware, end, baud, faults, self._hear, self.clock)
        self._thread = Thread(target=self.emulator.serve, daemon=True)
        self._thread.start()

    def _hear(self, request, _reply):
        self.heard.append(request)
        self.before_reply(request)

    def before_reply(self, request):
        """A test may replace this."""

    @property
    def is_driving(self):
        return any(self.motors.speeds)

    def connect(self, robot=None, baud=None):
        self.driver = SerialRobot.connect(self.port, robot or self.profile, baud, clock=self.clock)
        return self.driver

    def unplug(self):
        self.emulator.is_plugged_in = False
        self._thread.join()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.driver:
            self.driver.close()
        self.unplug()


@contextmanager
def emulator_process(*options):
    command = [sys.executable, "-m", "exmor", "emulate", *map(str, options)]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as run:
        try:
            yield run.stdout.readline().strip()
        finally:
            run.terminate()
        assert "Traceback" not in run.stderr.read()


@contextmanager
def other_client(port, baud=9600):
    """Gives a function that sends bytes, and reads that many lines."""
    with serial.serial_for_url(port, baud, timeout=10) as line:

        def ask(request, lines=1):
            line.write(request)
            return b"".join(line.readline() for _ in range(lines))

        yield ask


@contextmanager
def scripted(replies):
    """A pseudo-terminal that answers from a table. A list is used up, down to its last entry.

    It gives its name, and the bytes that it has received.
    """
    import tty

    ours, theirs = os.openpty()
    tty.setraw(theirs)
    received, is_over = bytearray(), []

    def serve():
        done = 0
        while not is_over:
            if select.select([ours], [], [], 0.02)[0]:
                received.extend(os.read(ours, 1000))
            for request in re.findall(rb"(.*)\n", received)[done:]:
                done += 1
                reply = replies.get(request, b"z,Command not found\r\n" if request else b"")
                if isinstance(reply, list):
                    reply = reply.pop(0) if len(reply) > 1 else reply[0]
                os.write(ours, reply)

    thread = Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield os.ttyname(theirs), received
    finally:
        is_over.append(True)
        thread.join()
        os.close(ours)
        os.close(theirs)
