"""Starts ExmoR with nothing but Python. The first use installs it into .venv, beside this file.

python start.py              opens the window
python start.py test         runs the tests; further arguments go to pytest
python start.py run ...      anything else goes to the exmor command
"""

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from ctypes import CDLL
from pathlib import Path

OLDEST_PYTHON = (3, 11)
PROJECT = Path(__file__).resolve().parent
VENV = PROJECT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
DEMO = ["run", "curve-to-goal", "--world", "arena"]

# What Qt needs from a Linux system, and the Debian or Ubuntu package that holds it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        found = ".".join(map(str, sys.version_info[:2]))
        sys.exit(f"ExmoR needs Python 3.11 or newer, and this is {found}. See python.org.")
    install()
    if arguments[:1] == ["test"]:
        provide_qt_libraries()
        workers = str(min(8, (os.cpu_count() or 1) + 1))  # one more, as some tests only wait
        return call([PYTHON, "-m", "pytest", "-n", workers, *arguments[1:]], cwd=PROJECT)
    if not arguments and not has_display():
        say("There is no display, so here is a run in the terminal: exmor " + " ".join(DEMO))
        arguments = DEMO
    if arguments[:1] in ([], ["gui"]) and has_display():
        provide_qt_libraries()
    # -P: a student's own random.py in the current folder must not stand in for Python's.
    return call([PYTHON, "-P", "-m", "exmor", *arguments])


def install() -> None:
    """Again whenever the requirements change, or the folder has been moved."""
    stamp = VENV / "exmor-installed"
    wanted = hashlib.sha256((PROJECT / "setup.cfg").read_bytes() + bytes(PROJECT)).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    say(f"Installing ExmoR into {VENV}. This takes a minute or two, and only once.")
    has_pip = PYTHON.exists() and call([PYTHON, "-c", "import pip"], quietly=True) == 0
    if not has_pip and call([sys.executable, "-m", "venv", "--clear", VENV], quietly=True):
        sys.exit(
            f"{VENV} could not be created. Check that you may write to that folder.\n"
            "On Debian or Ubuntu, first run: sudo apt-get install python3-venv"
        )
    pip = ["pip", "install", "--quiet", "--disable-pip-version-check", "--editable", ".[test]"]
    if call([PYTHON, "-m", *pip], cwd=PROJECT, quietly=True):
        sys.exit("The packages could not be installed. Check the network, and start again.")
    # As pip does for the packages, so that the first start is as quick as any other.
    call([PYTHON, "-m", "compileall", "-q", "exmor", "ui"], cwd=PROJECT, quietly=True)
    stamp.write_text(wanted)


def has_display() -> bool:
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return not sys.platform.startswith("linux") or any(map(os.environ.get, screens))


def provide_qt_libraries() -> None:
    missing = missing_qt_libraries()
    if not missing:
        return
    if not shutil.which("apt-get"):
        sys.exit(f"The window needs {', '.join(missing)}. Install them with your package manager.")
    install_them = ["apt-get", "install", "--yes", *(QT_LIBRARIES[name] for name in missing)]
    as_root = [] if os.getuid() == 0 else ["sudo", "--non-interactive"]
    if not as_root or (shutil.which("sudo") and call([*as_root, "true"], quietly=True) == 0):
        say("Installing the system libraries that the window needs.")
        call([*as_root, "apt-get", "update"], quietly=True)
        call([*as_root, "env", "DEBIAN_FRONTEND=noninteractive", *install_them], quietly=True)
    if missing_qt_libraries():
        command = shlex.join(["sudo", *install_them])
        sys.exit(f"The window needs some system libraries. Run this, and start again:\n{command}")


def missing_qt_libraries() -> list[str]:
    if not sys.platform.startswith("linux"):
        return []
    return [name for name in QT_LIBRARIES if not can_load(name)]


def can_load(library: str) -> bool:
    try:
        CDLL(library)
    except OSError:
        return False
    return True


def call(command: "list[str | Path]", cwd: "Path | None" = None, quietly: bool = False) -> int:
    """`quietly` keeps standard output free for the result, which may be JSON."""
    try:
        return subprocess.call(command, cwd=cwd, stdout=sys.stderr if quietly else None)
    except KeyboardInterrupt:
        sys.exit(130)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
