"""The collision model of every simulated robot: walls stop it, and each new touch counts."""

from collections.abc import Callable

OVERLAP_TOLERANCE = 1e-9  # mm; an overlap this small is arithmetic, not contact
_SMALLEST_STRIDE = 0.05  # mm; how exactly a contact is found
_FREE_AGAIN = 1.0  # mm from the wall, after which touching it is a new collision


class Collider:
    """A body that cannot pass through walls. `collisions` counts how often it has met one."""

    def __init__(self) -> None:
        self.collisions = 0
        self._is_touching = False
        self._leeway = 0.0  # how far it can surely go before the walls need another look

    def _free_share(self, gap_at: Callable[[float], float], way: float) -> float:
        """How much of a move is free, from 0 to 1.

        `gap_at` gives the gap to the nearest wall after a share of the move, and `way` is how far
        any part of the body goes. No stride is longer than the gap, so none skips a wall.
        """
        share, gap = 0.0, gap_at(0.0)
        if gap > _FREE_AGAIN:
            self._is_touching = False
        while share < 1 and way:
            further = min(1.0, share + max(gap, _SMALLEST_STRIDE) / way)
            next_gap = gap_at(further)
            if next_gap < min(gap, -OVERLAP_TOLERANCE):
                if not self._is_touching:
                    self.collisions += 1
                self._is_touching, self._leeway = True, 0.0
                return share
            share, gap = further, next_gap
        self._leeway = gap
        return 1.0
