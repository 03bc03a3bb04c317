"""How the window keeps up. It needs a display: on a server, run it under Xvfb."""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from statistics import median, quantiles

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from exmor.levels import Level
from exmor.platforms.vehicle import TICKS_PER_SECOND
from exmor.sim.noise import Noise
from exmor_ui.app import open_window
from exmor_ui.window import Window
from measure import report, seconds

HOUR = 3600 * TICKS_PER_SECOND
OPENS = """
import os
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
import exmor.cli.main
from exmor_ui.app import open_window

application = QApplication([])
window = open_window()
assert QTest.qWaitForWindowExposed(window)
window.repaint()
os._exit(0)
"""


def edit_until_previewed(window: Window) -> None:
    previewer, editor = window.workspace.previewer, window.editor.page.text
    earlier = previewer.latest
    editor.moveCursor(editor.textCursor().MoveOperation.End)
    QTest.keyClick(editor, " ")
    while previewer.latest is earlier:
        QApplication.processEvents()
    window.arena.view.repaint()


def frames(window: Window) -> str:
    """A tick, and everything that is redrawn for it, 400 times at the pace of a real run."""
    session, times = window.workspace.session, []
    window.workspace.player.speed = 0.0  # running, but the ticks are given here
    window.workspace.player.run()
    for _ in range(400):
        start = time.perf_counter()
        session.timeline.step()
        session.announce_move()
        QApplication.processEvents()
        QApplication.processEvents()
        times.append(time.perf_counter() - start)
        time.sleep(max(0.0, 1 / TICKS_PER_SECOND - times[-1]))
    window.workspace.player.pause()
    return f"{median(times) * 1e3:.1f} / {quantiles(times, n=20)[-1] * 1e3:.1f} ms"


def main() -> None:
    opening = seconds(lambda: subprocess.run([sys.executable, "-c", OPENS], check=True))
    report("From launch to a drawn window", f"{opening:.2f} s", "1.5 s")

    window = open_window()
    QTest.qWaitForWindowExposed(window)
    workspace = window.workspace
    workspace.choose_level(Level.MOVE)
    workspace.session.choose(noise=Noise.REALISTIC)
    preview = seconds(lambda: edit_until_previewed(window), 21)
    report("From a key to a drawn preview of 20 s", f"{preview * 1e3:.0f} ms", "100 ms")

    tracemalloc.start()
    workspace.session.reset()
    for hours in (1, 2):
        while workspace.session.timeline.now < hours * HOUR:
            workspace.session.timeline.step()
        held = tracemalloc.get_traced_memory()[0] / 2**20
        report(f"Memory held by a run of {hours} h", f"{held:.0f} MB", "bounded")
    tracemalloc.stop()
    report("A frame by then, median / 95th percentile", frames(window), "16 ms")
    for name in ("levels", "robot", "plots"):
        window.docks[name].open()
    report("The same with Levels, Sensors and Plots open", frames(window))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["EXMOR_HOME"] = home
        application = QApplication([])
        main()
