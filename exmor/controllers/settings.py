"""The user's ExmoR folder, and the named values that are kept there."""

import os
import traceback
from contextlib import suppress
from pathlib import Path

from exmor.controllers.valuechanges import ValueChanges
from exmor.text.diagnostics import ExmorError
from exmor.text.textfile import write_text
from exmor.text.tomlfile import read_toml, write_toml

FORMAT = 1


def user_folder() -> Path:
    """Where settings and drafts are kept. The variable EXMOR_HOME moves it."""
    if chosen := os.environ.get("EXMOR_HOME"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_config_path("exmor", appauthor=False)


def user_settings_path() -> Path:
    return user_folder() / "settings.toml"


def log_bug(fault: BaseException) -> Path:
    """Keeps the traceback, which is of no use on a student's screen."""
    log = user_folder() / "last-error.txt"
    with suppress(OSError, ExmorError):
        log.parent.mkdir(parents=True, exist_ok=True)
        write_text(log, "".join(traceback.format_exception(fault)))
    return log


def read_settings(path: Path) -> ValueChanges:
    table = read_toml(path, "settings", FORMAT)
    table.allow("values")
    return ValueChanges.read(table.table("values"))


def write_settings(path: Path, values: ValueChanges) -> None:
    with suppress(OSError):  # the save then fails, and names the cause
        path.parent.mkdir(parents=True, exist_ok=True)
        _set_aside_if_unreadable(path)
    write_toml(path, FORMAT, {"values": values.as_toml()})


def _set_aside_if_unreadable(path: Path) -> None:
    """It may hold a slip that can be mended, or come from a newer ExmoR."""
    try:
        if path.is_file():
            read_settings(path)
    except ExmorError:
        path.replace(path.with_suffix(".unreadable.toml"))
