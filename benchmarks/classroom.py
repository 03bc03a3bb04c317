"""How long `exmor compare` takes for a class, and for ten classes. Memory is read on Linux only."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from random import Random

from exmor.data import EXAMPLES
from measure import report


def write_class(folder: Path, size: int) -> None:
    """No two are alike. Of ten, one is fuzzy, one misses half the goals and one is faulty."""
    random, fuzzy = Random(1), EXAMPLES.paths()["fuzzy-approach"].read_text()
    for number in range(size):
        small, big = round(random.uniform(4, 20), 3), round(random.uniform(30, 80), 3)
        trees = [
            f"0: alpha>{small}; v=0, phi=hard_left; #1\n1: alpha<-{small}; phi=hard_right; v=fast",
            f"0: v=fast*max(0, 1-abs(alpha)/{big}), phi={small / 2}*alpha",
            f"0: abs(alpha)<{small}; v=fast; #1\n1: abs(alpha)>{big} or rho<near; #2; #3\n"
            "2: alpha>0; phi=70; phi=-70\n3: alpha>0; v=fast, phi=70; v=fast, phi=-70",
        ]
        others = {
            3: fuzzy.replace("(pos_small,", f"({small},"),
            6: f"0: alpha>{small}; v=0, phi=hard_left; v=fast",
            9: f"0: alpah>{small}; v=0; v=fast",
        }
        text = others.get(number % 10) or random.choice(trees)
        (folder / f"student {number}.txt").write_text(text)


def megabytes(process: int) -> float:
    """Of a process and all that it has started."""
    with suppress(OSError, IndexError):
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        return pages * 4096 / 2**20 + sum(megabytes(int(child)) for child in children)
    return 0


def compare(size: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        write_class(Path(folder), size)
        command = [sys.executable, "-m", "exmor", "compare", folder, "--jobs", "2", "--json"]
        began, peak = time.perf_counter(), 0.0
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
            while run.poll() is None:
                peak = max(peak, megabytes(run.pid))
                time.sleep(0.05)
        assert run.returncode == 0
        return time.perf_counter() - began, peak


if __name__ == "__main__":
    one, _ = sorted(compare(30) for _ in range(3))[1]
    ten, memory = compare(300)
    report("30 submissions on 20 goals, two workers", f"{one:.1f} s", "5 s")
    report("300 submissions", f"{ten / one:.1f} times as long", "12 times")
    report("Their memory, all processes together", f"{memory:.0f} MB", "500 MB")
