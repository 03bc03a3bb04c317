"""How the walls' colour and daylight change the proximity readings."""

LEAST_REFLECTANCE, MOST_REFLECTANCE = 0.05, 2.0


def in_daylight(counts: int, daylight: float) -> int:
    """A proximity reading as it would be with `daylight`, from 0 to 1.

    In the paper's table 1, daylight adds 11 to a reading of 2, and about 103 to any from 230.
    """
    return round(counts + daylight * (10 + 93 * min(1.0, counts / 230)))
