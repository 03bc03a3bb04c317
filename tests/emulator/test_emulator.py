"""The emulator, as other people's clients use it."""

import re

import pytest

from helpers import exmor
from lines import Bench, emulator_process, needs_terminal, other_client, profile


@pytest.mark.parametrize("options", [pytest.param([], marks=needs_terminal), ["--tcp", 0]])
def test_the_command_speaks_the_protocol(options):
    with emulator_process("--world", "wall", *options) as port:
        with other_client(port) as ask:
            for request, reply in {
                b"B\n": b"b,5.02,5.01",
                b"B\r": b"b,5.02,5.01",
                b"\n\r\nA,3800,800,100\r\n": b"a",
                b"F,3000,20,4000\n": b"f",
                b"G,-7,8388606\n": b"g",
                b"H\n": b"h,-7,8388606",
                b"E\n": b"e,0,0",
                b"I,3\n": b"i,0",
                b"J,20,64,20,64\n": b"j",
                b"K\n": b"k,0,1,0,0,1,0",
                b"L,1,2\n": b"l",
                b"O\n": b"o" + b",500" * 8,
                b"M\n": b"z,Command not found",
                b" \n": b"z,Command not found",
                b"\xff\xfe\n": b"z,Command not found",
                b"D,1\n": b"z,Protocol error",
                b"D,1.5,2\n": b"z,Protocol error",
                b"I,6\n": b"z,Protocol error",
            }.items():
                assert ask(request) == reply + b"\r\n"
            queued = ask(b"N\nO\nH\nE\nD,0,0\n", 5)
            assert re.fullmatch(rb"n(,\d+){8}\r\no.*\nh.*\ne.*\nd\r\n", queued)
            assert ask(b"restart\n", 2).startswith(b"ROM of minirobot")
        with other_client(port) as ask:
            assert ask(b"H\n") == b"h,0,0\r\n"


def test_speeds_hold_when_the_client_has_gone_and_are_pulses_in_10_ms():
    with Bench() as bench:
        with other_client(bench.port) as ask:
            ask(b"D,5,500\n")
        bench.clock.sleep(1.001)
        with other_client(bench.port) as ask:
            assert ask(b"E\nH\n", 2) == b"e,5,127\r\nh,485,12319\r\n"


@pytest.mark.parametrize("targets", [(510, -510), (5000, 3), (-40, 0)])
def test_it_drives_to_a_position_after_it_has_answered(targets):
    with Bench() as bench, other_client(bench.port) as ask:
        assert ask(b"C,%d,%d\nK\n" % targets, 2).startswith(b"c\r\nk,0,0,")
        bench.clock.sleep(6)
        assert re.fullmatch(rb"k(,1,0,-?[012]){2}\r\n", ask(b"K\n"))
        assert bench.motors.counters == pytest.approx(targets, abs=2)


def test_a_paced_line_takes_eleven_bits_for_each_byte():
    with Bench(baud=9600) as bench, other_client(bench.port) as ask:
        assert (2 + len(ask(b"B\n"))) * 11 / 9600 == pytest.approx(bench.clock.time)


def test_an_e_puck_has_other_letters():
    with Bench(robot=profile("e-puck")) as bench, other_client(bench.port) as ask:
        assert ask(b"P,32767,0\nB\nG,0,0\n", 3) == b"p\r\nb\r\nz,Command not found\r\n"
        ask(b"D,100,0\n")
        bench.clock.sleep(1.001)
        assert ask(b"S\nQ\n", 2) == b"s\r\nq,-32670,0\r\n"


def test_wrong_calls():
    assert "junk:20" in exmor("emulate", "--fault", "junk", status=2).stderr
    with Bench() as bench:
        taken = bench.port.rpartition(":")[2]
        assert "Choose another" in exmor("emulate", "--tcp", taken, status=1).stderr
