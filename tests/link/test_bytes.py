"""The driver against literal bytes of the protocol, so that it shares no slip with the emulator."""

import os
from contextlib import closing

import pytest

from exmor.link.driver import SerialRobot
from exmor.robot.interface import RobotFault
from helpers import KHEPERA
from lines import needs_terminal, profile, scripted

pytestmark = needs_terminal

BANNER = (
    b"ROM of minirobot KHEPERA, Edoardo Franzi K-Team S.A. October 22, 1998 Rev. 5.01\r\n"
    b"Serial Communication Protocol\r\n"
)
NEAR = b"n,1020,4,8,12,16,20,24,28\r\n"
A_KHEPERA = {
    b"D,0,0": b"d\r\n",
    b"D,5,-5": b"d\r\n",
    b"D,127,-127": b"d\r\n",
    b"B": b"b,5.02,5.01\r\n",
    b"H": b"h,100,-100\r\n",
    b"N": NEAR,
    b"O": b"o,500,50,75,500,500,500,500,500\r\n",
}
AN_E_PUCK = {
    b"D,0,0": b"d\r\n",
    b"D,1000,-300": b"d\r\n",
    b"B": b"b\r\n",
    b"V": b"v,Version 2.0.0\r\nHW version: FFFF\r\n",
    b"Q": [b"q,32760,-32760\r\n", b"q,-32766,32766\r\n"],
    b"N": b"n,3700,1,2,3,4,5,-6,7\r\n",
    b"O": b"o,4000,4000,4000,4000,4000,4000,4000,4000\r\n",
}


def connect(port, robot=KHEPERA):
    return closing(SerialRobot.connect(port, robot, 9600))


def test_a_whole_conversation():
    import termios

    counters = {b"H": [b"h,100,-100\r\n", b"h,110,-130\r\n"]}
    with scripted(A_KHEPERA | counters) as (port, received):
        with connect(port) as robot:
            terminal = os.open(port, os.O_RDONLY | os.O_NOCTTY)
            _, _, flags, _, _, rate, _ = termios.tcgetattr(terminal)
            os.close(terminal)
            robot.drive((5, -5))
            readings, light = robot.sense(), robot.sense_light()
            robot.drive((400, -400))
        assert received == b"\nD,0,0\nN\nO\nB\nH\nD,5,-5\nN\nH\nO\nD,127,-127\nD,0,0\n"
    framing = termios.CSIZE | termios.CSTOPB | termios.PARENB | termios.CRTSCTS
    assert (flags & framing, rate) == (termios.CS8 | termios.CSTOPB, termios.B9600)
    assert robot.version == "5.02, 5.01"
    assert (readings.proximity, readings.encoders) == ([1020, 4, 8, 12, 16, 20, 24, 28], (10, -30))
    assert light[:3] == [500, 50, 75]


def test_a_banner_and_leftovers_on_opening_are_passed_over():
    with scripted(A_KHEPERA | {b"": b"20,1020\r\n" + BANNER}) as (port, _), connect(port) as robot:
        robot.sense()
        assert (robot.bad_replies, list(robot.notices)) == (0, [])


@pytest.mark.parametrize(
    "spoilt",
    [
        b"n,1,2,3,4,5,6,7,10",  # half of 1020
        b"n,1,2,3,4,5,6,7\r\n",
        b"n,1,2,3,4,5,6,7,1024\r\n",
        b"n,1,2,3,4,5,6,7,-1\r\n",
        b"n,1,2,3,4,5,6,7,\xb2\r\n",
        b"o,1,2,3,4,5,6,7,8\r\n",
        b"h,1,2\r\nn,1,2,3,4,5,6,7,8\r\n",
        b"z,Protocol error\r\n",
        b"\xff" * 1000,
        b"",
    ],
    ids=lambda reply: repr(reply[:24]),
)
def test_a_spoilt_reply_is_never_believed(spoilt):
    with scripted(A_KHEPERA | {b"N": [NEAR, spoilt, NEAR]}) as (port, _), connect(port) as robot:
        assert robot.sense().proximity == [1020, 4, 8, 12, 16, 20, 24, 28]
        assert robot.bad_replies >= 1


def test_a_reply_that_was_not_asked_for_does_not_shift_the_later_ones():
    extra = {b"D,5,-5": b"d\r\nn,1,1,1,1,1,1,1,1\r\n"}
    with scripted(A_KHEPERA | extra) as (port, _), connect(port) as robot:
        robot.drive((5, -5))
        assert robot.sense().proximity[0] == 1020


@pytest.mark.parametrize(
    ("counters", "travel", "is_reset"),
    [
        ([b"h,2147483640,-2147483640\r\n", b"h,-2147483646,2147483646\r\n"], (10, -10), False),
        ([b"h,9000,9000\r\n", BANNER, b"h,0,0\r\n"], (0, 0), True),
        ([b"h,30,30\r\n", BANNER, b"h,0,0\r\n"], (0, 0), True),
        ([b"h,900000,900000\r\n", b"h,0,0\r\n"], (0, 0), True),
        ([b"h,900000,900000\r\n", b"h,90010,900010\r\n", b"h,900010,900010\r\n"], (10, 10), False),
    ],
    ids=["roll-over", "reset", "early reset", "unseen reset", "lost digit"],
)
def test_the_counters(counters, travel, is_reset):
    with scripted(A_KHEPERA | {b"H": list(counters)}) as (port, _), connect(port) as robot:
        assert robot.sense().encoders == travel
        assert any("was reset" in notice for notice in robot.notices) == is_reset


def test_an_e_puck_gets_its_own_letters_and_a_kheperas_sensor_names():
    replies = AN_E_PUCK | {b"Q": list(AN_E_PUCK[b"Q"])}
    with scripted(replies) as (port, received):
        with connect(port, profile("e-puck")) as robot:
            robot.drive((2000, -300))
            readings = robot.sense()
        assert received == b"\nD,0,0\nN\nO\nV\nQ\nD,1000,-300\nN\nQ\nD,0,0\n"
    assert (readings.proximity, readings.encoders) == ([5, 0, 7, 3700, 1, 2, 3, 4], (10, -10))


@pytest.mark.parametrize(
    ("replies", "robot", "words", "allowed"),
    [
        (AN_E_PUCK, "khepera", "Choose the robot e-puck", b"DNO"),
        (AN_E_PUCK | {b"N": NEAR, b"O": A_KHEPERA[b"O"]}, "khepera", "robot e-puck", b"DNOB"),
        (A_KHEPERA, "e-puck", "Choose the robot khepera", b"DNOV"),
        (A_KHEPERA | {b"N": b"n" + b",7" * 12 + b"\r\n"}, "khepera", "12 readings", b"DN"),
        (A_KHEPERA | {b"N": b"n" + b",7" * 16 + b"\r\n"}, "khepera", "16 readings", b"DN"),
        (A_KHEPERA | {b"B": b"b,HemiOS_v_1.5\r\n"}, "khepera", "HemiOS", b"DNOB"),
    ],
    ids=["e-puck", "e-puck in the sun", "Khepera", "Khepera III", "Koala", "Hemisson"],
)
def test_another_kind_of_robot_is_stopped_and_refused(replies, robot, words, allowed):
    with scripted(replies) as (port, received):
        with pytest.raises(RobotFault, match=words):
            connect(port, profile(robot))
        assert received.startswith(b"\nD,0,0\n")
        assert {request[0] for request in received.split()} == set(allowed)
