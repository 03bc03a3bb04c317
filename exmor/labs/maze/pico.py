"""The robot's figures and the challenge's rules: what every team is told."""

from math import degrees

RADIUS = 200.0
TOP_SPEED = 500.0
TOP_TURN = degrees(1.2)
ACCELERATION = 1000.0
LASER_SPAN, LASER_RAYS, LASER_REACH, LASER_PERIOD = 270.0, 181, 3500.0, 0.1

CORRIDOR = 1000.0
WALL = 50.0
PITCH = CORRIDOR + WALL

BELL_RANGE = 1300.0
DOOR_SECONDS = 5.0
STANDSTILL_SECONDS = 30.0

# From the order to stop until an open door must have shown in a scan.
DOOR_WAIT = TOP_SPEED / ACCELERATION + DOOR_SECONDS + 3 * LASER_PERIOD
