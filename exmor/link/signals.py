"""The signals that would end or suspend this program, and leave a robot driving."""

import signal
from collections.abc import Callable
from typing import Any

EXIT_SIGNALS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGTSTP", "SIGBREAK")
    if hasattr(signal, name)
]


def catch_exit_signals(handler: Callable[[int, object], object]) -> dict[int, Any]:
    """Set the handler for all exit signals, and return the earlier handlers.

    Under nohup, a closed terminal stays ignored.
    """
    return {
        number: signal.signal(number, handler)
        for number in EXIT_SIGNALS
        if number.name != "SIGHUP" or signal.getsignal(number) is not signal.SIG_IGN
    }
