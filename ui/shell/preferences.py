"""How the user left the window: its layout, theme, text size, robot, port and recent files."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from exmor.controllers.settings import user_folder

FORMAT = 1
TEXT_SIZES = (80, 90, 100, 115, 130, 150, 175, 200)
_MOST_RECENT_FILES = 8


class Preferences:
    """The window's settings, stored in window.ini.

    None of this is worth a message, so a value that cannot be read gives the default.
    """

    def __init__(self) -> None:
        self._store = QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat)

    @property
    def theme(self) -> str:
        stored = self.text("theme")
        return stored if stored in ("light", "dark") else "system"

    @property
    def text_size(self) -> int:
        stored = str(self._store.value("text_size"))
        return next((size for size in TEXT_SIZES if str(size) == stored), 100)

    @property
    def recent_files(self) -> list[Path]:
        stored = (self._store.value(f"recent/{index}") for index in range(_MOST_RECENT_FILES))
        return [Path(path) for path in stored if isinstance(path, str)]

    def text(self, key: str) -> str:
        """The text stored under `key`, or an empty one."""
        stored = self._store.value(key)
        return stored if isinstance(stored, str) else ""

    def layout(self, part: str) -> QByteArray:
        """The saved state of a part of the window, as Qt's restore methods take it."""
        stored = self._store.value(f"layout/{part}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def keep(self, key: str, value: object) -> None:
        """Store a value, and write the file at once."""
        self._store.setValue("format", FORMAT)
        self._store.setValue(key, value)
        self._store.sync()

    def remember_file(self, path: Path) -> None:
        """Put a file at the top of the recent ones."""
        paths = dict.fromkeys([path.absolute(), *self.recent_files])
        for index, each in zip(range(_MOST_RECENT_FILES), paths, strict=False):
            self.keep(f"recent/{index}", str(each))
