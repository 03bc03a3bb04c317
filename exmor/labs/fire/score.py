"""The contest's score. Lower is better."""

WALL_PENALTY = 5.0  # seconds
_RETURN_TRIP, _RAMPS, _FURNITURE = 0.8, 0.6, 0.5


def score(seconds: float, wall_contacts: int, *, ramps: bool, furniture: bool) -> float:
    """The score of a robot that came home; no other gets one.

    `seconds` run until the candle is out.
    """
    factor = _RETURN_TRIP * (_RAMPS if ramps else 1) * (_FURNITURE if furniture else 1)
    return (seconds + WALL_PENALTY * wall_contacts) * factor
