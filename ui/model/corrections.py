"""A teacher's corrections to one class's hand-ins, kept so that closing the window loses none."""

import json
from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from exmor.classroom.students import Corrections
from exmor.controllers.settings import user_folder
from exmor.text.textfile import write_text
from exmor.text.tomlfile import read_toml, write_toml

FORMAT = 1


class CorrectionsFolder:
    """Holds `corrections.toml`, and the files that the teacher has mended."""

    def __init__(self, path: Path) -> None:
        self._path, self._file = path, path / "corrections.toml"

    @classmethod
    def of(cls, paths: Sequence[str], exercise: str) -> "CorrectionsFolder":
        return cls(user_folder() / "marking" / _digest(*sorted(paths), exercise))

    def read(self) -> Corrections:
        if not self._file.is_file():
            return Corrections()
        table = read_toml(self._file, "corrections", FORMAT)
        table.allow("folder_level", "assignment", "name_encoding", "student")
        students = {entry.text("key"): entry for entry in table.tables("student")}
        return Corrections(
            table.whole("folder_level", 0) or None,
            table.text("assignment", "") or None,
            table.text("name_encoding", "") or None,
            {key: each.text("file") for key, each in students.items() if "file" in each},
            {
                key: each.number("share", None, 0, 1)
                for key, each in students.items()
                if "share" in each
            },
        )

    def write(self, corrections: Corrections) -> None:
        students: dict[str, dict[str, object]] = {}
        for field, values in (("file", corrections.files), ("share", corrections.shares)):
            for key, value in values.items():
                students.setdefault(key, {"key": key})[field] = value
        names = "folder_level", "assignment", "name_encoding"
        items = {name: value for name in names if (value := getattr(corrections, name))}
        write_toml(self._made(self._file), FORMAT, items | {"student": list(students.values())})

    def keep_mended(self, key: str, text: str) -> Path:
        """Save a student's mended text, and give its file. What they handed in stays as it is."""
        path = self._made(self._path / _digest(key) / "mended.rules")
        write_text(path, text)
        return path

    def _made(self, file: Path) -> Path:
        with suppress(OSError):  # the save then fails, and names the cause
            file.parent.mkdir(parents=True, exist_ok=True)
        return file


def _digest(*texts: str) -> str:
    return sha256(json.dumps(texts).encode()).hexdigest()[:16]
