"""The robot's measures, and the names of its inputs."""

RADIUS = 100.0
TOP_SPEED, TOP_TURN, ACCELERATION = 600.0, 240.0, 1500.0

SONARS = {"sonar_left": 90.0, "sonar_front": 0.0, "sonar_right": -90.0}
SONAR_REACH, SONAR_CONE = 2000.0, 12.0

INFRARED_ANGLES = (90.0, 60.0, 30.0, 0.0, -30.0, -60.0, -90.0)
INFRARED_REACH, INFRARED_CONE = 250.0, 30.0
INFRAREDS = tuple(f"ir{number}" for number in range(1, 8))
LIGHTS = tuple(f"light{number}" for number in range(1, 8))
DETECTORS = {"fire_left": 90.0, "fire_right": -90.0}
BRIGHTEST = 1000.0
GLOW = 35.0  # more than daylight gives a light sensor, and less than a room with the candle does

PIXELS, FIELD_OF_VIEW = 102, 60.0
JET_REACH, JET_HALF_ANGLE = 300.0, 10.0
