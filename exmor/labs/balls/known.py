"""What every team is told: the field, its beacons and the robot. The field's middle is 0, 0."""

from exmor.api import Point

HALF_SIDE = 1200.0
TARGET, TARGET_RADIUS = (500.0, -500.0), 120.0
BALL_RADIUS = 40.0

HUES = {"red": 0.0, "yellow": 55.0, "green": 125.0, "blue": 225.0}
BEACON_RADIUS, BAND_HEIGHT = 50.0, 120.0
# By their upper and their lower colour.
BEACONS: dict[tuple[str, str], Point] = {
    ("red", "yellow"): (HALF_SIDE, 0),
    ("green", "blue"): (HALF_SIDE, HALF_SIDE),
    ("yellow", "red"): (0, HALF_SIDE),
    ("blue", "green"): (-HALF_SIDE, HALF_SIDE),
    ("red", "blue"): (-HALF_SIDE, 0),
    ("yellow", "green"): (-HALF_SIDE, -HALF_SIDE),
    ("blue", "red"): (0, -HALF_SIDE),
    ("green", "yellow"): (HALF_SIDE, -HALF_SIDE),
}

RADIUS = 130.0
TOP_SPEED, TOP_TURN, ACCELERATION = 350.0, 120.0, 1500.0
CAGE_AHEAD = 80.0  # from the robot's middle to that of a ball right inside the cage

# The camera is on a mast over the robot's middle.
CAMERA_HEIGHT, CAMERA_PERIOD = 450.0, 0.3
COLUMNS, ROWS = 160, 120

# The dots of the calibration mat, from the far row to the near one and from left to right.
MAT_DOTS = [[(ahead, left) for left in range(330, -331, -110)] for ahead in range(1200, 399, -200)]
