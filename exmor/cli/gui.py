"""`exmor gui`: opens the window.

This is the only module of the core that loads the window, and it does so late.
"""

import os
import sys

import click

from exmor.cli import output
from exmor.data import EXAMPLES
from exmor.text.diagnostics import ExmorError, error


@click.command()
@click.argument("file", required=False)
def gui(file: str | None) -> None:
    """Open the window, with a rule file, a world or an example."""
    with output.reporting_faults():
        path = None if file is None else EXAMPLES.find(file)
        screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        if sys.platform.startswith("linux") and not any(map(os.environ.get, screens)):
            hint = "Start it from a desktop. In a terminal, try: exmor run --level move"
            raise ExmorError(error("There is no display to open the window on.", hint))
        try:
            from exmor_ui.app import launch
        except ImportError as fault:
            hint = "Run python start.py in ExmoR's folder; it names the libraries to install."
            raise ExmorError(error(f"The window cannot be loaded: {fault}.", hint)) from None
    raise SystemExit(launch(path))
