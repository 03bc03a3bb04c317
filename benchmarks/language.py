"""How long a student waits for the checker."""

import compileall
import subprocess
import sys
from functools import partial
from pathlib import Path
from random import Random

import exmor
from exmor.controllers.context import Context
from exmor.levels import Level
from exmor.rules import parser
from measure import report, seconds


def chain(count: int) -> str:
    """Two comparisons, a command, a jump and a comment in each rule."""
    rule = "{0}: rho<{1}, ir{2}>{3}; v={4}, phi={5}; #{6}  // rule {0}\n"
    pick, rules = Random(0).choice, []
    for n in range(count - 1):
        gap, speed = pick(["close", "near", "far", n % 50]), pick(["stop", "slow", "fast", n % 99])
        turn = pick(["to_left", "to_right", "hard_left", "hard_right", n % 300])
        rules.append(rule.format(n, 10 * n + 10, n % 8, gap, speed, turn, n + 1))
    return "".join(rules) + f"{count - 1}: v=fast, phi=0\n"


def check(text: str, is_valid: bool = True) -> None:
    parser._shape.cache_clear()  # as for a file that is opened, not one that is being edited
    assert bool(CONTEXT.check(text, Level.APPROACH).controller) == is_valid


def start(*arguments: str) -> None:
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


CONTEXT = Context()

if __name__ == "__main__":
    check(chain(2))  # the grammar is loaded once
    report("Check 50 rules", f"{seconds(partial(check, chain(50)), 21) * 1e3:.1f} ms", "20 ms")
    report("Check a chain of 9,000 rules", f"{seconds(partial(check, chain(9000)), 3):.2f} s")
    refused = {
        "10,001 rules": chain(10_001),
        "a text over 1 MB": "0: v=1" + "+1" * 2**19,
        "brackets 400,000 deep": "0: v=" + "(" * 400_000,
    }
    for what, text in refused.items():
        report(f"Refuse {what}", f"{seconds(partial(check, text, False), 3):.2f} s", "2 s")
    compileall.compile_dir(Path(exmor.__file__).parent, quiet=1)  # as any installed copy is
    command = seconds(partial(start, "-m", "exmor", "check", "wander"), 9)
    report("exmor check, from start to exit", f"{command:.2f} s", "0.4 s")
