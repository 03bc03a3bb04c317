"""Real time. A driver and an emulator can be given another clock, and then need not wait."""

import time


class Clock:
    """The computer's own clock, in seconds."""

    def now(self) -> float:
        return time.perf_counter()

    def sleep(self, seconds: float) -> None:
        if seconds > 0:
            time.sleep(seconds)
